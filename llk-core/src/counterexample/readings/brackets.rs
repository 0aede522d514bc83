//! The fewest brackets that show how two readings of one input differ.
//!
//! Two whole trees would bury the difference. So only the innermost rule that differs is looked at, and only the
//! parts of it that one reading has and the other lacks: `"-" [ n "+" n ]` against `[ "-" n ] "+" n`.

use std::ops::Range;

use super::Reading;
use crate::check::Use;
use crate::grammar::{AltId, Grammar, RuleId, RuleKind};
use llk_support::FastSet;

/// Stretches of an input, in order and disjoint.
type Stretches = Vec<Range<usize>>;

#[derive(Clone, Debug)]
pub struct Brackets {
    /// The innermost written rule that derives one stretch of the input in both ways.
    pub rule: RuleId,
    /// For each reading.
    pub around: [Stretches; 2],
    /// Where both have the same one stretch: what reads it in each.
    pub read_by: Option<ReadBy>,
}

#[derive(Clone, Copy, Debug)]
pub enum ReadBy {
    /// Of one rule or piece.
    Alternatives([AltId; 2]),
    /// Of one alternative.
    Elements([Use; 2]),
}

impl Brackets {
    pub fn new(grammar: &Grammar, readings: &[Reading; 2]) -> Self {
        let [first, second] = readings;
        let root = first_difference(readings);
        let rule = match first.route(grammar, root).first() {
            Some(outer) if !first.is_written(grammar, root) => outer.user(grammar),
            _ => first.rule(grammar, root).unwrap_or(first.entry),
        };
        let is_list = first.rule(grammar, root).is_some_and(|it| grammar.rules[it].kind == RuleKind::List);
        let alts = first.nodes[root].alt.zip(second.nodes[root].alt).map(<[AltId; 2]>::from);
        let rivals = alts.filter(|[one, other]| one != other && !is_list);

        let all_parts = [first, second].map(|reading| parts(grammar, reading, root));
        let parts = if rivals.is_none() { telling(&all_parts) } else { Default::default() };
        let rules =
            telling(&[[first, second], [second, first]].map(|pair| unshared_rules(grammar, pair, root)));
        let ways = if is_list { [parts, rules] } else { [rules, parts] };
        if let Some(around) = ways.into_iter().find(|[one, other]| one != other) {
            return Self { rule, around, read_by: None };
        }
        let read = match rivals {
            Some(alts) => Some((first.nodes[root].tokens.clone(), ReadBy::Alternatives(alts))),
            None if is_list => None,
            None => rival_elements(readings, root),
        };
        match read {
            Some((stretch, by)) => {
                Self { rule, around: [(); 2].map(|()| vec![stretch.clone()]), read_by: Some(by) }
            }
            None => Self { rule, around: all_parts, read_by: None },
        }
    }

    /// From the first opening bracket to the last closing one.
    pub(crate) fn extent(&self) -> Option<Range<usize>> {
        let all = || self.around.iter().flatten();
        Some(all().map(|it| it.start).min()?..all().map(|it| it.end).max()?)
    }
}

/// The first node that covers the same tokens in both readings, but divides them differently.
fn first_difference([first, second]: &[Reading; 2]) -> usize {
    let mut pairs = first.nodes.iter().zip(&second.nodes);
    let node = pairs.position(|(one, other)| one.alt != other.alt || one.tokens != other.tokens).unwrap_or(0);
    match first.nodes[node].parent {
        Some((parent, _)) if first.nodes[node].tokens != second.nodes[node].tokens => parent,
        _ => node,
    }
}

/// Without the stretches that are empty or that both have.
fn telling([one, other]: &[Stretches; 2]) -> [Stretches; 2] {
    [[one, other], [other, one]].map(|[own, rival]| {
        own.iter().filter(|stretch| !stretch.is_empty() && !rival.contains(stretch)).cloned().collect()
    })
}

/// The outermost written rules that cover a part of `root` which no rule of the other reading covers.
fn unshared_rules(grammar: &Grammar, [own, other]: [&Reading; 2], root: usize) -> Stretches {
    let stretch = |reading: &Reading, node: usize| {
        let tokens = &reading.nodes[node].tokens;
        (reading.is_written(grammar, node) && *tokens != own.nodes[root].tokens).then(|| tokens.clone())
    };
    let shared: FastSet<_> =
        (root + 1..other.nodes[root].end).filter_map(|node| stretch(other, node)).collect();
    let (mut found, mut node) = (Vec::new(), root + 1);
    while node < own.nodes[root].end {
        match stretch(own, node) {
            Some(stretch) if !shared.contains(&stretch) => {
                found.push(stretch);
                node = own.nodes[node].end;
            }
            _ => node += 1,
        }
    }
    found
}

/// The rules and pieces right below `root`; for a list, all its items.
fn parts(grammar: &Grammar, reading: &Reading, root: usize) -> Stretches {
    let list = reading.rule(grammar, root).filter(|&rule| grammar.rules[rule].kind == RuleKind::List);
    let (mut found, mut node) = (Vec::new(), root + 1);
    while node < reading.nodes[root].end {
        let rule = reading.rule(grammar, node);
        let is_spine = rule == list && reading.nodes[node].parent.is_some_and(|(_, position)| position == 0);
        if rule.is_none() || is_spine {
            node += 1;
        } else {
            found.push(reading.nodes[node].tokens.clone());
            node = reading.nodes[node].end;
        }
    }
    found
}

/// The first stretch that the two readings give to different symbols of the alternative at `root`.
fn rival_elements(readings: &[Reading; 2], root: usize) -> Option<(Range<usize>, ReadBy)> {
    let alt = readings[0].nodes[root].alt?;
    let [one, other] = readings.each_ref().map(|reading| {
        let stretches = reading.children(root).map(|child| reading.nodes[child].tokens.clone());
        stretches.enumerate().filter(|(_, stretch)| !stretch.is_empty())
    });
    let ((own, stretch), (rival, same)) = one.zip(other).find(|(one, other)| one != other)?;
    (stretch == same).then(|| (stretch, ReadBy::Elements([own, rival].map(|position| Use { alt, position }))))
}
