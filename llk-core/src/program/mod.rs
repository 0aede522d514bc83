//! The intermediate form: procedures that match tokens, call each other and reduce.
//!
//! A program works on a stack of values. The stages move steps around and never reorder the reduces
//! of written alternatives, `#[inline]` ones apart, so actions and trees come out as written.
//! [`Program::text`] shows a program, and [`Program::check`] says what must hold of one.

mod invariants;
mod productions;
mod text;

pub use productions::{CallSite, Productions};

use crate::grammar::{AltId, Grammar, RuleId, Symbol, TokenId};
pub use crate::operators::Power;
use llk_support::define_id;
use llk_support::{Id, IdVec, graph};

define_id!(pub ProcId);
define_id! {
    /// A path within its procedure.
    pub PathId
}
define_id! {
    /// An exit of its procedure.
    pub ExitId
}

#[derive(Clone, Debug)]
pub struct Program {
    /// Rule `n` starts as procedure `n`. Rewriting leaves some procedures unreachable.
    pub procs: IdVec<ProcId, Proc>,
    /// For each of [`Grammar::entries`], a procedure that calls it and matches the end.
    pub starts: Vec<ProcId>,
    pub token_count: usize,
    /// The parts that follow an operand. Their first path ends its operator, and each other one
    /// calls the tail and reads on.
    pub after_operands: Vec<ProcId>,
}

/// Takes `inputs` from the top of the value stack, follows one path, and returns by one of its exits.
#[derive(Clone, Debug)]
pub struct Proc {
    pub kind: ProcKind,
    pub inputs: Vec<Symbol>,
    /// Never empty. Only a procedure that puts a choice off has several, and tells its caller which it took.
    pub exits: IdVec<ExitId, Exit>,
    pub paths: IdVec<PathId, Path>,
}

/// What a procedure leaves on the stack: its first `kept` inputs untouched, and then a value of `rule`.
/// Some exit of each procedure keeps none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exit {
    pub kept: usize,
    pub rule: RuleId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProcKind {
    /// `entry END`. The end pushes no value.
    Start,
    /// A whole rule or piece.
    Rule,
    /// A part of one or more rules.
    Part,
    /// A rule with precedence. Its one path calls `head`, which reads a primary or a prefix
    /// operator with its operand, and then `tail`, to which it hands its bound.
    Climb { head: ProcId, tail: ProcId },
    /// The operator loop of a `Climb`. Each path with a [`Power`] calls a procedure that reads one
    /// operator of that level, then the tail again with the same bound. The last path is empty.
    ///
    /// When an operator comes, the tail takes it if its power is above the bound, fails if they
    /// are equal, and else returns, to leave it to the tail that waits for this operand.
    Tail,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Path {
    pub steps: Vec<Step>,
    pub end: End,
    /// Only in a [`ProcKind::Tail`].
    pub power: Option<Power>,
}

/// What comes after a path's steps.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum End {
    Return(ExitId),
    /// The last step calls a procedure with several exits. These paths go on from each of them.
    Cases(IdVec<ExitId, Path>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Step {
    /// Consumes the token and pushes its value.
    Match(TokenId),
    Call(ProcId),
    /// Calls `climb` with a bound, for an operator's last operand. Lookahead sees a call of `head`,
    /// which gives the flat form `prefix* primary (postfix | infix prefix* primary)*`.
    Operand {
        climb: ProcId,
        head: ProcId,
        bound: Power,
    },
    /// Replaces the values of the alternative's symbols with its own. They lie below the top
    /// `under` values, which is 0 unless the rule [may end late](Grammar::may_end_late).
    Reduce {
        alt: AltId,
        under: u32,
    },
}

/// The place before a step, or the end of a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Site {
    pub proc: ProcId,
    pub path: PathId,
    pub step: u32,
}

impl Program {
    /// One procedure for each rule and one path for each alternative. Precedence is ignored.
    pub fn as_written(grammar: &Grammar) -> Self {
        let path = |&alt: &AltId| Path::new(Step::of_alt(grammar, alt));
        let mut procs: IdVec<ProcId, Proc> = (grammar.rules.iter())
            .map(|(id, rule)| Proc::new(ProcKind::Rule, Vec::new(), id, rule.alts.iter().map(path)))
            .collect();
        let mut start = |entry| {
            let path = Path::new(vec![Step::Call(ProcId::of(entry)), Step::Match(TokenId::END)]);
            procs.push(Proc::new(ProcKind::Start, Vec::new(), entry, [path]))
        };
        let starts = grammar.entries().map(&mut start).collect();
        Self { procs, starts, token_count: grammar.tokens.len(), after_operands: Vec::new() }
    }

    /// The steps from `site` to the end of its path.
    pub fn steps_from(&self, site: Site) -> &[Step] {
        &self.procs[site.proc].paths[site.path].steps[site.step as usize..]
    }

    /// The symbols on the value stack after `steps`, if it held `stack` before. Each call among them
    /// must have one exit.
    pub fn stack_after(&self, grammar: &Grammar, stack: &[Symbol], steps: &[Step]) -> Vec<Symbol> {
        let mut stack = stack.to_vec();
        for &step in steps {
            let (taken, under, made) = self.effect(grammar, step);
            let end = stack.len() - under;
            stack.splice(end - taken.len()..end, [made]);
        }
        stack
    }

    /// The symbols that a step takes, the number of values above them, and the symbol that it makes.
    pub fn effect<'a>(&'a self, grammar: &'a Grammar, step: Step) -> (&'a [Symbol], usize, Symbol) {
        match step {
            Step::Match(token) => (&[], 0, Symbol::Token(token)),
            Step::Call(callee) | Step::Operand { climb: callee, .. } => {
                (&self.procs[callee].inputs, 0, Symbol::Rule(self.procs[callee].output()))
            }
            Step::Reduce { alt, under } => {
                (&grammar.alts[alt].symbols, under as usize, Symbol::Rule(grammar.alts[alt].rule))
            }
        }
    }

    /// For each procedure, those that its paths begin with. A cycle among them is left recursion.
    pub fn left_corners(&self) -> IdVec<ProcId, Vec<ProcId>> {
        let corners = |proc: &Proc| proc.paths.values().filter_map(|path| Some(path.corner()?.1)).collect();
        self.procs.values().map(corners).collect()
    }

    /// Which procedures an entry point can come to run.
    pub fn reachable(&self) -> IdVec<ProcId, bool> {
        let callees = |proc: &Proc| proc.steps().filter_map(Step::runs).collect();
        graph::reachable(&self.procs.values().map(callees).collect(), self.starts.iter().copied())
    }
}

