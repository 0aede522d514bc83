//! The lexer as code: `__LLK_LEXER` for the table machine and `__llk_next` for the direct parser.
//!
//! A token is found in up to three steps, each rarer than the one before: a table of first bytes,
//! the hot DFA as code, and the whole DFA as a table.

mod entry;
mod flow;
mod keywords;
mod lines;
mod numbering;
mod table;

use llk_core::grammar::TokenId;
use llk_core::lookahead::TokenSet;
use llk_lexer::{Automata, FlowBuilder};
use llk_support::IdVec;
use proc_macro2::{Ident, Literal, TokenStream};

use super::inline_when_optimized;
use crate::model::{LexerKind, Model};
use numbering::Numbering;

pub struct LexerCode {
    pub items: TokenStream,
    finishes: IdVec<TokenId, Finish>,
    /// The tokens of [`Finish::Call`] whose function can give `None`.
    pub fallible: Vec<TokenId>,
}

/// How the parser finds the end of the token that `__llk_next` has found.
#[derive(Clone)]
pub enum Finish {
    /// It is `cursor.end`.
    Scanned,
    /// It is this many bytes after the start, and there is nothing to check.
    Length(usize),
    /// This `fn(bytes: &[u8], start: usize) -> Option<usize>` gives it, or `None` for invalid text.
    Call(Ident),
}

impl LexerCode {
    pub fn finish(&self, token: TokenId) -> Finish {
        self.finishes[token].clone()
    }
}

/// The tokens of `eager` are always [`Finish::Scanned`].
pub fn emit(model: &Model, automata: &Automata, eager: &TokenSet) -> LexerCode {
    let LexerKind::Own(lexer) = &model.lexer else { unreachable!("only our own lexer has automata") };
    let numbering = Numbering::new(model, lexer, automata, eager);
    let mut flows = FlowBuilder::new(automata);
    let mut items = table::emit(&numbering);
    for mode in numbering.modes() {
        items.extend(keywords::emit(&numbering, mode));
        items.extend(flow::mode_function(&numbering, mode, &mut flows));
    }
    for deferred in &numbering.deferred {
        items.extend(flow::finish_function(&numbering, deferred, &mut flows));
    }
    items.extend(lines::emit(&numbering));
    items.extend(entry::emit(&numbering));
    let fallible = numbering.deferred.iter().filter(|it| it.can_fail).map(|it| it.token).collect();
    LexerCode { items, finishes: numbering.finishes, fallible }
}

fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

/// Appends a 16-bit number to a table that becomes a byte string.
fn push_word(table: &mut Vec<u8>, word: usize) {
    table.push(word as u8);
    table.push((word >> 8) as u8);
}
