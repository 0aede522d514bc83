//! Where a parse may end: at the end of the input, or for `prefix_…` wherever the tokens stop going on.
//!
//! The parser's functions are generic over this, so `parse_…` is compiled without any of it.

use crate::input::Input;
use crate::lex::{Lexer, Recording};
use crate::machine::{Lookout, Tables};
use alloc::boxed::Box;

pub trait Ending {
    const IS_PREFIX: bool;

    fn as_prefix(&mut self) -> Option<&mut Prefix>;
}

pub struct Whole;

impl Ending for Whole {
    const IS_PREFIX: bool = false;

    #[inline(always)]
    fn as_prefix(&mut self) -> Option<&mut Prefix> {
        None
    }
}

pub struct Prefix {
    /// The number of tokens.
    pub(super) consumed: usize,
    /// The cursor's context for the token that is still unread.
    pub(super) context: u16,
    tables: &'static Tables,
    entry: usize,
    /// `None` for an outside one.
    lexer: Option<&'static Lexer>,
    /// It is made when it is first needed, which in most grammars is never.
    lookout: Option<Box<Lookout>>,
}

impl Prefix {
    #[inline(always)]
    pub fn new(tables: &'static Tables, entry: usize, lexer: Option<&'static Lexer>) -> Self {
        Self { consumed: 0, context: 0, tables, entry, lexer, lookout: None }
    }

    /// Whether some valid input begins with the tokens up to the one that has `depth` unconsumed ones before it.
    /// Those of an outside lexer must be in the recording.
    pub(super) fn goes_on(&mut self, input: Input, recording: Option<&Recording>, depth: usize) -> bool {
        let new_lookout = || Box::new(Lookout::new(self.tables, self.entry, self.lexer.copied()));
        let recorded = recording.map_or(&[][..], |recording| &recording.lexemes);
        self.lookout.get_or_insert_with(new_lookout).reaches(self.consumed + depth, input, recorded)
    }
}

impl Ending for Prefix {
    const IS_PREFIX: bool = true;

    #[inline(always)]
    fn as_prefix(&mut self) -> Option<&mut Prefix> {
        Some(self)
    }
}
