//! The runtime's `Contexts`, which tells the lexer what the parser can take.

use llk_format::lexer::Verdict;
use llk_lexer::Automata;
use llk_support::Id;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::Context;
use crate::model::{LexerKind, Model};
use crate::plan::Plan;
use crate::plan::contexts::{self, Contexts};
use crate::plan::expectations::ExpectationId;

/// `None` unless the lexer asks what the parser can take.
pub(super) fn of(model: &Model, automata: &Automata, plan: &Plan) -> Option<Contexts> {
    let LexerKind::Own(lexer) = &model.lexer else { return None };
    contexts::matter(lexer, automata).then(|| Contexts::new(model, lexer, automata, &plan.expectations))
}

/// `lexing` with its context. Between two such the context is 0, which is right for any token.
pub(super) fn within(
    context: &Context,
    expectation: Option<ExpectationId>,
    lexing: TokenStream,
) -> TokenStream {
    let Some((contexts, expectation)) = context.contexts.as_ref().zip(expectation) else { return lexing };
    let number = Literal::usize_unsuffixed(contexts.numbers[expectation]);
    quote!(__p.cursor.context = #number; #lexing __p.cursor.context = 0;)
}

/// Defines `__LLK_CONTEXTS`, if the lexer asks.
pub(super) fn table(context: &Context) -> Option<TokenStream> {
    let contexts = context.contexts.as_ref()?;
    let mut columns = vec![0u16; context.model.tokens.len()];
    for (column, token) in (1..).zip(&contexts.contested) {
        columns[token.index()] = column;
    }
    let columns: Vec<u8> = columns.into_iter().flat_map(u16::to_le_bytes).collect();
    let rows = contexts.rows.iter().flat_map(|row| [&Verdict::Take].into_iter().chain(row));
    let verdicts: Vec<u8> = rows.map(|&verdict| verdict as u8).collect();
    let (columns, verdicts) = (Literal::byte_string(&columns), Literal::byte_string(&verdicts));
    let width = Literal::usize_unsuffixed(contexts.contested.len() + 1);
    Some(quote! {
        static __LLK_CONTEXTS: __llk::Contexts = __llk::Contexts {
            columns: #columns,
            width: #width,
            verdicts: #verdicts,
            tables: &__LLK_TABLES,
            lexer: __LLK_LEXER,
        };
    })
}
