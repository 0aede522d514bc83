//! Picks the repair with which the parser gets furthest.

use super::{LOOK_BACK, Parser, Repair, State};
use alloc::collections::{BTreeSet, VecDeque};
use alloc::vec;
use alloc::vec::Vec;

/// The steps of one race. It also ends at the winner's next error, so all races together are linear.
const RACE_STEPS: u64 = 100_000;

/// The repairs that get furthest, the likeliest first. Each comes with a state some tokens after the leaf
/// `error`. There are several only if they fail at one token, each in a state of its own.
pub(super) fn race(parser: &mut Parser, mut entrants: Vec<(Repair, State)>, error: usize) -> Vec<Repair> {
    entrants.sort_by_cached_key(|(repair, _)| parser.cost(&repair.edits, error));
    let limit = parser.steps + RACE_STEPS;
    let (repairs, states): (Vec<_>, Vec<_>) = entrants.into_iter().unzip();
    let mut runners: Vec<(usize, State)> = states.into_iter().enumerate().collect();
    let mut fallen = Vec::new();
    let mut seen = BTreeSet::new();
    while let Some(hindmost) = runners.iter().map(|(_, state)| state.leaf).min() {
        fallen.clear();
        if runners.len() == 1 || hindmost > parser.leaves.end() || parser.steps > limit {
            return vec![repairs[runners[0].0].clone()];
        }
        seen.clear();
        runners.retain_mut(|(index, state)| {
            if state.leaf > hindmost {
                return true;
            }
            // Of two that have come to the same state, the later can never win.
            if !seen.insert(parser.explorer.fingerprint(&state.threads)) {
                return false;
            }
            let goes_on = parser.advance(state);
            fallen.extend((!goes_on).then_some(*index));
            goes_on
        });
    }
    fallen.into_iter().map(|index| repairs[index].clone()).collect()
}

/// Reads from `state` to the next error, or for as long as a race, and returns the last few states.
pub(super) fn run_out(parser: &mut Parser, mut state: State) -> Vec<State> {
    let limit = parser.steps + RACE_STEPS;
    let mut recent = VecDeque::from([state.clone()]);
    while parser.steps < limit && !parser.is_finished(&state) && parser.advance(&mut state) {
        if recent.len() > LOOK_BACK {
            recent.pop_front();
        }
        recent.push_back(state.clone());
    }
    recent.into()
}
