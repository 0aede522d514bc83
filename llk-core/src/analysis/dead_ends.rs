//! Finds where `#[prefer]` lets a parser read a token after which no input can be finished.
//!
//! ```text
//! s = "(" e "," "x" ")";
//! e = #[prefer] e "," e | "x";
//! ```
//!
//! If `e` takes every `","`, the one that `s` needs never comes. Such a parser cannot say where the input went
//! wrong, nor repair it. A preference depends only on the next token. So it is enough to know, for each
//! procedure, which next tokens at its start can lead to which at its end.

use super::{Analysis, Preference};
use crate::grammar::{PreferId, RuleId, TokenId};
use crate::limits::steps;
use crate::program::{End, ExitId, Path, PathId, ProcId, Program, Step};
use llk_support::{Budget, Exhausted, FastMap, FastSet, Id, IdVec, Sort};

/// An input can get into `rule` and never out of it.
#[derive(Clone, Copy, Debug)]
pub struct DeadEnd {
    pub rule: RuleId,
    /// The marks before this one leave no dead end.
    pub mark: PreferId,
}

impl Analysis {
    /// `None` also where the marks are too many to check.
    pub fn dead_end(&self) -> Option<DeadEnd> {
        let mut marks: Vec<_> = self.preferences.iter().flat_map(|it| it.by.iter().copied()).collect();
        marks.order();
        marks.dedup();
        let mut budget = Budget::new(steps::DEAD_ENDS);
        let mut up_to = |mark: PreferId| {
            let applied = self.preferences.iter().filter(|it| it.by.iter().all(|&other| other <= mark));
            let proc = Dataflow::new(&self.program, applied.collect(), &mut budget)?.find().ok()??;
            Some(DeadEnd { rule: self.program.procs[proc].output(), mark })
        };
        let with_all = up_to(marks.pop()?)?;
        marks.into_iter().find_map(up_to).or(Some(with_all))
    }
}

/// A set of next tokens, with one bit for all those that every preference treats alike.
type NextTokens = u128;

struct Dataflow<'a> {
    program: &'a Program,
    budget: &'a mut Budget,
    classes: IdVec<TokenId, NextTokens>,
    any: NextTokens,
    /// For each path, the next tokens on which a preference rules it out.
    barred: FastMap<(ProcId, PathId), NextTokens>,
    /// For each exit and each class that is next at the start, what can be next at the end.
    ends: IdVec<ProcId, IdVec<ExitId, Vec<NextTokens>>>,
}

/// A call: what can be next at its start, and for each exit what must be next for the input to finish.
type CallContext = (ProcId, NextTokens, Vec<NextTokens>);

impl<'a> Dataflow<'a> {
    fn new(program: &'a Program, preferences: Vec<&Preference>, budget: &'a mut Budget) -> Option<Self> {
        let mut treatments = IdVec::filled(Vec::new(), program.token_count);
        preferences.iter().for_each(|it| treatments[it.token].push((it.proc, &it.paths)));
        let mut numbers = FastMap::default();
        let mut class = |treatment| {
            let fresh = numbers.len() as u32;
            NextTokens::checked_shl(1, *numbers.entry(treatment).or_insert(fresh))
        };
        let classes: IdVec<TokenId, NextTokens> =
            treatments.values().map(&mut class).collect::<Option<_>>()?;
        let any = classes.values().fold(0, |any, class| any | class);
        let mut barred = FastMap::default();
        for &Preference { proc, token, ref paths, .. } in preferences {
            for path in program.procs[proc].paths.ids().filter(|path| !paths.contains(path)) {
                *barred.entry((proc, path)).or_default() |= classes[token];
            }
        }
        let none = vec![0; any.count_ones() as usize];
        let ends = program.procs.values().map(|it| IdVec::filled(none.clone(), it.exits.len())).collect();
        Some(Self { program, budget, classes, any, barred, ends })
    }

    /// The procedure that reads the token, or the entry point that has no input at all.
    fn find(mut self) -> Result<Option<ProcId>, Exhausted> {
        self.find_ends()?;
        let (mut unvisited, mut seen): (Vec<CallContext>, _) = (Vec::new(), FastSet::default());
        for &start in &self.program.starts {
            if self.starts_for(start, &[self.any]) == 0 {
                return Ok(Some(start));
            }
            unvisited.push((start, self.any, vec![self.any]));
        }
        while let Some(context) = unvisited.pop() {
            let (proc, next, ref wanted) = context;
            if !seen.insert(context.clone()) {
                continue;
            }
            for (id, path) in self.program.procs[proc].paths.iter() {
                self.budget.spend(path.steps.len() * self.any.count_ones() as usize)?;
                if self.gets_stuck(path, self.allowed(proc, id, next), wanted, &mut unvisited) {
                    return Ok(Some(proc));
                }
            }
        }
        Ok(None)
    }

