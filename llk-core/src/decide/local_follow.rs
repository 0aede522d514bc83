//! Finds whether one chain of callers allows a lookahead string on two paths, which makes it a true LL(k) conflict.
//!
//! The textbook lists each local follow set of each rule, and there can be exponentially many. Only one string
//! matters here, so a context is just how far into that string each path has come: its [`Reach`]. For `x = "b" | ()`
//! and the string `"b" "a"`, one path stops after a token and the other after none. The search goes up through the
//! callers and lets what follows each call read on for both. There are finitely many reaches, so it ends.

use std::collections::VecDeque;

use crate::grammar::TokenId;
use crate::limits::cost;
use crate::lookahead::{TermId, Terms};
use crate::program::{CallSite, ProcId, ProcKind, Productions, Program};
use llk_support::{Exhausted, FastMap, FastSet};

/// How far into a lookahead string some steps can match.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Reach {
    /// To its end, whatever follows them.
    Whole,
    /// Bit `n` says that they can finish after `n` tokens. With no bit, they cannot match.
    Stops(u32),
}

impl Reach {
    pub const START: Self = Self::Stops(1);
    pub const NOWHERE: Self = Self::Stops(0);

    pub fn stops(self) -> impl Iterator<Item = usize> {
        let mut bits = if let Self::Stops(bits) = self { bits } else { 0 };
        std::iter::from_fn(move || {
            let stop = (bits != 0).then(|| bits.trailing_zeros() as usize);
            bits &= bits.wrapping_sub(1);
            stop
        })
    }

    /// The reach after `term` too.
    pub fn through(self, terms: &mut Terms, term: TermId, string: &[TokenId]) -> Result<Self, Exhausted> {
        if self == Self::Whole {
            return Ok(self);
        }
        let mut bits = 0;
        'stops: for stop in self.stops() {
            let mut rest = term;
            for (at, &token) in string.iter().enumerate().skip(stop) {
                bits |= u32::from(terms.is_nullable(rest)) << at;
                let Some(derivative) = terms.derive(rest, token)? else { continue 'stops };
                rest = derivative;
            }
            return Ok(Self::Whole);
        }
        Ok(Self::Stops(bits))
    }
}

/// An operand returns to whichever operator loop waits for it, so a rule with precedence has one
/// context: the FOLLOW of its tail, which this returns.
pub(super) fn single_context(program: &Program, proc: ProcId) -> Option<ProcId> {
    match program.procs[proc].kind {
        ProcKind::Climb { tail, .. } => Some(tail),
        ProcKind::Tail => Some(proc),
        ProcKind::Start | ProcKind::Rule | ProcKind::Part => None,
    }
}

/// How far one path of a procedure can match, by the exit that it takes. An exit is named by its
/// procedure among the [`Productions`]. In order, and without those that cannot match.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Reaches(pub Vec<(ProcId, Reach)>);

impl Reaches {
    pub fn add(&mut self, exit: ProcId, reach: Reach) {
        match (self.0.binary_search_by_key(&exit, |&(known, _)| known), reach) {
            (_, Reach::NOWHERE) => {}
            (Err(at), _) => self.0.insert(at, (exit, reach)),
            (Ok(at), Reach::Whole) => self.0[at].1 = reach,
            (Ok(at), Reach::Stops(more)) => {
                if let Reach::Stops(bits) = &mut self.0[at].1 {
                    *bits |= more;
                }
            }
        }
    }

    fn is_whole(&self) -> bool {
        self.0.iter().any(|&(_, reach)| reach == Reach::Whole)
    }
}

/// Whether there is a chain of callers in which both paths come to the end of `string`.
pub(super) fn share_a_context(
    terms: &mut Terms,
    productions: &Productions,
    paths: [Reaches; 2],
    string: &[TokenId],
) -> Result<bool, Exhausted> {
    let (mut seen, mut waiting) = (FastSet::default(), VecDeque::from([paths]));
    while let Some(mut paths) = waiting.pop_front() {
        let tail = paths[0].0.first().and_then(|&(proc, _)| single_context(terms.program, proc));
        if let Some(tail) = tail {
            let follow = terms.follow(tail);
            for (_, reach) in paths.iter_mut().flat_map(|path| &mut path.0) {
                *reach = reach.through(terms, follow, string)?;
            }
        }
        if paths.iter().all(Reaches::is_whole) {
            return Ok(true);
        }
        let mut callers: FastMap<CallSite, [Reaches; 2]> = FastMap::default();
        for (side, path) in paths.iter().enumerate().filter(|_| tail.is_none()) {
            for &(exit, reach) in &path.0 {
                for &site in &terms.sets.returns[exit] {
                    terms.budget.spend(cost::CONTEXT_VISIT)?;
                    let rest = terms.rest(site);
                    let after = reach.through(terms, rest, string)?;
                    callers.entry(productions.call_before(site)).or_default()[side].add(site.proc, after);
                }
            }
        }
        let callers = callers.into_sorted().into_iter().map(|(_, paths)| paths);
        waiting.extend(
            callers.filter(|paths| paths.iter().all(|path| !path.0.is_empty()) && seen.insert(paths.clone())),
        );
    }
    Ok(false)
}
