//! The functions by which parsers call the lexer.

use llk_core::grammar::TokenId;
use llk_core::lexer::ByteSet;
use llk_core::support::Id;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::layout::Layout;
use super::{Finish, flow, inline_when_optimized, number};

pub fn emit(layout: &Layout<'_>) -> TokenStream {
    // A 16-bit target may not count so far.
    let max_depth = number(layout.model.max_depth);
    let max_depth = quote!(__llk::Limits::of_depth(#max_depth).depth());
    let (first, lex, scan, next) = (first(layout), lex(layout), scan(layout), next(layout));
    let optional = |is_there: bool, value| if is_there { quote!(Some(#value)) } else { quote!(None) };
    let in_context = optional(layout.asks_parser, quote!(__llk_scan_in_context));
    let lines = optional(layout.lexer.layout.is_some(), quote!(&__LLK_LAYOUT));
    quote! {
        const __LLK_LEXER: __llk::Lexer = __llk::Lexer {
            scan: __llk_scan,
            scan_in_context: ::core::option::Option::#in_context,
            table: &__LLK_DFA,
            layout: ::core::option::Option::#lines,
            max_depth: #max_depth,
        };
        #first #lex #scan #next
    }
}

/// An expression with the code of the mode that `__state` is in.
fn by_mode(layout: &Layout<'_>, code: impl Fn(usize) -> TokenStream) -> TokenStream {
    let mut arms: Vec<TokenStream> = layout.modes().map(code).collect();
    let last = arms.pop();
    if arms.is_empty() {
        return quote!({ #last });
    }
    let numbers = (0..arms.len()).map(number);
    quote!(match __state.mode() { #(#numbers => { #arms })* _ => { #last } })
}

fn tokens_by_first_byte<'a>(layout: &'a Layout<'_>) -> impl Iterator<Item = Option<TokenId>> + 'a {
    layout.modes().flat_map(move |mode| (0..256).map(move |byte| layout.token_by_first_byte(mode, byte)))
}

/// `__llk_first` gives the kind that the byte at an offset settles, or `UNDECIDED`.
fn first(layout: &Layout<'_>) -> TokenStream {
    let kinds: Vec<usize> = tokens_by_first_byte(layout).map(|token| token.map_or(0, Id::index)).collect();
    let table = |shift: u32| {
        Literal::byte_string(&kinds.iter().map(|kind| (kind >> shift) as u8).collect::<Vec<_>>())
    };
    let (low, high) = (table(0), kinds.iter().any(|&kind| kind > 0xff).then(|| table(8)).into_iter());
    let row = (layout.lexer.mode_names.len() > 1).then(|| quote!(+ 256 * __state.mode()));
    let inline = inline_when_optimized();
    quote! {
        #inline
        fn __llk_first(__bytes: &[__llk::u8], __at: __llk::usize, __state: &__llk::LexState) -> __llk::Kind {
            if __at >= __bytes.len() {
                return __llk::UNDECIDED;
            }
            let __index = __bytes[__at] as __llk::usize #row;
            #low[__index] as __llk::Kind #(| (#high[__index] as __llk::Kind) << 8)*
        }
    }
}

/// `__llk_lex` runs the hot DFA of the mode at hand.
fn lex(layout: &Layout<'_>) -> TokenStream {
    let guard = (!layout.automata.watched.is_empty()).then(|| {
        quote!(if __state.has_failed_past(__at) {
            return (__llk::UNDECIDED, __at);
        })
    });
    let call = by_mode(layout, |mode| {
        let function = flow::mode_function_name(mode);
        quote!(#function(__bytes, __at))
    });
    let inline = inline_when_optimized();
    quote! {
        #inline
        fn __llk_lex(__bytes: &[__llk::u8], __at: __llk::usize, __state: &__llk::LexState) -> (__llk::Outcome, __llk::usize) {
            #guard
            #call
        }
    }
}

/// Whether the outcome `__found` is a token's kind.
fn is_plain(layout: &Layout<'_>) -> TokenStream {
    let plain_kinds = number(layout.model.tokens.len() - 1);
    quote!(__found.0.wrapping_sub(1) < #plain_kinds)
}

/// The winner, before its effect, given the outcome `__found` among all tokens.
fn decided(layout: &Layout<'_>) -> TokenStream {
    if layout.asks_parser {
        quote!(__LLK_DFA.decide_in_context(__found, __bytes, __at, __state, __can_take))
    } else {
        quote!(__LLK_DFA.decide(__found, __bytes, __at, __state))
    }
}

/// Turns the outcome `__found` into a kind and an end. With layout, the line must be open.
fn settled(layout: &Layout<'_>) -> TokenStream {
    let decided = decided(layout);
    match (&layout.lexer.layout, layout.asks_parser) {
        (Some(_), _) => quote!(__LLK_LAYOUT.finish(#decided, __input, __at, __state, __can_take)),
        (None, true) => quote!(__LLK_DFA.apply(#decided, __input, __at, __state)),
        (None, false) => quote!(__LLK_DFA.settle(__found, __input, __at, __state)),
    }
}

/// `__llk_scan`, and where they are needed `__llk_scan_in_context` and the layout's `__llk_decide`.
fn scan(layout: &Layout<'_>) -> TokenStream {
    let kinds = layout.deferred.iter().map(|deferred| number(deferred.token.index()));
    let functions = layout.deferred.iter().map(|deferred| &deferred.function);
    let find = quote! {
        let __found = match __llk_first(__bytes, __at, __state) {
            __llk::UNDECIDED => __llk_lex(__bytes, __at, __state),
            #(#kinds => match #functions(__bytes, __at) {
                ::core::option::Option::Some(__end) => (#kinds, __end),
                ::core::option::Option::None => (__llk::UNDECIDED, __at),
            },)*
            __kind => (__kind, __at + 1),
        };
    };
    let define_for = |input: TokenStream, name: TokenStream, can_take: bool, body: TokenStream| {
        let can_take = can_take.then(|| quote!(__can_take: __llk::CanTake<'_>));
        quote! {
            fn #name(#input, __at: __llk::usize, __state: &mut __llk::LexState, #can_take)
                -> (__llk::Kind, __llk::usize) { #body }
        }
    };
    let define = |name, can_take, body: TokenStream| {
        define_for(
            quote!(__input: __llk::Input<'_>),
            name,
            can_take,
            quote!(let __bytes = __input.as_bytes(); #body),
        )
    };
    let (is_plain, decided, settled) = (is_plain(layout), decided(layout), settled(layout));
    let (mut code, body) = match (&layout.lexer.layout, layout.asks_parser) {
        (Some(_), _) => (
            define_for(quote!(__bytes: &[__llk::u8]), quote!(__llk_decide), true, quote!(#find #decided)),
            quote!(__LLK_LAYOUT.next(__input, __at, __state, __can_take)),
        ),
        (None, true) => (TokenStream::new(), quote!(#find #settled)),
        (None, false) => {
            return define(
                quote!(__llk_scan),
                false,
                quote!(#find if #is_plain { __found } else { #settled }),
            );
        }
    };
    code.extend(define(quote!(__llk_scan_in_context), true, body));
    code.extend(define(
        quote!(__llk_scan),
        false,
        quote!(__llk_scan_in_context(__input, __at, __state, &mut |_| true)),
    ));
    code
}

/// Evaluates `scan` with `__input`, `__state` and `__can_take` as the cursor has them.
fn at_cursor(layout: &Layout<'_>, scan: &TokenStream) -> TokenStream {
    if layout.asks_parser {
        return quote!(__LLK_CONTEXTS.scan(__cursor, __at, |__input, __state, __can_take| #scan));
    }
    let can_take =
        layout.lexer.layout.is_some().then(|| quote!(let __can_take: __llk::CanTake<'_> = &mut |_| true;));
    quote!({ let (__input, __state) = (__cursor.input(), &mut __cursor.state); #can_take #scan })
}

/// Returns if the byte at `__at` settles the token.
fn try_first_byte(layout: &Layout<'_>) -> TokenStream {
    let is_scanned = |token| matches!(layout.finishes[token], Finish::Scanned);
    let end =
        tokens_by_first_byte(layout).flatten().any(is_scanned).then(|| quote!(__cursor.end = __at + 1;));
    quote! {
        let __kind = __llk_first(__cursor.bytes(), __at, &__cursor.state);
        if __kind != __llk::UNDECIDED {
            __cursor.kind = __kind;
            __cursor.start = __at;
            #end
            return;
        }
    }
}

/// Moves `__at` past the usual blanks: one space, or another blank, such as a line end, and the
/// spaces after it. Any that are left go to the DFA.
fn pass_blanks(layout: &Layout<'_>) -> TokenStream {
    let pass = by_mode(layout, |mode| {
        let blanks = layout.blanks(mode);
        let Some(&(_, highest)) = blanks.ranges().last() else { return TokenStream::new() };
        let spaces = ByteSet::from_fn(|byte| byte == 0x20 && blanks.contains(b' '));
        let (pattern, run) = (flow::byte_pattern(blanks, false, layout.model.unit), flow::pass_run(spaces));
        let one_space = (!spaces.is_empty()).then(|| quote!(if __byte == b' ' { __at += 1; } else));
        quote! {
            let __byte = __llk::bytes::at(__bytes, __at);
            if __byte <= #highest {
                #one_space if let #pattern = __byte { __at += 1; #run }
            }
        }
    });
    quote! {
        let (__bytes, __state) = (__cursor.bytes(), &__cursor.state);
        #pass
    }
}

fn next(layout: &Layout<'_>) -> TokenStream {
    let input = layout.model.input_type();
    let (try_first_byte, pass_blanks) = (try_first_byte(layout), pass_blanks(layout));
    let (is_plain, settled) = (is_plain(layout), at_cursor(layout, &settled(layout)));
    let is_taken = layout.asks_parser.then(|| quote!(&&__LLK_CONTEXTS.is_taken(__cursor.context, __found.0)));
    let skips = layout.model.tokens.iter().filter(|(_, token)| token.is_skip);
    let skips = skips.map(|(token, _)| number(token.index()));
    let return_token = quote! {
        if true #(&& __kind != #skips)* {
            __cursor.kind = __kind;
            __cursor.start = __at;
            __cursor.end = __end;
            return;
        }
        __at = __end;
    };
    let (begin_line, line_function) = layout
        .lexer
        .layout
        .as_ref()
        .map(|_| {
            let scan = at_cursor(layout, &quote!(__LLK_LAYOUT.next(__input, __at, __state, __can_take)));
            let function = quote! {
                #[inline(never)]
                fn __llk_begin_line(__cursor: &mut __llk::Cursor<'_, #input>, mut __at: __llk::usize) {
                    loop {
                        let (__kind, __end) = #scan;
                        #return_token
                    }
                }
            };
            (
                quote!(if !__cursor.state.is_line_open() {
                    return __llk_begin_line(__cursor, __at);
                }),
                function,
            )
        })
        .unzip();
    let inline = inline_when_optimized();
    quote! {
        #inline
        fn __llk_next(__cursor: &mut __llk::Cursor<'_, #input>, mut __at: __llk::usize) {
            #begin_line
            #pass_blanks
            #try_first_byte
            __llk_next_scanned(__cursor, __at);
        }

        #[inline(never)]
        fn __llk_next_scanned(__cursor: &mut __llk::Cursor<'_, #input>, mut __at: __llk::usize) {
            loop {
                let __bytes = __cursor.bytes();
                let __found = __llk_lex(__bytes, __at, &__cursor.state);
                let (__kind, __end) = if #is_plain #is_taken { __found } else { #settled };
                #return_token
                #try_first_byte
            }
        }

        #line_function
    }
}
