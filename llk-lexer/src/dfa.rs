//! A deterministic automaton over the classes of an alphabet, with one start for each mode.

use super::{ClassId, Pattern, PatternId};
use llk_support::define_id;
use llk_support::{Id, IdVec, graph};

define_id!(pub StateId);

impl StateId {
    /// The one state from which nothing matches.
    pub const DEAD: Self = Self(0);
}

#[derive(Clone)]
pub struct Dfa {
    pub(super) class_count: usize,
    /// A row for each state, of a target for each class.
    pub(super) targets: Vec<StateId>,
    /// The pattern that wins a text that ends in each state.
    pub accepts: IdVec<StateId, Option<PatternId>>,
    /// All that match there, the winner first. After `by_winner`, the winner alone.
    pub matches: IdVec<StateId, Vec<PatternId>>,
    pub starts: Vec<StateId>,
}

impl Dfa {
    /// The state's target for each class.
    pub fn row(&self, state: StateId) -> &[StateId] {
        &self.targets[state.index() * self.class_count..][..self.class_count]
    }

    pub fn next(&self, state: StateId, class: ClassId) -> StateId {
        self.targets[state.index() * self.class_count + class.index()]
    }

    /// The patterns that can win in the state: up to the first that always competes.
    pub fn candidates(&self, state: StateId, patterns: &IdVec<PatternId, Pattern>) -> &[PatternId] {
        let matches = &self.matches[state];
        let last = matches.iter().position(|&pattern| !patterns[pattern].is_contextual);
        &matches[..last.map_or(matches.len(), |last| last + 1)]
    }

    /// For each state, its distinct live targets.
    pub fn successors(&self) -> IdVec<StateId, Vec<StateId>> {
        let seen_from = &mut vec![0; self.accepts.len()][..];
        let successors = self.accepts.ids().map(|state| {
            let (mut row, mut found) = (self.row(state), Vec::new());
            while let [target, rest @ ..] = row {
                if target.index() != 0 && seen_from[target.index()] != state.index() {
                    seen_from[target.index()] = state.index();
                    found.push(*target);
                }
                row = rest;
            }
            found
        });
        successors.collect()
    }

    /// The states on a cycle that may accept nowhere and comes after a match. Only there can an attempt
    /// run on without bound and then fall back (Reps, *"Maximal-munch" tokenization in linear time*).
    pub(super) fn watched(&self, patterns: &IdVec<PatternId, Pattern>) -> Vec<StateId> {
        let mut edges = self.successors();
        let accepting = || self.accepts.ids().filter(|&state| self.accepts[state].is_some());
        let after_match = graph::reachable(&edges, accepting());
        for state in
            accepting().filter(|&state| self.matches[state].iter().any(|&it| !patterns[it].is_contextual))
        {
            edges[state].clear();
        }
        let cyclic = graph::components(&edges).cyclic;
        self.accepts.ids().filter(|&state| after_match[state] && cyclic[state]).collect()
    }
}
