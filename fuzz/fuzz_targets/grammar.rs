//! Any Rust tokens as a grammar, through the whole macro. It must not panic or hang.
#![no_main]

// A procedural macro's crate cannot be linked, so its modules are compiled here.
#[path = "../../llk-macros/src"]
mod sources {
    pub mod diagnose;
    pub mod emit;
    pub mod expand;
    pub mod limits;
    pub mod lint;
    pub mod lower;
    pub mod model;
    pub mod plan;
    pub mod report;
    pub mod spelling;
    pub mod syntax;
}
use sources::*;

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(tokens) = format!("(::llk) {text}").parse() {
        expand::expand(tokens);
    }
    proc_macro2::extra::invalidate_current_thread_spans();
});
