//! An error with its source line.

use super::Error;
use super::message::{Escaped, is_safe};
use crate::lex::text_start;
use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::Display;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// The most columns shown of a line, and the fewest of them kept for each side of the span's start.
const WINDOW: usize = 100;
const MARGIN: usize = 40;

const TAB: &str = "    ";
const ELLIPSIS: &str = "...";

pub(super) fn render(error: &Error, path: &dyn Display, input: &str) -> String {
    let span = error.span();
    let input_start = text_start(input);
    // The caller may pass another text than the one that was parsed.
    let mut start = span.start.clamp(input_start, input.len());
    while !input.is_char_boundary(start) {
        start -= 1;
    }
    if input[..start].ends_with('\r') && input[start..].starts_with('\n') {
        start -= 1;
    }

    let on_line = |character: &char| !matches!(character, '\n' | '\r');
    let before = || input[input_start..start].chars().rev().take_while(on_line);
    let after = || input[start..].chars().take_while(on_line);
    let right = Fit::of(after(), WINDOW - Fit::of(before(), WINDOW - MARGIN).columns);
    let left = Fit::of(before(), WINDOW - right.columns);

    // A sequence, such as a joined emoji, is not as wide as its characters together. So whole texts are measured.
    let mut line = String::from(left.ellipsis());
    input[start - left.bytes..start].chars().for_each(|character| show(character, &mut line));
    let (indent, mut marked) = (line.width(), line.len());
    for (at, character) in input[start..start + right.bytes].char_indices() {
        show(character, &mut line);
        if start + at < span.end {
            marked = line.len();
        }
    }
    let carets = "^".repeat(line[..marked].width().saturating_sub(indent).max(1));
    line.push_str(right.ellipsis());

    let number = error.line().to_string();
    let gutter = " ".repeat(number.len());
    let indent = " ".repeat(indent);
    let gap = if line.is_empty() { "" } else { " " };
    let heading = format!("{}:{error}", Escaped(&path.to_string()));
    let mut text = format!("{heading}\n{gutter} |\n{number} |{gap}{line}\n{gutter} | {indent}{carets}");
    if let Some(repair) = error.repair() {
        text.push_str(&format!("\n{gutter} = note: {repair}"));
    }
    text
}

/// As many characters as fit a number of columns.
struct Fit {
    bytes: usize,
    columns: usize,
    is_cut: bool,
}

impl Fit {
    fn of(characters: impl Iterator<Item = char>, room: usize) -> Self {
        let mut fit = Self { bytes: 0, columns: 0, is_cut: false };
        for (count, character) in characters.enumerate() {
            // Combining marks take no room, so their number needs a limit of its own.
            if fit.columns + columns(character) > room || count > 4 * WINDOW {
                return Self { is_cut: true, ..fit };
            }
            fit.bytes += character.len_utf8();
            fit.columns += columns(character);
        }
        fit
    }

    fn ellipsis(&self) -> &'static str {
        if self.is_cut { ELLIPSIS } else { "" }
    }
}

fn show(character: char, line: &mut String) {
    match character {
        '\t' => line.push_str(TAB),
        _ if is_safe(character) => line.push(character),
        _ => line.extend(character.escape_debug()),
    }
}

/// The columns that [`show`] fills, for a character on its own.
fn columns(character: char) -> usize {
    match character {
        '\t' => TAB.len(),
        _ if is_safe(character) => character.width().unwrap_or(0),
        _ => character.escape_debug().len(),
    }
}
