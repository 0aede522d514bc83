//! What the parsers of `llk::grammar!` need at run time. Depend on `llk-parser` instead.
//!
//! Each module uses only those before it: `input`, `lex`, `error`, `machine`, `direct` and `tree`, and `recover`.
#![no_std]
#![deny(missing_docs)]

extern crate alloc;

#[allow(missing_docs)]
mod direct;
mod error;
#[allow(missing_docs)]
mod input;
#[allow(missing_docs)]
mod lex;
mod machine;
#[allow(missing_docs)]
mod recover;
mod tree;

pub use error::{Error, ErrorKind};
pub use input::Text;
pub use recover::Recovered;
pub use tree::{Completion, Node, Terminal, Tree, WalkEvent};

/// What generated code needs. Not public API: it changes without notice.
#[doc(hidden)]
pub mod generated {
    pub use crate::direct::*;
    pub use crate::error::ActionError;
    pub use crate::input::Input;
    pub use crate::lex::*;
    pub use crate::machine::{Diagnoser, Referee, Tables};
    pub use crate::recover::{Handle, Operands, Pool, ReplayPlan, Replayed, is_valid, recovered, replay};
    pub use crate::tree::tree;

    pub use alloc::vec::Vec;
    /// The user may have other types of these names.
    pub use core::primitive::{bool, str, u8, u16, u32, usize};
}
