//! Rust code for a finished plan.
//!
//! All but the enum stands in one `const _` block. Unlike a module, that sees the items of an
//! enclosing function, and it adds no name to the user's scope.

mod api;
pub mod lexer;
mod messages;
mod page;
mod parser;
mod signature;
pub mod table;
mod template;
pub mod values;

use llk_core::analysis::Analysis;
use llk_lexer::Automata;
use proc_macro2::TokenStream;
use quote::quote;

use self::api::Bodies;
use self::page::Page;
use crate::model::Model;
use crate::plan::Plan;
use crate::report::Report;

pub fn parser(
    model: &Model,
    analysis: &Analysis,
    plan: Plan,
    automata: Option<&Automata>,
    report: &Report,
) -> TokenStream {
    let eager = parser::eager_tokens(analysis);
    let lexer = automata.map(|automata| lexer::emit(model, automata, &eager));
    let mut items = parser::emit(model, analysis, plan, lexer.as_ref(), automata);
    items.extend(lexer.map(|lexer| lexer.items));
    items.extend([table::emit(model, analysis), api::functions(model, Bodies::Parser)]);
    assemble(model, &page::docs(model, analysis), &items, report)
}

/// For a grammar with errors: its API and its actions, so that callers add no errors and an editor
/// still works inside actions.
pub fn stubs(model: &Model, report: &Report) -> TokenStream {
    assemble(model, &Page::default(), &api::functions(model, Bodies::Stubs), report)
}

/// For a grammar without a header.
pub fn only_messages(report: &Report) -> TokenStream {
    let messages = messages::emit(report);
    quote!(const _: () = { #messages };)
}

fn assemble(model: &Model, page: &Page, items: &TokenStream, report: &Report) -> TokenStream {
    let (runtime, attributes) = (&model.runtime, &model.header.shared_attributes);
    let (kinds, messages, values) =
        (api::kinds(model, page), messages::emit(report), values::functions(model));
    let allowed = values::allowed_lints();
    quote! {
        #kinds
        #allowed
        #attributes
        const _: () = {
            use #runtime::__private as __llk;
            #messages
            #values
            // Nobody can mend the style of generated code.
            #[allow(clippy::all, clippy::pedantic, clippy::nursery)]
            const _: () = { #items };
        };
    }
}

/// Inlining in a debug build would only make the callers' frames larger.
fn inline_when_optimized() -> TokenStream {
    quote!(#[cfg_attr(not(debug_assertions), inline(always))])
}
