//! The whole pipeline. It is free of `proc_macro`, so that unit tests can run it.
//!
//! ```text
//! syntax → lower ┬→ lexer ────────┬→ plan → lint → emit
//!                └→ prove ────────┘
//!                    └→ explain → diagnose, which also words the faults of the lexer and the lints
//! ```

use llk_core::analysis::{Analysis, prove};
use llk_core::counterexample::explain;
use llk_lexer::Automata;
use proc_macro2::TokenStream;

use crate::lint::{self, Lint};
use crate::lower::{Lowered, lower};
use crate::model::{LexerKind, Model, OwnLexer};
use crate::plan::Plan;
use crate::report::Report;
use crate::{diagnose, emit, syntax};

/// The code holds the report's messages too, in the form that makes rustc show them.
pub fn expand(input: TokenStream) -> (TokenStream, Report) {
    let mut report = Report::default();
    let source = syntax::parse(input.clone(), &mut report);
    if source.conditions.is_open() {
        let calls = source.conditions.calls(&source.runtime, input.into_iter().skip(1).collect());
        return (calls, Report::default());
    }
    let Some(Lowered { model, can_analyze }) = lower(source, &mut report) else {
        return (emit::only_messages(&report), report);
    };
    let parser = if can_analyze { compile(&model, &mut report) } else { None };
    (parser.unwrap_or_else(|| emit::stubs(&model, &report)), report)
}

/// `None` after an error. The lexer and the rules are both checked, so that one build shows all errors.
fn compile(model: &Model, report: &mut Report) -> Option<TokenStream> {
    let own = if let LexerKind::Own(own) = &model.lexer { Some(own) } else { None };
    let automata = own.and_then(|own| lexer(model, own, report));
    let analysis = analysis(model, report).filter(|_| !report.has_errors())?;
    let plan = Plan::new(model, &analysis);
    if let Some((own, automata)) = own.zip(automata.as_ref()) {
        word(model, lint::contextual_tokens(own, automata, &plan), report);
    }
    (!report.has_errors()).then(|| emit::parser(model, &analysis, plan, automata.as_ref(), report))
}

fn lexer(model: &Model, own: &OwnLexer, report: &mut Report) -> Option<Automata> {
    llk_lexer::build(&own.plain_patterns(model), own.mode_names.len(), model.unit)
        .inspect(|automata| word(model, lint::skips(model, own, automata), report))
        .map_err(|problems| diagnose::patterns(model, own, &problems, report))
        .ok()
}

fn analysis(model: &Model, report: &mut Report) -> Option<Analysis> {
    prove(&model.grammar, model.settings)
        .inspect(|analysis| word(model, lint::marks(model, analysis), report))
        .map_err(|refusal| diagnose::rules(model, &explain(&model.grammar, model.settings, refusal), report))
        .ok()
}

fn word(model: &Model, lints: Vec<Lint>, report: &mut Report) {
    lints.into_iter().for_each(|lint| diagnose::lint(model, lint, report));
}

#[cfg(test)]
mod tests;
