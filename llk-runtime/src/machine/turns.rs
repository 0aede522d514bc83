//! What threads have done since they parted, so that the fast loop can follow the one that wins.

use super::Address;
use alloc::vec::Vec;
use core::iter;

/// A thread's latest turn, by its number from 1; or 0 for none.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub(super) struct TurnId(u32);

#[derive(Clone, Copy)]
pub(super) enum Turn {
    /// At so many forks in a row it took this path, counted from the last.
    Took { path: u32, forks: u32 },
    /// It was made of two threads. Which one's turns come before this shows once it has `Parted`.
    Joined,
    /// It went on as the one of two joined threads that had this turn.
    Parted(TurnId),
    /// An instruction, if a history is kept.
    Ran(Address),
}

/// Each turn with the one before it. Threads share them.
#[derive(Default)]
pub(super) struct Turns(Vec<(Turn, TurnId)>);

impl Turns {
    #[inline(always)]
    pub fn add(&mut self, before: TurnId, turn: Turn) -> TurnId {
        if let Turn::Took { forks: 0, .. } = turn {
            return before;
        }
        debug_assert!(before <= self.latest());
        self.0.push((turn, before));
        self.latest()
    }

    pub fn latest(&self) -> TurnId {
        TurnId(self.0.len() as u32)
    }

    pub fn forget_after(&mut self, turn: TurnId) {
        self.0.truncate(turn.0 as usize);
    }

    /// The instructions that a thread has run after the turn `since`, last first.
    pub fn history(&self, turn: TurnId, since: TurnId) -> impl Iterator<Item = Address> {
        let get = move |turn: TurnId| self.get(turn).filter(|_| turn > since);
        let turns = iter::successors(get(turn), move |&(_, before)| get(before));
        turns.filter_map(|(turn, _)| if let Turn::Ran(at) = turn { Some(at) } else { None })
    }

    /// For a thread that has parted from all that it was joined with.
    pub fn replay(&self, mut turn: TurnId, replay: &mut Replay) {
        let mut parted = Vec::new();
        while let Some((latest, before)) = self.get(turn) {
            turn = before;
            match latest {
                Turn::Took { path, forks } => replay.0.push((path, forks)),
                Turn::Parted(own) => parted.push(own),
                Turn::Joined => turn = parted.pop().unwrap_or_default(),
                Turn::Ran(_) => {}
            }
        }
    }

    fn get(&self, turn: TurnId) -> Option<(Turn, TurnId)> {
        self.0.get((turn.0 as usize).checked_sub(1)?).copied()
    }
}

/// The paths of the thread that won, each with the number of forks that it is for. The last comes first.
#[derive(Default)]
pub(super) struct Replay(Vec<(u32, u32)>);

impl Replay {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The path to take at the next fork, counted from the last.
    pub fn next(&mut self) -> u32 {
        let Some((path, forks)) = self.0.last_mut() else { return 0 };
        let path = *path;
        *forks -= 1;
        if *forks == 0 {
            self.0.pop();
        }
        path
    }
}
