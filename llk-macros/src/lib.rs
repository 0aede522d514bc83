//! The procedural macro behind `llk::grammar!`. Depend on `llk-parser` instead.
//!
//! The stages are `syntax`, `lower`, `diagnose` and `emit`; `expand` runs them.

mod diagnose;
mod emit;
mod expand;
mod limits;
mod lower;
mod model;
mod plan;
mod report;
mod spelling;
mod syntax;

/// Takes the path of the `llk` crate in parentheses, and then the grammar.
#[doc(hidden)]
#[proc_macro]
pub fn grammar(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let (code, _) = expand::expand(input.into());
    code.into()
}
