//! Three rewrites that each look at one rule's shape. None changes what a program reads, or the order
//! of its reduces. They leave the program that [`ascent`](crate::ascent) starts from.

mod left_recursion;
mod lists;
mod precedence;
mod strata;
#[cfg(test)]
mod tests;

pub use left_recursion::wrap_left_recursion;
pub use lists::loop_lists;
pub use precedence::apply_precedence;
