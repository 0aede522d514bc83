//! Errors as `miette` diagnostics. The caller attaches the input with `Report::with_source_code`.

use super::{Error, ErrorKind};
use alloc::boxed::Box;
use core::fmt::Display;
use core::iter;
use miette::{Diagnostic, LabeledSpan};

impl Diagnostic for Error {
    fn help(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(self.repair()?))
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let label = match self.kind() {
            ErrorKind::UnexpectedToken => "unexpected token",
            ErrorKind::UnexpectedEnd => "the input ends here",
            ErrorKind::InvalidToken => "invalid token",
            ErrorKind::TooDeep => "past the nesting limit",
            ErrorKind::Action => "here",
        };
        Some(Box::new(iter::once(LabeledSpan::new_primary_with_span(Some(label.into()), self.span()))))
    }
}
