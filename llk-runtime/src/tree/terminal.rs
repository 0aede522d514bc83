//! A token of the grammar, apart from any place in an input.

use crate::lex::Kind;
use crate::machine::{Mode, Tables};
use alloc::string::String;
use core::fmt;

/// Which of the grammar's tokens a leaf is, or a completion offers. `Display` gives its [`name`](Self::name).
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Terminal<K> {
    kind: Option<K>,
    literal: Option<&'static [u8]>,
    name: &'static str,
}

impl<K: Copy> Terminal<K> {
    pub(super) fn new(tables: &Tables, kinds: &[K], token: Kind, mode: Mode) -> Self {
        let kind = tables.token_variant(token, mode).map(|variant| kinds[variant]);
        Self { kind, literal: tables.literal(token), name: tables.shown_in(token, mode) }
    }

    /// Its variant, if it is declared with a name.
    pub fn kind(&self) -> Option<K> {
        self.kind
    }

    /// For a literal, its plain text: without quotes or escapes, and in the grammar's letter case. It is
    /// `None` for one of `#![bytes]` that is not UTF-8.
    pub fn literal(&self) -> Option<&'static str> {
        str::from_utf8(self.literal?).ok()
    }

    /// The same as bytes, for any literal.
    pub fn literal_bytes(&self) -> Option<&'static [u8]> {
        self.literal
    }

    /// What [`Error::expected`](crate::Error::expected) calls it.
    pub fn name(&self) -> &'static str {
        self.name
    }
}

impl<K> fmt::Display for Terminal<K> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(self.name)
    }
}

impl<K: fmt::Debug> fmt::Debug for Terminal<K> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let literal = self.literal.map(String::from_utf8_lossy);
        let mut fields = formatter.debug_struct("Terminal");
        fields.field("kind", &self.kind).field("literal", &literal).field("name", &self.name).finish()
    }
}
