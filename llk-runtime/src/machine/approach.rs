//! Brings the machine to a place in the input: at full speed while that is safe, and then along every path.

use super::{Explorer, Leaves, Thread, run};
use alloc::vec;
use alloc::vec::Vec;
use core::mem;

/// The threads that have read the first `count` leaves: none, if these hold an error.
pub(crate) fn threads_after(
    explorer: &mut Explorer,
    entry: usize,
    leaves: &Leaves,
    count: usize,
) -> Vec<Thread> {
    let (threads, leaf) = read(explorer, entry, leaves, count, count);
    if leaf < count { Vec::new() } else { threads }
}

/// Reads at full speed to some leaf before any error, by no token from `near` on. Returns the thread, and that leaf.
pub(crate) fn approach(
    explorer: &mut Explorer,
    entry: usize,
    leaves: &Leaves,
    near: usize,
) -> (Thread, usize) {
    // Threads must not be ruled out by tokens that are in doubt. Most choices are made within sight, and for
    // the others the run fails and is tried again up to their start.
    explorer.horizon = near;
    let mut leaf = leaves.out_of_sight(near);
    loop {
        match run(explorer, entry, leaves, leaf, &mut ()) {
            Ok(thread) => return (thread, leaf),
            Err(earlier) => leaf = earlier,
        }
    }
}

/// Reads the tokens before the leaf `stop`, or as many as can be read. Returns all threads that are then
/// alive, and the next token's leaf. It is quickest if there is no error before the leaf `near`.
pub(super) fn read(
    explorer: &mut Explorer,
    entry: usize,
    leaves: &Leaves,
    near: usize,
    stop: usize,
) -> (Vec<Thread>, usize) {
    let (thread, mut leaf) = approach(explorer, entry, leaves, near);
    let (mut threads, mut next) = (vec![thread], Vec::new());
    loop {
        let token;
        (token, leaf) = leaves.token_from(leaf);
        next.clear();
        if leaf >= stop || !explorer.step(&threads, token, &mut next) {
            return (threads, leaf);
        }
        mem::swap(&mut threads, &mut next);
        leaf += 1;
    }
}
