//! The reduces that wait while recursion in last position runs as a loop.

use alloc::vec::Vec;

/// A stack whose top lies inline, so that a lone `else` allocates nothing.
pub struct Pending<Frame> {
    top: Option<Frame>,
    below: Vec<Frame>,
}

impl<Frame> Pending<Frame> {
    pub const EMPTY: Self = Self { top: None, below: Vec::new() };

    #[inline]
    pub fn push(&mut self, frame: Frame) {
        if let Some(top) = self.top.replace(frame) {
            self.below.push(top);
        }
    }

    #[inline]
    pub fn pop(&mut self) -> Option<Frame> {
        self.top.take().or_else(|| self.below.pop())
    }
}
