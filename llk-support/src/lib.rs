//! Containers and graph walks that know nothing of grammars. Depend on `llk-parser` instead.

mod budget;
pub mod graph;
mod hash;
mod id;
mod map;
mod sort;

pub use budget::{Budget, Exhausted};

pub use id::{Id, IdVec};
pub use map::{FastMap, FastSet};
pub use sort::Sort;
