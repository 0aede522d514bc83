//! Finds the fewest edits that let parsing go on.
//!
//! One edit may lie some tokens before the error, as in Burke and Fisher's method. Longer repairs begin at
//! the error and are searched breadth first, as in Diekmann and Tratt's. Among repairs of one length, the
//! one with which the parser gets furthest wins, and then the likeliest.

use super::edit::Edit;
use super::race::{race, run_out};
use super::{CONFIRMING_TOKENS, Parser, Repair, State};
use crate::lex::{Kind, kind};
use crate::machine::{Leaves, Tables};
use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::{iter, mem};

const MOST_EDITS: usize = 4;

/// Of repairs that all fail at the next error, so many are followed past it.
const MOST_FINALISTS: usize = 4;

/// The most invalid characters in a row that one edit covers.
const LONGEST_FAULT: usize = 256;

/// The most tokens in a line that one edit drops.
const LONGEST_LINE: usize = 32;

/// The steps that one error may spend on repairs of one edit, and on longer ones.
const SINGLE_STEPS: u64 = 50_000;
const LONGER_STEPS: u64 = 20_000;

/// The steps that all errors together may spend on longer repairs, and what each has after that.
const ALL_LONGER_STEPS: u64 = 100_000;
const FEWEST_LONGER_STEPS: u64 = 500;

pub(super) struct Search {
    /// In the order in which to try them.
    tokens: Vec<Kind>,
    steps_left: u64,
}

impl Search {
    pub fn new(tables: &Tables, leaves: &Leaves) -> Self {
        // Where several would do, the one that this input uses most is the best guess.
        let mut tokens: Vec<Kind> = tables.tokens().collect();
        let mut uses = vec![0_usize; tokens.last().map_or(0, |&last| usize::from(last) + 1)];
        for leaf in leaves.iter() {
            if let Some(count) = uses.get_mut(usize::from(leaf.kind())) {
                *count += 1;
            }
        }
        tokens.sort_by_cached_key(|&token| {
            (Reverse(uses[usize::from(token)]), tables.shown(token) != r#"",""#)
        });
        Self { tokens, steps_left: ALL_LONGER_STEPS }
    }

    /// The last of the `recent` states is the one that is stuck.
    pub fn find(&mut self, parser: &mut Parser, recent: &[State]) -> Option<Repair> {
        let stuck = recent.last()?;
        let (_, error) = parser.leaves.token_from(stuck.leaf);
        let mut finalists = self.single(parser, recent, error);
        if finalists.is_empty() {
            let steps_before = parser.steps;
            finalists = self.longer(parser, stuck, error);
            self.steps_left = self.steps_left.saturating_sub(parser.steps - steps_before);
        }
        if finalists.len() <= 1 {
            return finalists.pop();
        }
        // Whether a block should have been opened, say, may show only after the next error.
        finalists.truncate(MOST_FINALISTS);
        finalists.into_iter().min_by_key(|repair| Reverse(self.reach(parser, repair)))
    }

    /// The leaf that the parser comes to with this repair, and one more edit for the next error.
    fn reach(&self, parser: &mut Parser, repair: &Repair) -> usize {
        let mut recent = run_out(parser, repair.state.clone());
        let leaf = |recent: &[State]| recent.last().map_or(0, |state| state.leaf);
        if leaf(&recent) < parser.leaves.end()
            && let (token, error) = parser.leaves.token_from(leaf(&recent))
            && token != kind::END
            && let Some(next) = self.single(parser, &recent, error).into_iter().next()
        {
            recent = run_out(parser, next.state);
        }
        leaf(&recent)
    }

    fn single(&self, parser: &mut Parser, recent: &[State], error: usize) -> Vec<Repair> {
        let limit = parser.steps + SINGLE_STEPS;
        let mut runners = Vec::new();
        for state in recent.iter().rev() {
            let mut seen = BTreeSet::new();
            for repair in self.extend(parser, &Repair { edits: Vec::new(), state: state.clone() }, &mut seen)
            {
                let confirmed = match parser.is_slight(&repair.edits[0]) {
                    true => parser.confirm_unfinished(repair.state.clone(), error),
                    false => parser.confirm(repair.state.clone(), error),
                };
                runners.extend(confirmed.map(|state| (repair, state)));
            }
            if parser.steps > limit {
                break;
            }
        }
        race(parser, runners, error)
    }

    fn longer(&self, parser: &mut Parser, stuck: &State, error: usize) -> Vec<Repair> {
        let limit = parser.steps + self.steps_left.clamp(FEWEST_LONGER_STEPS, LONGER_STEPS);
        let mut seen = BTreeSet::new();
        let mut repairs = self.extend(parser, &Repair { edits: Vec::new(), state: stuck.clone() }, &mut seen);
        let mut runners = Vec::from_iter(without_line(parser, stuck, error));
        for _ in 1..MOST_EDITS {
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
                return race(parser, runners, error);
            }
        }
        Vec::new()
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
            edits.push((Edit::drop(covered.clone()), threads));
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

/// Drops a line that is wrong from its first token, such as a comment in another language's style.
fn without_line(parser: &mut Parser, stuck: &State, error: usize) -> Option<(Repair, State)> {
    let (leaves, start) = (parser.leaves, stuck.leaf);
    if start > 0 && !parser.breaks_line(start..error) {
        return None;
    }
    let ends = iter::successors(Some(error + 1), |&end| {
        Some(leaves.token_from(end).1 + 1).filter(|&end| end <= leaves.end())
    });
    let end = ends.take(LONGEST_LINE).find(|&end| parser.breaks_line(end..leaves.token_from(end).1))?;
    let state = State { threads: stuck.threads.clone(), leaf: end };
    let confirmed = parser.confirm(state.clone(), error)?;
    Some((Repair { edits: vec![Edit::drop(error..end)], state }, confirmed))
}
