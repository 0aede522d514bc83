//! What a generated lexer remembers between tokens.

use super::failures::Failures;
use super::stack::{Saved, Stack};

/// How many modes can wait before their stack needs the heap.
const INLINE_MODES: usize = 32;

/// The mode stack, and the failed attempts that keep longest match linear. It serves one input.
#[derive(Clone)]
pub struct LexState {
    /// The start mode is number 0.
    mode: u16,
    waiting: Stack<u16, INLINE_MODES>,
    max_depth: usize,
    pub(super) failures: Failures,
}

/// All that decides how a [`LexState`] lexes. The default is the state at the start of the input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Checkpoint {
    mode: u16,
    waiting: Saved,
}

impl LexState {
    /// `max_depth` limits the mode stack. Allocates nothing.
    #[inline]
    pub fn new(max_depth: usize) -> Self {
        Self { mode: 0, waiting: Stack::new(), max_depth, failures: Failures::new() }
    }

    #[inline(always)]
    pub fn mode(&self) -> usize {
        self.mode as usize
    }

    /// Whether a long attempt has run over this offset and failed. If so, only the table may scan.
    #[inline(always)]
    pub fn has_failed_past(&self, offset: usize) -> bool {
        offset < self.failures.frontier
    }

    /// Takes amortised constant time. The checkpoint means something only to this state.
    pub fn save(&mut self) -> Checkpoint {
        Checkpoint { mode: self.mode, waiting: self.waiting.save() }
    }

    /// Failed attempts stay known, since they fail in any state.
    pub fn restore(&mut self, checkpoint: &Checkpoint) {
        self.mode = checkpoint.mode;
        self.waiting.restore(checkpoint.waiting);
    }

    pub(super) fn is_full(&self) -> bool {
        self.waiting.len() >= self.max_depth
    }

    pub(super) fn push(&mut self, mode: u16) {
        self.waiting.push(self.mode);
        self.mode = mode;
    }

    pub(super) fn pop(&mut self) {
        self.mode = self.waiting.pop().unwrap_or(self.mode);
    }
}

impl Checkpoint {
    pub fn mode(&self) -> usize {
        self.mode as usize
    }
}
