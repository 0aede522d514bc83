//! The messages for rules that recur in a way no parser can follow.

use llk_core::check::Use;
use llk_core::counterexample::Example;
use llk_core::grammar::{RuleId, RuleKind, Symbol};

use super::examples;
use super::speller::{Speller, message};
use crate::report::Extent;

/// The most links of a cycle that are spelled out.
const MAX_LINKS: usize = 6;

pub fn never_finishes(speller: &Speller, rule: RuleId, chain: &[Use]) -> (Extent, String) {
    let headline = format!(
        "{} can never finish: every alternative leads into a recursion with no way out",
        speller.rule(rule)
    );
    let mut lines = links(speller, chain, |_, next| format!("needs {next}"));
    lines
        .push("help: add an alternative that does not recur, or make the recursive part optional".to_owned());
    (speller.model.rules[rule].span.into(), message(headline, lines))
}

/// One message for each place where the list is written.
pub fn empty_repetition(speller: &Speller, list: RuleId) -> Vec<(Extent, String)> {
    let round = speller.grammar.rules[list]
        .alts
        .last()
        .map_or(&[][..], |&more| &speller.grammar.alts[more].symbols[1..]);
    let why = match round {
        [separator, item] => {
            format!(
                "{} and the separator {} can both match nothing",
                speller.symbols(&[*item]),
                speller.symbols(&[*separator])
            )
        }
        _ => format!("{} can match nothing", speller.symbols(round)),
    };
    let describe = |at: Use| {
        let (element, rule) = (at.symbol(speller.grammar), speller.owner(at.user(speller.grammar)));
        let headline = format!(
            "{} in {} repeats something that can be empty",
            speller.symbols(&[element]),
            speller.rule(rule)
        );
        let lines = vec![
            format!("{why}, so the repetition could go round for ever"),
            "help: make each item read at least one token, as `x*` does in place of `(x?)*`".to_owned(),
        ];
        (speller.element(at), message(headline, lines))
    };
    speller.spellings_of(list).into_iter().map(describe).collect()
}

pub fn cycle(speller: &Speller, chain: &[Use], example: Option<&Example>) -> (Extent, String) {
    let (rule, arrows) = (speller.rule(chain[0].user(speller.grammar)), arrows(speller, chain));
    let verdict = if example.is_some() { "is ambiguous: it can" } else { "can" };
    let links = links(speller, chain, |_, next| format!("can be just {next}"));
    let mut lines = examples::before(speller, example, links);
    lines.push("help: remove an alternative of the cycle, or make it read a token of its own".to_owned());
    (
        speller.element(chain[0]),
        message(format!("{rule} {verdict} consist of itself alone, by the cycle {arrows}"), lines),
    )
}

pub fn inline(speller: &Speller, chain: &[Use]) -> (Extent, String) {
    let rule = chain[0].user(speller.grammar);
    let headline = format!("{} cannot be `#[inline]`: it is recursive", speller.rule(rule));
    let mut lines = links(speller, chain, |_, next| format!("uses {next}"));
    lines.push("help: remove `#[inline]`, or write the repetition with `*`, `+` or `++`".to_owned());
    (speller.model.rules[rule].span.into(), message(headline, lines))
}

pub fn hidden(speller: &Speller, chain: &[Use], example: Option<&Example>) -> (Extent, String) {
    let rule = speller.rule(chain[0].user(speller.grammar));
    let verdict = if example.is_some() { "is ambiguous: it has" } else { "has" };
    let headline = format!("{rule} {verdict} left recursion hidden behind something that can be empty");
    let links = links(speller, chain, |steps, next| match &hiding(speller, steps)[..] {
        [] => format!("can start with {next}"),
        empty => format!("can start with {next}, because {} can be empty", speller.symbols(empty)),
    });
    let mut alternatives = chain.chunk_by(|_, next| !speller.grammar.is_written(next.alt));
    let culprit = alternatives.find(|steps| !hiding(speller, steps).is_empty()).unwrap_or(chain);
    let mut lines = examples::before(speller, example, links);
    lines.push(format!(
        "help: move {} out of the recursion, or make it read at least one token",
        speller.symbols(&hiding(speller, culprit))
    ));
    (speller.element(culprit[0]), message(headline, lines))
}

pub fn under_strict(
    speller: &Speller,
    chain: &[Use],
    example: Option<&Example>,
    compiles_without: Option<bool>,
) -> (Extent, String) {
    let rule = speller.rule(chain[0].user(speller.grammar));
    let headline = format!("conflict in {rule}: `#![strict]` allows no left recursion");
    let mut links = links(speller, chain, |_, next| format!("starts with {next}"));
    links.extend(example.map(|_| format!("no lookahead at • tells how many times {rule} starts there")));
    let mut lines = examples::before(speller, example, links);
    lines.push(match compiles_without {
        Some(true) => "help: without `#![strict]` the grammar compiles".to_owned(),
        _ => "help: write the recursion as a repetition, as `a (\"+\" a)*` does for `e = e \"+\" a | a`"
            .to_owned(),
    });
    if compiles_without == Some(false) {
        lines.push("note: dropping `#![strict]` allows left recursion, but leaves other errors".to_owned());
    }
    (speller.model.alts[chain[0].alt].extent(), message(headline, lines))
}

/// The written rules of a cycle: `a → b → a`.
fn arrows(speller: &Speller, chain: &[Use]) -> String {
    let written = chain.iter().filter(|link| speller.grammar.is_written(link.alt));
    let mut names: Vec<_> = written.map(|link| speller.rule(link.user(speller.grammar))).collect();
    if names.len() > MAX_LINKS {
        names.splice(MAX_LINKS - 1..names.len() - 1, ["…".to_owned()]);
    }
    names.extend(names.first().cloned());
    names.join(" → ")
}

/// A line for each written alternative of a cycle. `tell` gets its links and the rule they lead to.
pub fn links(speller: &Speller, chain: &[Use], tell: impl Fn(&[Use], String) -> String) -> Vec<String> {
    let line = |steps: &[Use]| {
        let next = speller.symbols(&[steps[steps.len() - 1].symbol(speller.grammar)]);
        format!("{} {}", speller.alt(steps[0].alt), tell(steps, next))
    };
    let alternatives: Vec<_> = chain.chunk_by(|_, next| !speller.grammar.is_written(next.alt)).collect();
    let mut lines: Vec<_> = alternatives.iter().copied().take(MAX_LINKS).map(line).collect();
    if alternatives.len() > MAX_LINKS {
        lines.push(format!("and so on through {} more", alternatives.len() - MAX_LINKS));
    }
    lines
}

/// What stands before these links. Before a list's separator, that is an item.
fn hiding(speller: &Speller, steps: &[Use]) -> Vec<Symbol> {
    let before = |link: &Use| {
        let symbols = &speller.grammar.alts[link.alt].symbols;
        let skipped =
            if speller.kind(link.alt) == RuleKind::List { symbols.len() - link.position } else { 0 };
        &symbols[skipped..skipped + link.position]
    };
    steps.iter().flat_map(before).copied().collect()
}
