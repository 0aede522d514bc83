//! The table machine: a stack machine that runs any grammar from its [`Tables`].
//!
//! [`run`] follows one path at full speed. Where one token leaves several open, an [`Explorer`]
//! follows them side by side until one is left. Exact errors and repair use the explorer alone.

mod diagnose;
mod explore;
mod follow;
mod incomplete;
mod leaves;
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

pub use diagnose::syntax_error;
pub use follow::Referee;
pub use tables::Tables;

pub(crate) use diagnose::is_valid;
pub(crate) use diagnose::{approach, next_tokens, threads_after, valid_leaves};
pub(crate) use explore::{Explorer, Thread};
pub(crate) use follow::Follower;
pub(crate) use leaves::{HOLE, Leaf, Leaves, Role};
pub(crate) use lookout::Lookout;
pub(crate) use reader::{Place, Reader, unlimited};
pub(crate) use records::{Element, Mode};
pub(crate) use report::{Reporter, flaw, names};
pub(crate) use run::{Observer, run};
pub(crate) use tables::{Address, Alternative};
