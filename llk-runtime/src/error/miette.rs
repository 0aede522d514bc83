//! Errors as `miette` diagnostics.
//!
//! miette draws no label past the last character, and its heading counts columns in bytes. On its own
//! an error can mend only the first, so [`Error::report`] also brings the text.

use super::{Error, ErrorKind, Locator};
use crate::input::Input;
use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Display};
use core::iter;
use core::ops::Range;
use miette::{
    Diagnostic, LabeledSpan, MietteError, MietteSpanContents, SourceCode, SourceSpan, SpanContents,
};

type LabeledSpans<'a> = Option<Box<dyn Iterator<Item = LabeledSpan> + 'a>>;

impl Diagnostic for Error {
    fn help(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(self.repair()?))
    }

    fn labels(&self) -> LabeledSpans<'_> {
        if self.kind() == ErrorKind::UnexpectedEnd && !self.0.last_token.is_empty() {
            return only_label("the input ends after this", self.0.last_token.clone());
        }
        self.label_at(self.span())
    }
}

impl Error {
    /// The error with its source, for miette to show at the same line and column as
    /// [`render`](Self::render) does. `input` is the text that was parsed, and `path` is what to call it.
    pub fn report(&self, path: impl Display, input: &str) -> miette::Report {
        // Not all of miette's handlers end a line at a lone CR.
        let lines: Vec<String> = input.split("\r\n").map(|line| line.replace('\r', "\n")).collect();
        // The blank gives a label at the end something to stand under.
        let text = lines.join("\r\n") + " ";
        miette::Report::new(InFile { error: self.clone(), path: path.to_string(), text })
    }

    /// [`report`](Self::report) for a grammar with `#![bytes]`. As in a hex dump, a `.` stands for each byte
    /// that is not text in ASCII.
    pub fn report_bytes(&self, path: impl Display, input: &[u8]) -> miette::Report {
        let is_text = |byte: u8| matches!(byte, b' '..=b'~' | b'\t' | b'\n' | b'\r');
        let text: String = input.iter().map(|&byte| if is_text(byte) { byte.into() } else { '.' }).collect();
        self.report(path, &text)
    }

    fn label_at(&self, span: Range<usize>) -> LabeledSpans<'_> {
        let text = match self.kind() {
            ErrorKind::UnexpectedToken => "unexpected token",
            ErrorKind::UnexpectedEnd => "the input ends here",
            ErrorKind::InvalidToken => "invalid token",
            ErrorKind::TooDeep => "past the nesting limit",
            ErrorKind::Action => "here",
        };
        only_label(text, span)
    }
}

fn only_label(text: &str, span: Range<usize>) -> LabeledSpans<'static> {
    Some(Box::new(iter::once(LabeledSpan::new_primary_with_span(Some(text.into()), span))))
}

#[derive(Debug)]
struct InFile {
    error: Error,
    path: String,
    text: String,
}

impl Display for InFile {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.error.fmt(formatter)
    }
}

impl core::error::Error for InFile {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.error.source()
    }
}

impl Diagnostic for InFile {
    fn help(&self) -> Option<Box<dyn Display + '_>> {
        self.error.help()
    }

    fn labels(&self) -> LabeledSpans<'_> {
        // miette finds no text under an empty span, so that takes in the next character.
        let Range { start, end } = self.error.span();
        let next = self.text.get(end..).and_then(|rest| rest.chars().next()).filter(|_| start == end);
        self.error.label_at(start..end + next.map_or(0, char::len_utf8))
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(self)
    }
}

impl SourceCode for InFile {
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        lines_before: usize,
        lines_after: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let found = self.text.read_span(span, lines_before, lines_after)?;
        let start = Locator::new(Input::Text(&self.text)).locate(found.span().offset());
        let (path, line, column) = (self.path.clone(), start.line - 1, start.column - 1);
        let (data, span, lines) = (found.data(), *found.span(), found.line_count());
        Ok(Box::new(MietteSpanContents::new_named(path, data, span, line, column, lines)))
    }
}
