//! A token, or what lies between two, as the machine and trees keep it.

use super::{HOLE, Mode};
use crate::lex::Kind;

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
