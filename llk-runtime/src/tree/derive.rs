//! The tokens and reduces of an input as repaired, from which `recover_…` runs the actions.

use super::Syntax;
use crate::Error;
use crate::input::Input;
use crate::lex::{Kind, Lexeme, TokenSource, kind};
use crate::machine::{Alternative, Explorer, Leaves, Observer, Role, Tables, run, valid_leaves};
use alloc::vec::Vec;
use core::ops::Range;

pub(crate) enum Event {
    /// For an outside lexer, `lexeme` is its index in the recording.
    Token { kind: Kind, span: Range<usize>, lexeme: usize },
    /// Its span is empty, or the text that it replaces.
    Assumed { kind: Kind, span: Range<usize> },
    /// The `symbols` values below the top `under` become one, by an alternative of a rule or piece.
    Reduce { alt: usize, symbols: usize, under: usize },
}

/// Repairs the input, tells each event in order, and returns the tree's errors. The events stop early
/// where repair left a rule out because its shortest input is too long to spell.
pub(crate) fn derive(
    tables: &'static Tables,
    entry: usize,
    input: Input,
    source: TokenSource,
    hear: impl FnMut(Event),
) -> Vec<Error> {
    let (leaves, errors) = repaired(tables, entry, input, source);
    let lexemes = if let TokenSource::Recorded(recording) = source { &recording.lexemes[..] } else { &[] };
    let mut teller = Teller { leaves: &leaves, lexemes, lexeme: 0, hear: Some(hear) };
    let outcome = run(&mut Explorer::new(tables), entry, &leaves, usize::MAX, &mut teller);
    debug_assert!(outcome.is_ok(), "repair leaves no error");
    errors
}

/// A valid input needs no tree.
fn repaired(
    tables: &'static Tables,
    entry: usize,
    input: Input,
    source: TokenSource,
) -> (Leaves, Vec<Error>) {
    valid_leaves(tables, entry, input, source).map(|leaves| (leaves, Vec::new())).unwrap_or_else(|| {
        let Syntax { leaves, errors, .. } = Syntax::parse(tables, entry, input, source);
        (leaves, errors)
    })
}

struct Teller<'a, Hear> {
    leaves: &'a Leaves,
    lexemes: &'a [Lexeme],
    /// The first of them that has not been read or skipped.
    lexeme: usize,
    hear: Option<Hear>,
}

impl<Hear: FnMut(Event)> Teller<'_, Hear> {
    #[inline(always)]
    fn tell(&mut self, event: Event) {
        if let Some(hear) = &mut self.hear {
            hear(event);
        }
    }
}

impl<Hear: FnMut(Event)> Observer for Teller<'_, Hear> {
    const REDUCES: bool = true;

    fn token(&mut self, leaf: usize) {
        let (kind, span) = (self.leaves[leaf].kind(), self.leaves.span(leaf));
        if self.leaves[leaf].role() == Role::Token {
            let read = Lexeme { kind, start: span.start, end: span.end };
            let skipped = self.lexemes.iter().skip(self.lexeme).take_while(|&&lexeme| lexeme != read).count();
            self.lexeme += skipped + 1;
            self.tell(Event::Token { kind, span, lexeme: self.lexeme - 1 });
        } else if kind == kind::END {
            self.hear = None;
        } else {
            self.tell(Event::Assumed { kind, span });
        }
    }

    fn node(&mut self, alternative: Alternative, symbols: usize, under: usize, next: usize) {
        self.merge(alternative, symbols, under, next);
    }

    fn merge(&mut self, alternative: Alternative, symbols: usize, under: usize, _next: usize) {
        self.tell(Event::Reduce { alt: alternative.0.into(), symbols, under });
    }
}
