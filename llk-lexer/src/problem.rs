//! What can be wrong with a pattern.

use super::PatternId;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub pattern: PatternId,
    pub fault: Fault,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    /// The regex does not parse. `part` holds the offsets of the bytes at fault.
    BadRegex {
        cause: String,
        part: std::ops::Range<usize>,
    },
    /// With Unicode mode off, it can match a part of a character.
    SplitsCharacter,
    /// `^`, `$`, `\A` or `\z`.
    Anchor,
    /// `\b` and its kin.
    WordBoundary,
    LookAround,
    /// Lazy repetition. `instead` is a regex for what it was meant to match, where one is known.
    Lazy {
        instead: Option<String>,
    },
    MatchesEmpty,
    MatchesNothing,
    /// Other patterns win every text that it matches. `text` is a shortest one, which `winner` takes.
    NeverWins {
        text: Vec<u8>,
        winner: PatternId,
    },
    /// Past [`MAX_PATTERNS`](super::MAX_PATTERNS).
    TooManyPatterns,
    /// Past [`MAX_NFA_SIZE`](super::MAX_NFA_SIZE), or with too many large classes.
    TooLarge,
    /// Past [`MAX_STATES`](super::MAX_STATES), or past the work allowed for finding the states.
    TooManyStates,
}

impl Fault {
    pub(super) fn at(self, pattern: PatternId) -> Problem {
        Problem { pattern, fault: self }
    }
}
