//! Reads a grammar's tables in place. [`llk_format::machine`] describes the format.

use crate::lex::Kind;
use llk_format::machine::Opcode;

/// Stands for whichever token comes next on the shortest way to the end of the input.
pub(crate) const HOLE: Kind = Kind::MAX - 15;

/// The index of a word in the tables.
pub(crate) type Address = u32;

/// How tightly an operator binds, or the bound that an operator must exceed.
pub(crate) type Power = u16;

/// The bound of an expression that is no operator's operand.
pub(crate) const LOWEST: Power = 0;

/// An alternative of a rule or piece, by its index in the grammar.
#[derive(Clone, Copy)]
pub(crate) struct Alternative(pub u16);

/// A grammar, encoded.
#[derive(Clone, Copy)]
pub struct Tables {
    words: &'static [[u8; 4]],
    pub(super) names: &'static str,
}

/// An [`Opcode`] with its operand.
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
    /// Goes on so many words after the call.
    Return {
        exit: u32,
    },
    /// A written alternative's reduce. The next word is for [`Tables::reduced`].
    Node(Alternative),
    /// The same for a piece, which makes no node.
    Merge(Alternative),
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
    /// An exclusion of the sequence with this number stands here.
    Test(u32),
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

    /// So many bytes from the word at `at` on.
    pub(super) fn bytes(&self, at: Address, len: u32) -> &'static [u8] {
        &self.words[at as usize..].as_flattened()[..len as usize]
    }

    #[inline(always)]
    pub(super) fn op(&self, at: Address) -> Op {
        let (opcode, operand) = Opcode::decode(self.word(at));
        match opcode {
            Opcode::Match => Op::Match(operand as Kind),
            Opcode::Choose => Op::Choose { row: operand },
            Opcode::Call => Op::Call(operand),
            Opcode::LastCall => Op::LastCall(operand),
            Opcode::Jump => Op::Jump(operand),
            Opcode::Return => Op::Return { exit: operand },
            Opcode::Node => Op::Node(Alternative(operand as u16)),
            Opcode::Merge => Op::Merge(Alternative(operand as u16)),
            Opcode::Fork => Op::Fork { paths: operand },
            Opcode::Operator => Op::Operator(operand as Power),
            Opcode::Leave => Op::Leave,
            Opcode::Bound => Op::Bound(operand as Power),
            Opcode::Accept => Op::Accept,
            Opcode::Test => Op::Test(operand),
            Opcode::Fail => Op::Fail,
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
        self.word(4 + entry as u32)
    }

    /// The `symbols` and `under` of the reduce at `at`: its values lie below the top `under`.
    #[inline(always)]
    pub(super) fn reduced(&self, at: Address) -> (usize, usize) {
        let word = self.word(at + 1);
        (usize::from(word as u16), usize::from((word >> 16) as u16))
    }
}
