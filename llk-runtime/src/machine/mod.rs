//! The table machine: a stack machine that runs any grammar from its [`Tables`].
//!
//! [`run`] follows one path at full speed. Where one token leaves several open, an [`Explorer`]
//! follows them side by side until one is left. Exact errors and repair use the explorer alone.

mod approach;
mod competing;
mod diagnose;
mod explore;
mod follow;
mod incomplete;
mod leaf;
mod leaves;
mod lexing;
mod lookout;
mod openings;
mod reader;
mod records;
mod report;
mod run;
mod shortcuts;
mod tables;
mod tracker;
mod turns;

pub use diagnose::Diagnoser;
pub use follow::Referee;
pub use tables::Tables;

pub(crate) use approach::{approach, threads_after};
pub(crate) use diagnose::{is_valid, valid_leaves};
pub(crate) use explore::{Explorer, Thread};
pub(crate) use follow::Follower;
pub(crate) use leaf::{Leaf, Role};
pub(crate) use leaves::Leaves;
pub(crate) use lookout::Lookout;
pub(crate) use reader::{Place, Reader, unlimited};
pub(crate) use records::{ElementNumber, Mode};
pub(crate) use report::{Reporter, flaw, names};
pub(crate) use run::{Observer, run};
pub(crate) use tables::{Address, Alternative, HOLE};
