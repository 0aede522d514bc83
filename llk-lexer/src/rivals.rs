//! Which patterns the lexer may find in place of a contextual one.
//!
//! Where `">>"` does not compete, `">"` is found instead. Nothing else matches a prefix of `","`, so
//! whether that competes makes no difference, and the parser need not be asked.

use super::{Dfa, Fault, Pattern, PatternId, Problem};
use llk_support::{Budget, IdVec};

/// A step is a state or a match in it.
const WORK: usize = 20_000_000;

pub(super) fn find(
    dfa: &Dfa,
    patterns: &IdVec<PatternId, Pattern>,
) -> Result<IdVec<PatternId, Vec<PatternId>>, Problem> {
    let mut rivals = IdVec::filled(Vec::new(), patterns.len());
    if !patterns.values().any(|pattern| pattern.is_contextual) {
        return Ok(rivals);
    }
    let mut states_of = IdVec::filled(Vec::new(), patterns.len());
    for (state, matches) in dfa.matches.iter() {
        matches.iter().for_each(|&pattern| states_of[pattern].push(state));
    }
    let (edges, mut budget) = (dfa.successors(), Budget::new(WORK));
    let mut seen_from = IdVec::filled(None, dfa.matches.len());
    for rival in patterns.ids() {
        let mut waiting = std::mem::take(&mut states_of[rival]);
        while let Some(state) = waiting.pop() {
            if seen_from[state].replace(rival) == Some(rival) {
                continue;
            }
            budget
                .spend(edges[state].len() + dfa.matches[state].len())
                .map_err(|_| Fault::TooManyStates.at(rival))?;
            waiting.extend_from_slice(&edges[state]);
            for &pattern in &dfa.matches[state] {
                if pattern != rival
                    && patterns[pattern].is_contextual
                    && rivals[pattern].last() != Some(&rival)
                {
                    rivals[pattern].push(rival);
                }
            }
        }
    }
    Ok(rivals)
}
