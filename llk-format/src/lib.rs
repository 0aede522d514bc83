//! The formats of the tables that llk's macro writes and its runtime reads. Depend on `llk-parser` instead.
//!
//! Tables exist only inside a compiled program, so a format may change in any release.
#![no_std]

pub mod lexer;
pub mod machine;
pub mod replay;
pub mod scan;

/// The most lookahead that a grammar may ask for. Only a choice that scans looks further.
pub const MAX_K: usize = 16;
