//! The words of an error. Whatever the input holds, they make one short line.

use super::ErrorKind;
use crate::input::{Input, decode};
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Display, Write};

/// The most characters shown of a token, and of another error's message.
const LONGEST_TOKEN: usize = 32;
const LONGEST_CAUSE: usize = 240;

/// The most tokens listed as expected, and the fewest that are left of a longer list.
const LONGEST_LIST: usize = 40;
const FEWEST_LISTED: usize = 5;

const END: &str = "end of input";

/// What stands where the input goes wrong.
#[derive(Clone, Copy)]
pub(crate) enum Found<'a> {
    End,
    Token(Input<'a>),
    /// A token without text, or a line break, by name.
    Named(&'a str),
    Character(Input<'a>),
    Unfinished(Input<'a>),
    /// An escape or a character that the token which `text` begins cannot hold.
    Flaw {
        flaw: Input<'a>,
        text: Input<'a>,
    },
    BadLength(Input<'a>),
    BadIndentation,
    /// What an outside lexer could not read.
    Fault {
        text: Input<'a>,
        cause: &'a str,
    },
    TooDeep,
}

impl Found<'_> {
    pub(super) fn kind(self) -> ErrorKind {
        match self {
            Self::End => ErrorKind::UnexpectedEnd,
            Self::Token(_) | Self::Named(_) => ErrorKind::UnexpectedToken,
            Self::Character(_)
            | Self::Unfinished(_)
            | Self::Flaw { .. }
            | Self::BadLength(_)
            | Self::BadIndentation
            | Self::Fault { .. } => ErrorKind::InvalidToken,
            Self::TooDeep => ErrorKind::TooDeep,
        }
    }
}

/// Why what was found is not the expected token that it looks like.
#[derive(Clone, Copy)]
pub(crate) enum Note {
    ReadAs(&'static str),
    NotInMode { token: &'static str, mode: &'static str },
}

pub(super) fn syntax(found: Found, expected: &[&str], note: Option<Note>) -> String {
    let plain = without_note(found, expected);
    match note {
        None => plain,
        Some(Note::ReadAs(name)) => format!("{plain}, which was read as {}", Escaped(name)),
        Some(Note::NotInMode { token, mode }) => {
            format!("{plain}, but {} is no token in the mode `{mode}`", Escaped(token))
        }
    }
}

fn without_note(found: Found, expected: &[&str]) -> String {
    let unexpected = |found: &dyn Display| match expected {
        [] => format!("unexpected {found}"),
        _ => format!("expected {}, found {found}", OneOf(expected)),
    };
    let invalid = |cause: fmt::Arguments| match expected {
        [] => cause.to_string(),
        _ => format!("{cause}; expected {}", OneOf(expected)),
    };
    match found {
        Found::End => unexpected(&END),
        Found::Token(text) => unexpected(&Quoted(text)),
        Found::Named(name) => unexpected(&Escaped(name)),
        Found::Character(text) if matches!(*text, [b'\n' | b'\r']) => unexpected(&"the end of the line"),
        Found::Character(text) => invalid(format_args!("invalid {} {}", unit(text), Quoted(text))),
        Found::Unfinished(text) => invalid(format_args!("unfinished token {}", Quoted(text))),
        Found::Flaw { flaw, text } => {
            let what = if flaw.starts_with(b"\\") { "escape" } else { unit(flaw) };
            format!("invalid {what} {} in {}", Quoted(flaw), Quoted(text))
        }
        Found::BadIndentation => "the indentation of this line fits no open block".to_string(),
        Found::BadLength(text) => {
            format!("the scanner function returned an impossible length after {}", Quoted(text))
        }
        // The error type of a logos lexer is `()` unless it names another.
        Found::Fault { text, cause: "()" } => invalid(format_args!("invalid token {}", Quoted(text))),
        Found::Fault { text, cause } if text.is_empty() => {
            invalid(format_args!("invalid token: {}", one_line(&cause)))
        }
        Found::Fault { text, cause } => {
            invalid(format_args!("invalid token {}: {}", Quoted(text), one_line(&cause)))
        }
        Found::TooDeep => "the input is nested too deeply".to_string(),
    }
}

fn unit(text: Input) -> &'static str {
    if let Input::Text(_) = text { "character" } else { "byte" }
}

/// Another error's message, escaped and cut.
pub(super) fn one_line(cause: &dyn Display) -> String {
    let mut whole = String::new();
    // A message that fails half way is still worth showing.
    let _ = write!(whole, "{cause}");
    let (text, ellipsis) = cut(&whole, LONGEST_CAUSE);
    format!("{}{ellipsis}", Escaped(text))
}

fn cut(text: &str, characters: usize) -> (&str, &'static str) {
    text.char_indices().nth(characters).map_or((text, ""), |(end, _)| (&text[..end], "…"))
}

/// A part of the input, as [`InQuotes`] and cut.
pub(crate) struct Quoted<'a>(pub Input<'a>);

impl Display for Quoted<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let end = decode(&self.0).take(LONGEST_TOKEN).map(|unit| unit.map_or(1, char::len_utf8)).sum();
        write!(formatter, "{}{}", InQuotes(self.0.part(0..end)), if end < self.0.len() { "…" } else { "" })
    }
}

