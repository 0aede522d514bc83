//! The input as a row of leaves: its tokens and all that lies between them.

use super::{Follower, Mode, Tables};
use crate::input::Input;
use crate::lex::{Kind, LexState, Lexeme, Lexer, Recording, Source, kind};
use alloc::vec::Vec;
use core::ops::{Deref, Range};

/// Stands for whichever token comes next on the shortest way to the end of the input.
pub(crate) const HOLE: Kind = Kind::MAX - 15;

/// Only a choice that scans looks further ahead.
const MOST_LOOKAHEAD: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Token,
    /// A skip, a byte-order mark, or a gap between an outside lexer's tokens.
    Skipped,
    /// Text that repair left out.
    Dropped,
    /// A token that repair put in, in place of the leaf's text if it has any.
    Assumed,
    /// A token that repair put in as a [`HOLE`].
    Hole,
}

/// A kind, a role, the lexer's mode before it and an end offset in one word. It starts where the leaf before it ends.
#[derive(Clone, Copy)]
pub(crate) struct Leaf(u64);

impl Leaf {
    #[inline(always)]
    pub fn new(role: Role, kind: Kind, end: usize) -> Self {
        Self((end as u64) << 27 | (role as u64) << 16 | kind as u64)
    }

    /// For a new leaf.
    #[inline(always)]
    pub fn in_mode(self, mode: Mode) -> Self {
        Self(self.0 | u64::from(mode) << 19)
    }

    pub fn mode(self) -> Mode {
        (self.0 >> 19) as Mode
    }

    #[inline(always)]
    pub fn kind(self) -> Kind {
        self.0 as Kind
    }

    #[inline(always)]
    pub fn role(self) -> Role {
        match self.0 >> 16 & 7 {
            0 => Role::Token,
            1 => Role::Skipped,
            2 => Role::Dropped,
            3 => Role::Assumed,
            _ => Role::Hole,
        }
    }

    #[inline(always)]
    pub fn end(self) -> usize {
        (self.0 >> 27) as usize
    }

    /// What the machine reads here, if anything.
    #[inline(always)]
    pub fn token(self) -> Option<Kind> {
        // Nearly all leaves are of the first two roles, and two tests beat a jump table.
        let role = self.0 >> 16 & 7;
        if role == Role::Token as u64 {
            Some(self.kind())
        } else if role <= Role::Dropped as u64 {
            None
        } else {
            Some(if role == Role::Hole as u64 { HOLE } else { self.kind() })
        }
    }
}

/// Leaves in order, and after them the token [`kind::END`].
pub(crate) struct Leaves {
    all: Vec<Leaf>,
    open_from: usize,
}

impl Leaves {
    /// All of the input. They are right only up to the first error, and may end there.
    pub fn of(tables: &Tables, entry: usize, input: Input, source: Source) -> Self {
        Self::around(tables, entry, input, source, usize::MAX).0
    }

    /// The same as far as a parser that is at `offset` usually sees, and whether that is all.
    pub(super) fn around(
        tables: &Tables,
        entry: usize,
        input: Input,
        source: Source,
        offset: usize,
    ) -> (Self, bool) {
        match source {
            Source::Own(lexer) if lexer.is_contextual() => {
                (Self::follow(Follower::new(tables, entry, lexer), input), true)
            }
            Source::Own(lexer) => Self::scan(tables, input, lexer, offset),
            Source::Recorded(recording) => (Self::replay(input, recording), true),
        }
    }

    fn scan(tables: &Tables, input: Input, lexer: Lexer, offset: usize) -> (Self, bool) {
        let mut leaves = Vec::with_capacity(input.len().min(offset) / 8 + 4);
        let mut at = input.start();
        if at > 0 {
            leaves.push(Leaf::new(Role::Skipped, kind::END, at));
        }
        let mut state = LexState::new(lexer.max_depth);
        let (mut tokens_past, skips) = (0, tables.skips());
        while tokens_past <= MOST_LOOKAHEAD {
            let mode = state.mode() as Mode;
            let (kind, end) = (lexer.scan)(input, at, &mut state);
            let is_skip = skips.get(usize::from(kind)) == Some(&true);
            leaves
                .push(Leaf::new(if is_skip { Role::Skipped } else { Role::Token }, kind, end).in_mode(mode));
            if kind == kind::END {
                return (Self { all: leaves, open_from: lexer.table.open_from(input.len(), &state) }, true);
            }
            // Any number of empty tokens may stand at the offset, and the parser may be at the last.
            tokens_past += usize::from(at >= offset && end > offset && !is_skip);
            at = end;
        }
        (Self { open_from: lexer.table.open_from(input.len(), &state), ..Self::ended(leaves) }, false)
    }

    fn follow(mut follower: Follower, input: Input) -> Self {
        let mut leaves = Vec::with_capacity(input.len() / 8 + 4);
        while !follower.has_failed() {
            let leaf = follower.next(input);
            leaves.push(leaf);
            if leaf.token() == Some(kind::END) {
                return Self { all: leaves, open_from: follower.open_from(input) };
            }
        }
        Self { open_from: follower.open_from(input), ..Self::ended(leaves) }
    }

    fn replay(input: Input, recording: &Recording) -> Self {
        let mut leaves = Vec::with_capacity(recording.lexemes.len() + 2);
        let mut at = 0;
        for lexeme in &recording.lexemes {
            if at < lexeme.start {
                leaves.push(Leaf::new(Role::Skipped, kind::END, lexeme.start));
            }
            leaves.push(Leaf::new(Role::Token, lexeme.kind, lexeme.end));
            at = lexeme.end;
        }
        if at < input.len() {
            leaves.push(Leaf::new(Role::Skipped, kind::END, input.len()));
        }
        Self::ended(leaves)
    }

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

    /// A leaf so far before `index` that a choice made before it seldom depends on that one.
    pub(super) fn out_of_sight(&self, index: usize) -> usize {
        self.tokens_back(index, MOST_LOOKAHEAD)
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
