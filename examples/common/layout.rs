//! Lays a value's `Debug` text out over lines.
//!
//! `{:#?}` gives every field a line and indents without end, so a deep tree prints in quadratic space.
//! Here a group stays on one line if it fits, and the indentation has a limit.

use std::fmt::Debug;

const WIDTH: usize = 100;
const MAX_INDENT: usize = 60;

pub fn lay_out(value: &impl Debug) -> String {
    let text = format!("{value:?}");
    let mut out = Lines::default();
    let mut rest = text.as_str();
    while !rest.is_empty() {
        let (piece, after) = rest.split_at(fitting_group(rest, out.room()).unwrap_or_else(|| atom(rest)));
        rest = after;
        match piece {
            "(" | "[" | "{" => out.open(piece),
            ")" | "]" | "}" => out.close(piece),
            "," => out.separate(),
            _ => out.write(piece),
        }
    }
    out.text + "\n"
}

/// The length of the string literal, the punctuation mark or the word that `text` starts with.
fn atom(text: &str) -> usize {
    let bytes = text.as_bytes();
    if bytes[0] != b'"' {
        return text.find(['(', ')', '[', ']', '{', '}', ',', '"']).unwrap_or(text.len()).max(1);
    }
    let mut end = 1;
    while end < bytes.len() && bytes[end] != b'"' {
        end += if bytes[end] == b'\\' { 2 } else { 1 };
    }
    bytes.len().min(end + 1)
}

/// The length of the bracketed group that `text` starts with, if there is room for it.
fn fitting_group(text: &str, room: usize) -> Option<usize> {
    let (mut end, mut depth) = (0, 0_usize);
    while end < room.min(text.len()) {
        match text.as_bytes()[end] {
            b'(' | b'[' | b'{' => depth += 1,
            _ if depth == 0 => return None,
            b')' | b']' | b'}' => depth -= 1,
            _ => {}
        }
        end += atom(&text[end..]);
        if depth == 0 {
            return Some(end);
        }
    }
    None
}

#[derive(Default)]
struct Lines {
    text: String,
    depth: usize,
    column: usize,
    line_is_empty: bool,
}

impl Lines {
    /// Short groups are kept whole even past the margin.
    fn room(&self) -> usize {
        WIDTH.saturating_sub(self.column).max(WIDTH / 4)
    }

    fn write(&mut self, piece: &str) {
        let piece = if self.line_is_empty { piece.trim_start() } else { piece };
        self.line_is_empty &= piece.is_empty();
        self.text.push_str(piece);
        self.column += piece.len();
    }

    fn open(&mut self, bracket: &str) {
        self.write(bracket);
        self.depth += 1;
        self.new_line();
    }

    fn separate(&mut self) {
        self.write(",");
        self.new_line();
    }

    fn close(&mut self, bracket: &str) {
        self.depth = self.depth.saturating_sub(1);
        self.new_line();
        self.write(bracket);
    }

    fn new_line(&mut self) {
        self.text.truncate(self.text.trim_end().len());
        self.column = MAX_INDENT.min(2 * self.depth);
        self.text.push('\n');
        self.text.extend(std::iter::repeat_n(' ', self.column));
        self.line_is_empty = true;
    }
}
