//! The tokens that a choice has looked at beyond the next one, kept so that none is scanned twice.

use super::{Ending, Parser};
use crate::error::Error;
use crate::input::Text;
use crate::lex::{Cursor, Kind, Lexeme, Lexer, TokenSource, kind};
use crate::machine::Diagnoser;

/// `N` is the most tokens that a choice looks past.
pub struct Ahead<const N: usize> {
    lexemes: [Lexeme; N],
    len: usize,
}

impl<const N: usize> Ahead<N> {
    pub const EMPTY: Self = Self { lexemes: [Lexeme { kind: kind::END, start: 0, end: 0 }; N], len: 0 };
}

impl<T: Text + ?Sized, End: Ending, const N: usize> Parser<'_, T, Ahead<N>, End> {
    /// The kind of the token that has `depth` tokens before it. Those have all been looked at.
    #[inline]
    pub fn peek(&mut self, depth: usize, next: impl FnOnce(&mut Cursor<'_, T>, usize)) -> Kind {
        let Self { cursor, tokens, .. } = self;
        debug_assert!(depth <= tokens.len + 1);
        if tokens.len < depth {
            let current = Lexeme { kind: cursor.kind, start: cursor.start, end: cursor.end };
            next(cursor, if depth == 1 { current.end } else { tokens.lexemes[depth - 2].end });
            tokens.lexemes[depth - 1] = Lexeme { kind: cursor.kind, start: cursor.start, end: cursor.end };
            tokens.len = depth;
            (cursor.kind, cursor.start, cursor.end) = (current.kind, current.start, current.end);
        }
        tokens.lexemes[depth - 1].kind
    }

    /// Consumes the next token if the one after it has been looked at.
    #[inline]
    pub fn shift(&mut self) -> bool {
        let Self { cursor, tokens, .. } = self;
        let Some(&next) = tokens.lexemes.first().filter(|_| tokens.len > 0) else { return false };
        self.last_end = cursor.end;
        (cursor.kind, cursor.start, cursor.end) = (next.kind, next.start, next.end);
        tokens.lexemes.copy_within(1.., 0);
        tokens.len -= 1;
        if let Some(prefix) = self.ending.as_prefix() {
            prefix.consumed += 1;
        }
        true
    }

    /// The start of the token that has `depth` tokens before it, which has been looked at.
    #[inline(always)]
    pub fn start_at(&self, depth: usize) -> usize {
        if depth == 0 { self.cursor.start } else { self.tokens.lexemes[depth - 1].start }
    }

    /// Whether `prefix_…` has stopped short: a choice that looked at wrong input has passed up the next token.
    #[inline(always)]
    pub fn is_short(&mut self) -> bool {
        N > 0 && self.tokens.len > 0 && self.goes_on(0)
    }

    pub fn into_error(self, diagnoser: &Diagnoser, entry: usize, lexer: Lexer) -> Error {
        let seen = self.cursor.start;
        self.explain(diagnoser, entry, seen, |_| TokenSource::Own(lexer))
    }
}
