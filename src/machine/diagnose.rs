//! Finds the first token with which no valid input can go on, and the tokens that could come there.

use super::openings::named_rules;
use super::{Explorer, Leaves, Tables, Thread, run, unlimited};
use crate::error::{Error, Expected, Found, Locator, Position};
use crate::lex::{Kind, Lexeme, Source, kind};
use alloc::vec;
use alloc::vec::Vec;
use core::mem;

/// The exact error in an input on which the direct parser gave up at the offset `failed_at`.
#[cold]
pub fn syntax_error(
    tables: &'static Tables,
    entry: usize,
    input: &str,
    source: Source,
    failed_at: usize,
) -> Error {
    let leaves = Leaves::around(tables, entry, input, source, failed_at);
    let mut explorer = Explorer::new(tables);
    // An outside lexer's empty tokens can share their start, so stop before all of them.
    let near = failed_at.checked_sub(1).map_or(0, |offset| leaves.count_before(offset));
    let (threads, leaf) = read(&mut explorer, entry, &leaves, near, leaves.end());
    let mut reporter = Reporter::new(tables, input, source);
    let expected = reporter.expected(&mut explorer, &threads);
    reporter.error(leaves.lexeme(leaf), leaves.text_before(leaf), expected)
}

/// Whether the input has no syntax error. It runs no action and builds no tree.
pub(crate) fn is_valid(tables: &Tables, entry: usize, input: &str, source: Source) -> bool {
    valid_leaves(tables, entry, input, source).is_some()
}

/// The input's leaves, if it has no syntax error.
pub(crate) fn valid_leaves(tables: &Tables, entry: usize, input: &str, source: Source) -> Option<Leaves> {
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

/// Reads at full speed to some leaf before `near` and before any error. Returns the thread, and that leaf.
pub(crate) fn approach(
    explorer: &mut Explorer,
    entry: usize,
    leaves: &Leaves,
    near: usize,
) -> (Thread, usize) {
    // The fast loop decides by tokens that lie ahead, so it must stay clear of those that are in doubt.
    let mut leaf = leaves.out_of_sight(near);
    loop {
        explorer.horizon = 0;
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

/// The tokens' names and the `others`: sorted and each once, with the end last.
pub(crate) fn names(tables: &Tables, tokens: &[Kind], others: &[&'static str]) -> Vec<&'static str> {
    let mut names = Vec::new();
    let shown = tokens.iter().filter(|&&token| token != kind::END).map(|&token| tables.shown(token));
    for name in shown.chain(others.iter().copied()) {
        if let Err(place) = names.binary_search(&name) {
            names.insert(place, name);
        }
    }
    names.extend(tokens.contains(&kind::END).then(|| tables.shown(kind::END)));
    names
}

/// Makes the errors of one input, in order.
pub(crate) struct Reporter<'a> {
    tables: &'a Tables,
    input: &'a str,
    source: Source<'a>,
    locator: Locator<'a>,
}

impl<'a> Reporter<'a> {
    pub fn new(tables: &'a Tables, input: &'a str, source: Source<'a>) -> Self {
        Self { tables, input, source, locator: Locator::new(input) }
    }

    /// The offset must not lie before an earlier error.
    pub fn locate(&mut self, offset: usize) -> Position {
        self.locator.locate(offset)
    }

    pub fn expected(&self, explorer: &mut Explorer, threads: &[Thread]) -> Expected {
        let mut next = next_tokens(explorer, threads);
        let tokens = names(self.tables, &next, &[]);
        let rules = named_rules(explorer, threads, &mut next);
        Expected { tokens, said: names(self.tables, &next, &rules) }
    }

    /// The error of a token that cannot be read. `last` is the token before it.
    pub fn error(&mut self, token: Lexeme, last: Lexeme, expected: Expected) -> Error {
        let span = token.start..token.end;
        let text = &self.input[span.clone()];
        let mut source = None;
        let found = match (token.kind, self.source) {
            (kind::END, _) => Found::End,
            (token, _) if self.tables.knows(token) && text.is_empty() => {
                Found::EmptyToken(self.tables.shown(token))
            }
            (token, _) if self.tables.knows(token) => Found::Token(text),
            (kind::UNFINISHED, _) => Found::Unfinished(text),
            (kind::BAD_LENGTH, _) => Found::BadLength(text),
            (kind::TOO_DEEP, _) => Found::TooDeep,
            (_, Source::Own(_)) => Found::Character(text),
            (_, Source::Recorded(recording)) => {
                let place =
                    |&(index, _): &(usize, _)| (recording.lexemes[index].start, recording.lexemes[index].end);
                let fault = recording.faults.partition_point(|fault| place(fault) < (span.start, span.end));
                source = recording.take_source(fault);
                Found::Fault { text, cause: recording.faults.get(fault).map_or("", |(_, cause)| cause) }
            }
        };
        let error = Error::syntax(self.locator.locate(span.start), span, found, expected);
        error.with_source(source).with_last_token(last.start..last.end)
    }
}
