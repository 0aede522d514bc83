//! Tries repairs on the tokens after them, and picks the one with which the parser gets furthest.

use super::edit::Repair;
use super::lines::ends_line;
use super::parser::{Parser, State};
use super::{CONFIRMING_TOKENS, LOOK_BACK};
use alloc::collections::{BTreeMap, VecDeque};
use alloc::vec::Vec;

/// The steps of one race. It also ends at the winner's next error, so all races together are linear.
const RACE_STEPS: u64 = 200_000;

/// How far the last runner goes on alone, to see whether it meets another error.
const SOLO_STEPS: u64 = 10_000;

/// A repair, and a state some tokens after it.
pub(super) type Runner = (Repair, State);

#[derive(Default)]
pub(super) struct Outcome {
    /// The repairs that get furthest, the likeliest first. There are several only if they fail at one token,
    /// each in a state of its own.
    pub winners: Vec<Repair>,
    /// Where the first meets its next error, if that is within sight.
    pub stuck: Option<State>,
}

/// Reads enough tokens past the progress `error` to trust a repair. Gives the state after them, or else the
/// one that is stuck.
pub(super) fn confirm(parser: &mut Parser, mut state: State, error: usize) -> Result<State, State> {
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
pub(super) fn confirmed(parser: &mut Parser, repair: Repair, error: usize) -> Option<Runner> {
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

pub(super) fn race(parser: &mut Parser, mut entrants: Vec<Runner>) -> Outcome {
    entrants.sort_by_key(|(repair, _)| repair.cost);
    let mut limit = parser.steps + RACE_STEPS;
    let (mut repairs, states): (Vec<_>, Vec<_>) = entrants.into_iter().unzip();
    let mut runners: Vec<(usize, State)> = states.into_iter().enumerate().collect();
    let mut fallen = Vec::new();
    let mut seen = BTreeMap::new();
    while let Some(hindmost) = runners.iter().map(|(_, state)| state.progress()).min() {
        let is_alone = runners.len() == 1;
        if is_alone {
            limit = limit.min(parser.steps + SOLO_STEPS);
        }
        if hindmost == usize::MAX || parser.steps > limit {
            return Outcome { winners: Vec::from([repairs[runners[0].0].clone()]), stuck: None };
        }
        fallen.clear();
        seen.clear();
        runners.retain_mut(|(index, state)| {
            if state.progress() > hindmost {
                return true;
            }
            // Of two that have come to the same state, only one goes on.
            let first =
                if is_alone { *index } else { *seen.entry(parser.fingerprint(state)).or_insert(*index) };
            if first != *index {
                // Of two ways to finish a line, the shorter took the start of the next for its own.
                if repairs[*index].cost == repairs[first].cost
                    && repairs[*index].closers > repairs[first].closers
                {
                    repairs.swap(first, *index);
                }
                return false;
            }
            let goes_on = parser.advance(state);
            fallen.extend((!goes_on).then(|| (*index, state.clone())));
            goes_on
        });
    }
    let winners = fallen.iter().map(|&(index, _)| repairs[index].clone()).collect();
    Outcome { winners, stuck: fallen.into_iter().next().map(|(_, state)| state) }
}

/// Reads from `state` to the next error, or for as long as a race, and returns the last few states.
pub(super) fn run_out(parser: &mut Parser, mut state: State) -> Vec<State> {
    let limit = parser.steps + RACE_STEPS;
    let mut recent = VecDeque::from([state.clone()]);
    while parser.steps < limit && !state.is_finished && parser.advance(&mut state) {
        if recent.len() > LOOK_BACK {
            recent.pop_front();
        }
        recent.push_back(state.clone());
    }
    recent.into()
}
