//! What holds of a grammar for every k, and its translation for the macro's analysis.

use super::{Grammar, Production, Rule, Symbol, Terminal};
use crate::grammar::{self as model, RuleId, RuleKind, TokenId};
use crate::lookahead::{self, TokenSet};
use crate::program::{ProcId, Program};
use llk_support::{Id, IdVec, graph};

#[derive(Clone, Debug, Default)]
pub(super) struct Facts {
    /// For each production, whether it derives some string of terminals.
    productive: Vec<bool>,
    pub useful: Vec<bool>,
    pub nullable: Vec<bool>,
    /// The groups of rules that can begin with each other.
    pub left_cycles: Vec<Vec<Rule>>,
}

impl Facts {
    pub fn new(grammar: &Grammar) -> Self {
        let productive = productive(grammar);
        let calls = edges(grammar, |p| if productive[p.0] { grammar.body(p) } else { &[] });
        let reached = graph::reachable(&calls, [RuleId::new(0)]);
        let is_useful = |p: Production| productive[p.0] && reached[RuleId::new(grammar.head(p).0)];
        let useful: Vec<bool> = grammar.productions().map(is_useful).collect();

        let sets = sets_of_every_rule(grammar, &productive);
        let nullable: Vec<bool> = grammar.rules().map(|rule| sets.nullable[ProcId::new(rule.0)]).collect();
        let left_cycles = cycles(grammar, |p| {
            let body = if useful[p.0] { grammar.body(p) } else { &[] };
            let solid = body.iter().position(|symbol| symbol.rule().is_none_or(|rule| !nullable[rule.0]));
            solid.map_or(body, |at| &body[..=at])
        });
        Self { productive, useful, nullable, left_cycles }
    }
}

fn productive(grammar: &Grammar) -> Vec<bool> {
    let mut uses = vec![Vec::new(); grammar.rules().len()];
    let mut missing = vec![0; grammar.productions().len()];
    for production in grammar.productions() {
        for rule in grammar.body(production).iter().filter_map(|symbol| symbol.rule()) {
            uses[rule.0].push(production);
            missing[production.0] += 1;
        }
    }
    let mut ready: Vec<Production> = grammar.productions().filter(|p| missing[p.0] == 0).collect();
    while let Some(production) = ready.pop() {
        for user in std::mem::take(&mut uses[grammar.head(production).0]) {
            missing[user.0] -= 1;
            if missing[user.0] == 0 {
                ready.push(user);
            }
        }
    }
    missing.into_iter().map(|count| count == 0).collect()
}

/// Leads from each rule to those in the chosen `part` of each of its productions.
fn edges<'g>(grammar: &Grammar, part: impl Fn(Production) -> &'g [Symbol]) -> IdVec<RuleId, Vec<RuleId>> {
    let successors = |rule| {
        let symbols = grammar.productions_of(rule).iter().flat_map(|&production| part(production));
        symbols.filter_map(|symbol| symbol.rule()).map(|rule| RuleId::new(rule.0)).collect()
    };
    grammar.rules().map(successors).collect()
}

/// The groups of rules that lead to each other through the chosen `part` of their productions.
pub(super) fn cycles<'g>(grammar: &Grammar, part: impl Fn(Production) -> &'g [Symbol]) -> Vec<Vec<Rule>> {
    let found = graph::components(&edges(grammar, part));
    let cyclic = found.members.iter().filter(|members| found.cyclic[members[0]]);
    cyclic.map(|members| members.iter().map(|member| Rule(member.index())).collect()).collect()
}

/// The macro's model of the productions to `keep`. Rules keep their indices.
pub(super) fn to_model(grammar: &Grammar, keep: &[bool]) -> model::Grammar {
    let mut model = model::Grammar::new();
    for name in &grammar.terminal_names {
        model.add_token(name);
    }
    for name in &grammar.rule_names {
        model.add_rule(name, RuleKind::Written);
    }
    model.rules[RuleId::new(0)].is_entry = true;
    let convert = |&symbol: &Symbol| match symbol {
        Symbol::Terminal(terminal) => model::Symbol::Token(token(Some(terminal))),
        Symbol::Rule(rule) => model::Symbol::Rule(RuleId::new(rule.0)),
    };
    for production in grammar.productions().filter(|production| keep[production.0]) {
        let symbols = grammar.body(production).iter().map(convert).collect();
        model.add_alt(RuleId::new(grammar.head(production).0), symbols);
    }
    model
}

/// `None` is the end of the input.
pub(super) fn token(terminal: Option<Terminal>) -> TokenId {
    terminal.map_or(TokenId::END, |terminal| TokenId::new(terminal.0 + 1))
}

pub(super) fn terminal(token: TokenId) -> Option<Terminal> {
    token.index().checked_sub(1).map(Terminal)
}

/// The macro gives sets only to what an entry point reaches, so here every rule is one.
fn sets_of_every_rule(grammar: &Grammar, productive: &[bool]) -> lookahead::Sets {
    let mut model = to_model(grammar, productive);
    model.rules.values_mut().for_each(|rule| rule.is_entry = true);
    lookahead::Sets::new(&Program::as_written(&model))
}

/// FIRST of each rule for one token, without ε.
pub(super) fn first_tokens(grammar: &Grammar) -> Vec<TokenSet> {
    let sets = sets_of_every_rule(grammar, &grammar.facts.productive);
    sets.first.values().take(grammar.rules().len()).cloned().collect()
}

/// FOLLOW of each rule for one token.
pub(super) fn follow_tokens(grammar: &Grammar) -> Vec<TokenSet> {
    let sets = lookahead::Sets::new(&Program::as_written(&to_model(grammar, &grammar.facts.useful)));
    sets.follow.values().take(grammar.rules().len()).cloned().collect()
}
