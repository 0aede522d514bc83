//! The statics from which the table machine builds trees and finds exact errors.

use crate::model::Model;
use llk_core::analysis::Analysis;
use llk_core::support::Id;
use llk_core::table::{self, Labels, TokenLabel};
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
        is_skip: token.is_skip,
        variant: token.variant.map(Id::index),
    });
    Labels {
        tokens: tokens.collect(),
        rule_variants: model.rules.values().map(|rule| rule.variant.map(Id::index)).collect(),
        alt_numbers: model.alts.values().map(|alt| alt.number).collect(),
    }
}
