//! The errors and warnings of one expansion, gathered so that one build shows them all.

use llk_support::FastSet;
use proc_macro2::Span;

/// The tokens from `first` to `last`. Stable Rust cannot join two spans, but it underlines both ends
/// of a `compile_error!` and all between.
#[derive(Clone, Copy)]
pub struct Extent {
    pub first: Span,
    pub last: Span,
}

impl From<Span> for Extent {
    fn from(span: Span) -> Self {
        Self { first: span, last: span }
    }
}

pub struct Diagnostic {
    pub extent: Extent,
    /// The headline, then lines such as `help: …`.
    pub message: String,
    pub level: Severity,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Default)]
pub struct Report {
    diagnostics: Vec<Diagnostic>,
    /// Each message given, with its line and column.
    given: FastSet<(String, usize, usize)>,
    errors: usize,
}

impl Report {
    pub fn error(&mut self, extent: impl Into<Extent>, message: String) {
        self.errors += 1;
        self.add(Diagnostic { extent: extent.into(), message, level: Severity::Error });
    }

    pub fn warning(&mut self, span: Span, message: String) {
        self.add(Diagnostic { extent: span.into(), message, level: Severity::Warning });
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// In the order given.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Each use of a template finds the template's mistakes again; they are kept once.
    fn add(&mut self, diagnostic: Diagnostic) {
        let start = diagnostic.extent.first.start();
        if self.given.insert((diagnostic.message.clone(), start.line, start.column)) {
            self.diagnostics.push(diagnostic);
        }
    }
}

/// The line on which it starts, from 1.
pub fn line_of(place: impl Into<Extent>) -> usize {
    place.into().first.start().line
}
