//! The `explain` example, the textbook API behind it, and a grammar's rustdoc page.

mod command_line;
mod generated;
mod random;
mod recorded;
mod same_analysis;
#[path = "../support/mod.rs"]
mod support;

use support::run::{self, Outcome};

const GRAMMARS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/llk-core/tests/textbook/grammars");

/// Runs `explain` with the grammar on standard input.
fn explain(grammar: impl AsRef<[u8]>, flags: &[&str]) -> Outcome {
    run::run("explain", &[&["-"], flags].concat(), grammar)
}

fn json(grammar: impl AsRef<[u8]>, flags: &[&str]) -> serde_json::Value {
    let outcome = explain(grammar, &[&["--json"], flags].concat());
    assert_eq!(outcome.code, Some(0), "{}", outcome.err);
    serde_json::from_str(&outcome.out).unwrap()
}
