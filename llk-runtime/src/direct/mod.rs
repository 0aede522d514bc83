//! What a direct-coded parser keeps while it runs. It holds no error state beyond "failed here":
//! the table machine works out the rest afterwards.

mod ahead;
mod contexts;
mod ending;
mod limits;
mod list;
mod outside;
mod parsed;
mod parser;
mod pending;
mod queue;
mod scan;
mod state;
mod types;

pub use ahead::Ahead;
pub use contexts::Contexts;
pub use ending::{Ending, Prefix, Whole};
pub use limits::Limits;
pub use list::{list_of, push};
pub use outside::{Fault, Outside, Pulled, classify, record, record_with_values};
pub use parsed::Parsed;
pub use parser::{Parser, span};
pub use pending::Pending;
pub use queue::Queue;
pub use scan::Scans;
pub use state::check_state;
pub use types::{OutputOf, ResultOf, Same, never};
