//! The subset construction. Classes that the same NFA states read share one closure and one look-up.

use super::nfa::{Nfa, NfaState, NfaStateId};
use super::{Alphabet, ClassId, Dfa, Fault, MAX_STATES, Pattern, PatternId, Problem, StateId};
use llk_support::{Budget, Exhausted, FastMap, Id, IdVec, Sort};

/// A step is a cell of the table or a class that an NFA state reads.
const WORK: usize = 20_000_000;
const STEPS_PER_CELL: usize = 6;
const STEPS_PER_CLOSURE_PLACE: usize = 8;

pub struct Subsets {
    pub dfa: Dfa,
    /// The last edge of a shortest path to each state.
    parents: IdVec<StateId, Option<(StateId, ClassId)>>,
    /// The first state where each pattern matches, whether it wins or not.
    first_matches: IdVec<PatternId, Option<StateId>>,
}

impl Subsets {
    /// The patterns that match some text and win none, whichever contextual ones compete.
    pub fn shadowed(&self, alphabet: &Alphabet, patterns: &IdVec<PatternId, Pattern>) -> Vec<Problem> {
        let mut losers = self.first_matches.clone();
        let winners = self.dfa.matches.ids().flat_map(|state| self.dfa.candidates(state, patterns)).copied();
        for excused in winners.chain(patterns.ids().filter(|&pattern| patterns[pattern].rank > 0)) {
            losers[excused] = None;
        }
        let problems = losers.iter().filter_map(|(pattern, &state)| {
            let path = std::iter::successors(self.parents[state?], |&(parent, _)| self.parents[parent]);
            let backwards: Vec<_> = path.map(|(_, class)| class).collect();
            let (text, winner) = (alphabet.sample(backwards.into_iter().rev()), self.dfa.accepts[state?]?);
            Some(Fault::NeverWins { text, winner }.at(pattern))
        });
        problems.collect()
    }
}

/// The DFA of the patterns that `include` picks. Its states are in breadth-first order.
pub fn determinize(
    nfa: &Nfa,
    alphabet: &Alphabet,
    include: impl Fn(PatternId) -> bool,
) -> Result<Subsets, Problem> {
    let dfa = Dfa {
        class_count: alphabet.class_count(),
        targets: Vec::new(),
        accepts: IdVec::new(),
        matches: IdVec::new(),
        starts: Vec::new(),
    };
    let mut builder = SubsetBuilder {
        nfa_states: nfa.nfa_states.values().as_slice(),
        alphabet,
        found: Subsets { dfa, parents: IdVec::new(), first_matches: IdVec::filled(None, nfa.pattern_count) },
        members: IdVec::new(),
        ids: FastMap::default(),
        visits: vec![0; nfa.nfa_states.len()],
        closures: 0,
        budget: Budget::new(WORK),
    };
    let mut roots = vec![Vec::new(); nfa.mode_count];
    for root in nfa.roots.iter().filter(|root| include(root.pattern)) {
        roots[root.mode].push(root.nfa_state);
    }
    match builder.run(roots) {
        Ok(()) => Ok(builder.found),
        Err(Exhausted) => Err(Fault::TooManyStates.at(builder.culprit(nfa))),
    }
}

struct SubsetBuilder<'a> {
    nfa_states: &'a [NfaState],
    alphabet: &'a Alphabet,
    found: Subsets,
    /// The NFA states of each DFA state that read or accept, in order.
    members: IdVec<StateId, Vec<NfaStateId>>,
    ids: FastMap<Vec<NfaStateId>, StateId>,
    /// For each NFA state, the number of the last closure that held it.
    visits: Vec<usize>,
    closures: usize,
    budget: Budget,
}

/// The classes that one list of NFA states reads: those of the group `parent`, and one more.
struct ClassGroup {
    parent: usize,
    next: NfaStateId,
    /// The last member to split the group, and the group that it split off.
    split: (usize, usize),
    target: Option<StateId>,
}

