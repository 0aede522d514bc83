//! What a direct-coded parser knows, at each place in its code, of the contextual tokens that it can take.

use llk_core::grammar::TokenId;
use llk_core::lexer::Automata;
use llk_core::support::{Id, IdVec, Sort};

use crate::model::{Model, OwnLexer};

/// Whether the lexer ever has to ask the parser.
pub fn matter(lexer: &OwnLexer, automata: &Automata) -> bool {
    automata.rivals.values().any(|rivals| !rivals.is_empty())
        || lexer.layout.as_ref().is_some_and(|layout| layout.is_newline_contextual)
}

/// The numbers are those of the runtime's `Contexts`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Verdict {
    Take = 1,
    Ask = 2,
}

pub struct Contexts {
    /// The contextual tokens in whose place the lexer may find another.
    pub contested: Vec<TokenId>,
    /// For each context, a verdict on each of those.
    pub rows: Vec<Vec<Verdict>>,
}

impl Contexts {
    pub fn new(model: &Model, lexer: &OwnLexer, automata: &Automata) -> Self {
        let rivals = rivals(model, lexer, automata);
        let contested: Vec<TokenId> = rivals.ids().filter(|&token| !rivals[token].is_empty()).collect();
        Self { rows: vec![vec![Verdict::Ask; contested.len()]], contested }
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
