//! Makes the leaves of an input, from either kind of lexer.

use super::{Follower, Leaf, Leaves, Mode, Role, Tables};
use crate::input::Input;
use crate::lex::{LexState, Lexer, TokenSource, kind};
use alloc::vec::Vec;
use llk_format::MAX_K;

/// Gives the leaves as far as a parser that is at an offset usually sees, and whether that is all. They are
/// right only up to the first error, and may end there. Each is for one kind of source.
pub(super) type MakeLeaves = fn(&Tables, usize, Input, TokenSource, usize) -> (Leaves, bool);

impl Leaves {
    pub fn of(tables: &Tables, entry: usize, input: Input, source: TokenSource) -> Self {
        Self::maker(source.lexer())(tables, entry, input, source, usize::MAX).0
    }

    /// `lexer` is `None` for an outside one.
    pub(super) const fn maker(lexer: Option<&Lexer>) -> MakeLeaves {
        match lexer {
            Some(lexer) if lexer.is_contextual() => Self::follow,
            Some(_) => Self::scan,
            None => Self::replay,
        }
    }

    fn scan(tables: &Tables, _: usize, input: Input, source: TokenSource, offset: usize) -> (Self, bool) {
        let TokenSource::Own(lexer) = source else { unreachable!() };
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

    fn follow(tables: &Tables, entry: usize, input: Input, source: TokenSource, _: usize) -> (Self, bool) {
        let TokenSource::Own(lexer) = source else { unreachable!() };
        let mut follower = Follower::new(tables, entry, lexer);
        let mut leaves = Vec::with_capacity(input.len() / 8 + 4);
        while !follower.has_failed() {
            let leaf = follower.next(input);
            leaves.push(leaf);
            if leaf.token() == Some(kind::END) {
                return (Self { all: leaves, open_from: follower.open_from(input) }, true);
            }
        }
        (Self { open_from: follower.open_from(input), ..Self::ended(leaves) }, true)
    }

    fn replay(_: &Tables, _: usize, input: Input, source: TokenSource, _: usize) -> (Self, bool) {
        let TokenSource::Recorded(recording) = source else { unreachable!() };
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
        (Self::ended(leaves), true)
    }
}
