//! A makes a left call of B if A → α B β and α can be empty. Left recursion is a cycle of left calls.
//!
//! Plain left recursion, as in `sum = sum "+" "n" | "n"`, becomes a loop later. Two kinds cannot. In a *cycle*,
//! `a = b | "x"; b = a "y"?`, a rule derives just itself, so it is ambiguous. In *hidden* left recursion,
//! `a = "c"? a "y" | "x"`, a parser would have to know at the start how many empty prefixes to read.

use std::collections::VecDeque;

use super::{Defect, Findings, Use, from_first_written, nullable, reached, rules_used};
use crate::grammar::{Grammar, RuleId, RuleKind, Symbol};
use crate::operators::Operators;
use llk_support::graph::{self, Components};
use llk_support::{FastMap, IdVec};

pub(super) fn check(grammar: &Grammar, operators: &Operators, strict: bool, found: &mut Findings) {
    let nullable = nullable(grammar);
    let is_nullable = |symbol: &Symbol| matches!(*symbol, Symbol::Rule(rule) if nullable[rule]);
    for (list, rule) in grammar.rules.iter().filter(|(_, rule)| rule.kind == RuleKind::List) {
        if rule.alts.last().is_some_and(|&more| grammar.alts[more].symbols.iter().all(is_nullable)) {
            found.defects.push(Defect::EmptyRepetition { list });
            found.blamed[list] = true;
        }
    }

    let calls = left_calls(grammar, is_nullable);
    let whole_calls =
        calls.values().map(|calls| calls.iter().copied().filter(|call| call.is_whole).collect());
    let (whole, left) = (CallGraph::new(grammar, whole_calls.collect()), CallGraph::new(grammar, calls));
    // A rule that no entry point reaches has no part in whether the grammar is LL(k).
    let reached = reached(grammar);
    for members in &left.components.members {
        if !left.components.cyclic[members[0]] || members.iter().any(|&rule| found.blamed[rule]) {
            continue;
        }
        let is_indirect = |call: &LeadingCall| {
            let user = call.at.user(grammar);
            operators.host(call.callee) != operators.host(user) && operators.uses_precedence(user)
        };
        // A marker reads nothing and can wait, so it hides nothing. But an operator must begin with its operand.
        let is_hidden = |call: &LeadingCall| {
            let hides = |&symbol: &Symbol| {
                strict
                    || grammar.marker(symbol).is_none()
                    || (operators.uses_precedence(call.callee) && !grammar.is_exclusion(symbol))
            };
            grammar.alts[call.at.alt].symbols[..call.at.position].iter().any(hides)
        };
        let cycle = |graph: &CallGraph, call| from_first_written(grammar, graph.cycle_through(call));
        let defect = if let Some(call) = whole.recursive_calls(members).next() {
            Defect::Cycle { chain: cycle(&whole, call) }
        } else if let Some(call) = left.recursive_calls(members).find(is_hidden) {
            Defect::HiddenLeftRecursion { chain: cycle(&left, call) }
        } else if let Some(call) = left.recursive_calls(members).find(|_| strict && reached[members[0]]) {
            Defect::LeftRecursion { chain: cycle(&left, call) }
        } else if let Some(call) = left.recursive_calls(members).find(is_indirect) {
            Defect::IndirectOperator { chain: left.cycle_through(call) }
        } else {
            continue;
        };
        found.defects.push(defect);
        members.iter().for_each(|&rule| found.blamed[rule] = true);
    }
}

/// A rule with precedence is recursive whatever lies between, since its operands are of its own kind.
pub(super) fn check_inline(grammar: &Grammar, operators: &Operators, found: &mut Findings) {
    if !grammar.rules.values().any(|rule| rule.is_inline) {
        return;
    }
    let is_written_out =
        |rule: RuleId| grammar.may_end_late(rule) || grammar.rules[operators.host(rule)].is_inline;
    let calls_of = |rule: RuleId| {
        let uses = grammar.rules[rule].alts.iter().flat_map(|&alt| rules_used(grammar, alt));
        uses.filter(|_| is_written_out(rule))
            .map(|(at, callee)| LeadingCall { at, callee, is_whole: false })
            .collect()
    };
    let graph = CallGraph::new(grammar, grammar.rules.ids().map(calls_of).collect());
    for members in
        graph.components.members.iter().filter(|members| !members.iter().any(|&rule| found.blamed[rule]))
    {
        let call = graph.recursive_calls(members).find(|call| grammar.rules[call.at.user(grammar)].is_inline);
        found.defects.extend(call.map(|call| Defect::RecursiveInline { chain: graph.cycle_through(call) }));
    }
}

#[derive(Clone, Copy)]
struct LeadingCall {
    at: Use,
    callee: RuleId,
    /// What follows it can be empty too.
    is_whole: bool,
}

/// Leaves out a list's call of itself, which is how repetition is written down and no mistake.
fn left_calls(grammar: &Grammar, is_nullable: impl Fn(&Symbol) -> bool) -> IdVec<RuleId, Vec<LeadingCall>> {
    let mut calls = IdVec::filled(Vec::new(), grammar.rules.len());
    for (id, alt) in grammar.alts.iter() {
        let first_solid = alt.symbols.iter().position(|symbol| !is_nullable(symbol));
        let last_solid = alt.symbols.iter().rposition(|symbol| !is_nullable(symbol));
        for (at, callee) in rules_used(grammar, id) {
            let is_repetition = callee == alt.rule && grammar.rules[callee].kind == RuleKind::List;
            if !is_repetition && first_solid.is_none_or(|solid| at.position <= solid) {
                let is_whole = last_solid.is_none_or(|solid| solid <= at.position);
                calls[alt.rule].push(LeadingCall { at, callee, is_whole });
            }
        }
    }
    calls
}

struct CallGraph<'g> {
    grammar: &'g Grammar,
    calls: IdVec<RuleId, Vec<LeadingCall>>,
    components: Components<RuleId>,
}

impl<'g> CallGraph<'g> {
    fn new(grammar: &'g Grammar, calls: IdVec<RuleId, Vec<LeadingCall>>) -> Self {
        let callees = calls.values().map(|calls| calls.iter().map(|call| call.callee).collect());
        Self { grammar, components: graph::components(&callees.collect()), calls }
    }

    /// The calls by `rules` that lie on a cycle.
    fn recursive_calls(&self, rules: &[RuleId]) -> impl Iterator<Item = LeadingCall> {
        let component = &self.components.of;
        rules.iter().flat_map(move |&rule| {
            self.calls[rule].iter().copied().filter(move |call| component[call.callee] == component[rule])
        })
    }

    /// A shortest cycle that starts with `first`, which is a recursive call.
    fn cycle_through(&self, first: LeadingCall) -> Vec<Use> {
        let home = first.at.user(self.grammar);
        let mut reached_by = FastMap::default();
        let mut waiting = VecDeque::from([first]);
        while let Some(call) = waiting.pop_front() {
            if !reached_by.contains_key(&call.callee) {
                reached_by.insert(call.callee, call.at);
                waiting.extend(self.recursive_calls(&[call.callee]));
            }
        }
        let mut chain = vec![reached_by[&home]];
        while chain[chain.len() - 1] != first.at {
            chain.push(reached_by[&chain[chain.len() - 1].user(self.grammar)]);
        }
        chain.reverse();
        chain
    }
}
