//! The shortest valid string of each procedure, and the shortest whole input around it.
//!
//! A preference makes validity depend on the token that comes next, so lengths are kept for each
//! class of next token, and for each class of the token that is then first.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use super::MAX_INPUT;
use super::flat::{Call, Class, Flat, Item};
use crate::program::{PathId, ProcId};
use llk_support::{Budget, Exhausted, IdVec, graph};

/// Stands for no string, or none that is short enough.
const TOO_LONG: u32 = MAX_INPUT + 1;

/// One way to spell some items. If it is empty, `first` is the class of what follows.
#[derive(Clone, Copy)]
pub struct Spelling {
    pub first: Class,
    pub len: u32,
}

pub struct Shortest {
    /// For each class of next token, the best spelling with each first class, and its path.
    best: IdVec<ProcId, IdVec<Class, Vec<(Spelling, PathId)>>>,
    /// A lower bound, whatever comes next.
    pub inside: IdVec<ProcId, u32>,
    /// A lower bound on the rest of a whole input, and the call that leads to it.
    pub outside: IdVec<ProcId, (u32, Option<Call>)>,
}

impl Shortest {
    pub fn new(flat: &Flat, budget: &mut Budget) -> Result<Self, Exhausted> {
        let count = flat.paths.len();
        let mut shortest = Self {
            best: IdVec::filled(IdVec::filled(Vec::new(), flat.classes.len()), count),
            inside: IdVec::filled(TOO_LONG, count),
            outside: IdVec::filled((TOO_LONG, None), count),
        };
        shortest.find_inside(flat, budget)?;
        shortest.find_outside(flat);
        Ok(shortest)
    }

    fn find_inside(&mut self, flat: &Flat, budget: &mut Budget) -> Result<(), Exhausted> {
        let callers = flat.calls_of.values().map(|calls| calls.iter().map(|call| call.proc).collect());
        let callees_first = graph::components(&callers.collect()).members.into_iter().rev().flatten();
        let paths = |proc| flat.paths[proc].ids().map(move |path| (proc, path));
        let mut waiting: VecDeque<(ProcId, PathId)> = callees_first.flat_map(paths).collect();
        let mut is_waiting: IdVec<ProcId, IdVec<PathId, bool>> =
            flat.paths.values().map(|paths| IdVec::filled(true, paths.len())).collect();
        while let Some((proc, path)) = waiting.pop_front() {
            is_waiting[proc][path] = false;
            budget.spend((flat.paths[proc][path].len() + 1) * flat.classes.len())?;
            if self.improve(flat, proc, path) {
                for call in &flat.calls_of[proc] {
                    if !std::mem::replace(&mut is_waiting[call.proc][call.path], true) {
                        waiting.push_back((call.proc, call.path));
                    }
                }
            }
        }
        Ok(())
    }

    fn improve(&mut self, flat: &Flat, proc: ProcId, path: PathId) -> bool {
        let mut improved = false;
        for next in flat.classes.ids() {
            for spelling in self.spellings(flat, &flat.paths[proc][path], next) {
                if !flat.allows_class(proc, path, spelling.first) {
                    continue;
                }
                let best = &mut self.best[proc][next];
                match best.iter_mut().find(|(known, _)| known.first == spelling.first) {
                    Some((known, _)) if known.len <= spelling.len => continue,
                    Some(known) => *known = (spelling, path),
                    None => best.push((spelling, path)),
                }
                self.inside[proc] = self.inside[proc].min(spelling.len);
                improved = true;
            }
        }
        improved
    }

    /// Dijkstra's algorithm, from the entry points inward.
    fn find_outside(&mut self, flat: &Flat) {
        let mut waiting: BinaryHeap<_> =
            flat.program.starts.iter().map(|&start| Reverse((0, start))).collect();
        flat.program.starts.iter().for_each(|&start| self.outside[start].0 = 0);
        while let Some(Reverse((around, proc))) = waiting.pop() {
            if around > self.outside[proc].0 {
                continue;
            }
            for (path, items) in flat.paths[proc].iter() {
                let whole = items.iter().fold(around, |sum, &item| sum.saturating_add(self.len(flat, item)));
                for (index, &item) in items.iter().enumerate() {
                    let Item::Proc(callee) = item else { continue };
                    let len = whole - self.inside[callee];
                    if len < self.outside[callee].0 {
                        self.outside[callee] = (len, Some(Call { proc, path, index }));
                        waiting.push(Reverse((len, callee)));
                    }
                }
            }
        }
    }

    pub fn len(&self, flat: &Flat, item: Item) -> u32 {
        match item {
            Item::Token(token) => flat.cost(token),
            Item::Proc(proc) => self.inside[proc],
        }
    }

    /// The shortest spelling of `items` before `next`, for each class that can then come first.
    pub fn spellings(&self, flat: &Flat, items: &[Item], next: Class) -> Vec<Spelling> {
        let empty = vec![Spelling { first: next, len: 0 }];
        items.iter().rev().fold(empty, |rest, &item| self.prepend(flat, item, &rest))
    }

    fn prepend(&self, flat: &Flat, item: Item, rests: &[Spelling]) -> Vec<Spelling> {
        let mut found: Vec<Spelling> = Vec::new();
        for rest in rests {
            let mut offer = |first, len: u32| match found.iter_mut().find(|known| known.first == first) {
                Some(known) => known.len = known.len.min(len),
                None if len < TOO_LONG => found.push(Spelling { first, len }),
                None => {}
            };
            match item {
                Item::Token(token) => offer(flat.class_of[token], flat.cost(token) + rest.len),
                Item::Proc(proc) => {
                    for (own, _) in &self.best[proc][rest.first] {
                        offer(own.first, own.len + rest.len);
                    }
                }
            }
        }
        found
    }

    /// Appends the paths that give the spelling of `items` which starts with `first`.
    pub fn spell(
        &self,
        flat: &Flat,
        items: &[Item],
        [first, next]: [Class; 2],
        paths: &mut Vec<PathId>,
    ) -> Option<()> {
        // Even the empty string can have a derivation of exponential size.
        let mut budget = Budget::new(100 * MAX_INPUT as usize);
        let mut waiting = self.split(flat, items, [first, next])?;
        while let Some((proc, [first, next])) = waiting.pop() {
            let &(_, path) = self.best[proc][next].iter().find(|(own, _)| own.first == first)?;
            budget.spend(flat.paths[proc][path].len() + 1).ok()?;
            paths.push(path);
            waiting.extend(self.split(flat, &flat.paths[proc][path], [first, next])?);
        }
        Some(())
    }

    /// The procedures among `items`, last first, each with its first class and the next.
    fn split(
        &self,
        flat: &Flat,
        items: &[Item],
        [mut first, next]: [Class; 2],
    ) -> Option<Vec<(ProcId, [Class; 2])>> {
        let mut suffixes = vec![vec![Spelling { first: next, len: 0 }]];
        for &item in items.iter().skip(1).rev() {
            suffixes.push(self.prepend(flat, item, &suffixes[suffixes.len() - 1]));
        }
        let mut procs = Vec::new();
        for (&item, rests) in items.iter().zip(suffixes.iter().rev()) {
            let with = |rest: &Spelling| {
                let whole = self.prepend(flat, item, &[*rest]).into_iter().find(|it| it.first == first)?;
                Some((whole.len, rest.first))
            };
            let (_, after) = rests.iter().filter_map(with).min()?;
            if let Item::Proc(proc) = item {
                procs.push((proc, [first, after]));
            }
            first = after;
        }
        procs.reverse();
        Some(procs)
    }
}
