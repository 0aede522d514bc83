//! Containers and graph walks that know nothing of grammars.

mod budget;
pub mod graph;
mod hash;
mod id;

pub use budget::{Budget, Exhausted};
pub use hash::{FastMap, FastSet};
pub use id::{Id, IdVec};
