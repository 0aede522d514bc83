//! The procedures that rewriting makes up.
//!
//! Parts with the same paths are one procedure. That is what closes a loop: factoring two
//! repetitions comes back, after one round of each, to the paths that it began with.

use super::causes::{CauseId, Causes};
use super::steps::most_repeats;
use crate::grammar::{Grammar, RuleId, Symbol};
use crate::lookahead::Sets;
use crate::program::{Path, Proc, ProcId, ProcKind, Program, Step};
use crate::support::{Budget, Exhausted, FastMap, IdVec, Sort};

const PART_COST: usize = 100;
const STEP_COST: usize = 20;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Key {
    inputs: Vec<Symbol>,
    output: RuleId,
    paths: Vec<Vec<Step>>,
}

/// What goes on a value stack and what comes of it.
#[derive(Clone, Copy)]
pub(super) struct Frame<'a> {
    pub stack: &'a [Symbol],
    pub output: RuleId,
}

pub(crate) struct Rewriter<'a> {
    pub(super) grammar: &'a Grammar,
    pub program: Program,
    /// FIRST is always current. FOLLOW and the returns are those of the last `refresh`.
    pub sets: Sets,
    pub budget: &'a mut Budget,
    pub causes: &'a mut Causes,
    pub factored: IdVec<RuleId, bool>,
    parts: FastMap<Key, ProcId>,
    current: Option<CauseId>,
}

impl<'a> Rewriter<'a> {
    pub fn new(
        grammar: &'a Grammar,
        program: Program,
        budget: &'a mut Budget,
        causes: &'a mut Causes,
    ) -> Self {
        Self {
            grammar,
            sets: Sets::new(&program),
            program,
            budget,
            causes,
            factored: IdVec::filled(false, grammar.rules.len()),
            parts: FastMap::default(),
            current: None,
        }
    }

    pub fn refresh(&mut self) {
        self.sets = Sets::new(&self.program);
    }

    /// Does some work on a clash and bills it to the cause. `None` if that has diverged.
    pub(super) fn work_on<T>(
        &mut self,
        cause: CauseId,
        work: impl FnOnce(&mut Self) -> Result<T, Exhausted>,
    ) -> Result<Option<T>, Exhausted> {
        if self.causes.has_diverged(cause) {
            return Ok(None);
        }
        self.current = Some(cause);
        let share = self.budget.narrow(self.causes.allowance(cause));
        let outcome = work(self);
        self.causes.bill(cause, self.budget.widen(share)?);
        Ok(outcome.ok())
    }

    /// The part with these paths, factored.
    pub(super) fn part(&mut self, frame: Frame, paths: Vec<Vec<Step>>) -> ProcId {
        let key = Key::new(frame, paths.clone());
        self.parts.get(&key).copied().unwrap_or_else(|| self.add_part(key, paths))
    }

    /// The part that does `steps`, with the call that they begin with opened.
    pub(super) fn opened_part(&mut self, frame: Frame, callee: ProcId, rest: &[Step]) -> ProcId {
        let whole = [&[Step::Call(callee)], rest].concat();
        let key = Key::new(frame, vec![whole.clone()]);
        if let Some(&known) = self.parts.get(&key) {
            return known;
        }
        let again = Step::Call(self.program.procs.next_id());
        let open = |path: &Path| {
            let steps = [&path.steps, rest].concat();
            steps.strip_suffix(&whole[..]).map(|before| [before, &[again]].concat()).unwrap_or(steps)
        };
        let paths = self.program.procs[callee].paths.values().map(open).collect();
        self.add_part(key, paths)
    }

    fn add_part(&mut self, key: Key, paths: Vec<Vec<Step>>) -> ProcId {
        let reduces = |steps: &Vec<Step>| {
            most_repeats(steps.iter().filter_map(|step| match step {
                Step::Reduce { alt, .. } => Some(*alt),
                _ => None,
            }))
        };
        if let Some(cause) = self.current {
            let repeats = paths.iter().map(reduces).max().unwrap_or(0);
            self.causes.add_part(cause, self.program.procs.next_id(), repeats);
            // Factoring must not stop half way. An overrun shows when the work is billed.
            _ = self.budget.spend(PART_COST + STEP_COST * paths.iter().map(Vec::len).sum::<usize>());
        }
        let proc =
            Proc::new(ProcKind::Part, key.inputs.clone(), key.output, paths.into_iter().map(Path::new));
        let part = self.program.procs.push(proc);
        self.sets.add_newest(&self.program);
        self.parts.insert(key, part);
        self.factor_proc(part);
        part
    }
}

impl Key {
    fn new(frame: Frame, mut paths: Vec<Vec<Step>>) -> Self {
        paths.order();
        Self { inputs: frame.stack.to_vec(), output: frame.output, paths }
    }
}
