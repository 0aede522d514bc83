//! Changes to the tokens, and how they are told.

use super::lines::ends_line;
use super::parser::{Next, ParserState, RepairParser};
use crate::error::{Escaped, Quoted};
use crate::lex::{Kind, Lexeme, kind};
use crate::machine::{Place, Reporter};
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

/// The most assumed tokens that a description lists in a row.
pub(super) const LONGEST_LIST: usize = 8;

#[derive(Clone)]
pub(super) enum Edit {
    /// `tokens` may be only the first of `count`.
    Insert {
        tokens: Vec<Kind>,
        count: usize,
        after: Lexeme,
        before: Lexeme,
    },
    /// The text has the kind of its first token.
    Replace {
        text: Lexeme,
        token: Kind,
    },
    Drop {
        text: Lexeme,
    },
}

/// Some edits, and the state just after the last.
#[derive(Clone)]
pub(super) struct Repair {
    pub edits: Vec<Edit>,
    pub state: ParserState,
    /// How unlikely a mistake it assumes.
    pub cost: usize,
    /// How many tokens it assumes to finish a line.
    pub closers: usize,
}

impl Repair {
    pub fn none(state: ParserState) -> Self {
        Self { edits: Vec::new(), state, cost: 0, closers: 0 }
    }

    /// Adds tokens, which the state's threads have read, before the token `next`.
    pub fn insert(&mut self, parser: &mut RepairParser, new: &[Kind], next: &Next) {
        new.iter().for_each(|&token| parser.insert(&mut self.state, token));
        let (after, before) = (self.state.last, next.token);
        match self.edits.last_mut() {
            _ if new.is_empty() => {}
            Some(Edit::Insert { tokens, count, after: same, .. }) if *same == after => {
                tokens.extend(new);
                *count += new.len();
            }
            _ => self.edits.push(Edit::Insert { tokens: new.to_vec(), count: new.len(), after, before }),
        }
    }

    /// See [`RepairParser::cover`].
    pub fn cover(&mut self, parser: &mut RepairParser, next: &Next, resume: Place, token: Option<Kind>) {
        parser.cover(&mut self.state, next, resume, token);
        let text = self.state.last;
        self.edits.push(token.map_or(Edit::Drop { text }, |token| Edit::Replace { text, token }));
    }
}

/// Says what the edits for the error at the offset `error` do, and where, if that is before it.
pub(super) fn describe(
    edits: &[Edit],
    error: usize,
    parser: &RepairParser,
    reporter: &mut Reporter,
) -> String {
    let (tables, input) = (parser.tables, parser.input);
    let name = |kind| match kind {
        kind::BAD_INDENT => "the indentation".to_string(),
        _ if kind != kind::END && tables.knows(kind) => Escaped(reporter.say(kind, 0)).to_string(),
        _ => "…".to_string(),
    };
    let quote = |text: &Lexeme| match &input[text.start..text.end] {
        b"" => name(text.kind),
        b"\n" | b"\r\n" | b"\r" if parser.reader.layout_token(text.kind).is_some() => name(text.kind),
        _ => Quoted(input.part(text.start..text.end)).to_string(),
    };

    let mut clauses = Vec::new();
    for (index, edit) in edits.iter().enumerate() {
        // What is put in right after skipped text stands in its place.
        let stands_for = |index: usize| match edits.get(index.checked_sub(1)?..=index)? {
            [Edit::Drop { text }, Edit::Insert { after, .. }] if text == after => Some(text),
            _ => None,
        };
        if stands_for(index + 1).is_some() {
            continue;
        }
        let (clause, place) = match edit {
            Edit::Drop { text } => (format!("skipped {}", quote(text)), text),
            Edit::Replace { text, token } => {
                (format!("assumed {} in place of {}", name(*token), quote(text)), text)
            }
            Edit::Insert { tokens, count, after, before } => {
                let mut names: Vec<String> =
                    tokens.iter().take(LONGEST_LIST).map(|&token| name(token)).collect();
                if *count > LONGEST_LIST {
                    names.push(format!("and {} more", count - LONGEST_LIST));
                }
                // Without commas, `a string "end"` would read as one token.
                let are_quoted = names.iter().take(LONGEST_LIST).all(|name| name.starts_with('"'));
                let names = names.join(if are_quoted { " " } else { ", " });
                if let Some(text) = stands_for(index) {
                    (format!("assumed {names} in place of {}", quote(text)), text)
                } else if before.kind == kind::END {
                    (format!("assumed {names} at the end"), before)
                } else if after.kind != kind::END && ends_line(&input, after.end, before.start) {
                    (format!("assumed {names} after {}", quote(after)), after)
                } else {
                    (format!("assumed {names} before {}", quote(before)), before)
                }
            }
        };
        clauses.push((clause, place.start));
    }
    let with_place = |(clause, offset)| match offset < error {
        true => {
            let position = reporter.locate(offset);
            format!("{clause} at {}:{}", position.line, position.column)
        }
        false => clause,
    };
    clauses.into_iter().map(with_place).collect::<Vec<_>>().join(", then ")
}
