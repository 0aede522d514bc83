//! What the page says of one rule.

use llk_core::analysis::Analysis;
use llk_core::grammar::{RuleId, TokenId};
use llk_core::lookahead::{Sets, TokenSet};
use llk_core::program::{ProcId, Program};
use llk_support::{IdVec, Sort};

use super::findings::{self, RuleFindings};
use super::{html, notation};
use crate::model::Model;

// These bound the page, which is built at every expansion.
const MAX_SYMBOLS: usize = 20_000;
/// In all FIRST and FOLLOW sets together.
const MAX_SET_TOKENS: usize = 12_000;
/// Of each set, however many there are.
const MIN_SHOWN_TOKENS: usize = 4;
const MAX_TEMPLATE_USES: usize = 8;
const MAX_NOTABLE: usize = 40;
#[cfg(feature = "diagrams")]
const MAX_STATIONS: usize = 8_000;

pub struct RuleDetails<'a> {
    model: &'a Model,
    findings: IdVec<RuleId, RuleFindings>,
    /// Of the grammar as written.
    sets: Sets,
    /// Each token's name, escaped.
    tokens: IdVec<TokenId, String>,
    longest_set: usize,
    symbols_left: usize,
    #[cfg(feature = "diagrams")]
    stations_left: usize,
}

impl<'a> RuleDetails<'a> {
    pub fn new(model: &'a Model, analysis: &Analysis) -> Self {
        let sets = Sets::new(&Program::as_written(&model.grammar));
        let written = model.rules.iter().filter(|(_, info)| info.variant.is_some());
        let procs = written.map(|(rule, _)| ProcId::of(rule));
        let sizes = procs.flat_map(|proc| [sets.first[proc].len(), sets.follow[proc].len()]).collect();
        Self {
            model,
            findings: findings::of_rules(&model.grammar, analysis),
            sets,
            tokens: model.grammar.tokens.values().map(|token| html::escape(&token.name)).collect(),
            longest_set: longest_set(sizes),
            symbols_left: MAX_SYMBOLS,
            #[cfg(feature = "diagrams")]
            stations_left: MAX_STATIONS,
        }
    }

    /// A table of the rules that need more than one token or were rewritten.
    pub fn notable(&self) -> String {
        let row = |(rule, findings): (RuleId, &RuleFindings)| {
            let is_listed = self.model.rules[rule].variant.is_some() && self.sets.reachable[ProcId::of(rule)];
            let rewrites = is_listed.then(|| findings.rewrites_text())?;
            (findings.lookahead > 1 || !rewrites.is_empty()).then(|| {
                let (name, lookahead) = (html::rule_link(self.model, rule), findings.lookahead_text());
                format!("<tr><td>{name}</td><td>{lookahead}</td><td>{rewrites}</td></tr>")
            })
        };
        let mut notable = self.findings.iter().filter_map(row);
        let rows: String = notable.by_ref().take(MAX_NOTABLE).collect();
        if rows.is_empty() {
            return rows;
        }
        let which = if notable.next().is_some() { "The first rules" } else { "The rules" };
        format!(
            "<p>{which} that look past the next token or were rewritten:</p>\
             <table><tr><th>Rule</th><th>Lookahead</th><th>Rewritten</th></tr>{rows}</table>"
        )
    }

    /// Describes a rule, or each use of a template.
    pub fn of(&mut self, rules: &[RuleId]) -> String {
        let mut text: String = rules.iter().take(MAX_TEMPLATE_USES).map(|&rule| self.rule(rule)).collect();
        if rules.len() > MAX_TEMPLATE_USES {
            text += &format!("<p>The template has {} uses in all.</p>", rules.len());
        }
        text
    }

    fn rule(&mut self, rule: RuleId) -> String {
        let mut text = notation::productions(self.model, &self.tokens, rule, &mut self.symbols_left);
        #[cfg(feature = "diagrams")]
        text.extend(super::drawing::diagram(self.model, rule, &mut self.stations_left));
        let proc = ProcId::of(rule);
        if !self.sets.reachable[proc] {
            return text + "<p>No entry point uses this rule.</p>";
        }
        let or_nothing = if self.sets.nullable[proc] { " (the rule can be empty)" } else { "" };
        let (lookahead, rewrites) =
            (self.findings[rule].lookahead_text(), self.findings[rule].rewrites_text());
        text += &format!("<ul><li><b>Lookahead:</b> {lookahead}</li>");
        if !rewrites.is_empty() {
            text += &format!("<li><b>Rewritten:</b> {rewrites}</li>");
        }
        let (first, follow) = (self.set(&self.sets.first[proc]), self.set(&self.sets.follow[proc]));
        text + &format!("<li><b>FIRST:</b> {first}{or_nothing}</li><li><b>FOLLOW:</b> {follow}</li></ul>")
    }

    fn set(&self, set: &TokenSet) -> String {
        let members = set.to_vec();
        let has_end = set.contains(TokenId::END);
        let members = &members[usize::from(has_end)..];
        let shown = &members[..members.len().min(self.longest_set)];
        let mut text = String::new();
        for &token in shown {
            text += if text.is_empty() { "<code>" } else { " " };
            text += &self.tokens[token];
        }
        text += if shown.is_empty() { "" } else { "</code>" };
        if shown.len() < members.len() {
            text += &format!(" and {} more", members.len() - shown.len());
        }
        match (text.is_empty(), has_end) {
            (true, false) => "no token".to_owned(),
            (true, true) => "end of input".to_owned(),
            (false, true) => text + " or end of input",
            (false, false) => text,
        }
    }
}

/// The length to cut sets at, so that together they keep to their bound.
fn longest_set(mut sizes: Vec<usize>) -> usize {
    sizes.order();
    let mut left = MAX_SET_TOKENS;
    for (done, &size) in sizes.iter().enumerate() {
        let share = left / (sizes.len() - done);
        if size > share {
            return share.max(MIN_SHOWN_TOKENS);
        }
        left -= size;
    }
    usize::MAX
}
