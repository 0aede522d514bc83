//! The procedural macro behind `llk::grammar!`. Depend on `llk-parser` instead.
//!
//! Start at `expand`, which runs the stages.

mod diagnose;
mod emit;
mod expand;
mod limits;
mod lint;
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
