//! The intermediate form: procedures that match tokens, call each other and reduce.
//!
//! A program works on a stack of values. Rewriting moves steps around and never reorders the
//! reduces of written alternatives, so actions and trees come out as written.

use crate::define_id;
use crate::grammar::{AltId, Grammar, RuleId, Symbol, TokenId};
use crate::support::{Id, IdVec, graph};

define_id!(pub ProcId);
define_id! {
    /// A path within its procedure.
    pub PathId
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

/// Takes `inputs` from the top of the value stack, follows one path, and leaves one value: that of
/// the rule `output`.
#[derive(Clone, Debug)]
pub struct Proc {
    pub kind: ProcKind,
    pub inputs: Vec<Symbol>,
    pub output: RuleId,
    pub paths: IdVec<PathId, Path>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProcKind {
    /// `entry END`. The end pushes no value.
    Start,
    /// A whole rule or piece.
    Rule,
    /// A part of a rule, made by rewriting.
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
    /// Only in a [`ProcKind::Tail`].
    pub power: Option<Power>,
}

/// How tightly an operator binds, or the bound that an operator must exceed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Power(pub u16);

impl Power {
    /// The bound of a `Climb` or `Tail` that a plain call from elsewhere enters.
    pub const LOWEST: Self = Self(0);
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
    /// `under` values. Only a piece's reduce is ever put off, so `under` is 0 for written ones.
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
        Self { kind, inputs, output, paths: paths.into_iter().collect() }
    }

    /// The steps of all its paths.
    pub fn steps(&self) -> impl Iterator<Item = Step> {
        self.paths.values().flat_map(|path| path.steps.iter().copied())
    }
}

impl Path {
    pub fn new(steps: Vec<Step>) -> Self {
        Self { steps, power: None }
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