impl ProcId {
    pub fn of(rule: RuleId) -> Self {
        Self::new(rule.index())
    }
}

impl Proc {
    pub fn new(
        kind: ProcKind,
        inputs: Vec<Symbol>,
        output: RuleId,
        paths: impl IntoIterator<Item = Path>,
    ) -> Self {
        let exits = vec![Exit { kept: 0, rule: output }].into();
        Self { kind, inputs, exits, paths: paths.into_iter().collect() }
    }

    /// The rule that it reads, or the first of them.
    pub fn output(&self) -> RuleId {
        self.exits[ExitId::first()].rule
    }

    /// The symbols that it leaves on the stack when it returns by `exit`.
    pub fn results(&self, exit: ExitId) -> Vec<Symbol> {
        let Exit { kept, rule } = self.exits[exit];
        debug_assert!(self.exits.len() > 1 || kept == 0, "some exit keeps no input");
        [&self.inputs[..kept], &[Symbol::Rule(rule)]].concat()
    }

    /// The steps of all its paths and their cases.
    pub fn steps(&self) -> impl Iterator<Item = Step> {
        self.paths.values().flat_map(Path::all_steps)
    }
}

impl Path {
    pub fn new(steps: Vec<Step>) -> Self {
        Self { steps, end: End::Return(ExitId::first()), power: None }
    }

    /// The place and the callee of the call that it begins with, before it has read anything.
    pub fn corner(&self) -> Option<(usize, ProcId)> {
        let at = self.steps.iter().position(|step| !matches!(step, Step::Reduce { .. }))?;
        Some((at, self.steps[at].callee()?))
    }

    /// Its steps, and then those of each case in turn.
    pub fn all_steps(&self) -> Vec<Step> {
        let mut steps = self.steps.clone();
        if let End::Cases(cases) = &self.end {
            cases.values().for_each(|case| steps.extend(case.all_steps()));
        }
        steps
    }
}

impl ExitId {
    pub fn first() -> Self {
        Self::new(0)
    }
}

impl Step {
    /// The alternative's symbols, then its reduce.
    pub fn of_alt(grammar: &Grammar, alt: AltId) -> Vec<Self> {
        let read = |&symbol: &Symbol| match symbol {
            Symbol::Token(token) => Self::Match(token),
            Symbol::Rule(rule) => Self::Call(ProcId::of(rule)),
        };
        grammar.alts[alt].symbols.iter().map(read).chain([Self::Reduce { alt, under: 0 }]).collect()
    }

    /// The procedure that this step calls, as lookahead sees it.
    #[inline(always)]
    pub fn callee(self) -> Option<ProcId> {
        match self {
            Self::Call(proc) | Self::Operand { head: proc, .. } => Some(proc),
            Self::Match(_) | Self::Reduce { .. } => None,
        }
    }

    /// The procedure that this step calls at run time.
    #[inline(always)]
    pub fn runs(self) -> Option<ProcId> {
        match self {
            Self::Call(proc) | Self::Operand { climb: proc, .. } => Some(proc),
            Self::Match(_) | Self::Reduce { .. } => None,
        }
    }
}
