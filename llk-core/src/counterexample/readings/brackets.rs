//! The fewest brackets that show how two readings of one input differ.

use std::ops::Range;

use super::Reading;
use crate::grammar::{AltId, Grammar, RuleId, RuleKind};
use crate::support::FastSet;

#[derive(Clone, Debug)]
pub struct Brackets {
    /// The innermost written rule that derives one stretch of the input in both ways.
    pub rule: RuleId,
    /// For each reading, stretches of the input, in order and disjoint.
    pub around: [Vec<Range<usize>>; 2],
    /// Where no brackets can tell the readings apart, the alternatives that do.
    pub read_by: Option<[AltId; 2]>,
}

impl Brackets {
    pub fn new(grammar: &Grammar, readings: &[Reading; 2]) -> Self {
        let [first, second] = readings;
        let differs = |&at: &usize| {
            let (one, other) = (&first.nodes[at], &second.nodes[at]);
            one.alt != other.alt || one.tokens != other.tokens
        };
        let node = (0..first.nodes.len().min(second.nodes.len())).find(differs).unwrap_or(0);
        let root = match first.nodes[node].parent {
            Some((parent, _)) if first.nodes[node].tokens != second.nodes[node].tokens => parent,
            _ => node,
        };
        let rule = match first.route(grammar, root).first() {
            Some(outer) if !first.is_written(grammar, root) => outer.user(grammar),
            _ => first.rule(grammar, root).unwrap_or(first.entry),
        };

        let unshared =
            |by_rule| [[first, second], [second, first]].map(|pair| unshared(grammar, pair, root, by_rule));
        let ways = [unshared(true), unshared(false), [first, second].map(|it| parts(grammar, it, root))];
        if let Some(around) = ways.into_iter().find(|[one, other]| one != other) {
            return Self { rule, around, read_by: None };
        }
        let read_by = first.nodes[root].alt.zip(second.nodes[root].alt).map(<[AltId; 2]>::from);
        Self { rule, around: [first, second].map(|it| vec![it.nodes[root].tokens.clone()]), read_by }
    }
}

/// The outermost written rules below `root` that the other reading has no match for.
fn unshared(grammar: &Grammar, [own, other]: [&Reading; 2], root: usize, by_rule: bool) -> Vec<Range<usize>> {
    let identity = |reading: &Reading, node: usize| {
        let tokens = reading.nodes[node].tokens.clone();
        let counts = reading.is_written(grammar, node) && !tokens.is_empty();
        counts.then(|| (tokens, reading.rule(grammar, node).filter(|_| by_rule)))
    };
    let shared: FastSet<_> =
        (root + 1..other.nodes[root].end).filter_map(|node| identity(other, node)).collect();
    let (mut found, mut node) = (Vec::new(), root + 1);
    while node < own.nodes[root].end {
        match identity(own, node) {
            Some(identity) if !shared.contains(&identity) => {
                found.push(identity.0);
                node = own.nodes[node].end;
            }
            _ => node += 1,
        }
    }
    found
}

/// The rules and pieces right below `root`; for a list, all its items.
fn parts(grammar: &Grammar, reading: &Reading, root: usize) -> Vec<Range<usize>> {
    let list = reading.rule(grammar, root).filter(|&rule| grammar.rules[rule].kind == RuleKind::List);
    let (mut found, mut node) = (Vec::new(), root + 1);
    while node < reading.nodes[root].end {
        let rule = reading.rule(grammar, node);
        if rule.is_none() || rule == list {
            node += 1;
        } else {
            found.push(reading.nodes[node].tokens.clone());
            node = reading.nodes[node].end;
        }
    }
    found
}
