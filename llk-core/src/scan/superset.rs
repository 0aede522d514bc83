//! A nondeterministic automaton that reads at least all that can follow a place.
//!
//! It runs the program with a stack, and passes over what stands in brackets. Left recursion and calls in
//! last position need no frame. Other recursion would let the stack grow without end, so from some call on
//! the stack is *folded*: calls push nothing, and a callee may return to any place that calls it below
//! the fold (after Mohri and Nederhof, 2001). That is where it reads too much.

use super::brackets::Brackets;
use super::{Place, Readings};
use crate::define_id;
use crate::grammar::TokenId;
use crate::lookahead::Sets;
use crate::program::{PathId, ProcId, Program, Site, Step};
use crate::support::graph::{self, Components};
use crate::support::{Budget, Exhausted, FastMap, FastSet, Id, IdVec};

define_id!(pub(super) StackId);

/// What does not depend on the choice.
pub(super) struct Shape {
    pub brackets: Brackets,
    left_recursion: Components<ProcId>,
    returns: IdVec<ProcId, Vec<Site>>,
    /// The same, and the callees, for the calls outside brackets.
    open_returns: IdVec<ProcId, Vec<Site>>,
    open_calls: IdVec<ProcId, Vec<ProcId>>,
}

/// Which call folds the stack.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fold {
    /// The automaton is small, whatever the paths read.
    First,
    /// One that is on the stack already. That is exact up to there, but each layer of an expression
    /// grammar can double the automaton, unless one path soon ends.
    Recursive,
}

/// The next step, and what to do at the end of its path.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Configuration(Site, StackId);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Stack {
    /// Any caller of the procedure.
    Unknown,
    /// The end of one of [`Readings::begun`].
    Begun(usize),
    /// `left_recursive` is the callee if that may call itself first, and so end more than once.
    Frame {
        left_recursive: Option<ProcId>,
        next: Configuration,
    },
    Folded {
        callee: ProcId,
        next: Configuration,
    },
}

pub(super) struct Superset<'a> {
    program: &'a Program,
    shape: &'a Shape,
    readings: &'a Readings,
    fold: Fold,
    stacks: IdVec<StackId, Stack>,
    ids: FastMap<Stack, StackId>,
    /// For each folded callee, the procedures that can run below it.
    below: FastMap<ProcId, IdVec<ProcId, bool>>,
}

impl Shape {
    pub fn new(program: &Program) -> Self {
        let (brackets, returns) = (Brackets::new(program), Sets::new(program).returns);
        let is_open = |site: &Site| {
            let before = &program.procs[site.proc].paths[site.path].steps[..site.step as usize];
            brackets.depths(before).last() == Some(0)
        };
        let open_returns: IdVec<ProcId, Vec<Site>> =
            returns.values().map(|sites| sites.iter().copied().filter(is_open).collect()).collect();
        let mut open_calls = IdVec::filled(Vec::new(), program.procs.len());
        for (callee, sites) in open_returns.iter() {
            sites.iter().for_each(|site| open_calls[site.proc].push(callee));
        }
        Self {
            brackets,
            left_recursion: graph::components(&program.left_corners()),
            returns,
            open_returns,
            open_calls,
        }
    }

    fn begin_with_each_other(&self, one: ProcId, other: ProcId) -> bool {
        self.left_recursion.of[one] == self.left_recursion.of[other]
    }
}

impl<'a> Superset<'a> {
    pub fn new(program: &'a Program, shape: &'a Shape, readings: &'a Readings, fold: Fold) -> Self {
        Self {
            program,
            shape,
            readings,
            fold,
            stacks: IdVec::new(),
            ids: FastMap::default(),
            below: FastMap::default(),
        }
    }

    /// Where the readings stand.
    pub fn start(&mut self, places: &[Place]) -> Vec<Configuration> {
        let (mut found, mut ended, mut places) =
            (Vec::new(), FastSet::default(), places.iter().collect::<Vec<_>>());
        while let Some(Place { rests, rule }) = places.pop() {
            let (mut stack, (proc, waiting)) = (self.stack(Stack::Begun(*rule)), &self.readings.begun[*rule]);
            match rests.split_last() {
                Some((&innermost, outer)) => {
                    for &site in outer {
                        stack = self.stack(Stack::Frame { left_recursive: None, next: self.at(site, stack) });
                    }
                    found.push(self.at(innermost, stack));
                }
                None if !ended.insert(*rule) => {}
                None if waiting.is_empty() => found.extend(self.after_any_call(*proc)),
                None => places.extend(waiting),
            }
        }
        found
    }

