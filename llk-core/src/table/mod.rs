//! Encodes an analysed program for the table machine, as 32-bit words in a byte string.
//!
//! The runtime's `machine/tables.rs` reads this format and changes with it.
//!
//! | Words | Hold |
//! | --- | --- |
//! | 0, 1, 2 | the number of tokens, and the addresses of the token and alternative records |
//! | from 3 | for each entry point, the address of its code |
//! | code | instructions, see `code::Op` |
//! | a token | its variant, whether it is a skip, and in `names` its name and how messages show it |
//! | an alternative | its rule's variant, its number, and in `names` its rule's name |

mod cheapest;
mod choice;
mod code;

use crate::analysis::Analysis;
use crate::grammar::{AltId, Grammar, RuleId, TokenId};
use crate::support::IdVec;

/// Stands for the variant of something that has none.
const NO_VARIANT: u32 = u32::MAX;

pub struct Table {
    /// Words, least significant byte first.
    pub bytes: Vec<u8>,
    /// The text that the records refer to, by start and end.
    pub names: String,
}

/// What trees and messages show beyond the grammar itself.
pub struct Labels<'a> {
    pub tokens: IdVec<TokenId, TokenLabel<'a>>,
    pub rule_variants: IdVec<RuleId, Option<usize>>,
    /// For a written alternative, its number in a left parse.
    pub alt_numbers: IdVec<AltId, Option<usize>>,
}

pub struct TokenLabel<'a> {
    pub shown: &'a str,
    pub is_skip: bool,
    pub variant: Option<usize>,
}

pub fn encode(grammar: &Grammar, analysis: &Analysis, labels: &Labels) -> Table {
    let mut words = vec![grammar.tokens.len() as u32, 0, 0];
    code::write(grammar, analysis, &mut words);

    let mut names = String::new();
    let mut add_name = |name: &str| {
        names.push_str(name);
        [(names.len() - name.len()) as u32, names.len() as u32]
    };
    let variant = |variant: Option<usize>| variant.map_or(NO_VARIANT, |index| index as u32);

    words[1] = words.len() as u32;
    for (token, label) in labels.tokens.iter() {
        let name = &grammar.tokens[token].name;
        let place = add_name(name);
        words.extend([variant(label.variant), u32::from(label.is_skip)]);
        words.extend(place);
        words.extend(if label.shown == name { place } else { add_name(label.shown) });
    }

    words[2] = words.len() as u32;
    let mut rule_names = IdVec::filled(None, grammar.rules.len());
    for (id, alt) in grammar.alts.iter().filter(|&(id, _)| grammar.is_written(id)) {
        words.extend([variant(labels.rule_variants[alt.rule]), labels.alt_numbers[id].unwrap_or(0) as u32]);
        words.extend(*rule_names[alt.rule].get_or_insert_with(|| add_name(&grammar.rules[alt.rule].name)));
    }

    let mut bytes = Vec::with_capacity(words.len() * 4);
    for word in words {
        bytes.extend_from_slice(&word.to_le_bytes());
    }
    Table { bytes, names }
}
