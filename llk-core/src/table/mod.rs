//! Encodes an analysed program for the table machine, in the format of [`llk_format::machine`].

mod cheapest;
mod choice;
mod code;
mod records;
mod samples;
mod tested;

use crate::analysis::Analysis;
use crate::grammar::{AltId, Grammar, RuleId, TokenId};
use llk_support::IdVec;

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
    /// The excluded sequences that hold a contextual token.
    pub tested: Vec<Vec<TokenId>>,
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
    code::write(grammar, analysis, &labels.tested, &mut words);
    let names = records::write(grammar, labels, &mut words);

    let mut bytes = Vec::with_capacity(words.len() * 4);
    for word in words {
        bytes.extend_from_slice(&word.to_le_bytes());
    }
    Table { bytes, names }
}