    /// Each letter that can come next, with where it leads. Spends a step for each configuration on the way.
    pub fn letters(
        &mut self,
        mut unvisited: Vec<Configuration>,
        budget: &mut Budget,
    ) -> Result<Vec<(TokenId, Configuration)>, Exhausted> {
        let (program, mut seen, mut letters) = (self.program, FastSet::default(), Vec::new());
        while let Some(here @ Configuration(site, stack)) = unvisited.pop() {
            if !seen.insert(here) {
                continue;
            }
            budget.spend(1)?;
            let steps = program.steps_from(site);
            let length = self.shape.brackets.letter_length(steps);
            let next = self.at(Site { step: site.step + length as u32, ..site }, stack);
            match (steps.first(), steps.first().and_then(|step| step.callee())) {
                (Some(&Step::Match(token)), _) => letters.push((token, next)),
                (_, Some(callee)) => {
                    let (stack, paths) =
                        (self.stack_of_call(callee, next), program.procs[callee].paths.ids());
                    unvisited.extend(paths.map(|path| self.at(Site { proc: callee, path, step: 0 }, stack)));
                }
                _ => unvisited.extend(self.after_end(site.proc, stack)),
            }
        }
        Ok(letters)
    }

    /// The number of frames, or none once the caller is unknown.
    pub fn depth(&self, configuration: Configuration) -> usize {
        self.frames(configuration).count() + usize::from(self.stacks[configuration.1] != Stack::Unknown)
    }

    fn frames(&self, Configuration(_, stack): Configuration) -> impl Iterator<Item = Configuration> {
        let below = |stack: StackId| match self.stacks[stack] {
            Stack::Frame { next, .. } | Stack::Folded { next, .. } => Some(next),
            Stack::Unknown | Stack::Begun(_) => None,
        };
        std::iter::successors(below(stack), move |next| below(next.1))
    }

    /// Passes reduces. The ends of all paths of a procedure are one place.
    fn at(&self, mut site: Site, stack: StackId) -> Configuration {
        match self.program.steps_from(site).iter().position(|step| !matches!(step, Step::Reduce { .. })) {
            Some(reduces) => site.step += reduces as u32,
            None => {
                site.path = PathId::new(0);
                site.step = self.program.procs[site.proc].paths[site.path].steps.len() as u32;
            }
        }
        Configuration(site, stack)
    }

    fn stack_of_call(&mut self, callee: ProcId, mut next: Configuration) -> StackId {
        let Configuration(site, stack) = next;
        let left_recursive = self.shape.left_recursion.cyclic[callee].then_some(callee);
        match self.stacks[stack] {
            Stack::Folded { .. } => return stack,
            Stack::Frame { left_recursive: Some(outer), .. }
                if self.shape.begin_with_each_other(outer, callee) =>
            {
                return stack;
            }
            Stack::Frame { left_recursive: None, next: outer }
                if self.program.steps_from(site).is_empty() =>
            {
                next = outer
            }
            _ => {}
        }
        if self.fold == Fold::First || self.frames(next).any(|outer| outer.0 == next.0) {
            return self.stack(Stack::Folded { callee, next });
        }
        self.stack(Stack::Frame { left_recursive, next })
    }

    fn after_end(&mut self, proc: ProcId, stack: StackId) -> Vec<Configuration> {
        let (shape, callers) = (self.shape, self.shape.open_returns[proc].iter());
        let (sites, last): (Vec<&Site>, _) = match self.stacks[stack] {
            Stack::Unknown => return self.after_any_call(proc),
            Stack::Begun(rule) => return self.start(&[Place { rests: Vec::new(), rule }]),
            Stack::Frame { left_recursive: None, next } => return vec![next],
            Stack::Frame { left_recursive: Some(callee), next } => (
                callers.filter(|site| shape.begin_with_each_other(site.proc, proc)).collect(),
                (callee == proc).then_some(next),
            ),
            Stack::Folded { callee, next } => {
                let is_below =
                    self.below.entry(callee).or_insert_with(|| graph::reachable(&shape.open_calls, [callee]));
                (callers.filter(|site| is_below[site.proc]).collect(), (callee == proc).then_some(next))
            }
        };
        sites.into_iter().map(|&site| self.at(site, stack)).chain(last).collect()
    }

    fn after_any_call(&mut self, proc: ProcId) -> Vec<Configuration> {
        let stack = self.stack(Stack::Unknown);
        self.shape.returns[proc].iter().map(|&site| self.at(site, stack)).collect()
    }

    fn stack(&mut self, stack: Stack) -> StackId {
        *self.ids.entry(stack).or_insert_with(|| self.stacks.push(stack))
    }
}
