//! The messages for rules that recur in a way no parser can follow.

use llk_core::check::Use;
use llk_core::counterexample::Example;
use llk_core::grammar::{RuleId, RuleKind, Symbol};

use super::examples;
use super::source::{Source, message};
use crate::report::Extent;

/// The most links of a cycle that are spelled out.
const MAX_LINKS: usize = 6;

pub fn never_finishes(source: &Source, rule: RuleId, chain: &[Use]) -> (Extent, String) {
    let headline = format!(
        "{} can never finish: every alternative leads into a recursion with no way out",
        source.rule(rule)
    );
    let mut lines = links(source, chain, |_, next| format!("needs {next}"));
    lines
        .push("help: add an alternative that does not recur, or make the recursive part optional".to_owned());
    (source.model.rules[rule].span.into(), message(headline, lines))
}

/// One message for each place where the list is written.
pub fn empty_repetition(source: &Source, list: RuleId) -> Vec<(Extent, String)> {
    let round = source.grammar.rules[list]
        .alts
        .last()
        .map_or(&[][..], |&more| &source.grammar.alts[more].symbols[1..]);
    let why = match round {
        [separator, item] => {
            format!(
                "{} and the separator {} can both match nothing",
                source.symbols(&[*item]),
                source.symbols(&[*separator])
            )
        }
        _ => format!("{} can match nothing", source.symbols(round)),
    };
    let describe = |at: Use| {
        let (element, rule) = (at.symbol(source.grammar), source.owner(at.user(source.grammar)));
        let headline = format!(
            "{} in {} repeats something that can be empty",
            source.symbols(&[element]),
            source.rule(rule)
        );
        let lines = vec![
            format!("{why}, so the repetition could go round for ever"),
            "help: make each item read at least one token, as `x*` does in place of `(x?)*`".to_owned(),
        ];
        (source.element(at), message(headline, lines))
    };
    source.spellings_of(list).into_iter().map(describe).collect()
}

pub fn cycle(source: &Source, chain: &[Use], example: Option<&Example>) -> (Extent, String) {
    let (rule, arrows) = (source.rule(chain[0].user(source.grammar)), arrows(source, chain));
    let verdict = if example.is_some() { "is ambiguous: it can" } else { "can" };
    let links = links(source, chain, |_, next| format!("can be just {next}"));
    let mut lines = examples::before(source, example, links);
    lines.push("help: remove an alternative of the cycle, or make it read a token of its own".to_owned());
    (
        source.element(chain[0]),
        message(format!("{rule} {verdict} consist of itself alone, by the cycle {arrows}"), lines),
    )
}

pub fn inline(source: &Source, chain: &[Use]) -> (Extent, String) {
    let rule = chain[0].user(source.grammar);
    let headline = format!("{} cannot be `#[inline]`: it is recursive", source.rule(rule));
    let mut lines = links(source, chain, |_, next| format!("uses {next}"));
    lines.push("help: remove `#[inline]`, or write the repetition with `*`, `+` or `++`".to_owned());
    (source.model.rules[rule].span.into(), message(headline, lines))
}

pub fn hidden(source: &Source, chain: &[Use], example: Option<&Example>) -> (Extent, String) {
    let rule = source.rule(chain[0].user(source.grammar));
    let verdict = if example.is_some() { "is ambiguous: it has" } else { "has" };
    let headline = format!("{rule} {verdict} left recursion hidden behind something that can be empty");
    let links = links(source, chain, |steps, next| match &hiding(source, steps)[..] {
        [] => format!("can start with {next}"),
        empty => format!("can start with {next}, because {} can be empty", source.symbols(empty)),
    });
    let mut alternatives = chain.chunk_by(|_, next| !source.grammar.is_written(next.alt));
    let culprit = alternatives.find(|steps| !hiding(source, steps).is_empty()).unwrap_or(chain);
    let mut lines = examples::before(source, example, links);
    lines.push(format!(
        "help: move {} out of the recursion, or make it read at least one token",
        source.symbols(&hiding(source, culprit))
    ));
    (source.element(culprit[0]), message(headline, lines))
}

pub fn under_strict(
    source: &Source,
    chain: &[Use],
    example: Option<&Example>,
    compiles_without: Option<bool>,
) -> (Extent, String) {
    let rule = source.rule(chain[0].user(source.grammar));
    let headline = format!("conflict in {rule}: `#![strict]` allows no left recursion");
    let mut links = links(source, chain, |_, next| format!("starts with {next}"));
    links.extend(example.map(|_| format!("no lookahead at • tells how many times {rule} starts there")));
    let mut lines = examples::before(source, example, links);
    lines.push(match compiles_without {
        Some(true) => "help: without `#![strict]` the grammar compiles".to_owned(),
        _ => "help: write the recursion as a repetition, as `a (\"+\" a)*` does for `e = e \"+\" a | a`"
            .to_owned(),
    });
    if compiles_without == Some(false) {
        lines.push("note: dropping `#![strict]` allows left recursion, but leaves other errors".to_owned());
    }
    (source.model.alts[chain[0].alt].extent(), message(headline, lines))
}

/// The written rules of a cycle: `a → b → a`.
fn arrows(source: &Source, chain: &[Use]) -> String {
    let written = chain.iter().filter(|link| source.grammar.is_written(link.alt));
    let mut names: Vec<_> = written.map(|link| source.rule(link.user(source.grammar))).collect();
    if names.len() > MAX_LINKS {
        names.splice(MAX_LINKS - 1..names.len() - 1, ["…".to_owned()]);
    }
    names.extend(names.first().cloned());
    names.join(" → ")
}

/// A line for each written alternative of a cycle. `tell` gets its links and the rule they lead to.
pub fn links(source: &Source, chain: &[Use], tell: impl Fn(&[Use], String) -> String) -> Vec<String> {
    let line = |steps: &[Use]| {
        let next = source.symbols(&[steps[steps.len() - 1].symbol(source.grammar)]);
        format!("{} {}", source.alt(steps[0].alt), tell(steps, next))
    };
    let alternatives: Vec<_> = chain.chunk_by(|_, next| !source.grammar.is_written(next.alt)).collect();
    let mut lines: Vec<_> = alternatives.iter().copied().take(MAX_LINKS).map(line).collect();
    if alternatives.len() > MAX_LINKS {
        lines.push(format!("and so on through {} more", alternatives.len() - MAX_LINKS));
    }
    lines
}

/// What stands before these links. Before a list's separator, that is an item.
fn hiding(source: &Source, steps: &[Use]) -> Vec<Symbol> {
    let before = |link: &Use| {
        let symbols = &source.grammar.alts[link.alt].symbols;
        let skipped = if source.kind(link.alt) == RuleKind::List { symbols.len() - link.position } else { 0 };
        &symbols[skipped..skipped + link.position]
    };
    steps.iter().flat_map(before).copied().collect()
}
