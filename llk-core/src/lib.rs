//! The grammar analysis behind [llk](https://docs.rs/llk-parser).
//!
//! The documented API needs the feature `textbook`. The hidden modules serve the `grammar!` macro
//! alone and may change in any release.

#[doc(hidden)]
pub mod limits;

#[doc(hidden)]
pub mod settings;

#[doc(hidden)]
pub mod grammar;

#[doc(hidden)]
pub mod operators;

#[doc(hidden)]
pub mod check;

#[doc(hidden)]
pub mod program;

#[doc(hidden)]
pub mod lookahead;

#[doc(hidden)]
pub mod rewrite;

#[doc(hidden)]
pub mod scan;

#[doc(hidden)]
pub mod ascent;

#[doc(hidden)]
pub mod decide;

#[doc(hidden)]
pub mod analysis;

#[doc(hidden)]
pub mod counterexample;

#[doc(hidden)]
pub mod table;

#[cfg(feature = "diagrams")]
#[doc(hidden)]
pub mod diagram;

#[cfg(feature = "textbook")]
pub mod textbook;
