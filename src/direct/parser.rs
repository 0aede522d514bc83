//! The state that all of a parser's functions share.

use super::limits::{Limits, stack_address};
use crate::error::{Error, action_failed, too_deep};
use crate::lex::{Cursor, Source};
use crate::machine::{Tables, syntax_error};
use alloc::boxed::Box;
use core::ops::Range;

/// In bytes.
const LARGE_VALUE: usize = 512;

/// `Tokens` is [`Ahead`](super::Ahead) or [`Outside`](super::Outside).
pub struct Parser<'input, Tokens> {
    pub cursor: Cursor<'input>,
    pub tokens: Tokens,
    /// The end of the last token consumed.
    pub last_end: usize,
    levels_left: usize,
    /// The addresses that the stack may reach, whichever way it grows.
    stack_low: usize,
    stack_width: usize,
    /// `None` after a failure means a syntax error.
    failure: Option<Error>,
}

impl<'input, Tokens> Parser<'input, Tokens> {
    #[inline]
    pub fn new(input: &'input str, start: usize, limits: Limits, tokens: Tokens) -> Self {
        let Limits { depth: max_depth, stack: room } = limits;
        let here = stack_address();
        let stack_low = here.saturating_sub(room);
        Self {
            cursor: Cursor::new(input, max_depth),
            tokens,
            last_end: start,
            levels_left: max_depth,
            stack_low,
            stack_width: here.saturating_add(room) - stack_low,
            failure: None,
        }
    }

    /// The text of what has been read since a token began at `start`.
    #[inline(always)]
    pub fn text(&self, start: usize) -> &'input str {
        self.text_between(start, self.last_end)
    }

    /// The text of the [`span`].
    #[inline(always)]
    pub fn text_between(&self, start: usize, end: usize) -> &'input str {
        self.cursor.input.get(start..end).unwrap_or_default()
    }

    /// The text of the next token, which ends at `end`.
    #[inline(always)]
    pub fn text_until(&self, end: usize) -> &'input str {
        match self.cursor.input.get(self.cursor.start..end) {
            Some(text) => text,
            None => no_text(),
        }
    }

    /// Goes one level deeper, if the limits allow it.
    #[inline]
    pub fn enter(&mut self) -> bool {
        if self.levels_left == 0 || self.is_stack_spent() {
            self.refuse_depth();
            return false;
        }
        self.levels_left -= 1;
        true
    }

    /// Whether the limit allows a value that is so many levels deep.
    #[inline]
    pub fn has_levels(&mut self, levels: usize) -> bool {
        if levels > self.levels_left {
            self.refuse_depth();
        }
        levels <= self.levels_left
    }

    /// Whether a function that builds a `Value` may run. Between two levels lie several functions,
    /// which with large values could take all the stack that is left.
    #[inline(always)]
    pub fn has_room_for<Value>(&mut self) -> bool {
        size_of::<Value>() <= LARGE_VALUE || self.has_room()
    }

    fn has_room(&mut self) -> bool {
        let has_room = !self.is_stack_spent();
        if !has_room {
            self.refuse_depth();
        }
        has_room
    }

    #[inline(always)]
    fn is_stack_spent(&self) -> bool {
        stack_address().wrapping_sub(self.stack_low) > self.stack_width
    }

    #[inline(always)]
    pub fn leave(&mut self) {
        self.levels_left += 1;
    }

    /// The action of the alternative with this span has failed.
    #[cold]
    pub fn refuse(&mut self, span: Range<usize>, error: Box<dyn core::error::Error + Send + Sync>) {
        self.failure = Some(action_failed(self.cursor.input, span, error));
    }

    #[cold]
    fn refuse_depth(&mut self) {
        let (input, start) = (self.cursor.input, self.cursor.start);
        // The next token may not have been scanned, so its first character stands for it.
        let length = input.get(start..).and_then(|rest| rest.chars().next()).map_or(0, char::len_utf8);
        self.failure = Some(too_deep(input, start..start + length));
    }

    /// Why the parse failed.
    #[cold]
    pub(super) fn explain(
        mut self,
        tables: &'static Tables,
        entry: usize,
        source: impl FnOnce(&mut Tokens) -> Source<'_>,
    ) -> Error {
        let Cursor { input, start, .. } = self.cursor;
        self.failure.unwrap_or_else(|| syntax_error(tables, entry, input, source(&mut self.tokens), start))
    }
}

/// The span of an alternative, from the start of the token after it began to the end of the token
/// before it ended. Without a token of its own, it is empty and lies at that end.
#[inline]
pub fn span(start: usize, end: usize) -> Range<usize> {
    start.min(end)..end
}

/// A lexer's tokens lie between characters. Saying so saves a conditional move.
#[cold]
fn no_text() -> &'static str {
    ""
}
