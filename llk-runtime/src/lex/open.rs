//! The lexemes that more input could still change.
//!
//! In `1.` the lexer finds `1` and `.`, but only after its attempt at `1.5` has run into the end of the
//! input. Such an attempt is *open*, and the state in which it stopped tells what it could yet become.

use super::table::{DEAD, SHORT_ATTEMPT, Stretch};
use super::{CanTake, Kind, LexState, LexTable, UNDECIDED, kind};
use crate::input::Input;
use alloc::vec;
use alloc::vec::Vec;

/// Where an attempt stopped at the end of the input.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct OpenAttempt(usize);

/// The states that more input can lead an attempt to, and in which some pattern matches.
pub(crate) struct Futures(Vec<usize>);

impl LexTable {
    /// No lexeme that `state` has served, and that ends before this offset, came of an open attempt.
    ///
    /// Past its last match an attempt repeats a state only if that is watched, and is then on record.
    pub(crate) fn open_from(&self, input_len: usize, state: &LexState) -> usize {
        let reach = char::MAX.len_utf8() * self.state_count().max(SHORT_ATTEMPT);
        if state.failed_until >= input_len { 0 } else { input_len.saturating_sub(reach) }
    }

    /// For each of the rising offsets, with its mode, the attempt from there if that is open.
    ///
    /// Each may run to the end, so they run side by side, and two in one state go on as one.
    pub(crate) fn open_attempts(&self, bytes: &[u8], starts: &[(usize, usize)]) -> Vec<Option<OpenAttempt>> {
        // Each attempt's index with its state, in order; and for each attempt, the first that it is one with.
        let (mut running, mut same_as) = (Vec::<(usize, usize)>::new(), Vec::new());
        let mut holders = vec![None; self.state_count()];
        let (mut at, mut stretch) = (0, Stretch::default());
        loop {
            match starts.get(same_as.len()) {
                Some(&(start, mode)) if start <= at || running.is_empty() => {
                    at = start;
                    running.push((same_as.len(), self.start(mode)));
                    same_as.push(same_as.len());
                }
                _ if running.is_empty() || at == bytes.len() => break,
                _ => {
                    let from = at;
                    running.retain_mut(|(index, state)| {
                        (*state, at) = self.step(*state, bytes, from, &mut stretch);
                        if *state != DEAD {
                            same_as[*index] = *holders[*state].get_or_insert(*index);
                        }
                        *state != DEAD && same_as[*index] == *index
                    });
                    running.iter().for_each(|&(_, state)| holders[state] = None);
                }
            }
        }
        let mut attempts = vec![None; starts.len()];
        running.into_iter().for_each(|(index, state)| attempts[index] = Some(OpenAttempt(state)));
        for (index, first) in same_as.into_iter().enumerate() {
            attempts[index] = attempts[first];
        }
        attempts
    }

    pub(crate) fn futures(&self, attempt: OpenAttempt) -> Futures {
        let (mut is_seen, mut waiting) = (vec![false; self.state_count()], vec![attempt.0]);
        let mut futures = Vec::new();
        while let Some(state) = waiting.pop() {
            for next in (0..self.class_count).map(|class| self.target(state, class)) {
                if next != DEAD && !core::mem::replace(&mut is_seen[next], true) {
                    waiting.push(next);
                    futures.extend((self.outcome(next) != UNDECIDED).then_some(next));
                }
            }
        }
        Futures(futures)
    }

    /// The token or skip that wins in each of them.
    pub(crate) fn winners(&self, futures: &Futures, can_take: CanTake) -> Vec<Kind> {
        let mut kinds: Vec<Kind> =
            futures.0.iter().filter_map(|&state| Some(self.kind_of(self.winner(state, can_take)?))).collect();
        kinds.dedup();
        kinds
    }

    /// The token or skip at `start`, if its scanner function finds no end to it.
    pub(crate) fn unfinished_by_scanner(
        &self,
        input: Input,
        (start, mode): (usize, usize),
        can_take: CanTake,
    ) -> Option<Kind> {
        self.effects.iter().find(|effect| effect.scanner.is_some())?;
        let mut state = LexState::new(0);
        state.switch(mode as u16);
        let (outcome, end) = self.decide_in_context((UNDECIDED, start), &input, start, &mut state, can_take);
        let effect = self.effect(outcome)?;
        matches!(effect.scan(input, start, end), Err((kind::UNFINISHED, _))).then_some(effect.kind)
    }
}
