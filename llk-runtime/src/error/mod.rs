//! What is wrong with an input, and where.

mod locate;
mod message;
#[cfg(feature = "miette")]
mod miette;
mod render;

pub(crate) use locate::{Locator, Position};
pub(crate) use message::{Byte, Escaped, Found, InQuotes, Note, Quoted, units};

use crate::input::Input;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

#[cfg(not(target_has_atomic = "ptr"))]
use alloc::boxed::Box as Pointer;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc as Pointer;

/// What an action fails with.
pub type ActionError = alloc::boxed::Box<dyn core::error::Error + Send + Sync>;

/// Why a parse failed, and where.
///
/// It borrows nothing and is one pointer wide. `Display` gives one line, such as
/// `1:13: expected "," or "]", found "3"`, and [`render`](Self::render) adds the source line. An action's
/// own error is its [`source`](core::error::Error::source), and so is an outside lexer's, if the `extern`
/// block declares `type Error`.
///
/// Two errors are equal if they have the same kind, place, message and expected tokens.
#[cfg_attr(target_has_atomic = "ptr", derive(Clone))]
pub struct Error(Pointer<Details>);

struct Details {
    kind: ErrorKind,
    span: Range<usize>,
    position: Position,
    is_incomplete: bool,
    message: String,
    expected: Vec<&'static str>,
    repair: Option<String>,
    source: Option<ActionError>,
    /// The token before the span, if any: at the end of the input, something to point at.
    #[cfg_attr(not(feature = "miette"), allow(dead_code))]
    last_token: Range<usize>,
}

impl Details {
    fn new(kind: ErrorKind, span: Range<usize>, position: Position, message: String) -> Self {
        Self {
            kind,
            span,
            position,
            is_incomplete: kind == ErrorKind::UnexpectedEnd,
            message,
            expected: Vec::new(),
            repair: None,
            source: None,
            last_token: 0..0,
        }
    }
}

/// What could have come where the input goes wrong.
#[derive(Default)]
pub(crate) struct Expected {
    pub tokens: Vec<&'static str>,
    /// The same for a message, where a named rule stands for its first tokens.
    pub said: Vec<&'static str>,
}

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// No valid input goes on with this token.
    UnexpectedToken,
    /// The input is the beginning of a valid one.
    UnexpectedEnd,
    /// The text is no token: a stray character, an unfinished token, an indentation that fits no
    /// block, or an outside lexer's error.
    InvalidToken,
    /// The input nests deeper than the grammar's `max_depth`.
    TooDeep,
    /// An action returned an error.
    Action,
}

impl Error {
    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// Whether the input was cut off, and is not wrong: more of it may make it valid.
    ///
    /// That is so if the tokens so far begin a valid input, and the input ends there, or inside a skip or a
    /// token that could stand there. The [`kind`](Self::kind) does not tell, since half of a token may be
    /// another token or none. It is false for [`ErrorKind::Action`] and [`ErrorKind::TooDeep`], and for any
    /// syntax error but an input's first.
    pub fn is_incomplete(&self) -> bool {
        self.0.is_incomplete
    }

