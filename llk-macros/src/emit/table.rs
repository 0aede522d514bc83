//! The statics from which the table machine builds trees and finds exact errors.

use crate::model::{LexerKind, Model, OwnLexer};
use llk_core::analysis::Analysis;
use llk_core::table::{self, AltLabel, Declaration, Labels, RuleLabel, TokenLabel};
use llk_support::Id;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// Defines `__LLK_TABLES`, `__LLK_KINDS` and `__LLK_DIAGNOSER`.
pub fn emit(model: &Model, analysis: &Analysis) -> TokenStream {
    let table = table::encode(&model.grammar, analysis, &labels(model));
    let (bytes, names) = (Literal::byte_string(&table.bytes), Literal::string(&table.names));
    let name = &model.header.name;
    let variants = model.variants.values().map(|variant| &variant.name);
    let has_named_rules = model.rules.values().any(|rule| rule.shown.is_some());
    let (lexer, has_scanners) = match &model.lexer {
        LexerKind::Own(lexer) => {
            (quote!(Some(&__LLK_LEXER)), lexer.patterns.iter().any(|it| it.scanner.is_some()))
        }
        LexerKind::Extern(_) => (quote!(None), false),
    };
    quote! {
        static __LLK_DIAGNOSER: __llk::Diagnoser =
            __llk::Diagnoser::new(&__LLK_TABLES, ::core::option::Option::#lexer, #has_named_rules, #has_scanners);
        static __LLK_TABLES: __llk::Tables = __llk::Tables::new(#bytes, #names);
        static __LLK_KINDS: &[#name] = &[#(#name::#variants),*];
    }
}

fn labels(model: &Model) -> Labels<'_> {
    let tokens = model.tokens.values().map(|token| TokenLabel {
        shown: &token.shown,
        literal: token.literal.as_deref(),
        declarations: Vec::new(),
        is_skip: token.is_skip,
        variant: token.variant.map(Id::index),
    });
    let rules = model.rules.values();
    let rules =
        rules.map(|rule| RuleLabel { shown: rule.shown.as_deref(), variant: rule.variant.map(Id::index) });
    let alts = model.alts.values().map(|alt| AltLabel { number: alt.number, labels: &alt.labels });
    let mut labels = Labels {
        tokens: tokens.collect(),
        rules: rules.collect(),
        alts: alts.collect(),
        modes: Vec::new(),
        tested: model.tested_sequences(),
    };
    if let LexerKind::Own(lexer) = &model.lexer
        && lexer.mode_names.len() > 1
    {
        add_modes(model, lexer, &mut labels);
    }
    labels
}

fn add_modes<'a>(model: &'a Model, lexer: &'a OwnLexer, labels: &mut Labels<'a>) {
    // At run time the start mode is number 0, and the first has its number.
    let mut numbers: Vec<usize> = (0..lexer.mode_names.len()).collect();
    numbers.swap(0, lexer.start_mode);
    labels.modes = numbers.iter().map(|&mode| lexer.mode_names[mode].as_str()).collect();
    for pattern in &lexer.patterns {
        let declaration = Declaration {
            mode: numbers[pattern.mode],
            // A literal without a name of its own has that of the token.
            name: pattern.name.as_ref().unwrap_or(&model.grammar.tokens[pattern.token].name),
            shown: &pattern.shown,
            variant: pattern.variant.or(model.tokens[pattern.token].variant).map(Id::index),
        };
        labels.tokens[pattern.token].declarations.push(declaration);
    }
}
