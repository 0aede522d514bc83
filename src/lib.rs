//! A parser generator. [`grammar!`] proves an inline grammar unambiguous at compile time, and expands
//! it to a predictive parser.
//!
//! ```
//! llk::grammar! {
//!     pub grammar List;
//!
//!     skip r"\s+";
//!     token NUM = r"[0-9]+";
//!
//!     pub list -> Vec<u32> = "[" number ** "," "]";
//!     number -> u32 = digits:NUM { digits.parse()? };
//! }
//!
//! // `parse_…` runs the actions, and stops at the first error.
//! assert_eq!(List::parse_list("[1, 2]")?, [1, 2]);
//! let error = List::parse_list("[1 2]").unwrap_err();
//! assert_eq!(error.to_string(), r#"1:4: expected "," or "]", found "2""#);
//!
//! // `tree_…` repairs errors, and keeps every byte.
//! let tree = List::tree_list("[1 2");
//! assert_eq!(tree.root().text(), "[1 2");
//! assert_eq!(tree.errors()[0].span(), 3..4);
//! # Ok::<(), llk::Error>(())
//! ```
//!
//! The manual is in the package's `docs` folder. Start with `tutorial.md`.
//!
//! # Features
//!
//! - `miette`: [`Error`] implements `miette::Diagnostic`. Without it the crate needs only `core` and `alloc`.
//! - `diagrams`: each grammar's rustdoc page has railroad diagrams.
#![no_std]
#![deny(missing_docs)]

#[cfg(doctest)]
mod manual;

#[doc(inline)]
pub use llk_runtime::{Completion, Error, ErrorKind, Node, Recovered, Terminal, Text, Tree, WalkEvent};

/// What generated code needs. Not public API: it changes without notice.
#[doc(hidden)]
pub mod __private {
    pub use llk_macros::grammar;
    pub use llk_runtime::generated::*;
}

/// Declares a grammar, and expands to an enum of that name with four functions for each `pub` rule:
/// `parse_…` gives the rule's value or an [`Error`], `prefix_…` does so for the start of an input, `recover_…` gives
/// what can be [`Recovered`] of the value from broken input, and `tree_…` gives a [`Tree`].
///
/// ```
/// llk::grammar! {
///     #![k = 2]                                // Settings come first,
///     pub grammar Calc(scale: f64);            // then the header, with any state for actions.
///
///     skip r"\s+";                             // A raw string is a regex.
///     #[name = "a number"]
///     token NUM = r"[0-9]+";
///
///     pub expr -> f64
///         = #[left(1)] l:expr "+" r:expr { l + r }
///         | #[left(2)] l:expr "*" r:expr { l * r }
///         | "max" "(" all:expr ++ "," ")" { all.into_iter().fold(f64::MIN, f64::max) }
///         | "(" expr ")"                       // Without an action, literals are left out.
///         | n:NUM { n.parse::<f64>()? * scale };
/// }
///
/// assert_eq!(Calc::parse_expr("1 + max(2, 3)", 10.0)?, 40.0);
/// # Ok::<(), llk::Error>(())
/// ```
///
/// | Element | Value |
/// | --- | --- |
/// | `"if"`, `NUM` | `&'input str`, or with `#![bytes]` `&'input [u8]` |
/// | `rule`, `template<x>` | The rule's type |
/// | `(a b \| c)` | The default value of the alternative taken |
/// | `x?` | `Option<T>` |
/// | `x*`, `x+`, `x ** separator`, `x ++ separator` | `Vec<T>` |
/// | `s:@span`, `t:@text` | The `Range<usize>` or the text of the whole alternative |
///
/// Every LR(1) and every LL(k) grammar compiles, and so do many that must look further ahead. What cannot be
/// proved unambiguous is a compile error with example inputs.
/// `docs/reference.md` in the package has the whole language.
#[macro_export]
macro_rules! grammar {
    ($($grammar:tt)*) => {
        $crate::__private::grammar! { ($crate) $($grammar)* }
    };
}
