//! Which contextual tokens compete after some threads: those that they can read, and those that an exclusion
//! tests for.
//!
//! In `!("async" "function") NAME NAME` no thread reads either keyword, and yet the lexer must find them, or the
//! exclusion would never hold. The first is tested for if a thread comes to the exclusion before it reads a token.
//! For each later one the threads carry a bit.

use super::{Explorer, Thread};
use crate::lex::Kind;

impl Explorer {
    pub fn competes(&mut self, threads: &[Thread], token: Kind) -> bool {
        let mut is_tested = false;
        self.accepts(threads, token) || {
            self.each_test(threads, token, |_| is_tested = true);
            is_tested
        }
    }

    /// The bits for [`Thread::tested`], once the threads have read the token.
    #[inline(never)]
    pub(super) fn tested_after(&mut self, threads: &[Thread], token: Kind) -> u32 {
        let mut tested = 0;
        self.each_test(threads, token, |next| tested |= next);
        tested
    }

    /// Calls `found` for each sequence that tests for the token here, with the bit of its next token or 0.
    fn each_test(&mut self, threads: &[Thread], token: Kind, mut found: impl FnMut(u32)) {
        let (tables, tested) = (self.tables, threads.first().map_or(0, |thread| thread.tested));
        debug_assert!(threads.iter().all(|thread| thread.tested == tested));
        for (number, (tokens, first_bit)) in (0..).zip(tables.sequences()) {
            let mut tokens = (first_bit..).zip(tokens).peekable();
            while let Some((bit, wanted)) = tokens.next() {
                let is_first = bit == first_bit;
                if wanted == token
                    && if is_first { self.meets(threads, number) } else { tested >> (bit - 1) & 1 == 1 }
                {
                    found(if tokens.peek().is_some() { 1 << bit } else { 0 });
                }
            }
        }
    }

    /// Whether a thread can come to an exclusion of the sequence without reading. Choices go by the next token,
    /// so each is tried.
    fn meets(&mut self, threads: &[Thread], sequence: u32) -> bool {
        let tables = self.tables;
        self.sought = Some(sequence);
        let meets = tables.tokens_and_end().any(|token| self.accepts(threads, token));
        self.sought = None;
        meets
    }
}
