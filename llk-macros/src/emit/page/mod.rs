//! The grammar's rustdoc page: an overview on the enum, and each rule's details on its variant.
//!
//! There they follow the rule's own doc comment, which a second copy would turn into a second doc
//! test. All that comes from the grammar is escaped HTML on one line, where Markdown sees nothing.

#[cfg(feature = "diagrams")]
mod drawing;
mod html;
mod notation;
mod rule;
#[cfg(test)]
mod tests;

use llk_core::analysis::Analysis;
use llk_core::grammar::RuleId;
use llk_core::support::{FastMap, IdVec};
use proc_macro2::TokenStream;
use quote::quote;

use crate::model::{Model, VariantId};
use rule::Details;

/// Doc attributes, to stand after the user's own.
#[derive(Default)]
pub struct Page {
    pub overview: TokenStream,
    pub rules: FastMap<VariantId, TokenStream>,
}

pub fn docs(model: &Model, analysis: &Analysis) -> Page {
    let mut uses: IdVec<VariantId, Vec<RuleId>> = IdVec::filled(Vec::new(), model.variants.len());
    for (rule, info) in model.rules.iter() {
        if let Some(variant) = info.variant {
            uses[variant].push(rule);
        }
    }
    let mut details = Details::new(model, analysis);
    let overview = attribute(&overview(model, analysis, &details));
    let used = uses.iter().filter(|(_, rules)| !rules.is_empty());
    Page { overview, rules: used.map(|(variant, rules)| (variant, attribute(&details.of(rules)))).collect() }
}

fn overview(model: &Model, analysis: &Analysis, details: &Details<'_>) -> String {
    let most = analysis.summaries.values().map(|summary| summary.lookahead).max().unwrap_or(0);
    let lookahead = match most {
        0 => "The parser has no choice to make.".to_owned(),
        _ => format!("The parser looks at most {} ahead.", rule::tokens(most)),
    };
    let entries: Vec<String> = model.grammar.entries().map(|rule| html::rule_link(model, rule)).collect();
    format!(
        "<p>Entry points: {}. {lookahead} Each rule is described at its variant.</p>{}",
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
