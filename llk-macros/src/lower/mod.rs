//! From a [`Source`] to a [`Model`]: names are resolved, templates expanded, and each group and
//! suffix becomes a rule.
//!
//! Whatever a mistake left unknown becomes a fresh token. Such a placeholder conflicts with
//! nothing, so the later stages report only mistakes of their own.

mod builder;
mod bytes;
mod fragments;
mod inheritance;
mod layout;
mod lexer;
mod modes;
mod names;
mod pieces;
mod rules;
mod templates;
mod tokens;
mod types;
mod unused;
mod uses;
mod variants;

use llk_core::grammar::{Grammar, RuleKind};
use llk_core::settings::{DEFAULT_K, Settings};
use llk_format::machine::MOST_LATER_TOKENS;
use llk_support::IdVec;

use self::builder::Builder;
use self::names::Names;
use crate::limits;
use crate::model::{LexerKind, Model, OwnLexer};
use crate::report::Report;
use crate::syntax::ast::Source;

const DEFAULT_MAX_DEPTH: usize = 256;

pub struct Lowered {
    pub model: Model,
    /// It has an entry point and is within the limits.
    pub can_analyze: bool,
}

/// Gives `None` for a grammar without a header.
pub fn lower(mut source: Source, report: &mut Report) -> Option<Lowered> {
    let mut model = empty_model(&mut source)?;
    bytes::check_literals(&source, report);
    let mut names = Names::declare(&source, report);
    tokens::declare(&source, &mut names, &mut model);
    model.lexer = lexer::describe(&source, &names, &model, report);
    uses::check(&source, &mut names, &mut model, report);
    let outer_modes = inheritance::add_patterns(&source, &mut model, report);
    layout::add(&source, &names, &outer_modes, &mut model, report);
    let variants = variants::assign(&source, &names, &mut model, report);
    let endless = templates::find_endless(&source, &names, report);
    let is_whole = Builder::new(&source, &names, &variants, &endless, &mut model, report).build();
    check_tested_sequences(&model, report);
    let has_entries = check_entries(&source, &mut model, report);
    let can_analyze = is_whole && check_token_count(&model, report) && has_entries;
    if report.has_errors() {
        // What looks unused may be meant for the part with the mistake.
        model.prefers.values_mut().for_each(|prefer| prefer.allow_unused = true);
    } else if !source.allow_unused {
        unused::warn(&source, &names, &model, report);
    }
    Some(Lowered { model, can_analyze })
}

fn empty_model(source: &mut Source) -> Option<Model> {
    let header = source.header.take()?;
    Some(Model {
        runtime: source.runtime.clone(),
        settings: Settings {
            k: source.settings.k.unwrap_or(DEFAULT_K),
            strict: source.settings.strict,
            scans: source.settings.k.is_none() && !source.settings.strict,
        },
        unit: source.settings.unit(),
        max_depth: source.settings.max_depth.unwrap_or(DEFAULT_MAX_DEPTH),
        max_stack: source.settings.max_stack,
        grammar: Grammar::new(),
        lexer: LexerKind::Own(OwnLexer::default()),
        variants: IdVec::new(),
        tokens: vec![tokens::info("end of input".to_owned(), header.name.span())].into(),
        rules: IdVec::new(),
        alts: IdVec::new(),
        prefers: IdVec::new(),
        header,
    })
}

fn check_token_count(model: &Model, report: &mut Report) -> bool {
    let Some(first_too_many) = model.tokens.values().nth(limits::TOKENS + 1) else { return true };
    if !report.has_errors() {
        let message = format!(
            "the grammar has more than {} tokens and literals\n\
             help: match similar words with one regex, and tell them apart in an action",
            limits::TOKENS
        );
        report.error(first_too_many.span, message);
    }
    false
}

fn check_tested_sequences(model: &Model, report: &mut Report) {
    let mut later_tokens = 0;
    let too_many = model.tested_sequences().into_iter().find(|sequence| {
        later_tokens += sequence.len() - 1;
        later_tokens > MOST_LATER_TOKENS
    });
    let Some(sequence) = too_many else { return };
    if let Some((rule, _)) = model.grammar.rules.iter().find(|(_, rule)| rule.excluded.contains(&sequence)) {
        let message = format!(
            "the excluded sequences with contextual tokens have more than {MOST_LATER_TOKENS} tokens after their first\n\
             help: shorten them, or put `#[contextual]` only on the tokens that need it"
        );
        report.error(model.rules[rule].span, message);
    }
}

fn check_entries(source: &Source, model: &mut Model, report: &mut Report) -> bool {
    if model.grammar.entries().next().is_some() {
        return true;
    }
    if !source.passed_over.contains("pub") && source.rules.iter().all(|rule| rule.visibility.is_none()) {
        let (span, advice) = match source.rules.iter().find(|rule| rule.parameters.is_empty()) {
            Some(rule) => {
                (rule.name.span(), format!("write `pub {0}` to get the function `parse_{0}`", rule.name.text))
            }
            None => (model.header.name.span(), "add one, such as `pub greeting = \"hello\";`".to_owned()),
        };
        report.error(
            span,
            format!("the grammar has no `pub` rule, so there is nothing to parse\nhelp: {advice}"),
        );
    }
    // Callers may already use any rule, so each gets its stubs.
    for (rule, info) in model.grammar.rules.values().zip(model.rules.values_mut()) {
        if rule.kind == RuleKind::Written && info.parameters.is_empty() {
            info.visibility = Some(quote::quote!(pub));
        }
    }
    false
}
