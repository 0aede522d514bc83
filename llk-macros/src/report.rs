//! The errors and warnings of one expansion, gathered so that one build shows them all.

use llk_core::support::FastSet;
use proc_macro2::Span;

pub struct Diagnostic {
    pub span: Span,
    /// The headline, then lines such as `help: …`.
    pub message: String,
    pub level: Level,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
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
    pub fn error(&mut self, span: Span, message: String) {
        self.errors += 1;
        self.add(Diagnostic { span, message, level: Level::Error });
    }

    pub fn warning(&mut self, span: Span, message: String) {
        self.add(Diagnostic { span, message, level: Level::Warning });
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
        let start = diagnostic.span.start();
        if self.given.insert((diagnostic.message.clone(), start.line, start.column)) {
            self.diagnostics.push(diagnostic);
        }
    }
}

/// The line on which the span starts, from 1.
pub fn line_of(span: Span) -> usize {
    span.start().line
}
