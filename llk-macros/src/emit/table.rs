//! The statics from which the table machine builds trees and finds exact errors.

use crate::model::Model;
use llk_core::analysis::Analysis;
use llk_core::support::Id;
use llk_core::table::{self, AltLabel, Labels, RuleLabel, TokenLabel};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// Defines `__LLK_TABLES` and `__LLK_KINDS`.
pub fn emit(model: &Model, analysis: &Analysis) -> TokenStream {
    let table = table::encode(&model.grammar, analysis, &labels(model));
    let (bytes, names) = (Literal::byte_string(&table.bytes), Literal::string(&table.names));
    let name = &model.header.name;
    let variants = model.variants.values().map(|variant| &variant.name);
    quote! {
        static __LLK_TABLES: __llk::Tables = __llk::Tables::new(#bytes, #names);
        static __LLK_KINDS: &[#name] = &[#(#name::#variants),*];
    }
}

fn labels(model: &Model) -> Labels<'_> {
    let tokens = model.tokens.values().map(|token| TokenLabel {
        shown: &token.shown,
        literal: token.literal.as_deref(),
        is_skip: token.is_skip,
        variant: token.variant.map(Id::index),
    });
    let rules = model.rules.values();
    let rules =
        rules.map(|rule| RuleLabel { shown: rule.shown.as_deref(), variant: rule.variant.map(Id::index) });
    let alts = model.alts.values().map(|alt| AltLabel { number: alt.number, labels: &alt.labels });
    Labels { tokens: tokens.collect(), rules: rules.collect(), alts: alts.collect() }
}
