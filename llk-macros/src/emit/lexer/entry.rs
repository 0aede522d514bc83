//! The functions by which parsers call the lexer.

use llk_core::grammar::TokenId;
use llk_lexer::ByteSet;
use llk_support::{FastMap, Id};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::numbering::Numbering;
use super::{Finish, flow, inline_when_optimized, number};

/// With more modes than this, the start mode is tested for first, and the others cost a call.
const MOST_INLINED_MODES: usize = 3;

pub fn emit(numbering: &Numbering<'_>) -> TokenStream {
    // A 16-bit target may not count so far.
    let max_depth = number(numbering.model.max_depth);
    let max_depth = quote!(__llk::Limits::of_depth(#max_depth).depth());
    let (first, lex, scan, next) = (first(numbering), lex(numbering), scan(numbering), next(numbering));
    let optional = |is_there: bool, value| if is_there { quote!(Some(#value)) } else { quote!(None) };
    let in_context = optional(numbering.asks_parser, quote!(__llk_scan_in_context));
    let lines = optional(numbering.lexer.layout.is_some(), quote!(&__LLK_LAYOUT));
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

/// An expression with the code of the mode that `__state` is in. Modes with the same code share an arm.
fn by_mode(numbering: &Numbering<'_>, code: impl Fn(usize) -> TokenStream) -> TokenStream {
    let (mut arms, mut by_code) = (Vec::new(), FastMap::default());
    for (index, code) in numbering.modes().map(code).enumerate() {
        let arm = *by_code.entry(code.to_string()).or_insert(arms.len());
        arms.extend((arm == arms.len()).then(|| (Vec::new(), code)));
        arms[arm].0.push(number(index));
    }
    let last = arms.pop().map(|(_, code)| code);
    if arms.is_empty() {
        return quote!({ #last });
    }
    let arms = arms.iter().map(|(numbers, code)| quote!(#(#numbers)|* => { #code }));
    quote!(match __state.mode() { #(#arms)* _ => { #last } })
}

fn tokens_by_first_byte<'a>(numbering: &'a Numbering<'_>) -> impl Iterator<Item = Option<TokenId>> + 'a {
    numbering
        .modes()
        .flat_map(move |mode| (0..256).map(move |byte| numbering.token_by_first_byte(mode, byte)))
}

/// `__llk_first` gives the kind that the byte at an offset settles, or `UNDECIDED`.
fn first(numbering: &Numbering<'_>) -> TokenStream {
    let kinds: Vec<usize> = tokens_by_first_byte(numbering).map(|token| token.map_or(0, Id::index)).collect();
    let table = |shift: u32| {
        Literal::byte_string(&kinds.iter().map(|kind| (kind >> shift) as u8).collect::<Vec<_>>())
    };
    let (low, high) = (table(0), kinds.iter().any(|&kind| kind > 0xff).then(|| table(8)).into_iter());
    let row = (numbering.lexer.mode_names.len() > 1).then(|| quote!(+ 256 * __state.mode()));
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
fn lex(numbering: &Numbering<'_>) -> TokenStream {
    let guard = (!numbering.automata.watched.is_empty()).then(|| {
        quote!(if __state.has_failed_past(__at) {
            return (__llk::UNDECIDED, __at);
        })
    });
    let call = by_mode(numbering, |mode| {
        let function = flow::mode_function_name(mode);
        quote!(#function(__bytes, __at))
    });
    let inline = inline_when_optimized();
    let signature = quote! {
        (__bytes: &[__llk::u8], __at: __llk::usize, __state: &__llk::LexState) -> (__llk::LexOutcome, __llk::usize)
    };
    if numbering.modes().count() <= MOST_INLINED_MODES {
        return quote!(#inline fn __llk_lex #signature { #guard #call });
    }
    let start = flow::mode_function_name(numbering.lexer.start_mode);
    quote! {
        #inline
        fn __llk_lex #signature {
            #guard
            if __state.mode() == 0 { #start(__bytes, __at) } else { __llk_lex_elsewhere(__bytes, __at, __state) }
        }
        #[inline(never)]
        fn __llk_lex_elsewhere #signature { #call }
    }
}

/// Whether the outcome `__found` is a token's kind.
fn is_plain(numbering: &Numbering<'_>) -> TokenStream {
    let plain_kinds = number(numbering.model.tokens.len() - 1);
    quote!(__found.0.wrapping_sub(1) < #plain_kinds)
}

/// The winner, before its effect, given the outcome `__found` among all tokens.
fn decided(numbering: &Numbering<'_>) -> TokenStream {
    if numbering.asks_parser {
        quote!(__LLK_DFA.decide_in_context(__found, __bytes, __at, __state, __can_take))
    } else {
        quote!(__LLK_DFA.decide(__found, __bytes, __at, __state))
    }
}

/// Turns the outcome `__found` into a kind and an end. With layout, the line must be open.
fn settled(numbering: &Numbering<'_>) -> TokenStream {
    let decided = decided(numbering);
    match (&numbering.lexer.layout, numbering.asks_parser) {
        (Some(_), _) => quote!(__LLK_LAYOUT.finish_in_line(#decided, __input, __at, __state, __can_take)),
        (None, true) => quote!(__LLK_DFA.apply(#decided, __input, __at, __state)),
        (None, false) => quote!(__LLK_DFA.settle(__found, __input, __at, __state)),
    }
}

/// `__llk_scan`, and where they are needed `__llk_scan_in_context` and the layout's `__llk_decide`.
fn scan(numbering: &Numbering<'_>) -> TokenStream {
    let kinds = numbering.deferred.iter().map(|deferred| number(deferred.token.index()));
    let functions = numbering.deferred.iter().map(|deferred| &deferred.function);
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
    let (is_plain, decided, settled) = (is_plain(numbering), decided(numbering), settled(numbering));
    let (mut code, body) = match (&numbering.lexer.layout, numbering.asks_parser) {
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
fn at_cursor(numbering: &Numbering<'_>, scan: &TokenStream) -> TokenStream {
    if numbering.asks_parser {
        return quote!(__LLK_CONTEXTS.scan(__cursor, __at, |__input, __state, __can_take| #scan));
    }
    let can_take =
        numbering.lexer.layout.is_some().then(|| quote!(let __can_take: __llk::CanTake<'_> = &mut |_| true;));
    quote!({ let (__input, __state) = (__cursor.input(), &mut __cursor.state); #can_take #scan })
}

/// Returns if the byte at `__at` settles the token.
fn try_first_byte(numbering: &Numbering<'_>) -> TokenStream {
    let is_scanned = |token| matches!(numbering.finishes[token], Finish::Scanned);
    let end =
        tokens_by_first_byte(numbering).flatten().any(is_scanned).then(|| quote!(__cursor.end = __at + 1;));
    quote! {
        let __kind = __llk_first(__cursor.bytes(), __at, &__cursor.state);
        if __kind != __llk::UNDECIDED {
            #end
            return (__kind, __at);
        }
    }
}

/// Moves `__at` past the usual blanks: one space, or another blank, such as a line end, and the
/// spaces after it. Any that are left go to the DFA.
fn pass_blanks(numbering: &Numbering<'_>) -> TokenStream {
    let pass = by_mode(numbering, |mode| {
        let blanks = numbering.blanks(mode);
        let Some(&(_, highest)) = blanks.ranges().last() else { return TokenStream::new() };
        let spaces = ByteSet::from_fn(|byte| byte == 0x20 && blanks.contains(b' '));
        let (pattern, run) =
            (flow::byte_pattern(blanks, false, numbering.model.unit), flow::pass_run(spaces));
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

fn next(numbering: &Numbering<'_>) -> TokenStream {
    let input = numbering.model.input_type();
    // The kind and the start are returned and stored in one place, so that the parser has them in registers.
    let signature = quote!((__cursor: &mut __llk::Cursor<'_, #input>, mut __at: __llk::usize) -> (__llk::Kind, __llk::usize));
    let (try_first_byte, pass_blanks) = (try_first_byte(numbering), pass_blanks(numbering));
    let (is_plain, settled) = (is_plain(numbering), at_cursor(numbering, &settled(numbering)));
    let is_taken =
        numbering.asks_parser.then(|| quote!(&&__LLK_CONTEXTS.is_taken(__cursor.context, __found.0)));
    let skips = numbering.model.tokens.iter().filter(|(_, token)| token.is_skip);
    let skips = skips.map(|(token, _)| number(token.index()));
    let return_token = quote! {
        if true #(&& __kind != #skips)* {
            __cursor.end = __end;
            return (__kind, __at);
        }
        __at = __end;
    };
    let (begin_line, line_function) = numbering
        .lexer
        .layout
        .as_ref()
        .map(|_| {
            let scan = at_cursor(numbering, &quote!(__LLK_LAYOUT.next(__input, __at, __state, __can_take)));
            let function = quote! {
                #[inline(never)]
                fn __llk_begin_line #signature {
                    loop {
                        if let ::core::option::Option::Some(__at) =
                            __LLK_LAYOUT.pass_indentation(__cursor.bytes(), __at, &mut __cursor.state)
                        {
                            #try_first_byte
                            return __llk_next_scanned(__cursor, __at);
                        }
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
        fn __llk_next(__cursor: &mut __llk::Cursor<'_, #input>, __at: __llk::usize) {
            (__cursor.kind, __cursor.start) = __llk_find(__cursor, __at);
        }

        #inline
        fn __llk_find #signature {
            #begin_line
            #pass_blanks
            #try_first_byte
            __llk_next_scanned(__cursor, __at)
        }

        #[inline(never)]
        fn __llk_next_scanned #signature {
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
