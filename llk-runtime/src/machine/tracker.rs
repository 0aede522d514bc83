//! Reads tokens as they are handed in, and keeps the threads that are alive.

use super::{Explorer, Tables, Thread};
use crate::lex::Kind;
use alloc::vec::Vec;
use core::mem;

/// How many tokens to read before the explorer's memory is freed.
const COMMIT_INTERVAL: usize = 1024;

pub(crate) struct Tracker {
    pub(super) explorer: Explorer,
    /// There are none after a syntax error.
    pub(super) threads: Vec<Thread>,
    spare: Vec<Thread>,
    uncommitted: usize,
}

impl Tracker {
    pub(super) fn new(tables: &Tables, entry: usize) -> Self {
        let mut explorer = Explorer::new(tables);
        let threads = Vec::from([explorer.start(entry)]);
        Self::resume(explorer, threads)
    }

    pub(super) fn resume(explorer: Explorer, threads: Vec<Thread>) -> Self {
        Self { explorer, threads, spare: Vec::new(), uncommitted: 0 }
    }

    pub(super) fn has_failed(&self) -> bool {
        self.threads.is_empty()
    }

    pub(super) fn accepts(&mut self, token: Kind) -> bool {
        self.explorer.accepts(&self.threads, token)
    }

    pub(super) fn competes(&mut self, token: Kind) -> bool {
        self.explorer.competes(&self.threads, token)
    }

    pub(super) fn read(&mut self, token: Kind) {
        self.spare.clear();
        self.explorer.step(&self.threads, token, &mut self.spare);
        mem::swap(&mut self.threads, &mut self.spare);
        self.uncommitted += 1;
        if let ([only], COMMIT_INTERVAL..) = (&mut self.threads[..], self.uncommitted) {
            (*only, self.uncommitted) = (self.explorer.commit(*only), 0);
        }
    }
}
