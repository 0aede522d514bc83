//! Where a direct-coded parser stands in its input.

use super::{Kind, LexState, kind};
use crate::input::{Input, Text};
use alloc::boxed::Box;

/// The next token, which the generated `__llk_next` finds.
pub struct Cursor<'input, T: ?Sized> {
    pub(crate) text: &'input T,
    pub kind: Kind,
    pub start: usize,
    /// Set only for the tokens that are scanned as soon as they are found.
    pub end: usize,
    pub state: LexState,
    /// The rest is for contextual tokens. This tells what the parser can take next, as far as its place
    /// in the code does.
    pub context: u16,
    /// The entry point's number.
    pub entry: u16,
    /// Tells exactly. It is made when it is first needed.
    pub(crate) referee: Option<Box<AskParser>>,
}

/// Whether the parser can take a token at an offset of the input.
type AskParser = dyn FnMut(Input, usize, Kind) -> bool;

impl<'input, T: Text + ?Sized> Cursor<'input, T> {
    /// A cursor that has found no token yet. `max_depth` limits the mode stack.
    #[inline]
    pub fn new(text: &'input T, max_depth: usize) -> Self {
        Self {
            text,
            kind: kind::END,
            start: 0,
            end: 0,
            state: LexState::new(max_depth),
            context: 0,
            entry: 0,
            referee: None,
        }
    }

    #[inline(always)]
    pub fn input(&self) -> Input<'input> {
        self.text.as_input()
    }

    #[inline(always)]
    pub fn bytes(&self) -> &'input [u8] {
        self.text.as_ref()
    }
}
