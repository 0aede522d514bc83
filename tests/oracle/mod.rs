//! Slow, plain answers to the questions that llk answers quickly, for tests to compare with.
//!
//! Nothing here shares code with the product. Only `bridge` names it, to hand it a grammar.
//! Include the module with `#[path = "…/tests/oracle/mod.rs"] mod oracle;`.

// Each test crate uses its own part.
#![allow(dead_code)]

pub mod bridge;
pub mod derivations;
pub mod earley;
pub mod ebnf;
pub mod grammar;
pub mod ll;
pub mod lr;
pub mod prefer;
pub mod random;
pub mod shrink;
pub mod written_out;
pub mod yacc;
