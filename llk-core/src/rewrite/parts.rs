//! The procedures that rewriting makes up, and the limits that stop it.
//!
//! Parts with the same paths are one procedure. That is what closes a loop: factoring two
//! repetitions comes back, after one round of each, to the paths that it began with.

use super::steps::most_repeats;
use crate::define_id;
use crate::grammar::{Grammar, RuleId, Symbol};
use crate::lookahead::{Sets, TokenSet};
use crate::program::{Path, Proc, ProcId, ProcKind, Program, Step};
use crate::support::{Budget, FastMap, IdVec};

define_id!(pub(crate) CauseId);

/// A clash in the program as it was before any was untangled, with all the work that it led to.
struct Cause {
    proc: ProcId,
    tokens: TokenSet,
    parts: usize,
    diverged: bool,
}

/// The causes whose rewriting did not end in an earlier attempt. They are left alone.
#[derive(Default)]
pub(crate) struct Causes {
    abandoned: FastMap<ProcId, TokenSet>,
}

impl Causes {
    pub fn abandoned(&self, proc: ProcId) -> Option<&TokenSet> {
        self.abandoned.get(&proc)
    }
}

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
    pub(super) budget: Budget,
    pub factored: IdVec<RuleId, bool>,
    parts: FastMap<Key, ProcId>,
    causes: IdVec<CauseId, Cause>,
    cause_of: FastMap<ProcId, CauseId>,
    current: Option<CauseId>,
    most_parts: usize,
    most_repeats: usize,
}

impl<'a> Rewriter<'a> {
    pub fn new(grammar: &'a Grammar, program: Program, budget: Budget) -> Self {
        let in_one_alt = grammar.alts.values().map(|alt| most_repeats(alt.symbols.iter())).max();
        Self {
            grammar,
            sets: Sets::new(&program),
            budget,
            factored: IdVec::filled(false, grammar.rules.len()),
            parts: FastMap::default(),
            causes: IdVec::new(),
            cause_of: FastMap::default(),
            current: None,
            most_parts: 150 + grammar.alts.len(),
            // A recursion may have to be unrolled along an alternative that spells it out.
            most_repeats: 2 + in_one_alt.unwrap_or(0),
            program,
        }
    }

    /// The program, its sets and the budget, for deciding.
    pub fn lend(&mut self) -> (&Program, &Sets, &mut Budget) {
        (&self.program, &self.sets, &mut self.budget)
    }

    pub fn refresh(&mut self) {
        self.sets = Sets::new(&self.program);
    }

    /// Adds the causes that diverged to `causes`, and says whether there were any.
    pub fn abandon_diverged(&self, causes: &mut Causes) -> bool {
        for cause in self.causes.values().filter(|cause| cause.diverged) {
            let tokens = causes.abandoned.entry(cause.proc).or_insert_with(|| cause.tokens.clone());
            tokens.insert_all(&cause.tokens);
        }
        self.causes.values().any(|cause| cause.diverged)
    }

    /// Whether working on `proc` would only add to a rewriting that does not end.
    pub fn is_lost(&self, proc: ProcId) -> bool {
        self.cause_of.get(&proc).is_some_and(|&cause| self.causes[cause].diverged)
    }

    /// Charges the parts made from now on to the cause of this clash. False if that has diverged.
    pub(super) fn begin(&mut self, proc: ProcId, tokens: &TokenSet) -> bool {
        let known = self.cause_of.get(&proc).copied().or_else(|| {
            let is_same = |cause: &Cause| cause.proc == proc && cause.tokens.intersects(tokens);
            self.causes.iter().find(|(_, cause)| is_same(cause)).map(|(id, _)| id)
        });
        let cause = known.unwrap_or_else(|| {
            self.causes.push(Cause { proc, tokens: tokens.clone(), parts: 0, diverged: false })
        });
        self.current = Some(cause);
        self.charge(0);
        !self.causes[cause].diverged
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
        self.charge(paths.iter().map(reduces).max().unwrap_or(0));
        let proc =
            Proc::new(ProcKind::Part, key.inputs.clone(), key.output, paths.into_iter().map(Path::new));
        let part = self.program.procs.push(proc);
        self.sets.add_newest(&self.program);
        self.parts.insert(key, part);
        self.cause_of.extend(self.current.map(|cause| (part, cause)));
        self.factor_proc(part);
        part
    }

    /// Counts one piece of work, which made a path with this many reduces of one alternative.
    fn charge(&mut self, repeats: usize) {
        if let Some(cause) = self.current {
            let cause = &mut self.causes[cause];
            cause.parts += 1;
            cause.diverged |= cause.parts > self.most_parts || repeats > self.most_repeats;
        }
    }
}

impl Key {
    fn new(frame: Frame, mut paths: Vec<Vec<Step>>) -> Self {
        paths.sort_unstable();
        Self { inputs: frame.stack.to_vec(), output: frame.output, paths }
    }
}
