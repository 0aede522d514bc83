//! Grammars as text. Reading goes from `lines` of `scan`ned items, through `split`ting what was
//! written without blanks, to a grammar; `warnings` then notes what may have been meant otherwise.

mod input;
mod lines;
mod read;
mod scan;
mod split;
mod warnings;
mod write;

use std::fmt;

pub(super) use write::{Spellings, can_name_rule};

/// Why a text is no grammar, or no input for one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError {
    line: Option<usize>,
    cause: String,
}

impl ReadError {
    fn at(line: usize, cause: impl Into<String>) -> Self {
        Self { line: Some(line), cause: cause.into() }
    }

    fn of_whole(cause: impl Into<String>) -> Self {
        Self { line: None, cause: cause.into() }
    }

    /// The line at fault, from 1, unless the fault is in the text as a whole.
    pub fn line(&self) -> Option<usize> {
        self.line
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "line {line}: {}", self.cause),
            None => f.write_str(&self.cause),
        }
    }
}

impl std::error::Error for ReadError {}

/// A guess that the reader made. `Display` gives the line and what was read there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    line: usize,
    text: String,
}

impl Note {
    /// The line, from 1.
    pub fn line(&self) -> usize {
        self.line
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.text)
    }
}

/// The writer's text for a message: in backticks, cut short, and safe to print.
fn excerpt(text: &str) -> String {
    const LONGEST: usize = 40;
    let show = |c: char| if scan::is_invisible(c) { c.escape_unicode().to_string() } else { c.to_string() };
    let shown: String = text.chars().take(LONGEST).map(show).collect();
    format!("`{shown}{}`", if text.chars().nth(LONGEST).is_some() { "…" } else { "" })
}
