//! The functions that the public `parse_…` and `tree_…` call.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::{Context, function};
use crate::model::{LexerKind, StateParameter};
use crate::plan::RoutineId;

pub(super) fn functions(context: &Context) -> TokenStream {
    let entries = context.plan.entries.iter().enumerate();
    let mut code: TokenStream = entries.map(|(number, &routine)| parse(context, number, routine)).collect();
    if let Some(tokens) = tokens_parameter(context) {
        code.extend(quote! {
            fn __llk_record<'input>(__input: &'input str, #tokens) -> __llk::Recording {
                __llk::record(__input, __llk::classify(__input, __tokens, __llk_kind_of, __llk::Fault::described))
            }
        });
    }
    code
}

fn tokens_parameter(context: &Context) -> Option<TokenStream> {
    let LexerKind::Extern(_) = context.model.lexer else { return None };
    Some(quote! {
        __tokens: impl ::core::iter::IntoIterator<
            Item = (::core::result::Result<__LlkToken<'input>, impl ::core::fmt::Debug>, ::core::ops::Range<usize>),
        >,
    })
}

fn parse(context: &Context, number: usize, routine: RoutineId) -> TokenStream {
    let (name, rule) = (format_ident!("__llk_parse_{number}"), function::name(routine));
    let (runtime, state, ty) =
        (&context.model.runtime, &context.state, function::value_type(context, routine));
    let (tokens, state_parameters) = (tokens_parameter(context), function::state_parameters(context));
    let max_depth = Literal::usize_unsuffixed(context.model.max_depth);
    let bound = function::takes_bound(context, routine).then(|| quote!(0));
    let (setup, lexer) = match context.model.lexer {
        LexerKind::Own(_) => (
            quote! {
                let __start = __llk::text_start(__input);
                let mut __p = __llk::Parser::new(__input, __start, #max_depth, __llk::Ahead::EMPTY);
                __llk_next(&mut __p.cursor, __start);
            },
            Some(quote!(__LLK_LEXER)),
        ),
        LexerKind::Extern(_) => (
            quote! {
                let mut __tokens = __llk::classify(__input, __tokens, __llk_kind_of, __llk::Fault::described);
                let mut __p = __llk::Parser::reading(__input, #max_depth, &mut __tokens);
            },
            None,
        ),
    };
    let check = |(name, state): (&Ident, &StateParameter)| {
        let name = Ident::new(&name.to_string(), name.span().located_at(state.name.span()));
        quote_spanned!(name.span()=> __llk::check_state(&#name);)
    };
    let checks = state.iter().zip(&context.model.header.state).filter(|_| number == 0).map(check);
    quote! {
        fn #name<'input>(__input: &'input str, #tokens #state_parameters) -> ::core::result::Result<#ty, #runtime::Error> {
            #(#checks)*
            #setup
            if let __LlkSome(__value) = #rule(&mut __p, #(#state,)* #bound) {
                if __p.cursor.kind == __llk::kind::END {
                    return ::core::result::Result::Ok(__value);
                }
            }
            ::core::result::Result::Err(__p.into_error(&__LLK_TABLES, #number, #lexer))
        }
    }
}
