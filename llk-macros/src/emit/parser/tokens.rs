//! Consuming tokens, from our lexer or an outside one.

use llk_core::grammar::TokenId;
use llk_core::lookahead::TokenSet;
use llk_support::Id;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::{Context, fail, number};
use crate::emit::inline_when_optimized;
use crate::emit::lexer::Finish;
use crate::emit::signature::pinned;
use crate::model::{ExternLexer, Generics, LexerKind};
use crate::plan::Op;

/// Up to this many matches in a grammar, each gets the lexer's fast path inlined. Beyond, the code
/// would outgrow the instruction cache, and the build would slow down.
const MOST_INLINED_MATCHES: usize = 120;

/// The parser's type, and the functions that consume and look at tokens.
pub(super) fn items(context: &Context) -> TokenStream {
    match &context.model.lexer {
        LexerKind::Own(_) => own_items(context),
        LexerKind::Extern(lexer) => outside_items(context, lexer),
    }
}

fn own_items(context: &Context) -> TokenStream {
    let ahead = context.analysis.copies.choices.all.values().map(|choice| choice.depth).max().unwrap_or(0);
    let ops = context.plan.routines.values().flat_map(|routine| routine.ops());
    let seen = if context.analysis.scans.states.is_empty() {
        quote!(__llk::Ahead<#ahead>)
    } else {
        quote!(__llk::Queue)
    };
    let always = inline_when_optimized();
    let forget_context = context.contexts.as_ref().map(|_| quote!(__p.cursor.context = 0;));
    let inline = match ops.filter(|op| matches!(op, Op::Match { .. })).count() {
        ..=MOST_INLINED_MATCHES => always.clone(),
        _ => quote!(#[inline(never)]),
    };
    let (input, text, parser) =
        (context.model.input_type(), context.model.text_type(), any_parser_type(context));
    let keep_context = context.contexts.as_ref().map(|_| quote!(__p.keep_context();));
    let swap_contexts = context.contexts.as_ref().map(|_| quote!(__p.swap_contexts();));
    let mut code = quote! {
        type __LlkParser<'input, __LlkEnding> = __llk::Parser<'input, #input, #seen, __LlkEnding>;
        #[inline]
        fn __llk_peek(__p: &mut #parser, __depth: __llk::usize) -> __llk::Kind {
            let __kind = __p.peek(__depth, __llk_next);
            #forget_context
            __kind
        }
        #always
        fn __llk_kind(__p: &mut #parser) -> __llk::Kind {
            if __p.is_unread() {
                __llk_catch_up(__p);
            }
            __p.cursor.kind
        }
        #inline
        fn __llk_catch_up(__p: &mut #parser) {
            #swap_contexts
            __llk_next(&mut __p.cursor, __p.last_end);
            #swap_contexts
        }
        #inline
        fn __llk_pass(__p: &mut #parser, __end: __llk::usize) {
            __p.last_end = __end;
            #keep_context
            if !__p.leaves_unread() {
                __llk_next(&mut __p.cursor, __end);
            }
        }
        #always
        fn __llk_take(__p: &mut #parser) {
            __llk_pass(__p, __p.cursor.end);
        }
        #always
        fn __llk_take_bytes(__p: &mut #parser, __length: __llk::usize) {
            __llk_pass(__p, __p.cursor.start.wrapping_add(__length));
        }
        #inline
        fn __llk_take_seen(__p: &mut #parser) {
            if !__p.shift() {
                __llk_take(__p);
            }
        }
    };
    for token in context.model.tokens.ids() {
        if let Some(Finish::Call(finish)) = context.lexer.map(|lexer| lexer.finish(token)) {
            let name = scanning_function(token);
            code.extend(quote! {
                #inline
                fn #name<'input>(__p: &mut __LlkParser<'input, impl __llk::Ending>) -> __LlkOption<#text> {
                    let __end = #finish(__p.cursor.bytes(), __p.cursor.start)?;
                    let __text = __p.text_until(__end);
                    __llk_pass(__p, __end);
                    __LlkSome(__text)
                }
            });
        }
    }
    code
}

/// The type of `__p`. That for an outside lexer holds the types of its tokens.
pub(super) fn parser_type(context: &Context) -> TokenStream {
    match context.model.lexer {
        LexerKind::Own(_) => quote!(__LlkParser<'input, impl __llk::Ending>),
        LexerKind::Extern(_) => {
            let (input, value) = (context.model.input_type(), value_type(context));
            quote!(__llk::Parser<'input, #input, __llk::Outside<'_, #value>, impl __llk::Ending>)
        }
    }
}

/// The type of `__p` in a function that only looks at kinds, and so needs none of the generics.
pub(super) fn any_parser_type(context: &Context) -> TokenStream {
    match context.model.lexer {
        LexerKind::Own(_) => quote!(__LlkParser<'_, impl __llk::Ending>),
        LexerKind::Extern(_) => {
            let input = context.model.input_type();
            quote!(__llk::Parser<'_, #input, __llk::Outside<'_, impl ::core::marker::Sized>, impl __llk::Ending>)
        }
    }
}

/// The sum of the types of an outside lexer's tokens.
pub(super) fn value_type(context: &Context) -> TokenStream {
    let types: Vec<_> =
        context.model.tokens.values().filter_map(|token| token.ty.as_ref()).map(pinned).collect();
    context.sums.ty(&types)
}

fn outside_items(context: &Context, lexer: &ExternLexer) -> TokenStream {
    let (token_type, value_type, parser) = (pinned(&lexer.ty), value_type(context), any_parser_type(context));
    let (generics, text) = (Generics::of_tokens(context.model), context.model.text_type());
    let (generics, bounds) = (generics.declared(), generics.where_clause());
    let arms = lexer.arms.iter().map(|arm| {
        let (pattern, kind) = (&arm.pattern, number(arm.token));
        let value = arm.binding.as_ref().and_then(|binding| payload(context, arm.token, binding));
        let value = value.map_or_else(|| quote!(__LlkNone), |value| quote!(__LlkSome(#value)));
        quote!(#pattern => __LlkSome((#kind, #value)),)
    });
    quote! {
        fn __llk_kind_of #generics(__token: #token_type, _: #text)
            -> __LlkOption<(__llk::Kind, __LlkOption<#value_type>)> #bounds
        {
            match __token {
                #(#arms)*
                _ => __LlkNone,
            }
        }
        #[inline]
        fn __llk_peek(__p: &mut #parser, __depth: __llk::usize) -> __llk::Kind {
            __p.peek(__depth)
        }
        #[inline]
        fn __llk_kind(__p: &mut #parser) -> __llk::Kind {
            __p.kind()
        }
    }
}

/// The value of an `extern` token that has a type, wrapped around `binding`.
pub(super) fn payload(context: &Context, token: TokenId, binding: &Ident) -> Option<TokenStream> {
    let typed = || context.model.tokens.iter().filter(|(_, info)| info.ty.is_some()).map(|(id, _)| id);
    context.model.tokens[token].ty.as_ref()?;
    Some(context.sums.case(typed().position(|id| id == token)?, typed().count(), quote!(#binding)))
}

fn scanning_function(token: TokenId) -> Ident {
    format_ident!("__llk_take_{}", token.index())
}

/// Consumes `token` and binds what is wanted of it. Its text needs its start.
pub(super) fn consume(
    context: &Context,
    token: TokenId,
    is_known: bool,
    start: Option<&Ident>,
    value: Option<&Ident>,
) -> TokenStream {
    let (mut code, fail) = (TokenStream::new(), fail());
    if !is_known {
        let kind = number(token);
        code.extend(quote!(if __llk_kind(__p) != #kind { #fail }));
    }
    if let Some(start) = start {
        code.extend(quote!(let #start = __p.cursor.start;));
    }
    let payload = value.and_then(|value| payload(context, token, value));
    if let Some(payload) = &payload {
        code.extend(quote!(let __LlkSome(#payload) = __p.take_value() else { #fail };));
    }
    code.extend(match context.lexer.map(|lexer| lexer.finish(token)) {
        None => quote!(__p.advance();),
        Some(_) if context.eager.contains(token) => quote!(__llk_take_seen(__p);),
        Some(Finish::Scanned) => quote!(__llk_take(__p);),
        Some(Finish::Length(length)) => {
            let length = Literal::usize_unsuffixed(length);
            quote!(__llk_take_bytes(__p, #length);)
        }
        Some(Finish::Call(_)) => {
            let take = scanning_function(token);
            let text = value.map_or_else(|| quote!(_), |value| quote!(#value));
            return quote!(#code let __LlkSome(#text) = #take(__p) else { #fail };);
        }
    });
    if let (Some(value), None) = (value, payload) {
        code.extend(quote!(let #value = __p.text(#start);));
    }
    code
}

/// Matches the kinds of these tokens.
pub(super) fn pattern(tokens: &TokenSet) -> TokenStream {
    let tokens = tokens.to_vec();
    let runs = tokens.chunk_by(|a, b| a.index() + 1 == b.index()).map(|run| {
        let (first, last) = (number(run[0]), number(run[run.len() - 1]));
        if run.len() == 1 { quote!(#first) } else { quote!(#first..=#last) }
    });
    quote!(#(#runs)|*)
}
