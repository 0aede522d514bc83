//! The input as a row of leaves: its tokens and all that lies between them.

use super::{Leaf, Role};
use crate::lex::{Kind, Lexeme, kind};
use alloc::vec::Vec;
use core::ops::{Deref, Range};
use llk_format::MAX_K;

/// Leaves in order, and after them the token [`kind::END`].
pub(crate) struct Leaves {
    pub(super) all: Vec<Leaf>,
    pub(super) open_from: usize,
}

impl Leaves {
    /// Adds the end to `leaves`.
    pub fn ended(mut leaves: Vec<Leaf>) -> Self {
        leaves.push(Leaf::new(Role::Token, kind::END, leaves.last().map_or(0, |leaf| leaf.end())));
        Self { all: leaves, open_from: usize::MAX }
    }

    /// More input can change no leaf that ends before this offset.
    pub fn open_from(&self) -> usize {
        self.open_from
    }

    pub fn shrink_to_fit(&mut self) {
        self.all.shrink_to_fit();
    }

    /// The index of the end.
    pub fn end(&self) -> usize {
        debug_assert!(self.all.last().is_some_and(|last| last.token() == Some(kind::END)));
        self.all.len() - 1
    }

    pub fn start_of(&self, index: usize) -> usize {
        index.checked_sub(1).map_or(0, |before| self.all[before].end())
    }

    pub fn span(&self, index: usize) -> Range<usize> {
        self.start_of(index)..self.all[index].end()
    }

    /// The number of leaves that end at or before `offset`, without the end.
    pub fn count_before(&self, offset: usize) -> usize {
        self.all[..self.end()].partition_point(|leaf| leaf.end() <= offset)
    }

    /// The leaf just after a token, with over `count` tokens between it and `index`; or the first.
    pub fn tokens_back(&self, index: usize, count: usize) -> usize {
        let mut tokens = (0..index).rev().filter(|&index| self.all[index].token().is_some());
        tokens.nth(count).map_or(0, |token| self.token_before(token).map_or(0, |before| before + 1))
    }

    /// A leaf so far before `index` that a choice made before it depends on that one only if it scans.
    pub(super) fn out_of_sight(&self, index: usize) -> usize {
        self.tokens_back(index, MAX_K)
    }

    pub fn lexeme(&self, index: usize) -> Lexeme {
        Lexeme { kind: self.all[index].kind(), start: self.start_of(index), end: self.all[index].end() }
    }

    /// The last token before `index` that has text; or else an empty end.
    pub fn text_before(&self, index: usize) -> Lexeme {
        let tokens = (0..index).rev().filter(|&index| self.all[index].token().is_some());
        let last = tokens.map(|index| self.lexeme(index)).find(|token| token.start < token.end);
        last.unwrap_or(Lexeme { kind: kind::END, start: 0, end: 0 })
    }

    pub fn into_first(mut self, count: usize) -> Vec<Leaf> {
        self.all.truncate(count);
        self.all
    }

    /// The index of the last token before `index`.
    pub fn token_before(&self, index: usize) -> Option<usize> {
        self.all[..index].iter().rposition(|leaf| leaf.token().is_some())
    }

    /// The first token at or after `index`, and its index.
    #[inline(always)]
    pub fn token_from(&self, mut index: usize) -> (Kind, usize) {
        let leaves = self.all.as_slice();
        loop {
            if let Some(token) = leaves[index].token() {
                return (token, index);
            }
            index += 1;
        }
    }
}

impl Deref for Leaves {
    type Target = [Leaf];

    #[inline(always)]
    fn deref(&self) -> &[Leaf] {
        &self.all
    }
}
