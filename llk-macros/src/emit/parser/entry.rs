//! The functions that the public `parse_…`, `prefix_…` and `tree_…` call.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::{Context, contexts, function};
use crate::emit::signature::{self, pinned};
use crate::model::{ExternLexer, Generics, LexerKind};
use crate::plan::RoutineId;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Ending {
    Whole,
    Prefix,
}

pub(super) fn functions(context: &Context) -> TokenStream {
    let entries = context.plan.entries.iter().enumerate();
    let both = |(number, &routine)| {
        [Ending::Whole, Ending::Prefix].map(|ending| parse(context, number, routine, ending))
    };
    let mut code: TokenStream = entries.flat_map(both).collect();
    if let LexerKind::Extern(lexer) = &context.model.lexer {
        let (generics, tokens) = (Generics::of_tokens(context.model), tokens_parameter(lexer));
        let (declared, bounds, classified) =
            (generics.declared(), generics.where_clause(), classified(context, lexer));
        let (text, input) = (context.model.text_type(), context.model.untyped_input());
        code.extend(quote! {
            fn __llk_record #declared(__input: #text, #tokens) -> __llk::Recording #bounds {
                __llk::record(#input, #classified)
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

fn parse(context: &Context, number: usize, routine: RoutineId, ending: Ending) -> TokenStream {
    let rule = function::name(routine);
    let (model, state, ty) = (context.model, &context.state, function::value_type(context, routine));
    let (runtime, state_parameters) = (&model.runtime, function::state_parameters(context));
    let limits = limits(context);
    let bound = function::takes_bound(context, routine).then(|| quote!(0));
    let (text, input) = (model.text_type(), model.untyped_input());
    let new_ending = match (ending, &model.lexer) {
        (Ending::Whole, _) => quote!(__llk::Whole),
        (_, LexerKind::Own(_)) => quote!(__llk::Prefix::new(&__LLK_TABLES, #number, __LlkSome(&__LLK_LEXER))),
        (_, LexerKind::Extern(_)) => quote!(__llk::Prefix::new(&__LLK_TABLES, #number, __LlkNone)),
    };
    let (tokens, setup, lexer) = match &model.lexer {
        LexerKind::Own(_) => {
            let entry = context.contexts.as_ref().map(|_| Literal::usize_unsuffixed(number)).into_iter();
            let seen = if context.analysis.scans.states.is_empty() { quote!(Ahead) } else { quote!(Queue) };
            let expectation = context.plan.expectations.entries.get(number).copied();
            let first = contexts::within(context, expectation, quote!(__llk_next(&mut __p.cursor, __start);));
            let setup = quote! {
                let __start = #input.start();
                let mut __p = __llk::Parser::new(__input, __start, #limits, __llk::#seen::EMPTY, #new_ending);
                #(__p.cursor.entry = #entry;)*
                #first
            };
            (None, setup, Some(quote!(__LLK_LEXER)))
        }
        LexerKind::Extern(lexer) => {
            let classified = classified(context, lexer);
            let setup = quote! {
                let mut __tokens = #classified;
                let mut __p = __llk::Parser::reading(__input, #limits, &mut __tokens, #new_ending);
            };
            (Some(tokens_parameter(lexer)), setup, None)
        }
    };
    let (generics, checks) = (&model.header.generics, signature::state_checks(model, state));
    let (declared, bounds, passed) = (generics.declared(), generics.where_clause(), generics.passed());
    let (name, inline, ty, is_done, result) = match ending {
        Ending::Whole => (
            format_ident!("__llk_parse_{number}"),
            None,
            ty,
            quote!(__p.cursor.kind == __llk::kind::END),
            quote!(__value),
        ),
        // Being inline, it and its copy of the parser are compiled only for a program that calls it.
        Ending::Prefix => (
            format_ident!("__llk_prefix_{number}"),
            Some(quote!(#[inline])),
            quote!((#ty, __llk::usize)),
            quote!(!__p.is_short()),
            quote!((__value, __p.last_end)),
        ),
    };
    // The error for too deep an input is at the next token.
    let catch_up = (ending == Ending::Prefix).then(|| quote!(__llk_kind(&mut __p);));
    quote! {
        #inline
        fn #name #declared(__input: #text, #tokens #state_parameters)
            -> ::core::result::Result<#ty, #runtime::Error> #bounds
        {
            #checks
            #setup
            if let __LlkRead(__value) = #rule #passed(&mut __p, #(#state,)* #bound) {
                if #is_done {
                    return ::core::result::Result::Ok(#result);
                }
            }
            #catch_up
            ::core::result::Result::Err(__p.into_error(&__LLK_DIAGNOSER, #number, #lexer))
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
