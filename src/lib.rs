//! Inline grammars, checked at compile time.
#![no_std]
#![deny(missing_docs)]

extern crate alloc;

#[allow(missing_docs)]
mod direct;
mod error;
#[allow(missing_docs)]
mod lex;
mod machine;
mod tree;

pub use error::{Error, ErrorKind};
pub use tree::{Node, Tree, WalkEvent};

/// What generated code needs. Not public API: it changes without notice.
#[doc(hidden)]
pub mod __private {
    pub use crate::direct::*;
    pub use crate::lex::*;
    pub use crate::machine::Tables;
    pub use crate::tree::tree;

    pub use alloc::vec::Vec;
    pub use llk_macros::grammar;

    pub type ActionError = alloc::boxed::Box<dyn core::error::Error + Send + Sync>;
}

/// Declares a grammar and expands to its parser.
#[macro_export]
macro_rules! grammar {
    ($($grammar:tt)*) => {
        $crate::__private::grammar! { ($crate) $($grammar)* }
    };
}
