//! From decided procedures to the functions of a direct-coded parser: which values each one needs,
//! which recursion becomes a loop, which calls count as nesting, and what is inlined.

pub mod contexts;
pub mod expectations;
mod inlining;
mod lists;
mod loops;
mod needs;
mod nesting;
pub mod value_depth;

use llk_core::analysis::Analysis;
use llk_core::decide::CopyId;
use llk_core::grammar::{AltId, TokenId};
use llk_core::program::{ExitId, PathId, Power, ProcId, Step};
use llk_support::define_id;
use llk_support::{Id, IdVec};

use self::expectations::{ExpectationId, Expectations};
use crate::model::Model;

define_id!(pub RoutineId);
define_id!(pub LoopId);
define_id!(pub BlockId);

pub struct Plan {
    pub routines: IdVec<RoutineId, Routine>,
    /// For each entry point, the routine of its rule.
    pub entries: Vec<RoutineId>,
    pub loops: IdVec<LoopId, Loop>,
    pub expectations: Expectations,
}

/// A copy of a procedure that builds some of the values that it could return.
pub struct Routine {
    pub copy: CopyId,
    pub proc: ProcId,
    pub results: Results,
    pub inputs: Vec<Need>,
    /// One for each path, and then those of the paths' cases.
    pub blocks: IdVec<BlockId, Block>,
    pub home: Home,
    pub inlining: Inlining,
}

/// For each exit, which of the values that it leaves are returned.
pub type Results = IdVec<ExitId, Vec<bool>>;

/// Straight-line code.
#[derive(Clone)]
pub struct Block {
    pub ops: Vec<Op>,
    /// What each op comes from.
    pub steps: Vec<Step>,
    pub end: BlockEnd,
}

#[derive(Clone, PartialEq, Eq)]
pub enum BlockEnd {
    Return(ExitId),
    /// For each exit of the routine that the last op calls.
    Cases(IdVec<ExitId, BlockId>),
}

/// What later steps want of one place on the value stack.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Need {
    pub value: bool,
    /// The offset of its first token, for a span.
    pub start: bool,
    /// The end of the token before it, for the span of an `#[inline]` rule that ends late.
    pub before: bool,
}

/// A step, with what is wanted of the value that it pushes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Op {
    Match {
        token: TokenId,
        need: Need,
        /// What can come next, in a grammar with contextual tokens.
        after: Option<ExpectationId>,
    },
    Call(Call),
    /// Unless it `runs`, it has no action and nothing uses its value.
    Reduce {
        alt: AltId,
        under: usize,
        need: Need,
        runs: bool,
    },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Call {
    pub callee: RoutineId,
    pub bound: Bound,
    /// Of its value. If the callee has several exits, of the place where the call begins to read.
    pub need: Need,
    /// It goes on in the caller's loop and takes no stack.
    pub is_jump: bool,
    /// It counts against the nesting limit.
    pub nests: bool,
}

/// What a call hands to a rule with precedence.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Bound {
    None,
    Lowest,
    Inherited,
    Operand(Power),
}

/// Where a routine's code stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Home {
    Function,
    /// At the head of a loop, as one of its states.
    State(LoopId),
    /// In a loop, in place of the one jump to it.
    Spliced(LoopId),
    /// A function that loops. Its one path reads an item, and calls `rest`.
    List {
        rest: RoutineId,
    },
    /// In a list. Its first path reads the separator, if any, and its second ends the list.
    Separator,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Inlining {
    Always,
    Never,
    /// It is left to the compiler.
    Open,
}

/// Routines that call each other in last position. They become one function.
pub struct Loop {
    /// Empty if it has become part of a list.
    pub states: Vec<RoutineId>,
    /// The states that something calls rather than jumps to.
    pub entries: Vec<RoutineId>,
    /// The number of ops of all its routines.
    pub ops: usize,
    /// Some of its routines have several exits, or call one that has.
    pub has_cases: bool,
}

impl Plan {
    pub fn new(model: &Model, analysis: &Analysis) -> Self {
        let mut plan = needs::routines(model, analysis);
        loops::find(&mut plan);
        nesting::mark(&mut plan, model, analysis);
        if model.has_contextual_tokens() {
            expectations::mark(&mut plan, analysis);
        }
        lists::join(&mut plan, model);
        inlining::choose(&mut plan);
        plan
    }
}

impl Routine {
    /// For one with a single exit.
    pub fn has_value(&self) -> bool {
        self.results[ExitId::first()][0]
    }

    pub fn has_cases(&self) -> bool {
        self.results.len() > 1 || self.blocks.values().any(|block| matches!(block.end, BlockEnd::Cases(_)))
    }

    /// The ops of a path, up to its cases.
    pub fn path(&self, path: PathId) -> &[Op] {
        &self.blocks[BlockId::of(path)].ops
    }

    pub fn ops(&self) -> impl Iterator<Item = &Op> {
        self.blocks.values().flat_map(|block| &block.ops)
    }

    pub fn calls(&self) -> impl Iterator<Item = &Call> {
        self.ops().filter_map(|op| if let Op::Call(call) = op { Some(call) } else { None })
    }
}

impl BlockId {
    pub fn of(path: PathId) -> Self {
        Self::new(path.index())
    }
}

impl Block {
    /// Whether it returns without reading.
    pub fn only_reduces(&self) -> bool {
        self.ops.iter().all(|op| matches!(op, Op::Reduce { .. }))
    }
}

impl Need {
    /// Adds the offsets that `other` wants.
    fn add_offsets(&mut self, other: Self) {
        (self.start, self.before) = (self.start | other.start, self.before | other.before);
    }

    fn add(&mut self, other: Self) {
        self.value |= other.value;
        self.add_offsets(other);
    }
}

impl Home {
    pub fn in_loop(self) -> Option<LoopId> {
        match self {
            Self::Function | Self::List { .. } | Self::Separator => None,
            Self::State(id) | Self::Spliced(id) => Some(id),
        }
    }
}
