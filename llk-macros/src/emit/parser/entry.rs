//! The functions that the public `parse_…` and `tree_…` call.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::{Context, contexts, function};
use crate::emit::signature::{self, pinned};
use crate::model::{ExternLexer, Generics, LexerKind};
use crate::plan::RoutineId;

pub(super) fn functions(context: &Context) -> TokenStream {
    let entries = context.plan.entries.iter().enumerate();
    let mut code: TokenStream = entries.map(|(number, &routine)| parse(context, number, routine)).collect();
    if let LexerKind::Extern(lexer) = &context.model.lexer {
        let (generics, tokens) = (Generics::of_tokens(context.model), tokens_parameter(lexer));
        let (declared, bounds, classified) =
            (generics.declared(), generics.where_clause(), classified(context, lexer));
        code.extend(quote! {
            fn __llk_record #declared(__input: &'input __llk::str, #tokens) -> __llk::Recording #bounds {
                __llk::record(__input, #classified)
            }
        });
    }
    code
}

pub(super) fn tokens_parameter(lexer: &ExternLexer) -> TokenStream {
    let ty = pinned(&lexer.ty);
    let error = lexer.error.as_ref().map_or_else(|| quote!(impl ::core::fmt::Debug), pinned);
    quote! {
        __tokens: impl ::core::iter::IntoIterator<
            Item = (::core::result::Result<#ty, #error>, ::core::ops::Range<__llk::usize>),
        >,
    }
}

/// The iterator over the kinds and values of `__tokens`.
pub(super) fn classified(context: &Context, lexer: &ExternLexer) -> TokenStream {
    let generics = Generics::of_tokens(context.model).passed();
    let fault = match lexer.error.clone().and_then(|ty| Some((ty.clone().into_iter().next()?.span(), ty))) {
        // A type that is no error is reported where the user named it.
        Some((span, ty)) => quote_spanned!(span=> |__error| __llk::Fault::kept::<#ty>(__error)),
        None => quote!(__llk::Fault::described),
    };
    quote!(__llk::classify(__input, __tokens, |__token, __input| __llk_kind_of #generics(__token, __input), #fault))
}

fn parse(context: &Context, number: usize, routine: RoutineId) -> TokenStream {
    let (name, rule) = (format_ident!("__llk_parse_{number}"), function::name(routine));
    let (model, state, ty) = (context.model, &context.state, function::value_type(context, routine));
    let (runtime, state_parameters) = (&model.runtime, function::state_parameters(context));
    let limits = limits(context);
    let bound = function::takes_bound(context, routine).then(|| quote!(0));
    let (tokens, setup, lexer) = match &model.lexer {
        LexerKind::Own(_) => {
            let entry = context.contexts.as_ref().map(|_| Literal::usize_unsuffixed(number)).into_iter();
            let seen = if context.analysis.scans.states.is_empty() { quote!(Ahead) } else { quote!(Queue) };
            let expectation = context.plan.expectations.entries.get(number).copied();
            let first = contexts::within(context, expectation, quote!(__llk_next(&mut __p.cursor, __start);));
            let setup = quote! {
                let __start = __llk::text_start(__input);
                let mut __p = __llk::Parser::new(__input, __start, #limits, __llk::#seen::EMPTY);
                #(__p.cursor.entry = #entry;)*
                #first
            };
            (None, setup, Some(quote!(__LLK_LEXER)))
        }
        LexerKind::Extern(lexer) => {
            let classified = classified(context, lexer);
            let setup = quote! {
                let mut __tokens = #classified;
                let mut __p = __llk::Parser::reading(__input, #limits, &mut __tokens);
            };
            (Some(tokens_parameter(lexer)), setup, None)
        }
    };
    let (generics, checks) = (&model.header.generics, signature::state_checks(model, state));
    let (declared, bounds, passed) = (generics.declared(), generics.where_clause(), generics.passed());
    quote! {
        fn #name #declared(__input: &'input __llk::str, #tokens #state_parameters)
            -> ::core::result::Result<#ty, #runtime::Error> #bounds
        {
            #checks
            #setup
            if let __LlkSome(__value) = #rule #passed(&mut __p, #(#state,)* #bound) {
                if __p.cursor.kind == __llk::kind::END {
                    return ::core::result::Result::Ok(__value);
                }
            }
            ::core::result::Result::Err(__p.into_error(&__LLK_TABLES, #number, #lexer))
        }
    }
}

fn limits(context: &Context) -> TokenStream {
    let depth = Literal::usize_unsuffixed(context.model.max_depth);
    match context.model.max_stack.map(Literal::usize_unsuffixed) {
        Some(stack) => quote!(__llk::Limits::new(#depth, #stack)),
        None => quote!(__llk::Limits::of_depth(#depth)),
    }
}
