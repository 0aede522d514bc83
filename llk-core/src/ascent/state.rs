//! A state holds all the readings that are still open. They share one value stack.

use super::item::{Item, Origin, Rank};
use super::rules::{CallRole, Rules};
use crate::grammar::{PreferId, Symbol};
use crate::program::Step;
use llk_support::{FastMap, FastSet, Sort};

/// An origin that nothing here waits for is an *exit*: a caller waits for it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct State {
    pub stack: Vec<Symbol>,
    /// Never empty. Their values reach to the top of the stack.
    pub active: Vec<Item>,
    /// Items at a call that has been opened, each with the origin of the callee's items.
    pub waiting: Vec<(Origin, Item)>,
}

/// A state cut in two, so that the stack of neither grows without end.
pub(super) struct Split {
    pub callee: State,
    /// The values below the callee's.
    pub base: usize,
    /// The items that wait for the callee's exits.
    pub waiting: Vec<(Origin, Item)>,
}

impl State {
    /// Does the next step, which all active items share, and adds what that takes to `steps`.
    pub fn take_step(&mut self, rules: &Rules, step: Step, steps: &mut Vec<Step>) {
        let taken = rules.taken_by(step);
        self.reduce_common(rules, steps, taken > 0);
        steps.push(step);
        self.stack.truncate(self.stack.len() - taken);
        self.stack.push(rules.made_by(step));
        self.active.iter_mut().for_each(|item| item.advance(rules, taken));
    }

    /// Replaces each item that is at its end with those that wait for it here. Says whether there was one.
    pub fn resume_waiting(&mut self, rules: &Rules) -> bool {
        let (mut at, mut has_resumed) = (0, false);
        while let Some(item) = self.active.get(at) {
            let origin = item.origin;
            if !item.frames.is_empty() || !self.waiting.iter().any(|(awaited, _)| *awaited == origin) {
                at += 1;
                continue;
            }
            self.active.retain(|item| !item.frames.is_empty() || item.origin != origin);
            for (_, waiter) in self.waiting.iter().filter(|(awaited, _)| *awaited == origin) {
                let mut resumed = waiter.clone();
                resumed.advance(rules, 0);
                self.active.push(resumed);
            }
            (at, has_resumed) = (0, true);
        }
        has_resumed
    }

    /// Brings it into the one form that equal states have.
    pub fn normalize(&mut self, rules: &Rules, used_marks: &mut FastSet<PreferId>) {
        self.active.order();
        drop_outranked(&mut self.active, used_marks);
        self.forget_unneeded();
        self.waiting.order();
        self.waiting.dedup();
        if rules.has_marks {
            self.renumber_ranks();
        }
    }

    /// Drops the waiting items that no active one can lead back to.
    pub fn forget_unneeded(&mut self) {
        if !self.waiting.is_empty() {
            let needed = self.origins_above(self.active.iter().map(|item| item.origin));
            self.waiting.retain(|(awaited, _)| needed.contains(awaited));
        }
    }

    /// The callee gets the active items, and the waiting ones that nothing older than those waits for.
    /// `None` if that is all.
    pub fn split(&self, rules: &Rules) -> Option<Split> {
        let mut awaited_by: FastMap<Origin, Vec<Origin>> = FastMap::default();
        for (awaited, waiter) in &self.waiting {
            awaited_by.entry(waiter.origin).or_default().push(*awaited);
        }
        let newer = reach(self.active.iter().map(|item| item.origin), &awaited_by);
        let older = self.waiting.iter().filter(|(_, waiter)| !newer.contains(&waiter.origin));
        let mut outer = self.origins_above(older.map(|(awaited, _)| *awaited));
        if rules.has_variants {
            outer = self.with_variants(rules, outer);
        }
        let base = self.active.iter().map(|item| item.origin.depth).min()?;
        if base == 0 && outer.is_empty() {
            return None;
        }
        let (waiting, inner) = self.waiting.iter().cloned().partition(|(awaited, _)| outer.contains(awaited));
        let mut callee =
            Self { stack: self.stack[base..].to_vec(), active: self.active.clone(), waiting: inner };
        callee.waiting.iter_mut().for_each(|(awaited, _)| awaited.depth -= base);
        callee.items_mut().for_each(|item| item.origin.depth -= base);
        Some(Split { callee, base, waiting })
    }

