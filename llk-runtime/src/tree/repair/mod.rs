//! Edits the tokens of an invalid input until it is valid, and reports an error for each place.
//!
//! At an error, [`search`] tries [`slips`] of a token or a few, and then any [`patch`] of the broken line. If
//! none serves, [`closing`] finishes what is open and drops tokens. The input is lexed anew after each edit,
//! since that may change the lexer's state. All work is bounded by steps. Once there is a tree, [`unclosed`]
//! finds a better place for tokens that are missing at the end.

mod closing;
mod cost;
mod edit;
mod lines;
mod parser;
mod patch;
mod ranking;
mod search;
mod slips;
mod spelling;
mod swallowing;
mod unclosed;

pub(super) use unclosed::close_by_indentation;

use crate::Error;
use crate::input::Input;
use crate::lex::{TokenSource, kind};
use crate::machine::{Diagnoser, Explorer, Leaf, Leaves, Reporter, Role, Tables, approach, flaw};
use alloc::collections::VecDeque;
use alloc::vec::Vec;
use edit::Repair;
use parser::{Next, ParserState, RepairParser};
use search::RepairSearch;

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
    pub unrepaired: Unrepaired,
}

/// The leaves before the first error, as they were before any repair.
pub(super) struct Unrepaired {
    /// How many of them are also the first of the repaired leaves, if those that repair made are left out.
    shared: usize,
    rest: Vec<Leaf>,
}

impl Unrepaired {
    pub fn leaves(&self, repaired: &Leaves) -> Leaves {
        let kept = repaired.iter().filter(|leaf| matches!(leaf.role(), Role::Token | Role::Skipped));
        Leaves::ended(kept.take(self.shared).chain(&self.rest).copied().collect())
    }
}

/// The parser at an error.
struct Stop {
    /// The last few states, up to the one that is stuck.
    recent: Vec<ParserState>,
    /// The token that it cannot read.
    next: Next,
    /// The offset of the first line break from that token on, or the end.
    line_end: usize,
    /// How far into that token the error is reported.
    flaw: usize,
}

impl Stop {
    fn new(parser: &mut RepairParser, recent: Vec<ParserState>) -> Self {
        let next = parser.peek(&recent[recent.len() - 1]);
        let line_end = lines::end_of_line(&parser.input, next.token.start);
        let flaw = flaw(parser.input, next.token).map_or(0, |flaw| flaw.start - next.token.start);
        Self { recent, next, line_end, flaw }
    }

    fn state(&self) -> &ParserState {
        &self.recent[self.recent.len() - 1]
    }

    fn progress(&self) -> usize {
        self.next.before.progress() + self.flaw
    }

    /// Whether the offset lies past the error's line.
    fn is_line_over(&self, offset: usize) -> bool {
        offset > self.line_end
    }

    /// Whether the repair ends inside the token that cannot be read.
    fn is_cut_short(&self, repair: &Repair) -> bool {
        (self.next.token.start + 1..self.next.token.end).contains(&repair.state.place.offset)
    }
}

/// `leaves` are right up to the first error, which lies at or after the leaf `failed_at`.
// Out of line, so that `.ci/no-repair-code` can tell by this symbol whether a binary holds repair.
#[inline(never)]
pub(super) fn repair(
    tables: &'static Tables,
    entry: usize,
    input: Input,
    source: TokenSource,
    leaves: Leaves,
    failed_at: usize,
) -> Repaired {
    let mut search = RepairSearch::new(tables, &leaves);
    let mut explorer = Explorer::new(tables);
    let (thread, shared) = approach(&mut explorer, entry, &leaves, leaves.tokens_back(failed_at, LOOK_BACK));
    let (last, open_from) = (leaves.text_before(shared), leaves.open_from());

    let mut parser = RepairParser::new(tables, input, source, explorer);
    let mut state = ParserState::new(thread, parser.reader.after(input, &leaves[..shared]), last);
    let mut reporter = Reporter::new(tables, input, source);
    let (mut rest, mut errors) = (leaves[shared..leaves.end()].to_vec(), Vec::new());
    parser.leaves = leaves.into_first(shared);
    // A tree links all parts anyway.
    let diagnoser = Diagnoser::new(tables, source.lexer(), true, true);
    let mut settled = 0;
    while let Some(stop) = read_to_error(&mut parser, state, settled) {
        let (stuck, found) = (stop.state(), stop.next.token);
        if errors.is_empty() {
            let mut tokens = (0..rest.len()).filter(|&leaf| rest[leaf].token().is_some());
            rest.truncate(tokens.nth(stuck.count).unwrap_or(rest.len()));
            rest.shrink_to_fit();
        }
        let prospect = reporter.prospect(&mut parser.explorer, &stuck.threads, stop.next.before.mode());
        let gives_up = errors.len() + 1 == MOST_ERRORS && found.kind != kind::END;
        let repair = (!gives_up)
            .then(|| search.find(&mut parser, &stop).or_else(|| closing::to_a_fit(&mut parser, &stop)));
        let (edits, next) = match repair.flatten() {
            Some(Repair { edits, state, .. }) => (edits, Some(state)),
            None => (closing::to_the_end(&mut parser, &stop), None),
        };
        let note = match gives_up {
            true => "too many errors; skipped the rest".into(),
            false => edit::describe(&edits, found.start, &parser, &mut reporter),
        };
        let error = reporter.error(found, stuck.last, prospect).with_repair(note);
        // Only near the end, or at a token of indentation, is it worth reading the input again to tell.
        let may_be_open =
            found.end >= open_from || found.start == found.end && matches!(source, TokenSource::Own(_));
        let is_incomplete = errors.is_empty()
            && (error.is_incomplete()
                || may_be_open && diagnoser.syntax_error(entry, input, source, found.start).is_incomplete());
        errors.push(error.with_incomplete(is_incomplete));
        let Some(next) = next else { break };
        (state, settled) = (next, found.start + 1);
    }
    Repaired { leaves: Leaves::ended(parser.leaves), errors, unrepaired: Unrepaired { shared, rest } }
}

/// Reads on from `state`, and forgets all others. At an error, only the states from the offset `settled` on are
/// recent. Without one, it commits all.
fn read_to_error(parser: &mut RepairParser, mut state: ParserState, settled: usize) -> Option<Stop> {
    let mut recent: VecDeque<ParserState> = VecDeque::new();
    let mut uncommitted = COMMIT_INTERVAL;
    while !state.is_finished {
        if uncommitted >= COMMIT_INTERVAL {
            // The later states do not survive a commit, so their tokens are read again.
            state = recent.drain(..).next().unwrap_or(state);
            parser.commit(&mut state);
            uncommitted = 0;
        }
        let mut threads =
            if recent.len() > LOOK_BACK { recent.pop_front().map(|old| old.threads) } else { None }
                .unwrap_or_default();
        threads.clone_from(&state.threads);
        let before = state.with_threads(threads);
        if !parser.advance(&mut state) {
            recent.retain(|state| state.place.offset >= settled);
            recent.push_back(state);
            return Some(Stop::new(parser, recent.into()));
        }
        recent.push_back(before);
        uncommitted += 1;
    }
    parser.commit(&mut state);
    // That is the end, which is no part of them yet.
    parser.leaves.pop();
    None
}
