//! Slow, plain answers to the questions that llk answers quickly, for tests to compare with.
//!
//! Nothing here shares code with the product. Only `bridge` names it, to hand it a grammar.
//! It is a crate of its own so that it is compiled once, and optimised.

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
