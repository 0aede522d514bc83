//! A nondeterministic automaton that reads at least all that can follow a place.
//!
//! It runs the program with a stack, and passes over what stands in brackets. Left recursion and calls in
//! last position need no frame. Other recursion would let the stack grow without end, so from some call on
//! the stack is *folded*: calls push nothing, and a callee may return to any place that calls it below
//! the fold (after Mohri and Nederhof, 2001). That is where it reads too much.

use std::cell::RefCell;
use std::rc::Rc;

use super::brackets::Brackets;
use super::sketch::{Sketch, SketchId, sketch};
use super::{Readings, Remainder};
use crate::grammar::TokenId;
use crate::lookahead::Sets;
use crate::program::{PathId, ProcId, Program, Site, Step};
use llk_support::define_id;
use llk_support::graph::{self, Components};
use llk_support::{Budget, Exhausted, FastMap, FastSet, Id, IdVec};

define_id!(pub(super) StackId);

/// What does not depend on the choice.
pub(super) struct Shape {
    pub brackets: Brackets,
    left_recursion: Components<ProcId>,
    returns: IdVec<ProcId, Vec<Site>>,
    /// The same, and the callees, for the calls outside brackets.
    open_returns: IdVec<ProcId, Vec<Site>>,
    open_calls: IdVec<ProcId, Vec<ProcId>>,
    open_recursion: Components<ProcId>,
    /// The callees of the open calls that do not [nest](Shape::nests).
    flat_calls: IdVec<ProcId, Vec<ProcId>>,
    /// Whether it leads to a call that nests, from outside the recursion of that call.
    is_above_nesting: IdVec<ProcId, bool>,
    sketches: RefCell<FastMap<ProcId, Rc<Sketch>>>,
}

/// Which call folds the stack.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fold {
    /// The automaton is small, whatever the paths read.
    First,
    /// The first that enters a recursion with a call that [nests](Shape::nests), or that leads to none. The
    /// callee's [sketch](super::sketch) stands for it.
    Sketched,
    /// One that is on the stack already. That is exact up to there, but each layer of an expression
    /// grammar can double the automaton, unless one path soon ends.
    Recursive,
}

/// The next step, and what to do at the end of its path.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Configuration(Site, StackId);

/// As a site's step: before all paths of its procedure.
const ENTRY: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Stack {
    /// Any caller of the procedure.
    Unknown,
    /// The end of one of [`Readings::begun`].
    Begun(usize),
    /// `left_recursive` is the callee if that may call itself first, and so end more than once.
    Frame { left_recursive: Option<ProcId>, next: Configuration },
    /// The site's step is a state of its procedure's sketch.
    Sketched { next: Configuration },
    /// The procedure that is being sketched has ended.
    Finished,
    /// If `is_flat`, the first call below it that nests folds once more.
    Folded { is_flat: bool, callee: ProcId, next: Configuration },
}

pub(super) struct Superset<'a> {
    program: &'a Program,
    shape: &'a Shape,
    readings: &'a Readings,
    fold: Fold,
    stacks: IdVec<StackId, Stack>,
    ids: FastMap<Stack, StackId>,
    /// For each folded callee, the procedures that can run below it.
    below: FastMap<(ProcId, bool), IdVec<ProcId, bool>>,
    kernels: FastMap<Configuration, Vec<Configuration>>,
}

