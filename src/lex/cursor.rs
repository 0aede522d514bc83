//! Where a direct-coded parser stands in its input.

use super::{Kind, LexState, kind};

/// The next token, which the generated `__llk_next` finds.
pub struct Cursor<'input> {
    pub input: &'input str,
    pub kind: Kind,
    pub start: usize,
    /// Set only for the tokens that are scanned as soon as they are found.
    pub end: usize,
    pub state: LexState,
}

impl<'input> Cursor<'input> {
    /// A cursor that has found no token yet. `max_depth` limits the mode stack.
    #[inline]
    pub fn new(input: &'input str, max_depth: usize) -> Self {
        Self { input, kind: kind::END, start: 0, end: 0, state: LexState::new(max_depth) }
    }
}
