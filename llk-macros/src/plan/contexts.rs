//! What a direct-coded parser knows, at each place in its code, of the contextual tokens that it can take.
//!
//! Asking the table machine for the exact expected set at each token would make a parse several times slower. Mostly the
//! answer is the same for all callers, so it is worked out here, and only the rest is left to run time.

use llk_core::grammar::TokenId;
use llk_format::lexer::Verdict;
use llk_lexer::Automata;
use llk_support::{FastMap, Id, IdVec, Sort};

use super::expectations::{Expectation, ExpectationId, Expectations};
use crate::model::{Model, OwnLexer};

/// Whether the lexer ever has to ask the parser.
pub fn matter(lexer: &OwnLexer, automata: &Automata) -> bool {
    automata.rivals.values().any(|rivals| !rivals.is_empty())
        || lexer.layout.as_ref().is_some_and(|layout| layout.is_newline_contextual)
}

/// A context's number has 16 bits. Any further ones are context 0.
const MOST_CONTEXTS: usize = 1 << 16;

pub struct Contexts {
    /// The contextual tokens in whose place the lexer may find another.
    pub contested: Vec<TokenId>,
    /// For each context, a verdict on each of those. Context 0 knows nothing, and always asks.
    pub rows: Vec<Vec<Verdict>>,
    pub numbers: IdVec<ExpectationId, usize>,
}

impl Contexts {
    pub fn new(model: &Model, lexer: &OwnLexer, automata: &Automata, expectations: &Expectations) -> Self {
        let rivals = rivals(model, lexer, automata);
        let contested: Vec<TokenId> = rivals.ids().filter(|&token| !rivals[token].is_empty()).collect();
        let (mut rows, mut known) = (vec![vec![Verdict::Ask; contested.len()]], FastMap::default());
        let tested = model.tested_sequences().concat();
        let number = |Expectation { possible, certain }: &Expectation| {
            // If the parser can take no rival, the input is wrong unless it can take this token.
            let is_open = |&rival: &TokenId| possible.contains(rival) || model.tokens[rival].is_skip;
            let verdict = |&token: &TokenId| match possible.contains(token) {
                false if !tested.contains(&token) => Verdict::Refuse,
                _ if certain.contains(token) || !rivals[token].iter().any(is_open) => Verdict::Take,
                _ => Verdict::Ask,
            };
            *known.entry(contested.iter().map(verdict).collect::<Vec<_>>()).or_insert_with_key(|row| {
                rows.extend((rows.len() < MOST_CONTEXTS).then(|| row.clone()));
                if rows.last() == Some(row) { rows.len() - 1 } else { 0 }
            })
        };
        let numbers = expectations.all.values().map(number).collect();
        Self { contested, rows, numbers }
    }
}

/// For each token, the tokens and skips that the lexer may find where it does not compete.
fn rivals(model: &Model, lexer: &OwnLexer, automata: &Automata) -> IdVec<TokenId, Vec<TokenId>> {
    let mut rivals = IdVec::filled(Vec::new(), model.tokens.len());
    for (pattern, others) in lexer.patterns.iter().zip(automata.rivals.values()) {
        rivals[pattern.token].extend(others.iter().map(|other| lexer.patterns[other.index()].token));
    }
    if let Some(layout) = lexer.layout.as_ref().filter(|layout| layout.is_newline_contextual) {
        rivals[layout.newline].push(layout.blank);
    }
    for rivals in rivals.values_mut() {
        rivals.order();
        rivals.dedup();
    }
    rivals
}
