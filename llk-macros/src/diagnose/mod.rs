//! Turns what a stage has found wrong into messages, in the user's spelling and at the user's spans.

mod conflicts;
mod cures;
mod examples;
mod lints;
mod operators;
mod recursion;
mod rules;
mod speller;
#[cfg(test)]
mod tests;
mod tokens;

pub use lints::lint;
pub use rules::rules;
pub use tokens::patterns;
