//! An item is one reading's place in a written rule, with what it makes of the values read so far.

use super::rules::Rules;
use crate::grammar::{AltId, PreferId};
use crate::lookahead::{TermId, Terms, TokenSet};
use crate::program::{PathId, ProcId, Site, Step};
use llk_support::Sort;

/// It rests before a step that the other items must share or part from it at, or at its end.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Item {
    pub origin: Origin,
    /// Its next step is at the last. Each one before is at the call of an embedded procedure.
    pub frames: Vec<Site>,
    /// In postfix order.
    pub values: Vec<Value>,
    pub rank: Rank,
    /// In order. Those that all items have are left out.
    pub marks: Vec<PreferId>,
}

/// A procedure that began when the value stack was this deep.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Origin {
    pub depth: usize,
    pub proc: ProcId,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Value {
    /// The next one on the stack that all items share.
    Shared,
    /// A reduce of the values before it, which waits because other items would not do it.
    Late(AltId),
}

/// Orders readings by their marks: the first choice at which only one took a marked way decides.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rank {
    /// By the choices before the last step.
    earlier: u32,
    /// One bit for each choice since, from the top.
    marked: u64,
}

impl Rank {
    pub(super) fn nth(earlier: usize) -> Self {
        Self { earlier: earlier as u32, marked: 0 }
    }
}

impl Item {
    /// Before the call that `origin` stands for, with that procedure's inputs.
    pub fn at(origin: Origin, inputs: usize) -> Self {
        Self {
            origin,
            frames: Vec::new(),
            values: vec![Value::Shared; inputs],
            rank: Rank::default(),
            marks: Vec::new(),
        }
    }

    /// `None` at its end.
    #[inline(always)]
    pub fn next(&self, rules: &Rules) -> Option<Step> {
        rules.step_at(*self.frames.last()?)
    }

    /// Takes a path of the procedure that it is about to call. That is the `nth` choice since its last step.
    pub fn entering(&self, rules: &Rules, proc: ProcId, path: PathId, nth: u32) -> Self {
        let mut item = self.clone();
        // A call in last position needs no frame, or a list would add one for each item.
        item.frames.pop_if(|site| rules.step_at(Site { step: site.step + 1, ..*site }).is_none());
        item.frames.push(Site { proc, path, step: 0 });
        if let Some(mark) = rules.mark_of(proc, path) {
            item.rank.marked |= 1 << (u64::BITS - 1).saturating_sub(nth);
            item.marks.push(mark);
            item.marks.order();
            item.marks.dedup();
        }
        item.settle(rules);
        item
    }

    /// Passes its next step, which has replaced its last `taken` values with one.
    pub fn advance(&mut self, rules: &Rules, taken: usize) {
        debug_assert!(self.values[self.values.len() - taken..].iter().all(|&value| value == Value::Shared));
        self.values.truncate(self.values.len() - taken);
        self.values.push(Value::Shared);
        if let Some(site) = self.frames.last_mut() {
            site.step += 1;
        }
        self.settle(rules);
    }

    /// Passes the reduces that can wait, and the ends of embedded procedures.
    fn settle(&mut self, rules: &Rules) {
        while let Some(&site) = self.frames.last() {
            match rules.step_at(site) {
                Some(Step::Reduce { alt, .. }) if rules.may_wait(alt) => self.values.push(Value::Late(alt)),
                Some(_) => return,
                None => _ = self.frames.pop(),
            }
            if let Some(site) = self.frames.last_mut() {
                site.step += 1;
            }
        }
    }

    /// Where in `values` the last `count` whole values begin.
    pub fn start_of_last(&self, rules: &Rules, count: usize) -> usize {
        start_of_last(rules, &self.values, count)
    }

    /// What it can read from here on: the rest of its rule, and then whatever may follow that anywhere.
    pub fn lookahead(&self, terms: &mut Terms) -> TermId {
        let mut term = terms.follow(self.origin.proc);
        for (at, &site) in self.frames.iter().enumerate() {
            let is_call = at + 1 < self.frames.len();
            let rest = terms.rest(Site { step: site.step + u32::from(is_call), ..site });
            term = terms.then(rest, term);
        }
        term
    }

    /// FIRST of what it reads once it has `skipped` so many steps, and whether it can end without reading more.
    pub fn first(&self, rules: &Rules, mut skipped: usize) -> (TokenSet, bool) {
        let mut first = TokenSet::new(rules.program.token_count);
        for &site in self.frames.iter().rev() {
            let (more, is_nullable) = rules.sets.first_of(&rules.program.steps_from(site)[skipped..]);
            skipped = 1;
            first.insert_all(&more);
            if !is_nullable {
                return (first, false);
            }
        }
        (first, true)
    }
}

pub(super) fn start_of_last(rules: &Rules, values: &[Value], mut count: usize) -> usize {
    let mut start = values.len();
    while count > 0 {
        start -= 1;
        count -= 1;
        if let Value::Late(alt) = values[start] {
            count += rules.arity(alt);
        }
    }
    start
}

pub(super) fn count_shared(values: &[Value]) -> usize {
    values.iter().filter(|&&value| value == Value::Shared).count()
}
