//! Finds the first token with which no valid input can go on, and the tokens that could come there.

use super::approach::read;
use super::incomplete::ends_inside_a_lexeme;
use super::{Explorer, Leaves, Reporter, Tables, run, unlimited};
use crate::error::{Error, ErrorKind};
use crate::input::Input;
use crate::lex::TokenSource;

/// The exact error in an input on which the direct parser gave up at the offset `failed_at`.
#[cold]
pub fn syntax_error(
    tables: &'static Tables,
    entry: usize,
    input: Input,
    source: TokenSource,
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
    let (TokenSource::Own(lexer), ErrorKind::UnexpectedToken | ErrorKind::InvalidToken) =
        (source, error.kind())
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
pub(crate) fn is_valid(tables: &Tables, entry: usize, input: Input, source: TokenSource) -> bool {
    valid_leaves(tables, entry, input, source).is_some()
}

/// The input's leaves, if it has no syntax error.
pub(crate) fn valid_leaves(
    tables: &Tables,
    entry: usize,
    input: Input,
    source: TokenSource,
) -> Option<Leaves> {
    let leaves = Leaves::of(tables, entry, input, unlimited(source));
    run(&mut Explorer::new(tables), entry, &leaves, usize::MAX, &mut ()).is_ok().then_some(leaves)
}