    /// The bytes of the first token with which no valid input can go on; at the end of the input, an empty
    /// range. Of a token that is wrong only
    /// in an escape, that escape. For [`ErrorKind::Action`], the bytes of the action's alternative.
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }

    /// The line where the span starts, from 1. LF, CRLF and a lone CR each end a line.
    pub fn line(&self) -> usize {
        self.0.position.line
    }

    /// The column where the span starts, in characters from 1. A byte-order mark takes none. With
    /// `#![bytes]` it counts bytes.
    pub fn column(&self) -> usize {
        self.0.position.column
    }

    /// Exactly the tokens that could come at the span: sorted, each once, and `end of input` last.
    ///
    /// A literal is shown as by `{:?}`, and another token by its `#[name]` or its name. The list is empty
    /// for [`ErrorKind::TooDeep`] and [`ErrorKind::Action`].
    pub fn expected(&self) -> &[&'static str] {
        &self.0.expected
    }

    /// What `Display` shows after the line and column.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// For an error of a [`Tree`](crate::Tree), what the parser did to go on, such as
    /// `assumed "," before "3"`. The wording is for people and may change.
    pub fn repair(&self) -> Option<&str> {
        self.0.repair.as_deref()
    }

    /// The message, the source line, and carets under the span, without a newline at the end.
    ///
    /// `input` is the text that was parsed, and `path` is what to call it. Of a long line, only the part
    /// around the span is shown.
    ///
    /// ```text
    /// list.json:1:7: expected "," or "]", found "3"
    ///   |
    /// 1 | [1, 2 3]
    ///   |       ^
    /// ```
    pub fn render(&self, path: impl fmt::Display, input: &str) -> String {
        render::render(self, &path, Input::Text(input))
    }

    /// [`render`](Self::render) for a grammar with `#![bytes]`. A byte that is no text is shown as `\xFF`.
    pub fn render_bytes(&self, path: impl fmt::Display, input: &[u8]) -> String {
        render::render(self, &path, Input::Bytes(input))
    }

    pub(crate) fn syntax(
        position: Position,
        span: Range<usize>,
        found: Found,
        expected: Expected,
        note: Option<Note>,
    ) -> Self {
        let mut details =
            Details::new(found.kind(), span, position, message::syntax(found, &expected.said, note));
        if details.kind != ErrorKind::TooDeep {
            details.expected = expected.tokens;
        }
        Self(Pointer::new(details))
    }

    pub(crate) fn with_repair(self, repair: String) -> Self {
        self.with(|details| details.repair = Some(repair))
    }

    pub(crate) fn with_incomplete(self, is_incomplete: bool) -> Self {
        self.with(|details| details.is_incomplete = is_incomplete)
    }

    pub(crate) fn with_source(self, source: Option<ActionError>) -> Self {
        self.with(|details| details.source = source)
    }

    pub(crate) fn with_last_token(self, span: Range<usize>) -> Self {
        self.with(|details| details.last_token = span)
    }

    /// For an error that is not shared yet.
    fn with(mut self, change: impl FnOnce(&mut Details)) -> Self {
        #[cfg(target_has_atomic = "ptr")]
        let details = Pointer::get_mut(&mut self.0);
        #[cfg(not(target_has_atomic = "ptr"))]
        let details = Some(&mut *self.0);
        debug_assert!(details.is_some());
        if let Some(details) = details {
            change(details);
        }
        self
    }
}

/// The error for nesting past the limit at `span`.
#[cold]
pub fn too_deep(input: Input, span: Range<usize>) -> Error {
    Error::syntax(Locator::new(input).locate(span.start), span, Found::TooDeep, Expected::default(), None)
}

/// The error for an action that failed on the alternative at `span`.
#[cold]
pub fn action_failed(input: Input, span: Range<usize>, source: ActionError) -> Error {
    action_failed_at(Locator::new(input).locate(span.start), span, source)
}

/// The same where the position is known.
pub(crate) fn action_failed_at(position: Position, span: Range<usize>, source: ActionError) -> Error {
    let details = Details::new(ErrorKind::Action, span, position, message::one_line(&source));
    Error(Pointer::new(Details { source: Some(source), ..details }))
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}:{}: {}", self.line(), self.column(), self.message())
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let mut fields = formatter.debug_struct("Error");
        fields
            .field("kind", &self.0.kind)
            .field("span", &self.0.span)
            .field("message", &format_args!("{self}"));
        if let Some(repair) = &self.0.repair {
            fields.field("repair", &format_args!("{repair}"));
        }
        if let Some(source) = &self.0.source {
            fields.field("source", source);
        }
        fields.finish()
    }
}

impl PartialEq for Error {
    fn eq(&self, other: &Self) -> bool {
        let (a, b) = (&*self.0, &*other.0);
        (a.kind, &a.span, a.position, &a.message, &a.expected)
            == (b.kind, &b.span, b.position, &b.message, &b.expected)
    }
}

impl Eq for Error {}

impl core::error::Error for Error {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        Some(self.0.source.as_deref()?)
    }
}
