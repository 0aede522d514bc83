//! Makes a choice by looking any distance ahead, where it can prove that this always decides.
//!
//! ```text
//! e = "(" param ++ "," ")" "=>" e | "(" e ++ "," ")" | ID;
//! ```
//!
//! What tells the first two apart may lie past any number of tokens and nested brackets. Most of a
//! grammar's recursion goes through brackets, so a pair with all that it holds counts as one letter.
//! Over those letters each path gets a regular superset of what can come next. If no string is in two
//! of them, their automaton decides every valid input, and that is the proof.
//!
//! | Module | Job |
//! | --- | --- |
//! | `brackets` | Finds the tokens that pair up |
//! | `superset` | The nondeterministic automaton for what can follow a place |
//! | `sketch` | A few states that stand for all those of an expression |
//! | `proof` | Runs those of all paths side by side |

mod brackets;
mod proof;
mod sketch;
mod superset;

pub use proof::ScanProver;

use crate::lookahead::TokenSet;
use crate::program::{PathId, ProcId, Site};
use llk_support::IdVec;
use llk_support::define_id;

define_id! {
    /// A state of a scan.
    pub ScanId
}

/// The automata of all choices that scan. A scan starts at the next token.
///
/// An opener, with all up to its closer, is one letter that the opener names. A closer whose opener
/// lies before the scan is a plain letter. A letter in no arm cannot come in a valid input.
pub struct Scans {
    pub states: IdVec<ScanId, Vec<(ScanStep, TokenSet)>>,
    pub openers: TokenSet,
    pub closers: TokenSet,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ScanStep {
    Take(PathId),
    /// Passes the letter.
    Go(ScanId),
}

/// The readings that are open at a choice.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Readings {
    pub of_paths: IdVec<PathId, Vec<Remainder>>,
    /// For each rule that has begun: its procedure, and the places that go on when it ends. Without
    /// any, whatever may follow it anywhere can.
    pub begun: Vec<(ProcId, Vec<Remainder>)>,
}

/// What is left to read of a rule that has begun.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Remainder {
    /// The steps from each to the end of its path, the last first.
    pub rests: Vec<Site>,
    /// An index into [`Readings::begun`].
    pub rule: usize,
}

impl Scans {
    pub fn none(token_count: usize) -> Self {
        Self {
            states: IdVec::new(),
            openers: TokenSet::new(token_count),
            closers: TokenSet::new(token_count),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.states.is_empty()
    }
}
