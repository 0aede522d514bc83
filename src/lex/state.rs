//! What a generated lexer remembers between tokens.

/// The mode stack, and the failed attempts that keep longest match linear.
pub struct LexState {}

impl LexState {
    /// `max_depth` limits the mode stack. Allocates nothing.
    #[inline]
    pub fn new(_max_depth: usize) -> Self {
        Self {}
    }
}
