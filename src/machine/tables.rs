//! Reads a grammar's tables in place. `llk_core::table` writes them and describes the format.

use super::HOLE;
use crate::lex::Kind;
use core::ops::Range;

/// The index of a word in the tables.
pub(crate) type Address = u32;

/// How tightly an operator binds, or the bound that an operator must exceed.
pub(crate) type Power = u16;

/// The bound of an expression that is no operator's operand.
pub(crate) const LOWEST: Power = 0;

/// An alternative as written.
#[derive(Clone, Copy)]
pub(crate) struct Alternative(u32);

/// A grammar, encoded.
#[derive(Clone, Copy)]
pub struct Tables {
    words: &'static [[u8; 4]],
    names: &'static str,
}

#[derive(Clone, Copy)]
pub(super) enum Op {
    Match(Kind),
    Choose {
        row: Address,
    },
    Call(Address),
    /// A call after which only reduces are left.
    LastCall(Address),
    Jump(Address),
    Return,
    /// The next word is its number of symbols.
    Node(Alternative),
    /// The next word is the number of values that lie above these.
    Merge {
        symbols: u32,
    },
    /// The next words are the addresses of the paths. One that can match nothing is the last.
    Fork {
        paths: u32,
    },
    /// The next word is the address of the loop's `Leave`.
    Operator(Power),
    /// Leaves an operator loop.
    Leave,
    Bound(Power),
    Accept,
    Fail,
}

impl Tables {
    /// Wraps what the macro encoded.
    pub const fn new(bytes: &'static [u8], names: &'static str) -> Self {
        Self { words: bytes.as_chunks().0, names }
    }

    #[inline(always)]
    pub(super) fn word(&self, at: Address) -> u32 {
        u32::from_le_bytes(self.words[at as usize])
    }

    #[inline(always)]
    pub(super) fn op(&self, at: Address) -> Op {
        let word = self.word(at);
        let operand = word >> 4;
        match word & 15 {
            0 => Op::Match(operand as Kind),
            1 => Op::Choose { row: operand },
            2 => Op::Call(operand),
            3 => Op::LastCall(operand),
            4 => Op::Jump(operand),
            5 => Op::Return,
            6 => Op::Node(Alternative(operand)),
            7 => Op::Merge { symbols: operand },
            8 => Op::Fork { paths: operand },
            9 => Op::Operator(operand as Power),
            10 => Op::Leave,
            11 => Op::Bound(operand as Power),
            12 => Op::Accept,
            _ => Op::Fail,
        }
    }

    /// Where the `Choose` at `at` goes when `token` is next.
    #[inline(always)]
    pub(super) fn choose(&self, at: Address, row: Address, token: Kind) -> Address {
        let cell = self.word(row + (token as u32 & self.word(at + 1)));
        let outcome = if cell as Kind == token { cell >> 16 } else { (token == HOLE) as u32 };
        self.word(at + 2 + outcome)
    }

    pub(super) fn start(&self, entry: usize) -> Address {
        self.word(3 + entry as u32)
    }

    /// The grammar's tokens, without its skips and the end.
    pub(crate) fn tokens(&self) -> impl Iterator<Item = Kind> {
        (1..self.word(0) as Kind).filter(|&kind| !self.is_skip(kind))
    }

    /// Whether the kind is one of the grammar's, and not a fault of the lexer.
    #[inline(always)]
    pub(crate) fn knows(&self, kind: Kind) -> bool {
        (kind as u32) < self.word(0)
    }

    #[inline(always)]
    fn token_record(&self, kind: Kind) -> Address {
        self.word(1) + 6 * kind as u32
    }

    pub(crate) fn token_variant(&self, kind: Kind) -> Option<usize> {
        self.variant(self.token_record(kind))
    }

    #[inline(always)]
    pub(super) fn is_skip(&self, kind: Kind) -> bool {
        self.knows(kind) && self.word(self.token_record(kind) + 1) != 0
    }

    /// As the grammar spells it.
    pub(crate) fn token_name(&self, kind: Kind) -> &'static str {
        self.name(self.token_record(kind) + 2)
    }

    /// As messages call it.
    pub(crate) fn shown(&self, kind: Kind) -> &'static str {
        self.name(self.token_record(kind) + 4)
    }

    fn alternative_record(&self, alternative: Alternative) -> Address {
        self.word(2) + 4 * alternative.0
    }

    pub(crate) fn rule_variant(&self, alternative: Alternative) -> Option<usize> {
        self.variant(self.alternative_record(alternative))
    }

    /// Its place among the alternatives as written, from 1.
    pub(crate) fn number(&self, alternative: Alternative) -> usize {
        self.word(self.alternative_record(alternative) + 1) as usize
    }

    pub(crate) fn rule_name(&self, alternative: Alternative) -> &'static str {
        self.name(self.alternative_record(alternative) + 2)
    }

    fn variant(&self, at: Address) -> Option<usize> {
        Some(self.word(at)).filter(|&word| word != u32::MAX).map(|word| word as usize)
    }

    fn name(&self, at: Address) -> &'static str {
        &self.names[Range { start: self.word(at) as usize, end: self.word(at + 1) as usize }]
    }
}
