//! Building the `Vec` of a repetition.
//!
//! `Vec::push` must be able to drop its item if growing panics, so the item is first put together on
//! the stack and then copied, which stalls the processor. Here it is leaked in that case, when memory
//! has run out anyway, and can go from registers straight to the heap.

use alloc::vec::Vec;
use core::mem::ManuallyDrop;

/// A list that is about to get an item, with the room that a first `push` would make.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn new_list<T>() -> Vec<T> {
    Vec::with_capacity(if size_of::<T>() <= 1024 { 4 } else { 1 })
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn list_of<T>(item: T) -> Vec<T> {
    let item = ManuallyDrop::new(item);
    let mut list = new_list();
    list.push(ManuallyDrop::into_inner(item));
    list
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn push<T>(list: &mut Vec<T>, item: T) {
    let item = ManuallyDrop::new(item);
    // After a loop, the optimiser knows that the `push` has room.
    while list.len() == list.capacity() {
        list.reserve(1);
    }
    list.push(ManuallyDrop::into_inner(item));
}
