//! What a message shows: two readings, and the choice at which they part.

use std::cmp::Reverse;

use super::readings::{Brackets, Commitment, ParserAction, Reading, WayTaken};
use crate::grammar::{Grammar, RuleId, Symbol, TokenId};

#[derive(Clone)]
pub enum Evidence {
    /// One input with two readings.
    Ambiguous(Example),
    /// Two inputs that agree for `k` tokens past the fork.
    Alike {
        example: Example,
        /// The search for one input with two readings ran out of steps.
        gave_up: bool,
        /// Other such inputs agree for [`MAX_K`](crate::limits::MAX_K) tokens.
        beyond_any_k: bool,
    },
    /// No valid input was found on which these tokens leave a choice in `rule` open.
    Unshown { rule: RuleId, lookahead: Vec<TokenId> },
}

/// Two readings that are alike up to a choice. If only one choice is greedy, it is the first, and so is
/// the longer of two operators.
#[derive(Clone, Debug)]
pub struct Example {
    pub readings: [Reading; 2],
    /// How much of each input comes before a parser has to choose.
    pub fork: usize,
    pub choices: [WayTaken; 2],
    /// How much comes before the choices as they are written. Rewriting can put the fork later.
    pub(super) chosen_at: usize,
}

impl Example {
    pub(super) fn new(
        grammar: &Grammar,
        mut readings: [Reading; 2],
        fork: usize,
        (mut choices, chosen_at): ([WayTaken; 2], usize),
    ) -> Self {
        let rank = |choice: &WayTaken| {
            (
                !choice.is_greedy(grammar),
                choice.action == ParserAction::Ends,
                Reverse(choice.operator_length(grammar)),
                choice.alt,
            )
        };
        if rank(&choices[1]) < rank(&choices[0]) {
            readings.reverse();
            choices.reverse();
        }
        Self { readings, fork, choices, chosen_at }
    }

    /// For one input with two readings: how they differ, and where they part. That is the fork,
    /// unless rewriting has put it off until the difference is past.
    pub fn contrast(&self, grammar: &Grammar) -> (Brackets, usize) {
        let brackets = Brackets::new(grammar, &self.readings);
        let parting = match brackets.extent() {
            Some(extent) if brackets.read_by.is_some() => extent.start,
            Some(extent) if self.fork < extent.end => self.fork,
            _ => self.chosen_at,
        };
        (brackets, parting)
    }

    /// For two inputs: the rule that ends at the fork in only one of them, and so forces the choice.
    pub fn commitment(&self, grammar: &Grammar) -> Option<Commitment> {
        Commitment::find(grammar, &self.readings, self.chosen_at..self.fork)
    }

    /// For each reading, the first rule whose action must run at the fork, unless it does in both.
    pub(super) fn ended_at_fork(&self, grammar: &Grammar) -> Vec<RuleId> {
        let [one, other] = self.readings.each_ref().map(|reading| reading.actions_at(grammar, self.fork));
        let shared = one.iter().zip(&other).take_while(|(one, other)| one == other).count();
        [one, other].iter().filter_map(|actions| Some(grammar.alts[actions.get(shared)?.0].rule)).collect()
    }

    /// For two inputs: the different lists with which they read the `k` tokens past the fork.
    pub fn rival_lists(&self, grammar: &Grammar, k: usize) -> Option<[RuleId; 2]> {
        let list = |side: usize| self.readings[side].list_at(grammar, self.fork..self.fork + k);
        let (one, other) = (list(0)?, list(1)?);
        // `x*` and `x+` are one list.
        let inner = |(list, start): (RuleId, usize)| match grammar.is_star(list) {
            true => (grammar.alts[grammar.rules[list].alts[0]].symbols[0], start),
            false => (Symbol::Rule(list), start),
        };
        (inner(one) != inner(other) && one.1.min(other.1) >= self.chosen_at).then_some([one.0, other.0])
    }

    /// Whether the second choice reads further than the first, as `"is" "not"` does beside `"is"`.
    pub(super) fn is_second_longer(&self) -> bool {
        let end = |side: usize| self.readings[side].end_of(self.choices[side].alt, self.chosen_at);
        end(1) > end(0)
    }

    pub fn is_ambiguous(&self) -> bool {
        self.readings[0].input == self.readings[1].input
    }
}

impl Evidence {
    pub fn example(&self) -> Option<&Example> {
        match self {
            Self::Ambiguous(example) | Self::Alike { example, .. } => Some(example),
            Self::Unshown { .. } => None,
        }
    }
}
