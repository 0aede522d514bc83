//! The words of an error. Whatever the input holds, they make one short line.

use super::ErrorKind;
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
    Token(&'a str),
    /// A token without text, or a line break, by name.
    Named(&'a str),
    Character(&'a str),
    Unfinished(&'a str),
    /// An escape or a character that the token which `text` begins cannot hold.
    Flaw {
        flaw: &'a str,
        text: &'a str,
    },
    BadLength(&'a str),
    BadIndentation,
    /// What an outside lexer could not read.
    Fault {
        text: &'a str,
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
        Found::Character("\n" | "\r") => unexpected(&"the end of the line"),
        Found::Character(text) => invalid(format_args!("invalid character {}", Quoted(text))),
        Found::Unfinished(text) => invalid(format_args!("unfinished token {}", Quoted(text))),
        Found::Flaw { flaw, text } => {
            let what = if flaw.starts_with('\\') { "escape" } else { "character" };
            format!("invalid {what} {} in {}", Quoted(flaw), Quoted(text))
        }
        Found::BadIndentation => "the indentation of this line fits no open block".to_string(),
        Found::BadLength(text) => {
            format!("the scanner function returned an impossible length after {}", Quoted(text))
        }
        // The error type of a logos lexer is `()` unless it names another.
        Found::Fault { text, cause: "()" } => invalid(format_args!("invalid token {}", Quoted(text))),
        Found::Fault { text: "", cause } => invalid(format_args!("invalid token: {}", one_line(&cause))),
        Found::Fault { text, cause } => {
            invalid(format_args!("invalid token {}: {}", Quoted(text), one_line(&cause)))
        }
        Found::TooDeep => "the input is nested too deeply".to_string(),
    }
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

/// Text of the input, as by `{:?}` and cut.
pub(crate) struct Quoted<'a>(pub &'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let (text, ellipsis) = cut(self.0, LONGEST_TOKEN);
        write!(formatter, "{text:?}{ellipsis}")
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
    let is_punctuation = |text: &str| !text.starts_with(char::is_alphabetic);
    let punctuation = names.iter().filter(|name| name.strip_prefix('"').is_some_and(is_punctuation));
    let mut telling: Vec<_> = named.chain(punctuation).copied().take(LONGEST_LIST / 2).collect();
    if telling.len() < FEWEST_LISTED {
        let keywords =
            names.iter().filter(|name| name.strip_prefix('"').is_some_and(|text| !is_punctuation(text)));
        telling.extend(keywords.take(FEWEST_LISTED - telling.len()));
    }
    telling
}
