//! Makes the leaves of an input, from either kind of lexer.

use super::{Follower, Leaf, Leaves, Mode, Role, Tables};
use crate::input::Input;
use crate::lex::{LexState, Lexer, Recording, TokenSource, kind};
use alloc::vec::Vec;
use llk_format::MAX_K;

impl Leaves {
    /// All of the input. They are right only up to the first error, and may end there.
    pub fn of(tables: &Tables, entry: usize, input: Input, source: TokenSource) -> Self {
        Self::around(tables, entry, input, source, usize::MAX).0
    }

    /// The same as far as a parser that is at `offset` usually sees, and whether that is all.
    pub(super) fn around(
        tables: &Tables,
        entry: usize,
        input: Input,
        source: TokenSource,
        offset: usize,
    ) -> (Self, bool) {
        match source {
            TokenSource::Own(lexer) if lexer.is_contextual() => {
                (Self::follow(Follower::new(tables, entry, lexer), input), true)
            }
            TokenSource::Own(lexer) => Self::scan(tables, input, lexer, offset),
            TokenSource::Recorded(recording) => (Self::replay(input, recording), true),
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
        while tokens_past <= MAX_K {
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
}
