//! Rewrites a program without changing what it reads or the order of its written reduces.
//!
//! Precedence and left recursion go first, for good. After that only choices that clash are
//! touched: their leading calls are opened until a common prefix shows, and it is factored out.

mod causes;
mod factor;
mod left_corner;
mod opening;
mod parts;
mod precedence;
mod specialize;
mod steps;

pub(crate) use causes::Causes;
pub(crate) use factor::factor_all;
pub(crate) use left_corner::remove_left_recursion;
pub(crate) use opening::{Tangle, untangle};
pub(crate) use parts::Rewriter;
pub(crate) use precedence::flatten_precedence;
