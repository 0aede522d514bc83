//! Edits the tokens of an invalid input until it is valid, and reports an error for each place.
//!
//! At an error, [`search`] looks for the fewest insertions, deletions and replacements with which parsing
//! goes on. If there are none, [`skip`] closes what is open and drops tokens. All work is bounded by steps.
//! Once there is a tree, [`unclosed`] finds a better place for a token that is missing at the end.

mod cost;
mod edit;
mod race;
mod search;
mod skip;
mod spelling;
mod unclosed;

pub(super) use unclosed::close_by_indentation;

use crate::Error;
use crate::lex::{Kind, Source, kind};
use crate::machine::{Explorer, Leaves, Reporter, Tables, Thread};
use alloc::collections::VecDeque;
use alloc::vec;
use alloc::vec::Vec;
use core::mem;
use core::ops::Range;
use edit::Edit;
use search::Search;

/// From the last of these on, the input is one error node.
const MOST_ERRORS: usize = 100;

/// How many tokens before an error its cause may lie.
const LOOK_BACK: usize = 32;

/// A repair counts only if this many tokens after it can be read, or all that are left.
const CONFIRMING_TOKENS: usize = 3;

/// How many tokens to read before the explorer's memory is freed.
const COMMIT_INTERVAL: usize = 1024;

pub(super) struct Repaired {
    pub leaves: Leaves,
    pub errors: Vec<Error>,
    /// How many of the original leaves come before the first error.
    pub valid_leaves: usize,
}

/// The parser between two tokens.
#[derive(Clone, Default)]
struct State {
    threads: Vec<Thread>,
    /// The leaf after the last one read.
    leaf: usize,
}

/// Some edits, and the state just after the last.
#[derive(Clone)]
struct Repair {
    edits: Vec<Edit>,
    state: State,
}

/// The machine, on the leaves that need repair.
struct Parser<'a> {
    tables: &'a Tables,
    explorer: Explorer,
    input: &'a str,
    source: Source<'a>,
    leaves: &'a Leaves,
    spare: Vec<Thread>,
    /// The tokens tried so far.
    steps: u64,
}

// Out of line, so that `.ci/no-repair-code` can tell by this symbol whether a binary holds repair.
#[inline(never)]
pub(super) fn repair(
    tables: &Tables,
    entry: usize,
    input: &str,
    source: Source,
    leaves: &Leaves,
) -> Repaired {
    let mut parser = Parser {
        tables,
        explorer: Explorer::new(tables),
        input,
        source,
        leaves,
        spare: Vec::new(),
        steps: 0,
    };
    let mut reporter = Reporter::new(tables, input, source);
    let mut search = Search::new(tables, leaves);
    let (mut edits, mut errors, mut valid_leaves) = (Vec::new(), Vec::new(), leaves.end());
    let mut state = State { threads: vec![parser.explorer.start(entry)], leaf: 0 };
    let mut settled = 0;
    while let Some(recent) = parser.read_to_error(state, settled) {
        let stuck = &recent[recent.len() - 1];
        let (token, leaf) = leaves.token_from(stuck.leaf);
        let gives_up = errors.len() + 1 == MOST_ERRORS;
        let repair = if token == kind::END || gives_up {
            skip::to_the_end(&mut parser, stuck)
        } else {
            search.find(&mut parser, &recent).unwrap_or_else(|| skip::to_a_fit(&mut parser, stuck))
        };
        let note = edit::describe(&repair.edits, leaf, &parser, &mut reporter);
        let note =
            if gives_up && token != kind::END { "too many errors; skipped the rest".into() } else { note };
        errors
            .push(reporter.unreadable(&mut parser.explorer, &stuck.threads, leaves, leaf).with_repair(note));
        valid_leaves = valid_leaves.min(leaf);
        edits.extend(repair.edits);
        (state, settled) = (repair.state, leaf + 1);
    }
    Repaired { leaves: edit::apply(&edits, leaves), errors, valid_leaves }
}

impl Parser<'_> {
    /// Reads on from `state`. At an error, returns the last few states from the leaf `settled` on, up to
    /// the one that is stuck. Forgets all other threads.
    fn read_to_error(&mut self, mut state: State, settled: usize) -> Option<Vec<State>> {
        let mut recent: VecDeque<State> = VecDeque::new();
        let mut uncommitted = COMMIT_INTERVAL;
        loop {
            // The later states do not survive a commit, so their tokens are read again.
            let oldest = recent.front().unwrap_or(&state);
            if let (true, &[only]) = (uncommitted >= COMMIT_INTERVAL, oldest.threads.as_slice()) {
                state = State { leaf: oldest.leaf, threads: vec![self.explorer.commit(only)] };
                recent.clear();
                uncommitted = 0;
            }
            let (token, leaf) = self.leaves.token_from(state.leaf);
            let reused = if recent.len() > LOOK_BACK { recent.pop_front() } else { None };
            let mut next = State { leaf: leaf + 1, ..reused.unwrap_or_default() };
            next.threads.clear();
            if !self.explorer.step(&state.threads, token, &mut next.threads) {
                recent.retain(|state| state.leaf >= settled);
                recent.push_back(state);
                return Some(recent.into());
            }
            if token == kind::END {
                return None;
            }
            recent.push_back(state);
            state = next;
            uncommitted += 1;
        }
    }

    /// The threads after `token`, if any can read it.
    fn after(&mut self, threads: &[Thread], token: Kind) -> Option<Vec<Thread>> {
        self.steps += 1;
        let mut next = Vec::new();
        self.explorer.step(threads, token, &mut next).then_some(next)
    }

    /// Reads the next token, or returns `false` and leaves `state` as it is.
    fn advance(&mut self, state: &mut State) -> bool {
        let (token, leaf) = self.leaves.token_from(state.leaf);
        self.steps += 1;
        self.spare.clear();
        let is_read = self.explorer.step(&state.threads, token, &mut self.spare);
        if is_read {
            mem::swap(&mut state.threads, &mut self.spare);
            state.leaf = leaf + 1;
        }
        is_read
    }

    fn text(&self, leaves: Range<usize>) -> &str {
        &self.input[self.leaves.start_of(leaves.start)..self.leaves.start_of(leaves.end)]
    }

    fn breaks_line(&self, leaves: Range<usize>) -> bool {
        self.text(leaves).contains(['\n', '\r'])
    }

    fn is_finished(&self, state: &State) -> bool {
        state.leaf > self.leaves.end()
    }

    /// Reads enough tokens from the leaf `error` on to trust a repair, and returns the state after them.
    fn confirm(&mut self, state: State, error: usize) -> Option<State> {
        self.read_past(state, error).ok()
    }

    /// Like [`confirm`](Self::confirm), but the input may end too early, as it does while it is typed.
    fn confirm_unfinished(&mut self, state: State, error: usize) -> Option<State> {
        let leaves = self.leaves;
        let is_at_end = |state: &State| state.leaf > error && leaves.token_from(state.leaf).0 == kind::END;
        self.read_past(state, error).map_or_else(|stuck| Some(stuck).filter(is_at_end), Some)
    }

    fn read_past(&mut self, mut state: State, error: usize) -> Result<State, State> {
        let mut confirming = 0;
        while confirming < CONFIRMING_TOKENS && !self.is_finished(&state) {
            if !self.advance(&mut state) {
                return Err(state);
            }
            confirming += usize::from(state.leaf > error);
        }
        Ok(state)
    }
}
