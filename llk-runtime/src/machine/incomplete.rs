//! Tells an input that was cut off from one that is wrong.
//!
//! The error's kind cannot. Cut short, `true` is the name `tr`, `1.5` is `1` and `.`, and `/* x */` is `/`, `*`
//! and more. So each lexeme up to the error is asked what more input could make of it, and the input is
//! incomplete if that is a skip, or a token that the parser could have read there.

use super::{Explorer, Leaves, Tables, Thread, threads_after};
use crate::input::Input;
use crate::lex::{CanTake, Kind, LexTable, Lexer, kind};
use alloc::vec::Vec;
use core::mem;

/// [`LexTable::unfinished_by_scanner`], for a grammar with scanner functions.
pub(super) type FindUnfinished = fn(&LexTable, Input, (usize, usize), CanTake) -> Option<Kind>;

/// An input's first error.
pub(super) struct Failure<'a> {
    pub input: Input<'a>,
    pub entry: usize,
    pub leaves: &'a Leaves,
    /// The one that cannot be read, and the threads before it.
    pub leaf: usize,
    pub threads: &'a [Thread],
    /// The offset at which it is shown.
    pub shown: usize,
}

/// Whether the input ends inside a skip or a token that could stand where it does.
pub(super) fn ends_inside_a_lexeme(
    explorer: &mut Explorer,
    lexer: Lexer,
    scanners: Option<FindUnfinished>,
    Failure { input, entry, leaves, leaf: error, threads: at_error, shown }: Failure,
) -> bool {
    let (tables, table) = (explorer.tables, lexer.table);
    // A token of indentation is empty, and comes of the text that is shown. Only as a skip would that not cause it.
    let is_indentation = leaves.span(error).is_empty();
    let first = leaves.count_before(leaves.open_from().saturating_sub(1)).min(error);
    let has_text = |&leaf: &usize| !leaves.span(leaf).is_empty() && leaves[leaf].kind() != kind::END;
    let earlier: Vec<usize> = (first..error).filter(has_text).collect();
    let start = |leaf: usize| (leaves.start_of(leaf), usize::from(leaves[leaf].mode()));
    let last = if is_indentation { (shown, start(error).1) } else { start(error) };
    let starts: Vec<_> = earlier.iter().map(|&leaf| start(leaf)).chain([last]).collect();
    let attempts = table.open_attempts(&input, &starts);

    let mut known = Vec::new();
    let mut may_go_on = |explorer: &mut Explorer, threads: &[Thread], attempt| {
        let index = known.iter().position(|(other, _)| *other == attempt).unwrap_or_else(|| {
            known.push((attempt, table.futures(attempt)));
            known.len() - 1
        });
        let winners = table.winners(&known[index].1, &mut |token| explorer.competes(threads, token));
        winners.into_iter().any(|winner| is_skip(&tables, lexer, winner) || explorer.accepts(threads, winner))
    };
    let threads = if is_indentation { &[] } else { at_error };
    if attempts[earlier.len()].is_some_and(|attempt| may_go_on(explorer, threads, attempt))
        || scanners
            .and_then(|find| find(table, input, last, &mut |token| explorer.competes(threads, token)))
            .is_some_and(|token| tables.is_skip(token) || explorer.accepts(threads, token))
    {
        return true;
    }

    let mut open =
        earlier.iter().zip(attempts).filter_map(|(&leaf, attempt)| Some((leaf, attempt?))).peekable();
    let Some(&(mut read, _)) = open.peek() else { return false };
    let mut threads = threads_after(explorer, entry, leaves, read);
    open.any(|(leaf, attempt)| {
        let between = &leaves[mem::replace(&mut read, leaf)..leaf];
        explorer.read_all(&mut threads, between.iter().filter_map(|leaf| leaf.token()));
        may_go_on(explorer, &threads, attempt)
    })
}

/// The line break of layout does not count: one that has begun is whole, and may be a `NEWLINE`.
fn is_skip(tables: &Tables, lexer: Lexer, token: Kind) -> bool {
    tables.is_skip(token) && lexer.layout.is_none_or(|layout| layout.blank != token)
}
