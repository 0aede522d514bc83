//! What a direct-coded parser keeps while it runs. It holds no error state beyond "failed here":
//! the table machine works out the rest afterwards.

mod ahead;
mod outside;
mod parser;
mod pending;

pub use ahead::Ahead;
pub use outside::{Outside, Pulled, classify, record};
pub use parser::Parser;
pub use pending::Pending;

/// A list of one item, with the room that its second would have made anyway.
#[inline(always)]
pub fn list_of<T>(item: T) -> alloc::vec::Vec<T> {
    let mut list = alloc::vec::Vec::with_capacity(if size_of::<T>() <= 1024 { 4 } else { 1 });
    list.push(item);
    list
}
