//! Remembers walks down the stack, to keep lookahead linear.
//!
//! After a long run of prefix operators or open `if`s, a thread can return through any number of frames
//! before it meets the token. The next thread with that token skips the stretch where nothing happened.

use super::tables::Power;
use crate::lex::Kind;
use alloc::vec::Vec;

/// Shortcuts start and end at depths that are multiples of this.
const STRIDE: u32 = 32;

/// What a walk is for: a token, and the excluded sequence that it looks for on the way, if any.
pub(super) type Quest = (Kind, Option<u32>);

/// The state of a thread that is about to return into the shared stack.
#[derive(Clone, Copy)]
pub(super) struct ReturnPoint {
    pub depth: u32,
    pub ceiling: Power,
    pub exit: u32,
}

struct Shortcut {
    /// With the ceiling and the exit at the start.
    from: (Quest, Power, u32),
    to: ReturnPoint,
    /// The forks on the way. At each, only the last path was open.
    forks: u32,
}

#[derive(Default)]
pub(super) struct Shortcuts {
    /// By the depth that they start at, in strides.
    known: Vec<Vec<Shortcut>>,
    /// The places that the current walk has passed, each with the forks before it.
    walk: Vec<(Quest, ReturnPoint, u32)>,
    forks: u32,
}

impl Shortcuts {
    /// Forgets what depends on more than the lowest `depth` frames.
    pub fn keep_up_to(&mut self, depth: usize) {
        self.known.truncate(depth / STRIDE as usize + 1);
    }

    /// Notes that the walk has come to `place`. Returns where it may skip to, and the forks between.
    #[inline(always)]
    pub fn pass(&mut self, quest: Quest, place: ReturnPoint) -> Option<(ReturnPoint, u32)> {
        if place.depth.is_multiple_of(STRIDE) { self.look_up(quest, place) } else { None }
    }

    fn look_up(&mut self, quest: Quest, mut place: ReturnPoint) -> Option<(ReturnPoint, u32)> {
        let forks_before = self.forks;
        loop {
            self.walk.push((quest, place, self.forks));
            let mut known = self.known.get((place.depth / STRIDE) as usize).into_iter().flatten();
            let Some(shortcut) = known.find(|known| known.from == (quest, place.ceiling, place.exit)) else {
                return Some((place, self.forks.wrapping_sub(forks_before)));
            };
            place = shortcut.to;
            self.forks = self.forks.wrapping_add(shortcut.forks);
        }
    }

    pub fn count_fork(&mut self) {
        self.forks = self.forks.wrapping_add(1);
    }

    /// The thread has split, read its token or failed. Each place it passed now leads to the last.
    #[inline(always)]
    pub fn end_walk(&mut self) {
        if let Some((_, to, forks)) = self.walk.pop() {
            self.remember(to, forks);
        }
    }

    fn remember(&mut self, to: ReturnPoint, forks: u32) {
        for (quest, ReturnPoint { depth, ceiling, exit }, forks_before) in self.walk.drain(..) {
            let index = (depth / STRIDE) as usize;
            if self.known.len() <= index {
                self.known.resize_with(index + 1, Vec::new);
            }
            self.known[index].retain(|known| known.from != (quest, ceiling, exit));
            self.known[index].push(Shortcut {
                from: (quest, ceiling, exit),
                to,
                forks: forks.wrapping_sub(forks_before),
            });
        }
    }
}
