//! Warnings for the rules, tokens and modes that nothing uses.

use llk_core::grammar::TokenId;
use llk_support::FastSet;
use proc_macro2::Span;

use super::lexer::MAIN;
use super::names::{Meaning, Names};
use super::{modes, tokens};
use crate::model::Model;
use crate::report::Report;
use crate::syntax::ast::{ArmToken, Atom, Rule, Source, Switch, Text};

const SILENCE: &str = "put `#[allow(unused)]` before it";

/// For a grammar without errors.
pub fn warn(source: &Source, names: &Names, model: &Model, report: &mut Report) {
    let uses: Vec<Vec<Meaning>> = source.rules.iter().map(|rule| uses_of(rule, names)).collect();
    warn_of_tokens(source, names, &uses, report);
    warn_of_modes(source, report);
    warn_of_rules(source, &uses, report);
    let mut silenced = FastSet::default();
    for (_, uses) in source.rules.iter().zip(&uses).filter(|(rule, _)| rule.attributes.allow_unused) {
        for meaning in uses {
            if let Meaning::Token(token) = *meaning {
                silenced.insert(token);
            }
        }
    }
    modes::warn_of_unreadable_tokens(model, silenced, report);
}

fn uses_of(rule: &Rule, names: &Names) -> Vec<Meaning> {
    let mut uses = Vec::new();
    rule.walk(&mut |atom| match atom {
        Atom::Literal(text) => uses.extend(names.literal(text).map(Meaning::Token)),
        Atom::Use { name, .. } if rule.parameter(name).is_none() => uses.extend(names.meaning(&name.text)),
        _ => {}
    });
    uses
}

fn warn_of_rules(source: &Source, uses: &[Vec<Meaning>], report: &mut Report) {
    let is_root = |rule: &Rule| rule.visibility.is_some() || rule.attributes.allow_unused;
    let mut is_used: Vec<bool> = source.rules.iter().map(is_root).collect();
    let mut waiting: Vec<usize> = (0..uses.len()).filter(|&index| is_used[index]).collect();
    while let Some(user) = waiting.pop() {
        for &meaning in &uses[user] {
            if let Meaning::Rule(used) = meaning
                && !std::mem::replace(&mut is_used[used], true)
            {
                waiting.push(used);
            }
        }
    }
    for (rule, _) in source.rules.iter().zip(is_used).filter(|&(_, is_used)| !is_used) {
        let message = format!(
            "the rule `{}` is never used: no `pub` rule leads to it\nhelp: use it, remove it, or {SILENCE}",
            rule.name.text
        );
        report.warning(rule.name.span(), message);
    }
}

/// A token that only unused rules use gets no warning of its own.
fn warn_of_tokens(source: &Source, names: &Names, uses: &[Vec<Meaning>], report: &mut Report) {
    let mut declared: Vec<(Option<TokenId>, bool, String, Span)> = Vec::new();
    for (item, &token) in source.tokens.iter().zip(&names.item_tokens).filter(|(item, _)| !item.is_skip) {
        let spelled =
            item.name.as_ref().map(|name| name.text.clone()).or(item.pattern.as_ref().map(Text::spelled));
        declared.push((token, item.attributes.allow_unused, spelled.unwrap_or_default(), item.span));
    }
    for arm in source.externs.iter().flat_map(|block| &block.arms) {
        let (spelled, span) = match &arm.token {
            ArmToken::Named(name) => (name.text.clone(), name.span()),
            ArmToken::Literal(text) => (text.spelled(), text.span),
        };
        declared.push((tokens::of_arm(arm, names), arm.attributes.allow_unused, spelled, span));
    }
    let used = uses.iter().flatten().filter_map(|meaning| match meaning {
        Meaning::Token(token) => Some(*token),
        Meaning::Rule(_) => None,
    });
    let allowed = declared.iter().filter_map(|&(token, is_allowed, ..)| token.filter(|_| is_allowed));
    let mut settled: FastSet<TokenId> = used.chain(allowed).collect();
    for (token, _, spelled, span) in declared {
        if token.is_some_and(|token| settled.insert(token)) {
            let message = format!(
                "the token `{spelled}` is never used, so any input that holds it is an error\n\
                 help: use it in a rule, or remove it; to keep it reserved, {SILENCE}"
            );
            report.warning(span, message);
        }
    }
}

fn warn_of_modes(source: &Source, report: &mut Report) {
    let pushed = source.tokens.iter().filter_map(|item| match &item.attributes.switch {
        Some(Switch::Push(mode) | Switch::To(mode)) => Some(mode),
        Some(Switch::Pop) | None => None,
    });
    let inherited = source.modes.iter().filter_map(|mode| mode.outer.as_ref());
    let entered: FastSet<&str> =
        pushed.chain(inherited).chain(&source.settings.start_mode).map(|mode| mode.text.as_str()).collect();
    for mode in source.modes.iter().filter(|mode| !mode.allow_unused && mode.name.text != MAIN) {
        let name = mode.name.text.as_str();
        if !entered.contains(name) {
            let message = format!(
                "the mode `{name}` is never entered\n\
                 help: put `#[push({name})]` before the token that opens it, \
                 or start in it with `#![start_mode = {name}]`"
            );
            report.warning(mode.name.span(), message);
        }
    }
}
