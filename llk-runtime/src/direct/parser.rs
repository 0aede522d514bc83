//! The state that all of a parser's functions share.

use super::Ending;
use super::limits::{Limits, stack_address};
use crate::error::{Error, action_failed, too_deep};
use crate::input::Text;
use crate::lex::{Cursor, TokenSource, kind};
use crate::machine::Diagnoser;
use alloc::boxed::Box;
use core::ops::Range;

/// In bytes.
const LARGE_VALUE: usize = 512;

/// `Tokens` is [`Ahead`](super::Ahead) or [`Outside`](super::Outside).
pub struct Parser<'input, T: ?Sized, Tokens, End> {
    pub cursor: Cursor<'input, T>,
    pub tokens: Tokens,
    pub(super) ending: End,
    /// The end of the last token consumed.
    pub last_end: usize,
    levels_left: usize,
    /// The addresses that the stack may reach, whichever way it grows.
    stack_low: usize,
    stack_width: usize,
    /// A failure that is neither of these is a syntax error.
    is_too_deep: bool,
    refusal: Option<Error>,
}

impl<'input, T: Text + ?Sized, Tokens, End: Ending> Parser<'input, T, Tokens, End> {
    #[inline]
    pub fn new(input: &'input T, start: usize, limits: Limits, tokens: Tokens, ending: End) -> Self {
        let Limits { depth: max_depth, stack: room } = limits;
        let here = stack_address();
        let stack_low = here.saturating_sub(room);
        Self {
            cursor: Cursor::new(input, max_depth),
            tokens,
            ending,
            last_end: start,
            levels_left: max_depth,
            stack_low,
            stack_width: here.saturating_add(room) - stack_low,
            is_too_deep: false,
            refusal: None,
        }
    }

    /// The text of what has been read since a token began at `start`.
    #[inline(always)]
    pub fn text(&self, start: usize) -> &'input T {
        self.text_between(start, self.last_end)
    }

    /// The text of the [`span`].
    #[inline(always)]
    pub fn text_between(&self, start: usize, end: usize) -> &'input T {
        self.cursor.text.between(start, end)
    }

    /// The text of the next token, which ends at `end`.
    #[inline(always)]
    pub fn text_until(&self, end: usize) -> &'input T {
        self.cursor.text.token(self.cursor.start, end)
    }

    #[inline(always)]
    pub fn is_prefix(&self) -> bool {
        End::IS_PREFIX
    }

    /// After a token, `prefix_…` leaves the next one unread until it is needed, since it may lie past the end.
    #[inline(always)]
    pub fn leaves_unread(&mut self) -> bool {
        if End::IS_PREFIX
            && let Some(prefix) = self.ending.as_prefix()
        {
            prefix.consumed += 1;
            self.cursor.kind = kind::UNREAD;
        }
        End::IS_PREFIX
    }

    #[inline(always)]
    pub fn is_unread(&self) -> bool {
        End::IS_PREFIX && self.cursor.kind == kind::UNREAD
    }

    /// Notes the cursor's context as that of the unread token.
    #[inline(always)]
    pub fn keep_context(&mut self) {
        if let Some(prefix) = self.ending.as_prefix() {
            prefix.context = self.cursor.context;
        }
    }

    /// Between the cursor's context and that of the unread token.
    #[inline(always)]
    pub fn swap_contexts(&mut self) {
        if let Some(prefix) = self.ending.as_prefix() {
            core::mem::swap(&mut prefix.context, &mut self.cursor.context);
        }
    }

    /// For a next token that goes on no valid input: whether the parser may take it for the end, and now does.
    #[inline(always)]
    pub fn ends_here(&mut self) -> bool {
        if End::IS_PREFIX {
            self.cursor.kind = kind::END;
        }
        End::IS_PREFIX
    }

    /// In `prefix_…` with the grammar's own lexer, whether some valid input goes on with the token that has
    /// `depth` tokens before it.
    pub fn goes_on(&mut self, depth: usize) -> bool {
        let input = self.cursor.input();
        self.ending.as_prefix().is_none_or(|prefix| prefix.goes_on(input, None, depth))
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
        self.refusal = Some(action_failed(self.cursor.input(), span, error));
    }

    #[cold]
    fn refuse_depth(&mut self) {
        self.is_too_deep = true;
    }

    /// Why the parse failed. It has looked as far as the offset `seen`.
    #[cold]
    pub(super) fn explain(
        mut self,
        diagnoser: &Diagnoser,
        entry: usize,
        seen: usize,
        source: impl FnOnce(&mut Tokens) -> TokenSource<'_>,
    ) -> Error {
        let input = self.cursor.input();
        if self.is_too_deep {
            // The next token may not have been scanned, so its first character stands for it.
            return too_deep(input, input.unit_at(self.cursor.start));
        }
        self.refusal.unwrap_or_else(|| diagnoser.syntax_error(entry, input, source(&mut self.tokens), seen))
    }
}

/// The span of an alternative, from the start of the token after it began to the end of the token
/// before it ended. Without a token of its own, it is empty and lies at that end.
#[inline]
pub fn span(start: usize, end: usize) -> Range<usize> {
    start.min(end)..end
}
