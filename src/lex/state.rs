//! What a generated lexer remembers between tokens.

use super::failures::Failures;
use alloc::vec::Vec;

/// How many modes can wait before the stack needs the heap.
const SHALLOW: usize = 32;

/// The mode stack, and the failed attempts that keep longest match linear.
#[derive(Clone)]
pub struct LexState {
    /// The start mode is number 0.
    mode: u16,
    depth: usize,
    max_depth: usize,
    shallow: [u16; SHALLOW],
    deep: Vec<u16>,
    pub(super) failures: Failures,
}

impl LexState {
    /// `max_depth` limits the mode stack. Allocates nothing.
    #[inline]
    pub fn new(max_depth: usize) -> Self {
        Self {
            mode: 0,
            depth: 0,
            max_depth,
            shallow: [0; SHALLOW],
            deep: Vec::new(),
            failures: Failures::new(),
        }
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

    pub(super) fn is_full(&self) -> bool {
        self.depth >= self.max_depth
    }

    pub(super) fn push(&mut self, mode: u16) {
        match self.shallow.get_mut(self.depth) {
            Some(slot) => *slot = self.mode,
            None => self.deep.push(self.mode),
        }
        (self.mode, self.depth) = (mode, self.depth + 1);
    }

    pub(super) fn pop(&mut self) {
        if self.depth > 0 {
            self.depth -= 1;
            self.mode = self.deep.pop().unwrap_or_else(|| self.shallow[self.depth]);
        }
    }
}
