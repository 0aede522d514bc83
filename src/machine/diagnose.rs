//! Finds the first token with which no valid input can go on, and the tokens that could come there.

use super::incomplete::ends_inside_a_lexeme;
use super::{Explorer, Leaves, Reporter, Tables, Thread, run, unlimited};
use crate::error::{Error, ErrorKind};
use crate::input::Input;
use crate::lex::{Kind, Source, kind};
use alloc::vec;
use alloc::vec::Vec;
use core::mem;

/// The exact error in an input on which the direct parser gave up at the offset `failed_at`.
#[cold]
pub fn syntax_error(
    tables: &'static Tables,
    entry: usize,
    input: Input,
    source: Source,
    failed_at: usize,
) -> Error {
    let mut explorer = Explorer::new(tables);
    let mut sight = failed_at;
    let (leaves, threads, leaf) = loop {
        let (leaves, is_all) = Leaves::around(tables, entry, input, source, sight);
        // An outside lexer's empty tokens can share their start, so stop before all of them.
        let near = failed_at.checked_sub(1).map_or(0, |offset| leaves.count_before(offset));
        let (threads, leaf) = read(&mut explorer, entry, &leaves, near, leaves.end());
        if is_all || leaf < leaves.end() {
            break (leaves, threads, leaf);
        }
        // A choice that looks far ahead may take any path on wrong input, and fail long before the error.
        sight = usize::MAX;
    };
    let mut reporter = Reporter::new(tables, input, source);
    let prospect = reporter.prospect(&mut explorer, &threads, leaves[leaf].mode());
    let error = reporter.error(leaves.lexeme(leaf), leaves.text_before(leaf), prospect);
    let (Source::Own(lexer), ErrorKind::UnexpectedToken | ErrorKind::InvalidToken) = (source, error.kind())
    else {
        return error;
    };
    let shown = error.span().start;
    error.with_incomplete(ends_inside_a_lexeme(
        &mut explorer,
        entry,
        input,
        lexer,
        &leaves,
        (leaf, &threads),
        shown,
    ))
}

/// Whether the input has no syntax error. It runs no action and builds no tree.
pub(crate) fn is_valid(tables: &Tables, entry: usize, input: Input, source: Source) -> bool {
    valid_leaves(tables, entry, input, source).is_some()
}

/// The input's leaves, if it has no syntax error.
pub(crate) fn valid_leaves(tables: &Tables, entry: usize, input: Input, source: Source) -> Option<Leaves> {
    let leaves = Leaves::of(tables, entry, input, unlimited(source));
    run(&mut Explorer::new(tables), entry, &leaves, usize::MAX, &mut ()).is_ok().then_some(leaves)
}

/// The threads that have read the first `count` leaves: none, if these hold an error.
pub(crate) fn threads_after(
    explorer: &mut Explorer,
    entry: usize,
    leaves: &Leaves,
    count: usize,
) -> Vec<Thread> {
    let (threads, leaf) = read(explorer, entry, leaves, count, count);
    if leaf < count { Vec::new() } else { threads }
}

/// Reads at full speed to some leaf before any error, by no token from `near` on. Returns the thread, and that leaf.
pub(crate) fn approach(
    explorer: &mut Explorer,
    entry: usize,
    leaves: &Leaves,
    near: usize,
) -> (Thread, usize) {
    // Threads must not be ruled out by tokens that are in doubt. Most choices are made within sight, and for
    // the others the run fails and is tried again up to their start.
    explorer.horizon = near;
    let mut leaf = leaves.out_of_sight(near);
    loop {
        match run(explorer, entry, leaves, leaf, &mut ()) {
            Ok(thread) => return (thread, leaf),
            Err(earlier) => leaf = earlier,
        }
    }
}

/// Reads the tokens before the leaf `stop`, or as many as can be read. Returns all threads that are then
/// alive, and the next token's leaf. It is quickest if there is no error before the leaf `near`.
fn read(
    explorer: &mut Explorer,
    entry: usize,
    leaves: &Leaves,
    near: usize,
    stop: usize,
) -> (Vec<Thread>, usize) {
    let (thread, mut leaf) = approach(explorer, entry, leaves, near);
    let (mut threads, mut next) = (vec![thread], Vec::new());
    loop {
        let token;
        (token, leaf) = leaves.token_from(leaf);
        next.clear();
        if leaf >= stop || !explorer.step(&threads, token, &mut next) {
            return (threads, leaf);
        }
        mem::swap(&mut threads, &mut next);
        leaf += 1;
    }
}

/// The tokens that some thread can read, the end among them.
pub(crate) fn next_tokens(explorer: &mut Explorer, threads: &[Thread]) -> Vec<Kind> {
    let tables = explorer.tables;
    tables.tokens().chain([kind::END]).filter(|&token| explorer.accepts(threads, token)).collect()
}
