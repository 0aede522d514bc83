//! The program of the table machine: 32-bit words, least significant byte first, beside a string `names`.
//!
//! A text is its start and end in `names`, and a list is its start and end among the words.
//!
//! | Words | Hold |
//! | --- | --- |
//! | 0 | the number of tokens |
//! | 1, 2, 3 | the addresses of the token records, the alternative records and the lists of named rules, of modes' names and of tested sequences |
//! | from 4 | for each entry point, the address of its code |
//! | code | instructions, see [`Opcode`] |
//! | a token | its variant, its name, how messages show it, whether it is a skip, the address and the number of its bytes as a literal, and its declarations |
//! | a declaration | its variant, its name, how messages show it, and its mode |
//! | an alternative | its rule's variant, in one word its index in the rule, whether it has labels and several pieces, and its number; the rule's name, its labels; the address of the rule as a named one; and in one word how many symbols come before a piece, and in all |
//! | a label | its name, its element from 1, and a list of the tokens and, past those, the rules' variants that it covers |
//! | a tested sequence | a list of its tokens, and the first of its bits among [`MOST_LATER_TOKENS`] |
//! | a named rule | its `#[name]`, and a list of sample inputs |

pub const OPCODE_BITS: u32 = 4;

/// The low [`OPCODE_BITS`] bits of an instruction. Its operand fills the others, and some have more words.
#[derive(Clone, Copy)]
pub enum Opcode {
    /// Operand: a token.
    Match,
    /// Operand: the address of a row, in which the low bits of a token are its place, and each word holds a
    /// token and above it a value. Then the row's length less one, and the addresses
    /// that its values select. Value 0 is for other tokens, and 1 is the cheapest way to finish.
    Choose,
    /// Operand: an address.
    Call,
    /// A call after which only reduces are left.
    LastCall,
    Jump,
    /// Operand: the exit, which is the number of words to pass over after the call. A call of a
    /// procedure with several exits is followed by a `Jump` for each.
    Return,
    /// A written alternative's reduce. Operand: the alternative. Then its number of symbols, and in the
    /// upper half of that word the number of values above them.
    Node,
    /// The same for a piece.
    Merge,
    /// Operand: a number of paths that only more lookahead tells apart. Then their addresses.
    Fork,
    /// Begins an operator's path. Operand: its power. Then the address of the tail's empty path.
    Operator,
    /// Begins a tail's empty path.
    Leave,
    /// Operand: the new bound.
    Bound,
    Accept,
    /// An exclusion stands here. Operand: the number of one of its sequences with a contextual token.
    Test,
    Fail,
}

impl Opcode {
    #[inline(always)]
    pub const fn with(self, operand: u32) -> u32 {
        debug_assert!(operand.leading_zeros() >= OPCODE_BITS);
        operand << OPCODE_BITS | self as u32
    }

    /// The reverse of [`with`](Self::with).
    #[inline(always)]
    pub const fn decode(instruction: u32) -> (Self, u32) {
        let opcode = match instruction % (1 << OPCODE_BITS) {
            0 => Self::Match,
            1 => Self::Choose,
            2 => Self::Call,
            3 => Self::LastCall,
            4 => Self::Jump,
            5 => Self::Return,
            6 => Self::Node,
            7 => Self::Merge,
            8 => Self::Fork,
            9 => Self::Operator,
            10 => Self::Leave,
            11 => Self::Bound,
            12 => Self::Accept,
            13 => Self::Test,
            _ => Self::Fail,
        };
        (opcode, instruction >> OPCODE_BITS)
    }
}

// The sizes of records, in words.
pub const TOKEN_RECORD: u32 = 10;
pub const DECLARATION_RECORD: u32 = 6;
pub const ALTERNATIVE_RECORD: u32 = 8;
pub const LABEL_RECORD: u32 = 5;
pub const NAMED_RULE_RECORD: u32 = 4;
pub const SEQUENCE_RECORD: u32 = 3;

/// In all tested sequences, the tokens after the first. Each has a bit, which is set while it is tested for.
pub const MOST_LATER_TOKENS: usize = u32::BITS as usize;

/// Stands for a number or a text that is not there.
pub const NONE: u32 = u32::MAX;

#[cfg(test)]
mod tests {
    use super::Opcode;

    #[test]
    fn each_opcode_is_decoded_as_it_is_encoded() {
        for number in 0..=Opcode::Fail as u32 {
            let (opcode, operand) = Opcode::decode(0x1230 | number);
            assert_eq!((operand, opcode.with(operand)), (0x123, 0x1230 | number));
        }
    }
}
