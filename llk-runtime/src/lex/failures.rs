//! The pairs of a state and a place from which no token can be finished.
//!
//! With them no long attempt fails twice in one way, and longest match takes linear time (Reps,
//! *"Maximal-munch" tokenization in linear time*, 1998). The input is cut into blocks, and only
//! the first character boundary of each is a place. Blocks grow with the number of watched states,
//! so that this takes at most a byte for each byte of input.

use alloc::vec::Vec;

#[derive(Clone)]
pub(super) struct Failures {
    /// Where the farthest failed attempt ended.
    pub frontier: usize,
    first_block: usize,
    /// For each block from the first, a bit for each watched state.
    bits: Vec<u8>,
}

/// A character that an attempt read, and the watched state that it led to.
#[derive(Clone, Copy)]
pub(super) struct Visit {
    pub from: usize,
    pub to: usize,
    pub state: usize,
    pub state_count: usize,
}

impl Failures {
    #[inline]
    pub fn new() -> Self {
        Self { frontier: 0, first_block: 0, bits: Vec::new() }
    }

    /// Makes ready to record an attempt that failed over `from..to`.
    pub fn open(&mut self, from: usize, to: usize, state_count: usize) {
        if from >= self.frontier {
            self.bits.clear();
            self.first_block = block(from, state_count);
        }
        self.frontier = self.frontier.max(to);
        let blocks = (block(self.frontier, state_count) + 1).saturating_sub(self.first_block);
        self.bits.resize(blocks * state_count.div_ceil(8), 0);
    }

    pub fn contains(&self, visit: Visit) -> bool {
        let byte = self.index(visit).and_then(|index| self.bits.get(index));
        byte.is_some_and(|byte| byte >> (visit.state % 8) & 1 != 0)
    }

    pub fn insert(&mut self, visit: Visit) {
        if let Some(byte) = self.index(visit).and_then(|index| self.bits.get_mut(index)) {
            *byte |= 1 << (visit.state % 8);
        }
    }

    fn index(&self, Visit { from, to, state, state_count }: Visit) -> Option<usize> {
        let entered = block(to, state_count);
        if entered == block(from, state_count) {
            return None;
        }
        Some(entered.checked_sub(self.first_block)? * state_count.div_ceil(8) + state / 8)
    }
}

fn block(offset: usize, state_count: usize) -> usize {
    offset >> state_count.div_ceil(8).next_power_of_two().trailing_zeros()
}
