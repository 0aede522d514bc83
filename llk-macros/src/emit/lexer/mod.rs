//! The lexer as code: `__LLK_LEXER` for the table machine and `__llk_next` for the direct parser.
//!
//! A token is found in up to three steps, each rarer than the one before: a table of first bytes,
//! the hot DFA as code, and the whole DFA as a table.

mod entry;
mod flow;
mod keywords;
mod layout;
mod lines;
mod table;

use llk_core::grammar::TokenId;
use llk_core::lexer::{Automata, FlowBuilder};
use llk_core::lookahead::TokenSet;
use llk_core::support::IdVec;
use proc_macro2::{Ident, Literal, TokenStream};

use super::inline_when_optimized;
use crate::model::{LexerKind, Model};
use layout::Layout;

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
    let layout = Layout::new(model, lexer, automata, eager);
    let mut flows = FlowBuilder::new(automata);
    let mut items = table::emit(&layout);
    for mode in layout.modes() {
        items.extend(keywords::emit(&layout, mode));
        items.extend(flow::mode_function(&layout, mode, &mut flows));
    }
    for deferred in &layout.deferred {
        items.extend(flow::finish_function(&layout, deferred, &mut flows));
    }
    items.extend(lines::emit(&layout));
    items.extend(entry::emit(&layout));
    let fallible = layout.deferred.iter().filter(|it| it.can_fail).map(|it| it.token).collect();
    LexerCode { items, finishes: layout.finishes, fallible }
}

fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

/// Appends a 16-bit number to a table that becomes a byte string.
fn push_word(table: &mut Vec<u8>, word: usize) {
    table.push(word as u8);
    table.push((word >> 8) as u8);
}