    fn find_ends(&mut self) -> Result<(), Exhausted> {
        let (program, reachable) = (self.program, self.program.reachable());
        let mut unsettled: Vec<ProcId> = program.procs.ids().filter(|&proc| reachable[proc]).collect();
        let mut callers = IdVec::filled(Vec::new(), program.procs.len());
        for &proc in &unsettled {
            program.procs[proc].steps().filter_map(Step::callee).for_each(|it| callers[it].push(proc));
        }
        let mut is_unsettled = reachable;
        while let Some(proc) = unsettled.pop() {
            is_unsettled[proc] = false;
            let mut ends = self.ends[proc].clone();
            for (id, path) in program.procs[proc].paths.iter() {
                self.budget.spend(path.steps.len() * self.any.count_ones() as usize)?;
                for class in members(self.allowed(proc, id, self.any)) {
                    self.run(path, 1 << class, &mut |exit, next| ends[exit][class] |= next);
                }
            }
            if ends != self.ends[proc] {
                self.ends[proc] = ends;
                let callers = callers[proc].iter().copied();
                unsettled.extend(callers.filter(|&it| !std::mem::replace(&mut is_unsettled[it], true)));
            }
        }
        Ok(())
    }

    fn allowed(&self, proc: ProcId, path: PathId, next: NextTokens) -> NextTokens {
        next & !self.barred.get(&(proc, path)).unwrap_or(&0)
    }

    /// Tells `ended` what can be next at each end of the path.
    fn run(&self, path: &Path, mut next: NextTokens, ended: &mut dyn FnMut(ExitId, NextTokens)) {
        let mut before_last = next;
        for &step in &path.steps {
            (before_last, next) = (next, self.after(step, ExitId::first(), next));
        }
        match (&path.end, path.steps.last()) {
            (End::Cases(cases), Some(&call)) => cases
                .iter()
                .for_each(|(exit, case)| self.run(case, self.after(call, exit, before_last), ended)),
            (&End::Return(exit), _) => ended(exit, next),
            (End::Cases(_), None) => {}
        }
    }

    fn after(&self, step: Step, exit: ExitId, next: NextTokens) -> NextTokens {
        match (step, step.callee()) {
            (Step::Match(token), _) => self.any * NextTokens::from(next & self.classes[token] != 0),
            (_, Some(callee)) => members(next).fold(0, |all, class| all | self.ends[callee][exit][class]),
            _ => next,
        }
    }

    /// What can be next at the start of a call that is to end with one of `wanted` next.
    fn starts_for(&self, callee: ProcId, wanted: &[NextTokens]) -> NextTokens {
        let exits = || self.ends[callee].values().zip(wanted);
        let fits = |&class: &usize| exits().any(|(ends, wanted)| ends[class] & wanted != 0);
        members(self.any).filter(fits).fold(0, |all, class| all | 1 << class)
    }

    /// For each step and each of its exits, what must be next after it. First comes the same for the path's start.
    fn needs(&self, path: &Path, wanted: &[NextTokens]) -> Vec<Vec<NextTokens>> {
        let mut needs = vec![match &path.end {
            End::Return(exit) => vec![wanted[exit.index()]],
            End::Cases(cases) => cases.values().map(|case| self.needs(case, wanted)[0][0]).collect(),
        }];
        for &step in path.steps.iter().rev() {
            let after = &needs[needs.len() - 1];
            needs.push(vec![match (step, step.callee()) {
                (Step::Match(token), _) => self.classes[token] * NextTokens::from(after[0] != 0),
                (_, Some(callee)) => self.starts_for(callee, after),
                _ => after[0],
            }]);
        }
        needs.reverse();
        needs
    }

    /// Whether the path itself reads a token that leads nowhere. Adds its calls to `calls`.
    fn gets_stuck(
        &self,
        path: &Path,
        mut next: NextTokens,
        wanted: &[NextTokens],
        calls: &mut Vec<CallContext>,
    ) -> bool {
        let mut before_last = next;
        for (&step, need) in path.steps.iter().zip(self.needs(path, wanted).into_iter().skip(1)) {
            (before_last, next) = (next, self.after(step, ExitId::first(), next));
            match (step, step.callee()) {
                (Step::Match(_), _) if next != 0 && need[0] == 0 => return true,
                (_, Some(callee)) if before_last != 0 => calls.push((callee, before_last, need)),
                _ => {}
            }
        }
        let (End::Cases(cases), Some(&call)) = (&path.end, path.steps.last()) else { return false };
        cases
            .iter()
            .any(|(exit, case)| self.gets_stuck(case, self.after(call, exit, before_last), wanted, calls))
    }
}

fn members(set: NextTokens) -> impl Iterator<Item = usize> {
    (0..(NextTokens::BITS - set.leading_zeros()) as usize).filter(move |class| set >> class & 1 == 1)
}
