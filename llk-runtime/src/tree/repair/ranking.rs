//! Tries repairs on the tokens after them, and picks the one with which the parser gets furthest.

use super::edit::Repair;
use super::lines::{ends_line, goes_back};
use super::parser::{ParserState, RepairParser};
use super::swallowing::swallows_lines;
use super::{CONFIRMING_TOKENS, LOOK_BACK};
use alloc::collections::{BTreeMap, VecDeque};
use alloc::vec::Vec;

/// The steps of one ranking. It also ends at the winner's next error, so all rankings together are linear.
const RANKING_STEPS: u64 = 200_000;

/// How far the last candidate goes on alone, to see whether it meets another error.
const SOLO_STEPS: u64 = 10_000;

/// A repair, and a state some tokens after it.
pub(super) type Candidate = (Repair, ParserState);

#[derive(Default)]
pub(super) struct Ranking {
    /// The repairs that get furthest, the likeliest first. There are several only if they fail at one token,
    /// each in a state of its own.
    pub winners: Vec<Repair>,
    /// Where the first meets its next error, if that is within sight.
    pub stuck: Option<ParserState>,
}

/// Reads enough tokens past the progress `error` to trust a repair. Gives the state after them, or else the
/// one that is stuck.
pub(super) fn confirm(
    parser: &mut RepairParser,
    mut state: ParserState,
    error: usize,
) -> Result<ParserState, ParserState> {
    let mut confirming = 0;
    while confirming < CONFIRMING_TOKENS && !state.is_finished {
        if !parser.advance(&mut state) {
            return Err(state);
        }
        confirming += usize::from(state.progress() > error);
    }
    Ok(state)
}

/// The same for a repair. If that finishes a line, it is enough that the next is read, however short.
pub(super) fn confirmed(parser: &mut RepairParser, repair: Repair, error: usize) -> Option<Candidate> {
    let state = confirm(parser, repair.state.clone(), error).map_or_else(
        |stuck| {
            let has_read = repair.closers > 0 && stuck.count > repair.state.count && stuck.progress() > error;
            let input = parser.input;
            (has_read && ends_line(&input, stuck.place.offset, parser.peek(&stuck).token.start))
                .then_some(stuck)
        },
        Some,
    );
    Some((repair, state?))
}

pub(super) fn rank(parser: &mut RepairParser, mut candidates: Vec<Candidate>) -> Ranking {
    candidates.retain(|(repair, _)| !swallows_lines(parser, repair));
    candidates.sort_by_key(|(repair, _)| repair.cost);
    let mut limit = parser.steps + RANKING_STEPS;
    let (mut repairs, states): (Vec<_>, Vec<_>) = candidates.into_iter().unzip();
    let mut running: Vec<(usize, ParserState)> = states.into_iter().enumerate().collect();
    let mut failed = Vec::new();
    let mut seen = BTreeMap::new();
    while let Some(hindmost) = running.iter().map(|(_, state)| state.progress()).min() {
        let is_alone = running.len() == 1;
        if is_alone {
            limit = limit.min(parser.steps + SOLO_STEPS);
        }
        if hindmost == usize::MAX || parser.steps > limit {
            return Ranking { winners: Vec::from([repairs[running[0].0].clone()]), stuck: None };
        }
        failed.clear();
        seen.clear();
        running.retain_mut(|(index, state)| {
            if state.progress() > hindmost {
                return true;
            }
            // Of two that have come to the same state, only one goes on.
            let first =
                if is_alone { *index } else { *seen.entry(parser.fingerprint(state)).or_insert(*index) };
            if first != *index {
                if finishes_better(parser, &repairs[*index], &repairs[first]) {
                    repairs.swap(first, *index);
                }
                return false;
            }
            let goes_on = parser.advance(state);
            failed.extend((!goes_on).then(|| (*index, state.clone())));
            goes_on
        });
    }
    let winners = failed.iter().map(|&(index, _)| repairs[index].clone()).collect();
    Ranking { winners, stuck: failed.into_iter().next().map(|(_, state)| state) }
}

/// Of two ways to finish a line, one took the start of the next for its own: the shorter, or the one that
/// lies past a line which is indented less.
fn finishes_better(parser: &RepairParser, one: &Repair, other: &Repair) -> bool {
    let (last, end) = (one.state.last.start, one.state.place.offset);
    let is_overrun = one.closers > 0 && end < other.state.place.offset && goes_back(&parser.input, last, end);
    one.cost == other.cost && (one.closers > other.closers || is_overrun)
}

/// Reads from `state` to the next error, or for as long as a ranking may, and returns the last few states.
pub(super) fn run_out(parser: &mut RepairParser, mut state: ParserState) -> Vec<ParserState> {
    let limit = parser.steps + RANKING_STEPS;
    let mut recent = VecDeque::from([state.clone()]);
    while parser.steps < limit && !state.is_finished && parser.advance(&mut state) {
        if recent.len() > LOOK_BACK {
            recent.pop_front();
        }
        recent.push_back(state.clone());
    }
    recent.into()
}
