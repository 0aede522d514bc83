//! The grammar's rustdoc page: an overview on the enum, and the details of each rule and
//! named token on its variant.
//!
//! There they follow the rule's own doc comment, which a second copy would turn into a second doc
//! test. All that comes from the grammar is escaped HTML on one line, where Markdown sees nothing.

#[cfg(feature = "diagrams")]
mod drawing;
mod findings;
mod html;
mod notation;
mod rule;
#[cfg(test)]
mod tests;
mod token;

use llk_core::analysis::Analysis;
use llk_support::FastMap;
use proc_macro2::TokenStream;
use quote::quote;

use crate::model::{LexerKind, Model, VariantId};
use crate::spelling::counted;
use rule::RuleDetails;

/// Doc attributes, to stand after the user's own.
#[derive(Default)]
pub struct Page {
    pub overview: TokenStream,
    pub variants: FastMap<VariantId, TokenStream>,
}

pub fn docs(model: &Model, analysis: &Analysis) -> Page {
    let mut details = RuleDetails::new(model, analysis);
    let mut page = Page { overview: attribute(&overview(model, analysis, &details)), ..Page::default() };
    let mut add = |variant, html| page.variants.insert(variant, attribute(&format!("<div>{html}</div>")));

    let rules = model.rules.iter().map(|(rule, info)| (info.variant, rule));
    for (variant, uses) in by_variant(rules) {
        add(variant, details.of(&uses));
    }
    if let LexerKind::Own(lexer) = &model.lexer {
        let patterns = lexer
            .patterns
            .iter()
            .filter(|pattern| pattern.rank == 0)
            .map(|pattern| (pattern.variant, pattern));
        for (variant, patterns) in by_variant(patterns) {
            add(variant, token::declarations(model, lexer, &patterns));
        }
        for (id, info) in model.tokens.iter() {
            if let (Some(variant), Some(layout)) = (info.variant, info.layout) {
                add(variant, token::of_layout(&model.grammar.tokens[id].name, layout));
            }
        }
    }
    page
}

fn by_variant<T>(items: impl Iterator<Item = (Option<VariantId>, T)>) -> Vec<(VariantId, Vec<T>)> {
    let mut groups: FastMap<VariantId, Vec<T>> = FastMap::default();
    for (variant, item) in items {
        if let Some(variant) = variant {
            groups.entry(variant).or_default().push(item);
        }
    }
    groups.into_sorted()
}

fn overview(model: &Model, analysis: &Analysis, details: &RuleDetails<'_>) -> String {
    let most = analysis.summaries.values().map(|summary| summary.lookahead).max().unwrap_or(0);
    let lookahead = match most {
        _ if !analysis.scans.is_empty() => "Some choices scan any distance ahead.".to_owned(),
        0 => "The parser has no choice to make.".to_owned(),
        _ => format!("The parser looks at most {} ahead.", counted(most, "token")),
    };
    let entries: Vec<String> = model.grammar.entries().map(|rule| html::rule_link(model, rule)).collect();
    format!(
        "<p>Entry points: {}. {lookahead} The variants describe the rules and tokens.</p>{}",
        entries.join(", "),
        details.notable()
    )
}

/// A blank line ends the user's last paragraph. The leading blank matches that of a `///` line, so
/// that rustdoc strips the same indentation from the user's text as it would without ours.
fn attribute(text: &str) -> TokenStream {
    let text = format!("\n\n {text}\n");
    quote!(#[doc = #text])
}
