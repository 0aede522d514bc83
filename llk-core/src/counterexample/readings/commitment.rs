//! Why a parser cannot put a choice off any longer.

use std::ops::Range;

use super::Reading;
use crate::grammar::{Grammar, RuleId};

/// A stretch that ends at the fork, and the rule that each reading makes of it, if any.
#[derive(Clone, Debug)]
pub struct Commitment {
    pub stretch: Range<usize>,
    pub rules: [Option<RuleId>; 2],
}

impl Commitment {
    /// The innermost one within `read`, which leads from the choice as written to the fork.
    pub(crate) fn find(grammar: &Grammar, readings: &[Reading; 2], read: Range<usize>) -> Option<Self> {
        let [one, other] = readings.each_ref().map(|reading| {
            let is_last = |&node: &usize| {
                let tokens = &reading.nodes[node].tokens;
                reading.rule(grammar, node).is_some_and(|rule| !grammar.may_end_late(rule))
                    && read.contains(&tokens.start)
                    && tokens.end == read.end
            };
            let innermost_first = (0..reading.nodes.len()).rev().filter(is_last);
            innermost_first
                .filter_map(|node| Some((reading.nodes[node].tokens.start, reading.rule(grammar, node)?)))
                .collect::<Vec<_>>()
        });
        let own = [[&one, &other], [&other, &one]]
            .map(|[own, rival]| own.iter().copied().find(|ended| !rival.contains(ended)));
        let start = own.iter().flatten().map(|&(start, _)| start).max()?;
        let rules = own.map(|ended| ended.filter(|&(from, _)| from == start).map(|(_, rule)| rule));
        Some(Self { stretch: start..read.end, rules })
    }
}
