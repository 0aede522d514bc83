//! The subset construction. Classes that the same places read share one closure and one look-up.

use super::nfa::{Nfa, Place, PlaceId};
use super::{Alphabet, ClassId, Dfa, Fault, MAX_STATES, Pattern, PatternId, Problem, StateId};
use crate::support::{Budget, Exhausted, FastMap, Id, IdVec, Sort};

/// A step is a cell of the table or a class that a place reads.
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
    let mut builder = Builder {
        places: nfa.places.values().as_slice(),
        alphabet,
        found: Subsets { dfa, parents: IdVec::new(), first_matches: IdVec::filled(None, nfa.pattern_count) },
        members: IdVec::new(),
        ids: FastMap::default(),
        visits: vec![0; nfa.places.len()],
        closures: 0,
        budget: Budget::new(WORK),
    };
    let mut roots = vec![Vec::new(); nfa.mode_count];
    for root in nfa.roots.iter().filter(|root| include(root.pattern)) {
        roots[root.mode].push(root.place);
    }
    match builder.run(roots) {
        Ok(()) => Ok(builder.found),
        Err(Exhausted) => Err(Fault::TooManyStates.at(builder.culprit(nfa))),
    }
}

struct Builder<'a> {
    places: &'a [Place],
    alphabet: &'a Alphabet,
    found: Subsets,
    /// The places of each state that read or accept, in order.
    members: IdVec<StateId, Vec<PlaceId>>,
    ids: FastMap<Vec<PlaceId>, StateId>,
    /// For each place, the number of the last closure that held it.
    visits: Vec<usize>,
    closures: usize,
    budget: Budget,
}

/// The classes that one list of places reads: those of the group `parent`, and one more.
struct Group {
    parent: usize,
    next: PlaceId,
    /// The last member to split the group, and the group that it split off.
    split: (usize, usize),
    target: Option<StateId>,
}

impl Builder<'_> {
    fn run(&mut self, roots: Vec<Vec<PlaceId>>) -> Result<(), Exhausted> {
        self.state(Vec::new(), None)?;
        for places in roots {
            let start = self.state(places, None)?;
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
                    let (mut places, mut link) = (Vec::new(), group);
                    while link != 0 {
                        places.push(groups[link].next);
                        link = groups[link].parent;
                    }
                    *groups[group].target.insert(self.state(places, Some((state, ClassId::new(class))))?)
                }
            };
            class += 1;
        }
        self.found.dfa.targets.extend_from_slice(row);
        Ok(())
    }

    /// Group 0 holds the classes that no place reads.
    fn group_classes(&mut self, state: StateId, group_of: &mut [usize]) -> Result<Vec<Group>, Exhausted> {
        let split = (usize::MAX, 0);
        let mut groups = vec![Group { parent: 0, next: PlaceId::new(0), split, target: Some(StateId::DEAD) }];
        for member in self.members[state].iter().map(|place| place.index()) {
            let Place::Read(set, next) = self.places[member] else { continue };
            let mut classes = self.alphabet.classes_of(set);
            self.budget.spend(classes.len())?;
            while let [class, rest @ ..] = classes {
                let parent = group_of[class.index()];
                let (mut splitter, mut child) = groups.as_slice()[parent].split;
                if splitter != member {
                    (splitter, child) = (member, groups.len());
                    groups[parent].split = (splitter, child);
                    groups.push(Group { parent, next, split, target: None });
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
        mut waiting: Vec<PlaceId>,
        parent: Option<(StateId, ClassId)>,
    ) -> Result<StateId, Exhausted> {
        self.closures += 1;
        let (visits, mut members, mut steps) = (self.visits.as_mut_slice(), Vec::new(), 4);
        while let Some(place) = waiting.pop() {
            steps += 1;
            if visits[place.index()] != self.closures {
                visits[place.index()] = self.closures;
                match self.places[place.index()] {
                    Place::Split(first, second) => {
                        waiting.push(first);
                        waiting.push(second);
                    }
                    _ => members.push(place),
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
        for place in &members {
            if let Place::Accept(pattern) = self.places[place.index()] {
                matches.push(pattern);
                self.found.first_matches[pattern].get_or_insert(state);
            }
        }
        self.found.dfa.accepts.push(matches.first().copied());
        self.found.dfa.matches.push(matches);
        self.ids.insert(members.clone(), state);
        Ok(self.members.push(members))
    }

    /// The pattern with the most distinct places in the last states found.
    fn culprit(&self, nfa: &Nfa) -> PatternId {
        let mut seen = vec![false; self.places.len()];
        let mut counts: IdVec<PatternId, usize> = IdVec::filled(0, nfa.pattern_count);
        for &place in self.members.values().rev().take(64).flatten() {
            if !std::mem::replace(&mut seen[place.index()], true) {
                counts[nfa.pattern_of(place)] += 1;
            }
        }
        counts.iter().max_by_key(|&(_, count)| count).map_or(PatternId::new(0), |(pattern, _)| pattern)
    }
}