/// A part of the input as by `{:?}`. Of bytes, each that is no text is shown as `\xFF`.
pub(crate) struct InQuotes<'a>(pub Input<'a>);

impl Display for InQuotes<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        if let Input::Text(text) = self.0 {
            return write!(formatter, "{text:?}");
        }
        formatter.write_char('"')?;
        units(self.0).try_for_each(|unit| match unit {
            Ok('\'') => formatter.write_char('\''),
            Ok(character) => character.escape_debug().fmt(formatter),
            Err(byte) => Byte(byte).fmt(formatter),
        })?;
        formatter.write_char('"')
    }
}

/// The characters of a part of the input, and the bytes that are no text. In an input of bytes, these
/// include the control characters of ASCII, other than tabs and line breaks.
pub(crate) fn units(input: Input) -> impl Iterator<Item = Result<char, u8>> {
    let is_binary = move |character: char| {
        matches!(input, Input::Bytes(_))
            && character.is_ascii_control()
            && !matches!(character, '\t' | '\n' | '\r')
    };
    decode(input.as_bytes()).map(move |unit| match unit {
        Ok(character) if is_binary(character) => Err(character as u8),
        _ => unit,
    })
}

/// As `\xFF`.
pub(crate) struct Byte(pub u8);

impl Display for Byte {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "\\x{:02X}", self.0)
    }
}

/// Text with escapes for the characters that a terminal would act on.
pub(crate) struct Escaped<'a>(pub &'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.chars().try_for_each(|character| match is_safe(character) {
            true => formatter.write_char(character),
            false => character.escape_debug().fmt(formatter),
        })
    }
}

/// False for what could move the cursor, end the line or reorder it, and for what would not be seen.
pub(super) fn is_safe(character: char) -> bool {
    !character.is_control()
        && !matches!(
            character,
            '\u{ad}' | '\u{61c}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}'
                | '\u{2060}'..='\u{206f}' | '\u{feff}' | '\u{e0000}'..='\u{e007f}'
        )
}

/// `a`, `a or b`, `a, b or c`.
struct OneOf<'a>(&'a [&'a str]);

impl Display for OneOf<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let (count, mut names) = (self.0.len(), self.0.to_vec());
        if count > LONGEST_LIST {
            names = most_telling(self.0);
        }
        let listed = names.len();
        for (index, name) in names.into_iter().enumerate() {
            let separator = match index {
                0 => "",
                _ if index + 1 == count => " or ",
                _ => ", ",
            };
            write!(formatter, "{separator}{}", Escaped(name))?;
        }
        if listed < count {
            write!(formatter, " or one of {} more", count - listed)?;
        }
        Ok(())
    }
}

/// A long list is mostly keywords, often ones that count as names. The other tokens say more.
fn most_telling<'a>(names: &[&'a str]) -> Vec<&'a str> {
    let named = names.iter().filter(|&&name| !name.starts_with('"') && name != END);
    let is_punctuation =
        |text: &str| text.bytes().next().is_none_or(|first| first.is_ascii() && !first.is_ascii_alphabetic());
    let punctuation = names.iter().filter(|name| name.strip_prefix('"').is_some_and(is_punctuation));
    let mut telling: Vec<_> = named.chain(punctuation).copied().take(LONGEST_LIST / 2).collect();
    if telling.len() < FEWEST_LISTED {
        let keywords =
            names.iter().filter(|name| name.strip_prefix('"').is_some_and(|text| !is_punctuation(text)));
        telling.extend(keywords.take(FEWEST_LISTED - telling.len()));
    }
    telling
}
