//! The procedural macro behind `llk::grammar!`. Depend on `llk-parser` instead.

mod diagnose;
mod emit;
mod model;
mod report;

#[doc(hidden)]
#[proc_macro]
pub fn grammar(_input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    unimplemented!()
}
