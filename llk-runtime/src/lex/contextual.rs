//! Longest match among the tokens that compete at a place.
//!
//! Generated code finds the winner among all tokens, and mostly the parser can take that. If not, as
//! with `">>"` in `List<List<T>>`, the table runs again, and each of its states lists all that match.

use super::bytes::word;
use super::table::{DEAD, DfaRun, SHORT_ATTEMPT, Stretch};
use super::{Kind, LexOutcome, LexState, LexTable, UNDECIDED};
use alloc::vec::Vec;
use llk_format::lexer::CONTEXTUAL;

/// Tells whether a contextual token competes at the place in hand.
pub type CanTake<'a> = &'a mut dyn FnMut(Kind) -> bool;

/// The most characters of an attempt that needs no memory of failures.
const SHORT_RUN: usize = 40;

impl LexTable {
    /// Like [`decide`](Self::decide), where `found` is what generated code found among all tokens.
    #[inline(never)]
    pub fn decide_in_context(
        &self,
        found: (LexOutcome, usize),
        input: &[u8],
        start: usize,
        state: &mut LexState,
        can_take: CanTake,
    ) -> (LexOutcome, usize) {
        let kind = self.kind_of(found.0);
        if found.0 != UNDECIDED && (self.contextual.binary_search(&kind).is_err() || can_take(kind)) {
            return found;
        }
        let winner = self
            .short_attempt(input, start, state.mode(), can_take)
            .unwrap_or_else(|| self.long_attempt(input, start, state, can_take));
        // Where nothing matches all compete, so that the error can say what was found.
        winner.unwrap_or_else(|| self.decide(found, input, start, state))
    }

    /// `None` if the attempt is long. It asks about the longest match first, and so seldom about another.
    fn short_attempt(
        &self,
        bytes: &[u8],
        start: usize,
        mode: usize,
        can_take: CanTake,
    ) -> Option<Option<(LexOutcome, usize)>> {
        // Each state on the way, with the length of its text.
        let mut path = [(0u16, 0u8); SHORT_RUN];
        let (mut state, mut at, mut steps, mut stretch) = (self.start(mode), start, 0, Stretch::default());
        while at < bytes.len() {
            (state, at) = self.step(state, bytes, at, &mut stretch);
            if state == DEAD {
                break;
            }
            *path.get_mut(steps)? = (state as u16, (at - start) as u8);
            steps += 1;
        }
        let mut longest_first = path[..steps].iter().rev();
        Some(
            longest_first.find_map(|&(state, len)| {
                Some((self.winner(state.into(), can_take)?, start + usize::from(len)))
            }),
        )
    }

    /// What fails depends on the tokens that compete, so each set of them has a memory of its own.
    #[cold]
    fn long_attempt(
        &self,
        bytes: &[u8],
        start: usize,
        lex: &mut LexState,
        can_take: CanTake,
    ) -> Option<(LexOutcome, usize)> {
        let competing: Vec<bool> = self.contextual.iter().map(|&kind| can_take(kind)).collect();
        let mut competes = |kind| self.contextual.binary_search(&kind).is_ok_and(|index| competing[index]);
        let (mut state, mut at, mut stretch) = (self.start(lex.mode()), start, Stretch::default());
        let failures = lex.failures_among(&competing);
        let (mut matched, mut winner, mut here) = ((state, start), None, None);
        while at < bytes.len() {
            let (before, from) = (state, at);
            (state, at) = self.step(state, bytes, at, &mut stretch);
            if state == DEAD {
                at = from;
                break;
            } else if state != before || from == start {
                here = self.winner(state, &mut competes);
            }
            if let Some(outcome) = here {
                (matched, winner) = ((state, at), Some((outcome, at)));
            } else if self.visit(state, from, at).is_some_and(|visit| failures.contains(visit)) {
                break;
            }
        }
        if self.watched_count > 0 && at - matched.1 > SHORT_ATTEMPT {
            self.remember(&DfaRun { matched, stop: at }, bytes, failures);
            lex.failed_until = lex.failed_until.max(at);
        }
        winner
    }

    pub(super) fn winner(&self, state: usize, can_take: CanTake) -> Option<LexOutcome> {
        let mut competes =
            |found: &LexOutcome| found & CONTEXTUAL == 0 || can_take(self.kind_of(found & !CONTEXTUAL));
        self.all_matches(state).find(&mut competes).map(|found| found & !CONTEXTUAL)
    }

    pub(super) fn matches(&self, kind: Kind, mode: usize, text: &[u8]) -> bool {
        let (mut state, mut at, mut stretch) = (self.start(mode), 0, Stretch::default());
        while at < text.len() && state != DEAD {
            (state, at) = self.step(state, text, at, &mut stretch);
        }
        self.all_matches(state).any(|found| self.kind_of(found & !CONTEXTUAL) == kind)
    }

    /// The outcomes of all patterns that match in the state, as [`LexTable::overlaps`] has them.
    fn all_matches(&self, state: usize) -> impl Iterator<Item = LexOutcome> {
        let (winner, (pairs, _)) = (self.outcome(state), self.overlaps.as_chunks::<4>());
        let state_of = |pair: &[u8; 4]| usize::from(word(pair, 0));
        let later = if winner == UNDECIDED {
            &[]
        } else {
            &pairs[pairs.partition_point(|pair| state_of(pair) < state)..]
        };
        let is_alone = winner != UNDECIDED && later.first().is_none_or(|pair| state_of(pair) != state);
        let listed = later.iter().take_while(move |pair| state_of(pair) == state).map(|pair| word(pair, 1));
        listed.chain(is_alone.then_some(winner))
    }
}
