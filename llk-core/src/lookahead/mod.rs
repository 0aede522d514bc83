//! What may come next: FIRST and FOLLOW as bitsets for one token, and on demand for more.

mod overlap;
mod sets;
mod terms;
mod token_set;

pub use sets::Sets;
pub use terms::{TermId, Terms};
pub use token_set::TokenSet;
