//! Finds whole inputs by running a program as a stack machine that may take any path.
//!
//! The machine sees a rule with precedence in its flat form, where a string of operators has one
//! run, and obeys `#[prefer]`. So two runs on one input are an ambiguity that nothing has settled.

mod flat;
mod search;
mod shortest;
mod stacks;

pub use flat::{Call, Class, Flat, Item};
pub use search::{Goal, Manner, Search, SearchResult, Seed};
pub use shortest::Shortest;
pub use stacks::Stacks;

use crate::program::{PathId, ProcId};

/// Longer inputs explain nothing, and a grammar's shortest can be exponential in its size.
const MAX_INPUT: u32 = 1_000;

/// The path taken at each call, in the order of the calls. The first is that of `start`.
#[derive(Clone)]
pub struct Run {
    pub start: ProcId,
    pub paths: Vec<PathId>,
}
