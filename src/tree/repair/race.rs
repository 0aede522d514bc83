//! Picks the repair with which the parser gets furthest.

use super::{Parser, Repair, State};
use alloc::collections::BTreeSet;
use alloc::vec::Vec;

/// The steps of one race. It also ends at the winner's next error, so all races together are linear.
const RACE_STEPS: usize = 100_000;

/// Each repair comes with a state some tokens after it. On a tie the earlier one wins.
pub(super) fn race(parser: &mut Parser, entrants: Vec<(Repair, State)>) -> Option<Repair> {
    let limit = parser.steps + RACE_STEPS;
    let (mut repairs, states): (Vec<_>, Vec<_>) = entrants.into_iter().unzip();
    let mut runners: Vec<(usize, State)> = states.into_iter().enumerate().collect();
    let mut leader = None;
    let mut seen = BTreeSet::new();
    while let Some(hindmost) = runners.iter().map(|(_, state)| state.leaf).min() {
        leader = Some(runners[0].0);
        if runners.len() == 1 || hindmost > parser.leaves.end() || parser.steps > limit {
            break;
        }
        seen.clear();
        runners.retain_mut(|(_, state)| {
            // Of two that have come to the same state, the later can never win.
            state.leaf > hindmost
                || seen.insert(parser.explorer.fingerprint(&state.threads)) && parser.advance(state)
        });
    }
    Some(repairs.swap_remove(leader?))
}
