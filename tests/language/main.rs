//! What the reference promises, sentence by sentence, through the real macro.

mod actions;
#[path = "../support/allocations.rs"]
mod allocations;
mod bytes;
mod cases;
mod choices;
mod costs;
mod elements;
mod exclusions;
mod incomplete;
mod limits;
mod manuals;
mod modes;
mod operators;
mod outside_lexer;
mod prefixes;
mod put_off;
mod recover;
mod scans;
mod templates;

use std::fmt::Debug;
use std::ops::Range;

use llk::ErrorKind;

/// The kind, place and expected tokens of the error that `result` must hold.
#[track_caller]
fn failure(result: Result<impl Debug, llk::Error>) -> (ErrorKind, Range<usize>, String) {
    let error = result.unwrap_err();
    (error.kind(), error.span(), error.expected().join(" "))
}

fn unexpected(span: Range<usize>, expected: &str) -> (ErrorKind, Range<usize>, String) {
    (ErrorKind::UnexpectedToken, span, expected.to_owned())
}

fn ends_early(at: usize, expected: &str) -> (ErrorKind, Range<usize>, String) {
    (ErrorKind::UnexpectedEnd, at..at, expected.to_owned())
}

/// Runs `test` on a thread with the 2 MiB of stack that no parse may overflow.
fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

fn nested(open: &str, middle: &str, close: &str, depth: usize) -> String {
    open.repeat(depth) + middle + &close.repeat(depth)
}
