//! The runtime's `Contexts`, which tells the lexer what the parser can take.

use llk_core::support::Id;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::Context;
use crate::plan::contexts::Verdict;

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
