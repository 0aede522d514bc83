//! The whole DFA of a lexer as a table. It decides whatever the generated code leaves open: wide
//! characters that need decoding, falling back to a shorter match, and invalid text.

use super::bytes::{self, word};
use super::failures::{Failures, Visit};
use super::{Effect, Kind, LexState, kind};
use crate::input::Input;
use llk_format::lexer::field;

/// What a match means: a token's kind, or from [`LexTable::first_effect`] on, an effect.
pub type LexOutcome = u16;

/// The outcome of no match. From generated code it means that the table must be asked.
pub const UNDECIDED: LexOutcome = 0;

/// An attempt that fails within this many bytes of its last match is not worth remembering.
pub(super) const SHORT_ATTEMPT: usize = 64;

pub(super) const DEAD: usize = 0;

/// The byte strings hold little-endian numbers, which costs rustc far less than arrays.
pub struct LexTable {
    /// The class of each byte that stands for itself: 128 for text, and 256 for bytes.
    pub narrow_classes: &'static [u8],
    /// For each stretch of wide characters, its first code point in 32 bits and its class in 16.
    pub wide_classes: &'static [u8],
    pub class_count: usize,
    /// For each mode, its start state.
    pub starts: &'static [u8],
    pub states: &'static [u8],
    /// Rows of a target for each class.
    pub rows: &'static [u8],
    /// For the states where a contextual pattern matches, or several do: each match as two words, the
    /// state and an outcome. They are sorted by state, and the winner comes first. A contextual
    /// pattern's outcome has the top bit set.
    pub overlaps: &'static [u8],
    /// The contextual tokens.
    pub contextual: &'static [Kind],
    pub watched_count: usize,
    pub first_effect: LexOutcome,
    pub effects: &'static [Effect],
}

/// One run of the DFA.
pub(super) struct DfaRun {
    /// The state and the end of the last match, or `DEAD`.
    pub matched: (usize, usize),
    /// Where it could go no further.
    pub stop: usize,
}

/// The code points `first..first + len`, and their class. Neighbours in a text often share one.
#[derive(Default)]
pub(super) struct Stretch {
    first: u32,
    len: u32,
    class: usize,
}

impl LexTable {
    /// The kind and the end of the lexeme at `start`, given what generated code made of it.
    #[inline(never)]
    pub fn settle(
        &self,
        found: (LexOutcome, usize),
        input: Input,
        start: usize,
        state: &mut LexState,
    ) -> (Kind, usize) {
        let decided = self.decide(found, &input, start, state);
        self.apply(decided, input, start, state)
    }

    /// The outcome and the end of the longest match at `start`. Without one, the outcome is `END` or a fault.
    #[inline(always)]
    pub fn decide(
        &self,
        found: (LexOutcome, usize),
        bytes: &[u8],
        start: usize,
        state: &mut LexState,
    ) -> (LexOutcome, usize) {
        if found.0 != UNDECIDED {
            return found;
        }
        if start >= bytes.len() {
            return (kind::END, bytes.len());
        }
        let attempt = self.attempt(state.mode(), bytes, start, state.failures());
        match attempt.matched {
            (DEAD, _) if attempt.stop == start => {
                (kind::INVALID, self.step(DEAD, bytes, start, &mut Stretch::default()).1)
            }
            (DEAD, _) => (kind::UNFINISHED, attempt.stop),
            (last, end) => {
                if self.watched_count > 0 && attempt.stop - end > SHORT_ATTEMPT {
                    self.remember(&attempt, bytes, state.failures_mut());
                    state.failed_until = state.failed_until.max(attempt.stop);
                }
                (self.outcome(last), end)
            }
        }
    }

    /// The lexeme of a match, once its effect has run.
    #[inline(always)]
    pub fn apply(
        &self,
        (outcome, end): (LexOutcome, usize),
        input: Input,
        start: usize,
        state: &mut LexState,
    ) -> (Kind, usize) {
        self.effect(outcome).map_or((outcome, end), |effect| effect.apply(input, start, end, state))
    }

    #[inline(always)]
    pub(super) fn effect(&self, outcome: LexOutcome) -> Option<&Effect> {
        self.effects.get(usize::from(outcome.checked_sub(self.first_effect)?))
    }

    #[inline]
    pub(super) fn kind_of(&self, outcome: LexOutcome) -> Kind {
        self.effect(outcome).map_or(outcome, |effect| effect.kind)
    }

    /// The end of the longest match at `start`, for a token that needs no memory of failures.
    #[cold]
    #[inline(never)]
    pub fn longest(&self, mode: usize, bytes: &[u8], start: usize) -> Option<usize> {
        let (state, end) = self.attempt(mode, bytes, start, None).matched;
        (state != DEAD).then_some(end)
    }

