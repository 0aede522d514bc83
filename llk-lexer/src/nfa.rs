//! Thompson's construction, for all patterns in one automaton.

use super::syntax::{Expr, SetId};
use super::{Fault, MAX_NFA_SIZE, Pattern, PatternId, Problem};
use llk_support::define_id;
use llk_support::{Budget, Exhausted, Id, IdVec};

define_id! {
    /// A state of the NFA. Those of a pattern that wins a tie come before those of the loser.
    pub NfaStateId
}

#[derive(Clone, Copy)]
pub enum NfaState {
    Read(SetId, NfaStateId),
    Split(NfaStateId, NfaStateId),
    Accept(PatternId),
}

/// Where a pattern begins.
pub struct Root {
    pub pattern: PatternId,
    pub mode: usize,
    pub nfa_state: NfaStateId,
    /// Its last NFA state. It has those after the last of the root before.
    last: NfaStateId,
}

pub struct Nfa {
    pub nfa_states: IdVec<NfaStateId, NfaState>,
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
            Self { nfa_states: IdVec::new(), roots: Vec::new(), mode_count, pattern_count: patterns.len() };
        let mut budget = Budget::new(MAX_NFA_SIZE);
        for &(pattern, ref expr) in exprs {
            let accept = nfa.nfa_states.push(NfaState::Accept(pattern));
            let nfa_state = nfa.add(expr, accept, &mut budget).map_err(|_| Fault::TooLarge.at(pattern))?;
            let last = NfaStateId::new(nfa.nfa_states.len() - 1);
            nfa.roots.push(Root { pattern, mode: patterns[pattern].mode, nfa_state, last });
        }
        Ok(nfa)
    }

    pub fn pattern_of(&self, nfa_state: NfaStateId) -> PatternId {
        self.roots[self.roots.partition_point(|root| root.last < nfa_state)].pattern
    }

    /// Returns the NFA state that reads `expr` and goes on to `next`.
    fn add(&mut self, expr: &Expr, next: NfaStateId, budget: &mut Budget) -> Result<NfaStateId, Exhausted> {
        budget.spend(1)?;
        match expr {
            Expr::Set(set) => Ok(self.nfa_states.push(NfaState::Read(*set, next))),
            Expr::Concat(items) => {
                items.iter().rev().try_fold(next, |next, item| self.add(item, next, budget))
            }
            Expr::Choice(items) => {
                let first = self.add(&items[0], next, budget)?;
                items[1..].iter().try_fold(first, |others, item| {
                    let nfa_state = self.add(item, next, budget)?;
                    Ok(self.nfa_states.push(NfaState::Split(nfa_state, others)))
                })
            }
            Expr::Repeat { item, min, max: Some(max) } => {
                let optional = (*min..*max).try_fold(next, |rest, _| {
                    let nfa_state = self.add(item, rest, budget)?;
                    Ok(self.nfa_states.push(NfaState::Split(nfa_state, next)))
                })?;
                (0..*min).try_fold(optional, |rest, _| self.add(item, rest, budget))
            }
            Expr::Repeat { item, min, max: None } => {
                let again = self.nfa_states.push(NfaState::Split(next, next));
                let body = self.add(item, again, budget)?;
                self.nfa_states[again] = NfaState::Split(body, next);
                if *min == 0 {
                    Ok(again)
                } else {
                    (1..*min).try_fold(body, |rest, _| self.add(item, rest, budget))
                }
            }
        }
    }
}
