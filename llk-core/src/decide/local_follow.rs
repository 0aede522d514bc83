//! Questions to local follow sets: which calls let a string go on once a procedure has returned?

use crate::grammar::TokenId;
use crate::lookahead::{TermId, Terms};
use crate::program::{ProcId, ProcKind, Program, Site};
use crate::support::{Exhausted, FastSet};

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

/// The shortest chain of returns from `proc` in which both reaches come to the end of `string`.
pub(super) fn shared_context(
    terms: &mut Terms,
    proc: ProcId,
    reaches: [Reach; 2],
    string: &[TokenId],
) -> Result<Option<Vec<Site>>, Exhausted> {
    const VISIT_COST: usize = 15;
    let mut seen = FastSet::default();
    // Breadth first. Each visit keeps the one that it came from, and the site between them.
    let mut visits = vec![(proc, reaches, None::<(usize, Site)>)];
    let mut next = 0;
    while let Some(&(proc, mut reaches, _)) = visits.get(next) {
        let tail = single_context(terms.program, proc);
        if let Some(tail) = tail {
            let follow = terms.follow(tail);
            reaches =
                [reaches[0].through(terms, follow, string)?, reaches[1].through(terms, follow, string)?];
        }
        if reaches == [Reach::Whole; 2] {
            let links = std::iter::successors(visits[next].2, |&(from, _)| visits[from].2);
            let mut context: Vec<Site> = links.map(|(_, site)| site).collect();
            context.reverse();
            return Ok(Some(context));
        }
        for &site in if tail.is_some() { &[][..] } else { &terms.sets.returns[proc] } {
            terms.budget.spend(VISIT_COST)?;
            let rest = terms.rest(site);
            let after = [reaches[0].through(terms, rest, string)?, reaches[1].through(terms, rest, string)?];
            if !after.contains(&Reach::NOWHERE) && seen.insert((site.proc, after)) {
                visits.push((site.proc, after, Some((next, site))));
            }
        }
        next += 1;
    }
    Ok(None)
}
