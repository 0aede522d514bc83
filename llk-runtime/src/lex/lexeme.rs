//! The forms in which tokens pass from a lexer to a parser.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::cell::Cell;

/// The index of a token or skip in its grammar, or one of [`kind`].
pub type Kind = u16;

/// The kinds that every grammar has.
pub mod kind {
    use super::Kind;

    /// The end of the input: an empty lexeme.
    pub const END: Kind = 0;
    /// One character or byte that begins no token, or a fault of an outside lexer.
    pub const INVALID: Kind = Kind::MAX;
    /// Text that begins a token and does not finish it, up to where the attempt failed. If a
    /// scanner function returned `None`, that is the rest of the input.
    pub const UNFINISHED: Kind = Kind::MAX - 1;
    /// The matched text of a token whose scanner function returned an impossible length.
    pub const BAD_LENGTH: Kind = Kind::MAX - 2;
    /// A token that would push the mode stack past the nesting limit.
    pub const TOO_DEEP: Kind = Kind::MAX - 3;
    /// An empty lexeme before a line's first token, whose indentation fits no open block.
    pub const BAD_INDENT: Kind = Kind::MAX - 4;
    /// In the cursor of `prefix_…`: the next token has not been needed yet.
    pub const UNREAD: Kind = Kind::MAX - 5;
}

/// A token's kind and its place, which lies inside the input, and in text between characters.
// Side by side, the offsets would be copied as one vector, whose load stalls on the two stores that made them.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme {
    pub start: usize,
    pub kind: Kind,
    pub end: usize,
}

/// What an outside lexer gave, since it can be read only once.
#[derive(Default)]
pub struct Recording {
    /// In order and without overlap, though some may be empty. `END` is not among them.
    pub lexemes: Vec<Lexeme>,
    /// For each `INVALID` lexeme, in order, its index and what was wrong with it.
    pub faults: Vec<(usize, String)>,
    /// For each fault, the lexer's own error if its type is declared.
    pub(crate) sources: Vec<Cell<Option<LexerError>>>,
}

pub type LexerError = Box<dyn core::error::Error + Send + Sync>;

impl Recording {
    /// The lexer's own error behind one of [`faults`](Self::faults). It can be had once.
    pub fn take_source(&self, fault: usize) -> Option<LexerError> {
        self.sources.get(fault)?.take()
    }
}