    /// One reduce ends all procedures of its rule that began together, so a callee must have the items
    /// that wait for all of them, or for none.
    fn with_variants(&self, rules: &Rules, mut outer: FastSet<Origin>) -> FastSet<Origin> {
        let awaited: FastSet<Origin> = self.waiting.iter().map(|(awaited, _)| *awaited).collect();
        let kin = |origin: Origin| {
            (
                origin.depth,
                rules.program.procs[origin.proc].output(),
                rules.roles[origin.proc] == CallRole::Nested,
            )
        };
        loop {
            let origins = self.items().map(|item| item.origin);
            let exits: FastSet<_> = origins
                .filter(|origin| !awaited.contains(origin) || outer.contains(origin))
                .map(kin)
                .collect();
            let wider = self.origins_above(
                awaited
                    .iter()
                    .copied()
                    .filter(|&origin| outer.contains(&origin) || exits.contains(&kin(origin))),
            );
            if wider.len() == outer.len() {
                return outer;
            }
            outer = wider;
        }
    }

    /// These origins, those of the items that wait for them, and so on.
    pub fn origins_above(&self, origins: impl Iterator<Item = Origin>) -> FastSet<Origin> {
        let mut waiters: FastMap<Origin, Vec<Origin>> = FastMap::default();
        for (awaited, waiter) in &self.waiting {
            waiters.entry(*awaited).or_default().push(waiter.origin);
        }
        reach(origins, &waiters)
    }

    pub fn items(&self) -> impl Iterator<Item = &Item> {
        self.active.iter().chain(self.waiting.iter().map(|(_, item)| item))
    }

    fn items_mut(&mut self) -> impl Iterator<Item = &mut Item> {
        self.active.iter_mut().chain(self.waiting.iter_mut().map(|(_, item)| item))
    }

    /// Only the order of ranks matters, and only the marks that tell items apart.
    pub fn renumber_ranks(&mut self) {
        let mut ranks: Vec<Rank> = self.items_mut().map(|item| item.rank).collect();
        ranks.order();
        ranks.dedup();
        let mut common = self.active[0].marks.clone();
        self.items_mut().for_each(|item| common.retain(|mark| item.marks.contains(mark)));
        for item in self.items_mut() {
            item.rank = Rank::nth(ranks.partition_point(|&rank| rank < item.rank));
            item.marks.retain(|mark| !common.contains(mark));
        }
    }
}

fn reach(roots: impl Iterator<Item = Origin>, edges: &FastMap<Origin, Vec<Origin>>) -> FastSet<Origin> {
    let (mut seen, mut waiting) = (FastSet::default(), roots.collect::<Vec<_>>());
    while let Some(origin) = waiting.pop() {
        if seen.insert(origin) {
            waiting.extend(edges.get(&origin).into_iter().flatten());
        }
    }
    seen
}

/// Items at the same place read the same from there on, so they are an ambiguity, and the higher rank
/// settles it. Of equals, two are enough to show the conflict. `items` must be in order.
pub(super) fn drop_outranked(items: &mut Vec<Item>, used_marks: &mut FastSet<PreferId>) {
    let is_same_place = |a: &Item, b: &Item| a.origin == b.origin && a.frames == b.frames;
    if !items.windows(2).any(|pair| is_same_place(&pair[0], &pair[1])) {
        return;
    }
    let mut kept: Vec<Item> = Vec::new();
    for rivals in items.chunk_by(is_same_place) {
        let Some(best) = rivals.iter().max_by_key(|item| item.rank) else { continue };
        for loser in rivals.iter().filter(|item| item.rank < best.rank && item.values != best.values) {
            used_marks.extend(best.marks.iter().copied().filter(|mark| !loser.marks.contains(mark)));
        }
        let rival = rivals.iter().find(|item| item.rank == best.rank && item.values != best.values);
        kept.extend(rival.into_iter().chain([best]).cloned());
    }
    *items = kept;
}
