//! Rust code for a finished plan.

pub mod lexer;
pub mod table;
