//! Sets of tokens as bits. The loops are plain because the macro runs them unoptimised.

use crate::grammar::TokenId;
use llk_support::Id;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TokenSet {
    words: Box<[u64]>,
}

impl TokenSet {
    /// An empty set. Sets that meet in one operation must have the same `token_count`.
    pub fn new(token_count: usize) -> Self {
        Self { words: vec![0; token_count.div_ceil(64)].into() }
    }

    pub fn of(token: TokenId, token_count: usize) -> Self {
        let mut set = Self::new(token_count);
        set.insert(token);
        set
    }

    #[inline(always)]
    pub fn contains(&self, token: TokenId) -> bool {
        self.words[token.index() / 64] >> (token.index() % 64) & 1 != 0
    }

    /// Returns whether the set grew.
    pub fn insert(&mut self, token: TokenId) -> bool {
        let is_new = !self.contains(token);
        self.words[token.index() / 64] |= 1 << (token.index() % 64);
        is_new
    }

    /// Returns whether the set grew.
    pub fn insert_all(&mut self, other: &Self) -> bool {
        debug_assert_eq!(self.words.len(), other.words.len(), "both are of one grammar");
        let (mut at, mut added) = (0, 0);
        while at < self.words.len() {
            added |= other.words[at] & !self.words[at];
            self.words[at] |= other.words[at];
            at += 1;
        }
        added != 0
    }

    /// Adds the tokens that are in both `a` and `b`.
    pub fn insert_common(&mut self, a: &Self, b: &Self) {
        let mut at = 0;
        while at < self.words.len() {
            self.words[at] |= a.words[at] & b.words[at];
            at += 1;
        }
    }

    pub fn remove_all(&mut self, other: &Self) {
        debug_assert_eq!(self.words.len(), other.words.len(), "both are of one grammar");
        let mut at = 0;
        while at < self.words.len() {
            self.words[at] &= !other.words[at];
            at += 1;
        }
    }

    pub fn intersects(&self, other: &Self) -> bool {
        debug_assert_eq!(self.words.len(), other.words.len(), "both are of one grammar");
        self.words.iter().zip(&other.words).any(|(a, b)| a & b != 0)
    }

    pub fn is_empty(&self) -> bool {
        self.words.iter().all(|&word| word == 0)
    }

    pub fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The members in order of id.
    pub fn to_vec(&self) -> Vec<TokenId> {
        let mut tokens = Vec::new();
        for (at, &word) in self.words.iter().enumerate() {
            let mut left = word;
            while left != 0 {
                tokens.push(TokenId::new(at * 64 + left.trailing_zeros() as usize));
                left &= left - 1;
            }
        }
        tokens
    }
}
