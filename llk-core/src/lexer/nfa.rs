//! Thompson's construction, for all patterns in one automaton.

use super::syntax::{Expr, SetId};
use super::{Fault, MAX_NFA_SIZE, Pattern, PatternId, Problem};
use crate::define_id;
use crate::support::{Budget, Exhausted, Id, IdVec};

define_id! {
    /// A state of the NFA. Those of a pattern that wins a tie come before those of the loser.
    pub PlaceId
}

#[derive(Clone, Copy)]
pub enum Place {
    Read(SetId, PlaceId),
    Split(PlaceId, PlaceId),
    Accept(PatternId),
}

/// Where a pattern begins.
pub struct Root {
    pub pattern: PatternId,
    pub mode: usize,
    pub place: PlaceId,
    /// Its last place. It has those after the last of the root before.
    last: PlaceId,
}

pub struct Nfa {
    pub places: IdVec<PlaceId, Place>,
    /// One for each expression, in their order.
    pub roots: Vec<Root>,
    pub mode_count: usize,
    pub pattern_count: usize,
}

impl Nfa {
    pub fn new(
        exprs: &[(PatternId, Expr)],
        patterns: &IdVec<PatternId, Pattern>,
        mode_count: usize,
    ) -> Result<Self, Problem> {
        let mut nfa =
            Self { places: IdVec::new(), roots: Vec::new(), mode_count, pattern_count: patterns.len() };
        let mut budget = Budget::new(MAX_NFA_SIZE);
        for &(pattern, ref expr) in exprs {
            let accept = nfa.places.push(Place::Accept(pattern));
            let place = nfa.add(expr, accept, &mut budget).map_err(|_| Fault::TooLarge.at(pattern))?;
            let last = PlaceId::new(nfa.places.len() - 1);
            nfa.roots.push(Root { pattern, mode: patterns[pattern].mode, place, last });
        }
        Ok(nfa)
    }

    pub fn pattern_of(&self, place: PlaceId) -> PatternId {
        self.roots[self.roots.partition_point(|root| root.last < place)].pattern
    }

    /// Returns the place that reads `expr` and goes on to `next`.
    fn add(&mut self, expr: &Expr, next: PlaceId, budget: &mut Budget) -> Result<PlaceId, Exhausted> {
        budget.spend(1)?;
        match expr {
            Expr::Set(set) => Ok(self.places.push(Place::Read(*set, next))),
            Expr::Concat(items) => {
                items.iter().rev().try_fold(next, |next, item| self.add(item, next, budget))
            }
            Expr::Choice(items) => {
                let first = self.add(&items[0], next, budget)?;
                items[1..].iter().try_fold(first, |others, item| {
                    let place = self.add(item, next, budget)?;
                    Ok(self.places.push(Place::Split(place, others)))
                })
            }
            Expr::Repeat { item, min, max: Some(max) } => {
                let optional = (*min..*max).try_fold(next, |rest, _| {
                    let place = self.add(item, rest, budget)?;
                    Ok(self.places.push(Place::Split(place, next)))
                })?;
                (0..*min).try_fold(optional, |rest, _| self.add(item, rest, budget))
            }
            Expr::Repeat { item, min, max: None } => {
                let again = self.places.push(Place::Split(next, next));
                let body = self.add(item, again, budget)?;
                self.places[again] = Place::Split(body, next);
                if *min == 0 {
                    Ok(again)
                } else {
                    (1..*min).try_fold(body, |rest, _| self.add(item, rest, budget))
                }
            }
        }
    }
}
