//! The whole pipeline. It is free of `proc_macro`, so that unit tests can run it.

use proc_macro2::TokenStream;

use crate::lower::{Lowered, lower};
use crate::report::Report;
use crate::{diagnose, emit, syntax};

/// The code holds the report's messages too, in the form that makes rustc show them.
pub fn expand(input: TokenStream) -> (TokenStream, Report) {
    let mut report = Report::default();
    let source = syntax::parse(input.clone(), &mut report);
    if source.conditions.is_open() {
        return (
            source.conditions.calls(&source.runtime, input.into_iter().skip(1).collect()),
            Report::default(),
        );
    }
    let Some(Lowered { model, can_analyze }) = lower(source, &mut report) else {
        return (emit::only_messages(&report), report);
    };
    let (automata, analysis) = if can_analyze {
        (diagnose::tokens(&model, &mut report), diagnose::grammar(&model, &mut report))
    } else {
        (None, None)
    };
    if let (Some(automata), Some(analysis), false) = (&automata, &analysis, report.has_errors()) {
        diagnose::shadowed_in_context(&model, automata, analysis, &mut report);
    }
    let code = match analysis {
        Some(analysis) if !report.has_errors() => emit::parser(&model, &analysis, automata.as_ref(), &report),
        _ => emit::stubs(&model, &report),
    };
    (code, report)
}

#[cfg(test)]
mod tests;
