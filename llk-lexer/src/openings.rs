//! What the first byte of a token tells, before anything more is read.

use super::{Alphabet, Dfa, Pattern, PatternId, PatternRole, StateId};
use llk_support::{IdVec, graph};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Opening {
    /// Nothing, or nothing of use.
    Open,
    /// It is skipped text, and passing over it alone changes no later token.
    Blank,
    /// It is the whole of this token.
    Whole(PatternId),
    /// It begins this token or else invalid text, and so does every narrow character that can begin the
    /// token. Scanning it needs no memory of failed attempts.
    Settles(PatternId),
}

pub struct Openings {
    /// For each mode, the opening of each narrow character. Patterns with effects are always `Open`.
    pub modes: Vec<Vec<Opening>>,
}

/// What can come of a state.
#[derive(Clone, Copy)]
struct StateFuture {
    /// One of the patterns that can win.
    winner: Option<PatternId>,
    has_rivals: bool,
    only_skips: bool,
    meets_watched: bool,
}

impl Openings {
    pub(super) fn new(
        dfa: &Dfa,
        alphabet: &Alphabet,
        watched: &[StateId],
        patterns: &IdVec<PatternId, Pattern>,
    ) -> Self {
        let edges = dfa.successors();
        let prospects = prospects(dfa, &edges, watched, patterns);
        let first_states =
            |start: StateId| alphabet.narrow().iter().map(move |&class| dfa.next(start, class));

        let unsettled = |state: &StateId| prospects[*state].has_rivals || prospects[*state].meets_watched;
        let unsettled = dfa.starts.iter().flat_map(|&start| first_states(start)).filter(unsettled);
        // A token that begins with a wide character is scanned twice, the second time without memory.
        let wide = dfa.starts.iter().flat_map(|&start| &dfa.row(start)[alphabet.first_wide_class()..]);
        let unsettled = unsettled.chain(wide.copied().filter(|&state| prospects[state].meets_watched));
        let mut is_contested = IdVec::filled(false, patterns.len());
        for (state, &reached) in graph::reachable(&edges, unsettled).iter() {
            for &pattern in dfa.candidates(state, patterns).iter().filter(|_| reached) {
                is_contested[pattern] = true;
            }
        }

        // Going on from a blank must be the same as starting anew, and give only skips.
        let is_blank = |start: StateId, state: StateId| {
            let mut targets = dfa.row(state).iter().zip(dfa.row(start));
            dfa.accepts[state].is_some()
                && prospects[state].only_skips
                && targets.all(|(on, anew)| *on == StateId::DEAD || on == anew)
        };
        let opening = |start: StateId, state: StateId| match prospects[state].winner {
            Some(_) if is_blank(start, state) => Opening::Blank,
            Some(pattern) if patterns[pattern].role != PatternRole::Token => Opening::Open,
            Some(pattern) if edges[state].is_empty() && !prospects[state].has_rivals => {
                Opening::Whole(pattern)
            }
            Some(pattern) if !is_contested[pattern] => Opening::Settles(pattern),
            _ => Opening::Open,
        };
        let of_mode = |&start: &StateId| first_states(start).map(|state| opening(start, state)).collect();
        Self { modes: dfa.starts.iter().map(of_mode).collect() }
    }
}

fn prospects(
    dfa: &Dfa,
    edges: &IdVec<StateId, Vec<StateId>>,
    watched: &[StateId],
    patterns: &IdVec<PatternId, Pattern>,
) -> IdVec<StateId, StateFuture> {
    let own = |candidates: &[PatternId]| StateFuture {
        winner: candidates.first().copied(),
        has_rivals: candidates.len() > 1,
        only_skips: candidates.iter().all(|&pattern| patterns[pattern].role == PatternRole::Skip),
        meets_watched: false,
    };
    let mut prospects: IdVec<StateId, StateFuture> =
        dfa.accepts.ids().map(|state| own(dfa.candidates(state, patterns))).collect();
    for &state in watched {
        prospects[state].meets_watched = true;
    }
    for members in graph::components(edges).members {
        let mut all = prospects[members[0]];
        for &state in members.iter().flat_map(|&member| &edges[member]) {
            let other = prospects[state];
            all.winner = all.winner.or(other.winner);
            all.has_rivals |= other.has_rivals || other.winner.is_some() && other.winner != all.winner;
            all.only_skips &= other.only_skips;
            all.meets_watched |= other.meets_watched;
        }
        for member in members {
            prospects[member] = all;
        }
    }
    prospects
}