    fn attempt(&self, mode: usize, bytes: &[u8], start: usize, failures: Option<&Failures>) -> DfaRun {
        let (mut state, mut stretch) = (self.start(mode), Stretch::default());
        let (mut matched, mut at) = ((DEAD, start), start);
        while at < bytes.len() {
            let (before, from) = (state, at);
            (state, at) = self.step(state, bytes, at, &mut stretch);
            if state == DEAD {
                return DfaRun { matched, stop: from };
            } else if state == before && failures.is_none_or(|known| at > known.frontier) {
                at = self.pass_loop(state, bytes, at);
            }
            if self.field(state, field::OUTCOME) != UNDECIDED {
                matched = (state, at);
            } else if let Some(failures) = failures.filter(|known| at <= known.frontier && matched.0 != DEAD)
            {
                // Without a match it must run on, since all that it reads becomes one lexeme.
                if self.visit(state, from, at).is_some_and(|visit| failures.contains(visit)) {
                    break;
                }
            }
        }
        DfaRun { matched, stop: at }
    }

    /// Passes the narrow characters that leave the state as it is. It looks each up only once.
    fn pass_loop(&self, state: usize, bytes: &[u8], mut at: usize) -> usize {
        let mut stays = [false; 256];
        for &byte in &bytes[at..] {
            if !stays[usize::from(byte)] {
                match self.narrow_classes.get(usize::from(byte)) {
                    Some(&class) if self.target(state, class.into()) == state => {
                        stays[usize::from(byte)] = true
                    }
                    _ => break,
                }
            }
            at += 1;
        }
        at
    }

    /// Walks the failed part of an attempt again and records it.
    #[cold]
    pub(super) fn remember(&self, attempt: &DfaRun, bytes: &[u8], failures: &mut Failures) {
        let ((mut state, mut at), mut stretch) = (attempt.matched, Stretch::default());
        failures.open(at, attempt.stop, self.watched_count);
        while at < attempt.stop {
            let from = at;
            (state, at) = self.step(state, bytes, at, &mut stretch);
            if let Some(visit) = self.visit(state, from, at) {
                failures.insert(visit);
            }
        }
    }

    pub(super) fn visit(&self, state: usize, from: usize, to: usize) -> Option<Visit> {
        let state = usize::from(self.field(state, field::WATCHED)).checked_sub(1)?;
        Some(Visit { from, to, state, state_count: self.watched_count })
    }

    /// The state and the offset after the character at `at`.
    #[inline]
    pub(super) fn step(
        &self,
        state: usize,
        bytes: &[u8],
        at: usize,
        stretch: &mut Stretch,
    ) -> (usize, usize) {
        let (class, end) = match self.narrow_classes.get(usize::from(bytes[at])) {
            Some(&class) => (usize::from(class), at + 1),
            None => {
                let char = &bytes[at..at + bytes::char_len(bytes[at])];
                (self.wide_class(char, stretch), at + char.len())
            }
        };
        (self.target(state, class), end)
    }

    #[inline(always)]
    pub(super) fn target(&self, state: usize, class: usize) -> usize {
        let record = &self.states[2 * field::COUNT * state..][..2 * field::COUNT];
        let mut exception = field::EXCEPTIONS;
        while exception < field::COUNT {
            if usize::from(word(record, exception)) == class {
                return usize::from(word(record, exception + 1));
            }
            exception += 2;
        }
        usize::from(word(self.rows, usize::from(word(record, field::ROW)) * self.class_count + class))
    }

    pub(super) fn state_count(&self) -> usize {
        self.states.len() / (2 * field::COUNT)
    }

    fn wide_class(&self, char: &[u8], last: &mut Stretch) -> usize {
        let lead = u32::from(char[0]) & (0x7f >> char.len());
        let code = char[1..].iter().fold(lead, |code, &byte| code << 6 | u32::from(byte & 0x3f));
        if code.wrapping_sub(last.first) >= last.len {
            let (stretches, _) = self.wide_classes.as_chunks::<6>();
            let first_of = |&[a, b, c, d, ..]: &[u8; 6]| u32::from_le_bytes([a, b, c, d]);
            let after = stretches.partition_point(|stretch| first_of(stretch) <= code);
            let (first, end) =
                (first_of(&stretches[after - 1]), stretches.get(after).map_or(u32::MAX, first_of));
            *last = Stretch { first, len: end - first, class: usize::from(word(&stretches[after - 1], 2)) };
        }
        last.class
    }

    #[inline(always)]
    pub(super) fn start(&self, mode: usize) -> usize {
        usize::from(word(self.starts, mode))
    }

    /// That of the pattern that wins in the state, if all compete.
    #[inline(always)]
    pub(super) fn outcome(&self, state: usize) -> LexOutcome {
        self.field(state, field::OUTCOME)
    }

    #[inline(always)]
    fn field(&self, state: usize, field: usize) -> u16 {
        word(self.states, state * field::COUNT + field)
    }
}
