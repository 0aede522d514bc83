//! Values from broken input: the actions, run over the input as repair has left it.
//!
//! Direct code cannot do that. Its values are locals, so it cannot go on once one is missing, as that
//! of `n` is in `let n = ;`. Here the table machine tells each token and reduce, and the values wait
//! on the heap, where a place can also hold nothing.

mod plan;
mod pool;
mod replay;

pub use plan::ReplayPlan;
pub use pool::{Handle, Pool};
pub use replay::{Operands, Replayed, replay};

use crate::error::Error;
use crate::input::Input;
use crate::lex::TokenSource;
use crate::machine::Tables;
use alloc::vec;
use alloc::vec::Vec;

/// What `recover_…` made of an input.
#[derive(Debug, PartialEq, Eq)]
#[cfg_attr(target_has_atomic = "ptr", derive(Clone))]
#[non_exhaustive]
pub struct Recovered<T> {
    /// `None` if it was spoiled and no `@error` alternative took its place, or if the input nests too deep.
    pub value: Option<T>,
    /// The syntax errors and those of actions, in the order of the input.
    pub errors: Vec<Error>,
}

/// Whether the input has no syntax error.
pub fn is_valid(tables: &'static Tables, entry: usize, input: Input, source: TokenSource) -> bool {
    crate::machine::is_valid(tables, entry, input, source)
}

/// For a valid input, which `parse_…` has read.
pub fn recovered<T>(parsed: Result<T, Error>) -> Recovered<T> {
    match parsed {
        Ok(value) => Recovered { value: Some(value), errors: Vec::new() },
        Err(error) => Recovered { value: None, errors: vec![error] },
    }
}

impl Replayed {
    /// `take` gives the value of the entry point's rule.
    pub fn finish<T>(self, take: impl FnOnce(Handle) -> T) -> Recovered<T> {
        Recovered { value: self.root.map(take), errors: self.errors }
    }
}
