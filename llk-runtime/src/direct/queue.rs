//! The tokens that have been looked at, in a grammar whose choices may look any distance ahead.

use super::scan::{Memory, Scans};
use super::{Ending, Parser};
use crate::error::Error;
use crate::input::Text;
use crate::lex::{Cursor, Kind, Lexeme, Lexer, TokenSource, kind};
use crate::machine::Diagnoser;
use alloc::vec::Vec;

/// Like [`Ahead`](super::Ahead), without a limit. It starts afresh whenever the parser has caught up.
pub struct Queue {
    /// Empty, or else the cursor's token is the one at `current`.
    lexemes: Vec<Lexeme>,
    current: usize,
    memory: Memory,
}

impl Queue {
    pub const EMPTY: Self = Self { lexemes: Vec::new(), current: 0, memory: Memory::EMPTY };
}

impl<T: Text + ?Sized, End: Ending> Parser<'_, T, Queue, End> {
    /// The kind of the token that has `depth` tokens before it. Those have all been looked at.
    #[inline]
    pub fn peek(&mut self, depth: usize, next: impl Fn(&mut Cursor<'_, T>, usize)) -> Kind {
        self.look(|cursor, queue, _| kind_at(&mut queue.lexemes, queue.current + depth, cursor, &next))
    }

    /// The path that a scan from `state` chooses.
    #[inline(always)]
    pub fn scan(&mut self, scans: &Scans, state: u32, next: impl Fn(&mut Cursor<'_, T>, usize)) -> u32 {
        self.look(|cursor, Queue { lexemes, current, memory }, ending| {
            scans.run(state, *current, memory, |place| {
                let found = kind_at(lexemes, place, cursor, &next);
                let prefix = ending.as_prefix().filter(|_| scans.meet_the_end);
                let goes_on =
                    prefix.is_none_or(|prefix| prefix.goes_on(cursor.input(), None, place - *current));
                if goes_on { found } else { kind::END }
            })
        })
    }

    /// Consumes the next token if the one after it has been looked at.
    #[inline(always)]
    pub fn shift(&mut self) -> bool {
        let Self { cursor, tokens, .. } = self;
        if tokens.lexemes.is_empty() {
            return false;
        }
        tokens.current += 1;
        let Some(&next) = tokens.lexemes.get(tokens.current) else {
            tokens.lexemes.clear();
            tokens.memory.clear();
            tokens.current = 0;
            return false;
        };
        self.last_end = cursor.end;
        (cursor.kind, cursor.start, cursor.end) = (next.kind, next.start, next.end);
        if let Some(prefix) = self.ending.as_prefix() {
            prefix.consumed += 1;
        }
        true
    }

    /// As for [`Ahead`](super::Ahead).
    pub fn is_short(&mut self) -> bool {
        self.tokens.lexemes.len() > self.tokens.current + 1 && self.goes_on(0)
    }

    pub fn into_error(self, diagnoser: &Diagnoser, entry: usize, lexer: Lexer) -> Error {
        // On wrong input a scan may choose a path that fails early, while another goes on as far as it looked.
        let seen = self.tokens.lexemes.last().map_or(self.cursor.start, |farthest| farthest.start);
        self.explain(diagnoser, entry, seen, |_| TokenSource::Own(lexer))
    }

    /// Lends the cursor to the lexer, and then puts it back.
    #[inline(always)]
    fn look<R>(&mut self, look: impl FnOnce(&mut Cursor<'_, T>, &mut Queue, &mut End) -> R) -> R {
        let Self { cursor, tokens, ending, .. } = self;
        let current = Lexeme { kind: cursor.kind, start: cursor.start, end: cursor.end };
        if tokens.lexemes.is_empty() {
            tokens.lexemes.push(current);
        }
        let found = look(cursor, tokens, ending);
        (cursor.kind, cursor.start, cursor.end) = (current.kind, current.start, current.end);
        found
    }
}

/// `place` is at most one past the last of `lexemes`.
#[inline(always)]
fn kind_at<T: ?Sized>(
    lexemes: &mut Vec<Lexeme>,
    place: usize,
    cursor: &mut Cursor<'_, T>,
    next: &impl Fn(&mut Cursor<'_, T>, usize),
) -> Kind {
    if let Some(known) = lexemes.get(place) {
        return known.kind;
    }
    debug_assert_eq!(place, lexemes.len());
    next(cursor, lexemes[place - 1].end);
    lexemes.push(Lexeme { kind: cursor.kind, start: cursor.start, end: cursor.end });
    cursor.kind
}