impl SubsetBuilder<'_> {
    fn run(&mut self, roots: Vec<Vec<NfaStateId>>) -> Result<(), Exhausted> {
        self.state(Vec::new(), None)?;
        for nfa_states in roots {
            let start = self.state(nfa_states, None)?;
            self.found.dfa.starts.push(start);
        }
        let mut done = 0;
        while done < self.members.len() {
            self.add_row(StateId::new(done))?;
            done += 1;
        }
        Ok(())
    }

    fn add_row(&mut self, state: StateId) -> Result<(), Exhausted> {
        let class_count = self.alphabet.class_count();
        self.budget.spend(class_count * STEPS_PER_CELL)?;
        let group_of = &mut vec![0; class_count][..];
        let mut groups = self.group_classes(state, group_of)?;
        let groups = groups.as_mut_slice();
        let row = &mut vec![StateId::DEAD; class_count][..];
        let mut class = 0;
        while class < class_count {
            let group = group_of[class];
            row[class] = match groups[group].target {
                Some(target) => target,
                None => {
                    let (mut nfa_states, mut link) = (Vec::new(), group);
                    while link != 0 {
                        nfa_states.push(groups[link].next);
                        link = groups[link].parent;
                    }
                    *groups[group].target.insert(self.state(nfa_states, Some((state, ClassId::new(class))))?)
                }
            };
            class += 1;
        }
        self.found.dfa.targets.extend_from_slice(row);
        Ok(())
    }

    /// Group 0 holds the classes that no NFA state reads.
    fn group_classes(
        &mut self,
        state: StateId,
        group_of: &mut [usize],
    ) -> Result<Vec<ClassGroup>, Exhausted> {
        let split = (usize::MAX, 0);
        let mut groups =
            vec![ClassGroup { parent: 0, next: NfaStateId::new(0), split, target: Some(StateId::DEAD) }];
        for member in self.members[state].iter().map(|nfa_state| nfa_state.index()) {
            let NfaState::Read(set, next) = self.nfa_states[member] else { continue };
            let mut classes = self.alphabet.classes_of(set);
            self.budget.spend(classes.len())?;
            while let [class, rest @ ..] = classes {
                let parent = group_of[class.index()];
                let (mut splitter, mut child) = groups.as_slice()[parent].split;
                if splitter != member {
                    (splitter, child) = (member, groups.len());
                    groups[parent].split = (splitter, child);
                    groups.push(ClassGroup { parent, next, split, target: None });
                }
                group_of[class.index()] = child;
                classes = rest;
            }
        }
        Ok(groups)
    }

    /// The state of the closure of `waiting`.
    fn state(
        &mut self,
        mut waiting: Vec<NfaStateId>,
        parent: Option<(StateId, ClassId)>,
    ) -> Result<StateId, Exhausted> {
        self.closures += 1;
        let (visits, mut members, mut steps) = (self.visits.as_mut_slice(), Vec::new(), 4);
        while let Some(nfa_state) = waiting.pop() {
            steps += 1;
            if visits[nfa_state.index()] != self.closures {
                visits[nfa_state.index()] = self.closures;
                match self.nfa_states[nfa_state.index()] {
                    NfaState::Split(first, second) => {
                        waiting.push(first);
                        waiting.push(second);
                    }
                    _ => members.push(nfa_state),
                }
            }
        }
        self.budget.spend(steps * STEPS_PER_CLOSURE_PLACE)?;
        members.order();
        if let Some(&state) = self.ids.get(&members) {
            return Ok(state);
        }
        if self.members.len() > MAX_STATES {
            return Err(Exhausted);
        }
        let (state, mut matches) = (self.found.parents.push(parent), Vec::new());
        for nfa_state in &members {
            if let NfaState::Accept(pattern) = self.nfa_states[nfa_state.index()] {
                matches.push(pattern);
                self.found.first_matches[pattern].get_or_insert(state);
            }
        }
        self.found.dfa.accepts.push(matches.first().copied());
        self.found.dfa.matches.push(matches);
        self.ids.insert(members.clone(), state);
        Ok(self.members.push(members))
    }

    /// The pattern with the most distinct NFA states in the last DFA states found.
    fn culprit(&self, nfa: &Nfa) -> PatternId {
        let mut seen = vec![false; self.nfa_states.len()];
        let mut counts: IdVec<PatternId, usize> = IdVec::filled(0, nfa.pattern_count);
        for &nfa_state in self.members.values().rev().take(64).flatten() {
            if !std::mem::replace(&mut seen[nfa_state.index()], true) {
                counts[nfa.pattern_of(nfa_state)] += 1;
            }
        }
        counts.iter().max_by_key(|&(_, count)| count).map_or(PatternId::new(0), |(pattern, _)| pattern)
    }
}