impl Configuration {
    pub fn stack(self) -> StackId {
        self.1
    }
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
        let mut shape = Self {
            brackets,
            left_recursion: graph::components(&program.left_corners()),
            returns,
            open_returns,
            open_recursion: graph::components(&open_calls),
            open_calls,
            flat_calls: IdVec::new(),
            is_above_nesting: IdVec::new(),
            sketches: RefCell::default(),
        };
        let (mut flat_calls, mut nested) = (IdVec::filled(Vec::new(), program.procs.len()), Vec::new());
        for (callee, sites) in shape.open_returns.iter() {
            for &site in sites {
                if shape.nests(program, callee, site) {
                    nested.push(callee)
                } else {
                    flat_calls[site.proc].push(callee)
                }
            }
        }
        let callers = shape.open_returns.values().map(|sites| sites.iter().map(|site| site.proc).collect());
        let mut is_above_nesting = graph::reachable(&callers.collect(), nested.iter().copied());
        let recursions: FastSet<_> = nested.iter().map(|&callee| shape.open_recursion.of[callee]).collect();
        for proc in program.procs.ids().filter(|&proc| recursions.contains(&shape.open_recursion.of[proc])) {
            is_above_nesting[proc] = false;
        }
        (shape.flat_calls, shape.is_above_nesting) = (flat_calls, is_above_nesting);
        shape
    }

    /// Whether the call that returns to `site` is recursive, and neither the first nor the last of its path.
    /// A loop's call of itself does not count as a step.
    fn nests(&self, program: &Program, callee: ProcId, site: Site) -> bool {
        let goes_on = |step: &Step| !matches!(step, Step::Reduce { .. }) && step.callee() != Some(site.proc);
        self.open_recursion.of[callee] == self.open_recursion.of[site.proc]
            && site.step > 1
            && program.steps_from(site).iter().any(goes_on)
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
            kernels: FastMap::default(),
        }
    }

    /// Where the readings stand.
    pub fn start(&mut self, places: &[Remainder]) -> Vec<Configuration> {
        let (mut found, mut ended, mut places) =
            (Vec::new(), FastSet::default(), places.iter().collect::<Vec<_>>());
        while let Some(Remainder { rests, rule }) = places.pop() {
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
            if let Stack::Sketched { next } = self.stacks[stack] {
                let arms = &self.sketch_of(site.proc, budget)?[SketchId::new(site.step as usize)];
                budget.spend(arms.len())?;
                for &(token, state) in arms {
                    let after = Configuration(Site { step: state.index() as u32, ..site }, stack);
                    if token == TokenId::END { unvisited.push(next) } else { letters.push((token, after)) }
                }
            } else if self.stacks[stack] == Stack::Finished {
                letters.push((TokenId::END, here));
            } else if site.step == ENTRY {
                let paths = program.procs[site.proc].paths.ids();
                unvisited.extend(paths.map(|path| self.at(Site { path, step: 0, ..site }, stack)));
            } else if let Some(&Step::Match(token)) = program.steps_from(site).first() {
                let next = self.after_letter(here);
                if token == TokenId::END {
                    letters.push((token, next));
                } else {
                    letters.extend(self.kernel(next, budget)?.iter().map(|&next| (token, next)));
                }
            } else {
                unvisited.extend_from_slice(self.kernel(here, budget)?);
            }
        }
        Ok(letters)
    }

    /// The same place, as the tokens and the entries of procedures that come next. So all the ways to end
    /// an operand give one state of the automaton, and so do all the ways to begin one.
    fn kernel(&mut self, from: Configuration, budget: &mut Budget) -> Result<&[Configuration], Exhausted> {
        if !self.kernels.contains_key(&from) {
            let (mut kernel, mut seen, mut unvisited) = (Vec::new(), FastSet::default(), vec![from]);
            while let Some(here @ Configuration(site, stack)) = unvisited.pop() {
                if !seen.insert(here) {
                    continue;
                }
                budget.spend(1)?;
                match self.program.steps_from(site).first().map(|step| step.callee()) {
                    _ if self.stacks[stack] == Stack::Finished => kernel.push(here),
                    Some(Some(callee)) => kernel.push(self.call(callee, self.after_letter(here))),
                    Some(None) => kernel.push(here),
                    None => unvisited.extend(self.after_end(site.proc, stack)),
                }
            }
            self.kernels.insert(from, kernel);
        }
        Ok(self.kernels.get(&from).map_or(&[], Vec::as_slice))
    }

    fn call(&mut self, callee: ProcId, next: Configuration) -> Configuration {
        let stack = self.stack_of_call(callee, next);
        let step = if matches!(self.stacks[stack], Stack::Sketched { .. }) { 0 } else { ENTRY };
        Configuration(Site { proc: callee, path: PathId::new(0), step }, stack)
    }

    fn sketch_of(&self, callee: ProcId, budget: &mut Budget) -> Result<Rc<Sketch>, Exhausted> {
        if let Some(known) = self.shape.sketches.borrow().get(&callee) {
            return Ok(known.clone());
        }
        let mut alone = Self::new(self.program, self.shape, self.readings, Fold::First);
        let entry = Site { proc: callee, path: PathId::new(0), step: ENTRY };
        let next = Configuration(Site { step: 0, ..entry }, alone.stack(Stack::Finished));
        let start = Configuration(entry, alone.stack(Stack::Folded { is_flat: true, callee, next }));
        let made = Rc::new(sketch(&mut alone, start, budget)?);
        self.shape.sketches.borrow_mut().insert(callee, made.clone());
        Ok(made)
    }

    fn after_letter(&self, Configuration(site, stack): Configuration) -> Configuration {
        let length = self.shape.brackets.letter_length(self.program.steps_from(site));
        self.at(Site { step: site.step + length as u32, ..site }, stack)
    }

    /// The number of frames, or none once the caller is unknown.
    pub fn depth(&self, configuration: Configuration) -> usize {
        self.frames(configuration).count() + usize::from(self.stacks[configuration.1] != Stack::Unknown)
    }

    fn frames(&self, Configuration(_, stack): Configuration) -> impl Iterator<Item = Configuration> {
        let below = |stack: StackId| match self.stacks[stack] {
            Stack::Frame { next, .. } | Stack::Folded { next, .. } | Stack::Sketched { next } => Some(next),
            Stack::Unknown | Stack::Begun(_) | Stack::Finished => None,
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
            Stack::Folded { is_flat: true, .. } if self.shape.nests(self.program, callee, site) => {
                return self.stack(Stack::Folded { is_flat: false, callee, next });
            }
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
        if self.fold == Fold::Sketched && !self.shape.is_above_nesting[callee] {
            return self.stack(Stack::Sketched { next });
        }
        if self.fold == Fold::First || self.frames(next).any(|outer| outer.0 == next.0) {
            return self.stack(Stack::Folded { is_flat: false, callee, next });
        }
        self.stack(Stack::Frame { left_recursive, next })
    }

    fn after_end(&mut self, proc: ProcId, stack: StackId) -> Vec<Configuration> {
        let (shape, callers) = (self.shape, self.shape.open_returns[proc].iter());
        let (sites, last): (Vec<&Site>, _) = match self.stacks[stack] {
            Stack::Unknown => return self.after_any_call(proc),
            Stack::Begun(rule) => return self.start(&[Remainder { rests: Vec::new(), rule }]),
            Stack::Finished => return Vec::new(),
            Stack::Frame { left_recursive: None, next } | Stack::Sketched { next } => return vec![next],
            Stack::Frame { left_recursive: Some(callee), next } => (
                callers.filter(|site| shape.begin_with_each_other(site.proc, proc)).collect(),
                (callee == proc).then_some(next),
            ),
            Stack::Folded { is_flat, callee, next } => {
                let calls = if is_flat { &shape.flat_calls } else { &shape.open_calls };
                let is_below =
                    self.below.entry((callee, is_flat)).or_insert_with(|| graph::reachable(calls, [callee]));
                let is_caller = |site: &&Site| {
                    is_below[site.proc] && !(is_flat && shape.nests(self.program, proc, **site))
                };
                (callers.filter(is_caller).collect(), (callee == proc).then_some(next))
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
