//! The runtime's `Layout`, which makes tokens of line breaks and indentation.

use llk_lexer::{Dfa, StateId};
use llk_support::{Id, IdVec, graph};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::number;
use super::numbering::Numbering;

/// Defines `__LLK_LAYOUT`, if the grammar has layout.
pub fn emit(numbering: &Numbering<'_>) -> Option<TokenStream> {
    let lines = numbering.lexer.layout.as_ref()?;
    let [newline, blank] = [lines.newline, lines.blank].map(|token| number(token.index()));
    let block_tokens =
        match lines.block_tokens.map(|(indent, dedent)| (number(indent.index()), number(dedent.index()))) {
            Some((indent, dedent)) => quote!(Some((#indent, #dedent))),
            None => quote!(None),
        };
    let skips = numbering
        .model
        .tokens
        .iter()
        .filter(|(_, token)| token.is_skip)
        .map(|(token, _)| number(token.index()));
    let modes: Vec<u8> = numbering.modes().map(|mode| u8::from(lines.modes[mode])).collect();
    let (modes, begins_skip) = (Literal::byte_string(&modes), Literal::byte_string(&begins_skip(numbering)));
    let is_newline_contextual = lines.is_newline_contextual;
    Some(quote! {
        static __LLK_LAYOUT: __llk::Layout = __llk::Layout {
            table: &__LLK_DFA,
            decide: __llk_decide,
            newline: #newline,
            block_tokens: ::core::option::Option::#block_tokens,
            is_newline_contextual: #is_newline_contextual,
            blank: #blank,
            skips: &[#(#skips),*],
            begins_skip: #begins_skip,
            modes: #modes,
        };
    })
}

/// For each byte, whether a skip may begin with it in some mode. Any wide character may.
fn begins_skip(numbering: &Numbering<'_>) -> Vec<u8> {
    let (dfa, classes): (&Dfa, _) = (&numbering.automata.full, numbering.automata.alphabet.narrow());
    let mut sources = IdVec::filled(Vec::new(), dfa.matches.len());
    for (state, targets) in dfa.successors().iter() {
        targets.iter().for_each(|&target| sources[target].push(state));
    }
    let matches_skip = |state: &StateId| {
        dfa.matches[*state]
            .iter()
            .any(|pattern| numbering.model.tokens[numbering.lexer.patterns[pattern.index()].token].is_skip)
    };
    let leads_to_skip = graph::reachable(&sources, dfa.matches.ids().filter(matches_skip));
    let begins = |byte: usize| {
        classes
            .get(byte)
            .is_none_or(|&class| dfa.starts.iter().any(|&start| leads_to_skip[dfa.next(start, class)]))
    };
    (0..256).map(|byte| u8::from(begins(byte))).collect()
}
