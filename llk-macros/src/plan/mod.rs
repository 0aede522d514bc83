//! From decided procedures to the functions of a direct-coded parser: which values each one needs,
//! which recursion becomes a loop, which calls count as nesting, and what is inlined.

pub mod contexts;
mod inlining;
mod lists;
mod loops;
mod needs;
mod nesting;
pub mod value_depth;

use llk_core::analysis::Analysis;
use llk_core::decide::CopyId;
use llk_core::define_id;
use llk_core::grammar::{AltId, TokenId};
use llk_core::program::{PathId, Power, ProcId};
use llk_core::support::IdVec;

use crate::model::Model;

define_id!(pub RoutineId);
define_id!(pub LoopId);

pub struct Plan {
    pub routines: IdVec<RoutineId, Routine>,
    /// For each entry point, the routine of its rule.
    pub entries: Vec<RoutineId>,
    pub loops: IdVec<LoopId, Loop>,
}

/// A copy of a procedure that builds its value, or one that does not.
pub struct Routine {
    pub copy: CopyId,
    pub proc: ProcId,
    pub has_value: bool,
    pub inputs: Vec<Need>,
    pub paths: IdVec<PathId, Vec<Op>>,
    pub home: Home,
    pub inlining: Inlining,
}

/// What later steps want of one place on the value stack.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Need {
    pub value: bool,
    /// The offset of its first token, for a span.
    pub start: bool,
}

/// A step, with what is wanted of the value that it pushes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Op {
    Match {
        token: TokenId,
        need: Need,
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
}

impl Plan {
    pub fn new(model: &Model, analysis: &Analysis) -> Self {
        let mut plan = needs::routines(model, analysis);
        loops::find(&mut plan);
        nesting::mark(&mut plan, model, analysis);
        lists::join(&mut plan, model);
        inlining::choose(&mut plan);
        plan
    }
}

impl Routine {
    pub fn calls(&self) -> impl Iterator<Item = &Call> {
        self.paths.values().flatten().filter_map(|op| if let Op::Call(call) = op { Some(call) } else { None })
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
