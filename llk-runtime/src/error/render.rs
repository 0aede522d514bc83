//! An error with its source line.

use super::Error;
use super::message::{Byte, Escaped, is_safe, units};
use crate::input::Input;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// The most columns shown of a line, and the fewest of them kept for each side of the span's start.
const WINDOW: usize = 100;
const MARGIN: usize = 40;

/// Combining marks take no room, so the units on each side need a limit of their own.
const MOST_UNITS: usize = 4 * WINDOW;

/// A character, or a byte that is no text.
type CharOrByte = Result<char, u8>;

const TAB: &str = "    ";
const ELLIPSIS: &str = "...";

pub(super) fn render(error: &Error, path: &dyn Display, input: Input) -> String {
    let span = error.span();
    // The caller may pass another text than the one that was parsed.
    let mut start = input.floor(span.start.max(input.start()));
    if input[..start].ends_with(b"\r") && input[start..].starts_with(b"\n") {
        start -= 1;
    }

    let reach = (MOST_UNITS + 4) * char::MAX.len_utf8();
    let on_line = |unit: &CharOrByte| !matches!(unit, Ok('\n' | '\r'));
    let first = input.floor(start.saturating_sub(reach)).max(input.start());
    let earlier: Vec<CharOrByte> = units(input.part(first..start)).collect();
    let before = || earlier.iter().copied().rev().take_while(on_line);
    let after = || units(input.part(start..input.len())).take_while(on_line);
    let right = FittingUnits::of(after(), WINDOW - FittingUnits::of(before(), WINDOW - MARGIN).columns);
    let left = FittingUnits::of(before(), WINDOW - right.columns);

    // A sequence, such as a joined emoji, is not as wide as its characters together. So whole texts are measured.
    let mut line = String::from(left.ellipsis());
    earlier[earlier.len() - left.units..].iter().for_each(|&unit| show(unit, &mut line));
    let (indent, mut marked, mut at) = (line.width(), line.len(), start);
    for unit in after().take(right.units) {
        show(unit, &mut line);
        if at < span.end {
            marked = line.len();
        }
        at += unit.map_or(1, char::len_utf8);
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

/// As many units as fit a number of columns.
struct FittingUnits {
    units: usize,
    columns: usize,
    is_cut: bool,
}

impl FittingUnits {
    fn of(units: impl Iterator<Item = CharOrByte>, room: usize) -> Self {
        let mut fit = Self { units: 0, columns: 0, is_cut: false };
        for unit in units {
            if fit.columns + columns(unit) > room || fit.units > MOST_UNITS {
                return Self { is_cut: true, ..fit };
            }
            fit.units += 1;
            fit.columns += columns(unit);
        }
        fit
    }

    fn ellipsis(&self) -> &'static str {
        if self.is_cut { ELLIPSIS } else { "" }
    }
}

fn show(unit: CharOrByte, line: &mut String) {
    match unit {
        Ok('\t') => line.push_str(TAB),
        Ok(character) if is_safe(character) => line.push(character),
        Ok(character) => line.extend(character.escape_debug()),
        Err(byte) => line.push_str(&Byte(byte).to_string()),
    }
}

/// The columns that [`show`] fills, for a unit on its own.
fn columns(unit: CharOrByte) -> usize {
    match unit {
        Ok('\t') => TAB.len(),
        Ok(character) if is_safe(character) => character.width().unwrap_or(0),
        Ok(character) => character.escape_debug().len(),
        Err(_) => r"\xFF".len(),
    }
}
