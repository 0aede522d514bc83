//! Runs the core's checks and turns what they find into messages at the user's spans.

mod conflicts;
mod cures;
mod examples;
mod operators;
mod recursion;
mod rules;
mod source;
#[cfg(test)]
mod tests;
mod tokens;

pub use rules::grammar;
pub use tokens::{shadowed_in_context, tokens};
