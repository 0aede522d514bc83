//! Encodes an analysed program for the table machine, as 32-bit words in a byte string.
//!
//! The runtime's `machine/tables.rs` and `machine/records.rs` read this format and change with it. A text
//! is its start and end in `names`, and a list is its start and end among the words.
//!
//! | Words | Hold |
//! | --- | --- |
//! | 0 | the number of tokens |
//! | 1, 2, 3 | the addresses of the token records, the alternative records and the lists of named rules and of modes' names |
//! | from 4 | for each entry point, the address of its code |
//! | code | instructions, see `code::Op` |
//! | a token | its variant, its name, how messages show it, whether it is a skip, the address and the number of its bytes as a literal, and its declarations |
//! | a declaration | its variant, its name, how messages show it, and its mode |
//! | an alternative | its rule's variant, in one word its index in the rule, whether it has labels and several pieces, and its number; the rule's name, its labels; the address of the rule as a named one; and in one word how many symbols come before a piece, and in all |
//! | a label | its name, its element from 1, and a list of the tokens and, past those, the rules' variants that it covers |
//! | a named rule | its `#[name]`, and a list of sample inputs |

mod cheapest;
mod choice;
mod code;
mod records;
mod samples;

use crate::analysis::Analysis;
use crate::grammar::{AltId, Grammar, RuleId, TokenId};
use crate::support::IdVec;

pub struct Table {
    /// Words, least significant byte first.
    pub bytes: Vec<u8>,
    /// The text that the records refer to, by start and end.
    pub names: String,
}

/// What trees and messages show beyond the grammar itself.
pub struct Labels<'a> {
    pub tokens: IdVec<TokenId, TokenLabel<'a>>,
    pub rules: IdVec<RuleId, RuleLabel<'a>>,
    pub alts: IdVec<AltId, AltLabel<'a>>,
    /// The lexer's, by their numbers at run time.
    pub modes: Vec<&'a str>,
}

pub struct TokenLabel<'a> {
    pub shown: &'a str,
    pub literal: Option<&'a [u8]>,
    pub is_skip: bool,
    pub variant: Option<usize>,
    /// One for each mode that has the token, if there are several modes.
    pub declarations: Vec<Declaration<'a>>,
}

pub struct Declaration<'a> {
    pub mode: usize,
    pub name: &'a str,
    pub shown: &'a str,
    pub variant: Option<usize>,
}

pub struct RuleLabel<'a> {
    /// What messages say in place of its first tokens.
    pub shown: Option<&'a str>,
    pub variant: Option<usize>,
}

pub struct AltLabel<'a> {
    /// For a written alternative, its number in a left parse.
    pub number: Option<usize>,
    /// Each with the index of its symbol.
    pub labels: &'a [(String, usize)],
}

pub fn encode(grammar: &Grammar, analysis: &Analysis, labels: &Labels) -> Table {
    let mut words = vec![grammar.tokens.len() as u32, 0, 0, 0];
    code::write(grammar, analysis, &mut words);
    let names = records::write(grammar, labels, &mut words);

    let mut bytes = Vec::with_capacity(words.len() * 4);
    for word in words {
        bytes.extend_from_slice(&word.to_le_bytes());
    }
    Table { bytes, names }
}
