//! What the tables say of tokens, alternatives and named rules. [`llk_format::machine`] describes the records.

use super::{Address, Alternative, Tables};
use crate::lex::{Kind, kind};
use alloc::vec::Vec;
use llk_format::machine::{
    ALTERNATIVE_RECORD, DECLARATION_RECORD, LABEL_RECORD, NAMED_RULE_RECORD, NONE, SEQUENCE_RECORD,
    TOKEN_RECORD,
};

/// Which element of its parent's alternative a node was read by, from 1; or 0, if that has no label.
pub(crate) type ElementNumber = u16;

/// A mode of the lexer. It starts in number 0.
pub(crate) type Mode = u8;

/// A rule with `#[name]`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct NamedRule(Address);

/// A label in an alternative.
#[derive(Clone, Copy)]
pub(crate) struct Label(Address);

impl Tables {
    /// The grammar's tokens, without its skips and the end.
    pub(crate) fn tokens(&self) -> impl Iterator<Item = Kind> {
        (1..self.word(0) as Kind).filter(|&kind| !self.is_skip(kind))
    }

    /// All that a thread may read.
    pub(super) fn tokens_and_end(&self) -> impl Iterator<Item = Kind> {
        self.tokens().chain([kind::END])
    }

    /// Whether the kind is one of the grammar's, and not a fault of the lexer.
    #[inline(always)]
    pub(crate) fn knows(&self, kind: Kind) -> bool {
        u32::from(kind) < self.word(0)
    }

    #[inline(always)]
    fn token_record(&self, kind: Kind) -> Address {
        self.word(1) + TOKEN_RECORD * u32::from(kind)
    }

    /// None are listed if the lexer has only one mode.
    fn declarations(&self, kind: Kind) -> impl Iterator<Item = Address> + Clone + use<> {
        self.list(self.token_record(kind) + 8, DECLARATION_RECORD)
    }

    /// Where the token's variant and names stand: those of its declaration in the mode, or else its own.
    fn names_in(&self, kind: Kind, mode: Mode) -> Address {
        self.declarations(kind)
            .find(|&at| self.word(at + 5) == u32::from(mode))
            .unwrap_or(self.token_record(kind))
    }

    pub(crate) fn token_variant(&self, kind: Kind, mode: Mode) -> Option<usize> {
        self.optional(self.names_in(kind, mode)).map(|variant| variant as usize)
    }

