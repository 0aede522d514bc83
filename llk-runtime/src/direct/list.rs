//! Building the `Vec` of a repetition.
//!
//! `Vec::push` must be able to drop its item if growing panics, so the item is first put together on
//! the stack and then copied, which stalls the processor. Here it is leaked in that case, when memory
//! has run out anyway, and can go from registers straight to the heap.

use alloc::vec::Vec;
use core::mem::{self, ManuallyDrop};

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn list_of<T>(item: T) -> Vec<T> {
    let mut list = Vec::new();
    push(&mut list, item);
    list
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn push<T>(list: &mut Vec<T>, item: T) {
    let item = ManuallyDrop::new(item);
    // After a loop, the optimiser knows that the `push` has room.
    while list.len() == list.capacity() {
        if list.is_empty() && size_of::<T>() <= 1024 {
            // The room that `reserve` would make, without its call. The old list owns no memory.
            mem::forget(mem::replace(list, Vec::with_capacity(4)));
        } else {
            list.reserve(1);
        }
    }
    list.push(ManuallyDrop::into_inner(item));
}
