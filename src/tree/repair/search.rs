//! Finds the fewest edits that let parsing go on.
//!
//! One edit may lie some tokens before the error, as in Burke and Fisher's method. Longer repairs begin at
//! the error and are searched breadth first, as in Diekmann and Tratt's. Among repairs of one length, the
//! one with which the parser gets furthest wins, and then the one that was tried first.

use super::edit::Edit;
use super::race::race;
use super::{CONFIRMING_TOKENS, Parser, Repair, State};
use crate::lex::{Kind, kind};
use crate::machine::Tables;
use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use core::mem;

const MOST_EDITS: usize = 4;

/// The most invalid characters in a row that one edit covers.
const LONGEST_FAULT: usize = 256;

/// The steps that one error may spend on repairs of one edit, and on longer ones.
const SINGLE_STEPS: usize = 50_000;
const LONGER_STEPS: usize = 20_000;

/// The steps that all errors together may spend on longer repairs, and what each has after that.
const ALL_LONGER_STEPS: usize = 100_000;
const FEWEST_LONGER_STEPS: usize = 500;

pub(super) struct Search {
    /// In the order in which to try them.
    tokens: Vec<Kind>,
    steps_left: usize,
}

impl Search {
    pub fn new(tables: &Tables) -> Self {
        // Where several would do, a name or a separator changes the meaning least.
        let rank = |&token: &Kind| match tables.token_name(token) {
            name if !name.starts_with('"') => 0,
            r#"",""# | r#"";""# => 1,
            _ => 2,
        };
        let tokens = (0..3).flat_map(|wanted| tables.tokens().filter(move |token| rank(token) == wanted));
        Self { tokens: tokens.collect(), steps_left: ALL_LONGER_STEPS }
    }

    /// The last of the `recent` states is the one that is stuck.
    pub fn find(&mut self, parser: &mut Parser, recent: &[State]) -> Option<Repair> {
        let stuck = recent.last()?;
        let (_, error) = parser.leaves.token_from(stuck.leaf);
        self.single(parser, recent, error).or_else(|| {
            let steps_before = parser.steps;
            let repair = self.longer(parser, stuck, error);
            self.steps_left = self.steps_left.saturating_sub(parser.steps - steps_before);
            repair
        })
    }

    fn single(&self, parser: &mut Parser, recent: &[State], error: usize) -> Option<Repair> {
        let limit = parser.steps + SINGLE_STEPS;
        let mut runners = Vec::new();
        for state in recent.iter().rev() {
            let mut seen = BTreeSet::new();
            for repair in self.extend(parser, &Repair { edits: Vec::new(), state: state.clone() }, &mut seen)
            {
                runners.extend(parser.confirm(repair.state.clone(), error).map(|state| (repair, state)));
            }
            if parser.steps > limit {
                break;
            }
        }
        race(parser, runners)
    }

    fn longer(&self, parser: &mut Parser, stuck: &State, error: usize) -> Option<Repair> {
        let limit = parser.steps + self.steps_left.clamp(FEWEST_LONGER_STEPS, LONGER_STEPS);
        let mut seen = BTreeSet::new();
        let mut repairs = self.extend(parser, &Repair { edits: Vec::new(), state: stuck.clone() }, &mut seen);
        for _ in 1..MOST_EDITS {
            let mut runners = Vec::new();
            for mut shorter in mem::take(&mut repairs) {
                // The next edit may come after any of the tokens that failed to confirm this repair.
                for _ in 0..CONFIRMING_TOKENS {
                    for repair in self.extend(parser, &shorter, &mut seen) {
                        match parser.confirm(repair.state.clone(), error) {
                            Some(state) => runners.push((repair, state)),
                            None => repairs.push(repair),
                        }
                    }
                    if !parser.advance(&mut shorter.state) || parser.is_finished(&shorter.state) {
                        break;
                    }
                }
                if parser.steps > limit {
                    break;
                }
            }
            if !runners.is_empty() || parser.steps > limit {
                return race(parser, runners);
            }
        }
        None
    }

    /// The repair with one more edit at its next token, in every way that leads to a state not yet `seen`.
    fn extend(&self, parser: &mut Parser, repair: &Repair, seen: &mut BTreeSet<(u64, usize)>) -> Vec<Repair> {
        let (leaves, State { threads, leaf: here }) = (parser.leaves, &repair.state);
        let (next, leaf) = leaves.token_from(*here);
        let is_fault = |leaf: usize| !parser.tables.knows(leaves[leaf].kind());
        // A run of invalid characters is one mistake.
        let run = (leaf..leaves.end()).take(LONGEST_FAULT).take_while(|&leaf| is_fault(leaf)).count();
        let covered = leaf..leaf + run.max(1);

        let readable: Vec<_> =
            self.tokens.iter().filter_map(|&token| Some((token, parser.after(threads, token)?))).collect();
        let mut edits: Vec<_> =
            readable.iter().map(|(token, after)| (Edit::assume(*here..*here, *token), after)).collect();
        if next != kind::END {
            let last_token = leaves[..*here].last().map(|leaf| leaf.kind());
            let place = if last_token == Some(next) { 0 } else { edits.len() };
            edits.insert(place, (Edit::drop(covered.clone()), threads));
            let others = readable.iter().filter(|&&(token, _)| token != next);
            edits.extend(others.map(|(token, after)| (Edit::assume(covered.clone(), *token), after)));
        }

        edits.retain(|(edit, after)| seen.insert((parser.explorer.fingerprint(after), edit.leaves.end)));
        let extended = edits.into_iter().map(|(edit, after)| Repair {
            state: State { threads: after.clone(), leaf: edit.leaves.end },
            edits: repair.edits.iter().cloned().chain([edit]).collect(),
        });
        extended.collect()
    }
}
