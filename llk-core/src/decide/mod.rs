//! Makes each choice with the fewest tokens that can make it.
//!
//! One token settles most. For a token that several paths share, a trie over the later tokens is
//! built with FOLLOW_k (strong LL(k)). A string that is still in dispute at its end is a conflict
//! only if one and the same local follow set allows it on two paths. If none does, the context
//! decides, and the procedure is copied for each context that matters (full LL(k)).

mod choice;
mod copies;
mod decider;
mod local_follow;
mod prefer;

pub use choice::{Choice, ChoiceId, Choices, Outcome};
pub use copies::{Copies, CopyId, ProcCopy};
pub(crate) use decider::{Clash, Decider, PartialChoice};
pub(crate) use prefer::Preferences;