    /// As the grammar spells it.
    pub(crate) fn token_name(&self, kind: Kind, mode: Mode) -> &'static str {
        self.text(self.names_in(kind, mode) + 1)
    }

    /// As messages call it.
    pub(crate) fn shown(&self, kind: Kind) -> &'static str {
        self.text(self.token_record(kind) + 3)
    }

    pub(crate) fn shown_in(&self, kind: Kind, mode: Mode) -> &'static str {
        self.text(self.names_in(kind, mode) + 3)
    }

    #[inline(always)]
    pub(crate) fn is_skip(&self, kind: Kind) -> bool {
        self.knows(kind) && self.word(self.token_record(kind) + 5) != 0
    }

    /// [`is_skip`](Self::is_skip) by kind, for a hot loop.
    pub(super) fn skips(&self) -> Vec<bool> {
        (0..self.word(0) as Kind).map(|kind| self.is_skip(kind)).collect()
    }

    /// The token's plain bytes, if it is a literal.
    pub(crate) fn literal(&self, kind: Kind) -> Option<&'static [u8]> {
        let at = self.knows(kind).then(|| self.token_record(kind) + 6)?;
        self.optional(at).map(|start| self.bytes(start, self.word(at + 1)))
    }

    /// The modes that declare it, if there are several.
    pub(super) fn modes_of(&self, kind: Kind) -> impl Iterator<Item = Mode> {
        self.declarations(kind).map(|at| self.word(at + 5) as Mode)
    }

    pub(crate) fn is_in_mode(&self, kind: Kind, mode: Mode) -> bool {
        self.modes_of(kind).next().is_none() || self.modes_of(kind).any(|other| other == mode)
    }

    pub(super) fn mode_name(&self, mode: Mode) -> &'static str {
        self.text(self.word(self.word(3) + 2) + 2 * u32::from(mode))
    }

    #[inline(always)]
    fn alternative_record(&self, alternative: Alternative) -> Address {
        self.word(2) + ALTERNATIVE_RECORD * u32::from(alternative.0)
    }

    pub(crate) fn rule_variant(&self, alternative: Alternative) -> Option<usize> {
        self.optional(self.alternative_record(alternative)).map(|variant| variant as usize)
    }

    /// Its place among all alternatives as written, from 1.
    pub(crate) fn number(&self, alternative: Alternative) -> usize {
        (self.word(self.alternative_record(alternative) + 1) & 0x7fff) as usize
    }

    /// Whether it has labels, and several pieces, which keep a child's place from telling its element.
    #[inline(always)]
    pub(crate) fn needs_elements(&self, alternative: Alternative) -> bool {
        self.word(self.alternative_record(alternative) + 1) & 0x8000 != 0
    }

    /// Its place among those of its rule, from 0.
    pub(crate) fn index_in_rule(&self, alternative: Alternative) -> usize {
        (self.word(self.alternative_record(alternative) + 1) >> 16) as usize
    }

    /// How many of its symbols come before its first piece, and how many it has.
    pub(crate) fn shape(&self, alternative: Alternative) -> (usize, usize) {
        let word = self.word(self.alternative_record(alternative) + 7);
        ((word >> 16) as usize, usize::from(word as u16))
    }

    pub(crate) fn rule_name(&self, alternative: Alternative) -> &'static str {
        self.text(self.alternative_record(alternative) + 2)
    }

    #[inline(always)]
    pub(crate) fn labels(&self, alternative: Alternative) -> impl Iterator<Item = Label> + use<> {
        self.list(self.alternative_record(alternative) + 4, LABEL_RECORD).map(Label)
    }

    pub(super) fn named_rule_of(&self, alternative: Alternative) -> Option<NamedRule> {
        self.optional(self.alternative_record(alternative) + 6).map(NamedRule)
    }

    /// A rule comes before those that it can begin with.
    pub(super) fn named_rules(&self) -> impl Iterator<Item = NamedRule> + use<> {
        self.list(self.word(3), NAMED_RULE_RECORD).map(NamedRule)
    }

    /// The excluded sequences that hold a contextual token: each one's tokens, and the bit of its second.
    pub(super) fn sequences(&self) -> impl Iterator<Item = (impl Iterator<Item = Kind>, u32)> {
        let tokens = |at| self.list(at, 1).map(|at| self.word(at) as Kind);
        self.list(self.word(3) + 4, SEQUENCE_RECORD).map(move |at| (tokens(at), self.word(at + 2)))
    }

    /// The addresses of the records in the list whose start and end stand at `at`.
    #[inline(always)]
    fn list(&self, at: Address, record: u32) -> impl Iterator<Item = Address> + Clone + use<> {
        let (start, end) = (self.word(at), self.word(at + 1));
        (0..(end - start) / record).map(move |index| start + index * record)
    }

    fn optional(&self, at: Address) -> Option<u32> {
        Some(self.word(at)).filter(|&word| word != NONE)
    }

    fn text(&self, at: Address) -> &'static str {
        &self.names[self.word(at) as usize..self.word(at + 1) as usize]
    }
}

impl NamedRule {
    pub fn name(self, tables: &Tables) -> &'static str {
        tables.text(self.0)
    }

    /// For each token that the rule can begin with, a shortest input of the rule that does.
    pub fn samples(self, tables: &Tables) -> impl Iterator<Item = impl Iterator<Item = Kind> + Clone> {
        tables.list(self.0 + 2, 2).map(|sample| tables.list(sample, 1).map(|at| tables.word(at) as Kind))
    }
}

impl Label {
    pub fn name(self, tables: &Tables) -> &'static str {
        tables.text(self.0)
    }

    #[inline(always)]
    pub fn element(self, tables: &Tables) -> ElementNumber {
        tables.word(self.0 + 2) as ElementNumber
    }

    /// Whether the token is what the label's element stands for, and no mere punctuation within it.
    pub fn covers(self, tables: &Tables, token: Kind) -> bool {
        tables.list(self.0 + 3, 1).any(|at| tables.word(at) == u32::from(token))
    }

    /// The same for a rule, by its variant.
    pub fn covers_rule(self, tables: &Tables, variant: usize) -> bool {
        tables.list(self.0 + 3, 1).any(|at| tables.word(at) == tables.word(0) + variant as u32)
    }
}
