//! What the analysis found, gathered for each rule as the user wrote it.

use llk_core::analysis::Analysis;
use llk_core::ascent::Sharing;
use llk_core::grammar::{Grammar, Rule, RuleId, RuleKind, Symbol};
use llk_core::operators::Operators;
use llk_support::{IdVec, graph};

use crate::spelling::counted;

#[derive(Clone, Copy)]
pub struct RuleFindings {
    /// The most tokens that one of its choices needs; 0 if it makes none.
    pub lookahead: usize,
    needs_context: bool,
    pub scans: bool,
    has_precedence: bool,
    left_recursion_removed: bool,
    sharing: Sharing,
    /// Rewriting left nothing of the rule itself.
    merged: bool,
}

/// A rule answers for the choices of its groups and suffixes too.
pub fn of_rules(grammar: &Grammar, analysis: &Analysis) -> IdVec<RuleId, RuleFindings> {
    let operators = Operators::new(grammar);
    let own = |id| {
        let summary = analysis.summaries[id];
        RuleFindings {
            lookahead: summary.lookahead,
            needs_context: summary.needs_context,
            scans: summary.scans,
            has_precedence: operators.uses_precedence(id),
            left_recursion_removed: summary.left_recursion_removed,
            sharing: summary.sharing,
            merged: true,
        }
    };
    let mut findings: IdVec<RuleId, RuleFindings> = grammar.rules.ids().map(own).collect();
    for (_, proc) in analysis.program.procs.iter().filter(|&(id, _)| analysis.sets.reachable[id]) {
        proc.exits.values().for_each(|exit| findings[exit.rule].merged = false);
    }
    let pieces: IdVec<RuleId, Vec<RuleId>> =
        grammar.rules.values().map(|rule| pieces(grammar, rule)).collect();
    // Inner pieces come first.
    for rule in graph::components(&pieces).members.into_iter().flatten() {
        for &piece in &pieces[rule] {
            let (inner, outer) = (findings[piece], &mut findings[rule]);
            outer.lookahead = outer.lookahead.max(inner.lookahead);
            outer.needs_context |= inner.needs_context;
            outer.scans |= inner.scans;
            outer.sharing = outer.sharing.max(inner.sharing);
        }
    }
    findings
}

fn pieces(grammar: &Grammar, rule: &Rule) -> Vec<RuleId> {
    let mut pieces = Vec::new();
    for &alt in &rule.alts {
        for &symbol in &grammar.alts[alt].symbols {
            match symbol {
                Symbol::Rule(inner) if grammar.rules[inner].kind != RuleKind::Written => pieces.push(inner),
                _ => {}
            }
        }
    }
    pieces
}

impl RuleFindings {
    pub fn lookahead_text(&self) -> String {
        match self.lookahead {
            _ if self.scans => "any distance: a choice scans ahead".to_owned(),
            0 if self.merged => "see the rules that use it".to_owned(),
            0 => "none".to_owned(),
            count if self.needs_context => format!("{} and where the rule is used", counted(count, "token")),
            count => counted(count, "token"),
        }
    }

    /// Empty if the rule runs as written.
    pub fn rewrites_text(&self) -> String {
        let rewrites = [
            (self.has_precedence, "operators ordered by precedence"),
            (self.left_recursion_removed, "left recursion removed"),
            (self.sharing == Sharing::Prefix, "common prefixes factored"),
            (self.sharing == Sharing::PutOff, "puts a choice off"),
            (self.merged, "merged into the rules that use it"),
        ];
        let made: Vec<&str> =
            rewrites.iter().filter_map(|&(is_made, name)| is_made.then_some(name)).collect();
        made.join(", ")
    }
}
