//! The messages for precedence attributes that are missing, misplaced or at odds.

use llk_core::check::Use;
use llk_core::counterexample::Example;
use llk_core::grammar::{AltId, Fixity, RuleId, RuleKind, Symbol};

use super::speller::{Speller, attribute, listed, message};
use super::{examples, recursion};
use crate::report::Extent;

pub fn misfit(speller: &Speller, alt: AltId) -> (Extent, String) {
    let (rule, n) = (speller.rule(speller.host(alt)), level(speller, alt));
    let unary = |kind, other_end| {
        format!("write `#[prec({n})]` for a {kind} operator, or {other_end} it with {rule} too")
    };
    let (shape, help) = match speller.operators.fixity(alt) {
        Fixity::Primary => (
            "neither starts nor ends",
            format!("remove it: precedence orders only alternatives that have {rule} at an end"),
        ),
        Fixity::Prefix => ("only ends", unary("prefix", "start")),
        Fixity::Postfix => ("only starts", unary("postfix", "end")),
        Fixity::Infix => {
            ("starts and ends", format!("write {} to say how it groups", infix_attributes(&n.to_string())))
        }
    };
    let help = optional_end(speller, alt).map_or(help, |end| {
        format!(
            "precedence does not look past {}: write two alternatives, one with that part and one without, \
             and put the attribute on each that has {rule} at an end",
            speller.rule(end)
        )
    });
    let headline = format!(
        "`{}` does not fit {}, which {shape} with {rule}",
        attribute_of(speller, alt),
        speller.body(alt)
    );
    (speller.model.alts[alt].extent(), message(headline, vec![format!("help: {help}")]))
}

/// The `x?` at the end of the alternative, if it ends with the alternative's rule or follows it.
fn optional_end(speller: &Speller, alt: AltId) -> Option<RuleId> {
    let grammar = speller.grammar;
    let own = Symbol::Rule(speller.host(alt));
    let [.., before, Symbol::Rule(end)] = grammar.alts[alt].symbols[..] else { return None };
    if grammar.rules[end].kind != RuleKind::Optional || grammar.is_star(end) {
        return None;
    }
    let item = grammar.alts[grammar.rules[end].alts[0]].symbols[0];
    let ends_with_own = |&inner: &AltId| {
        speller.kind(inner) == RuleKind::Group && grammar.alts[inner].symbols.last() == Some(&own)
    };
    let is_in_group =
        matches!(item, Symbol::Rule(group) if grammar.rules[group].alts.iter().any(ends_with_own));
    let follows_operand = before == own && grammar.alts[alt].symbols.len() > 2;
    (item == own || is_in_group || follows_operand).then_some(end)
}

pub fn mixed(speller: &Speller, alts: [AltId; 2]) -> (Extent, String) {
    let rule = speller.rule(speller.host(alts[0]));
    let headline = format!(
        "level {} of {rule} holds infix operators that group in different ways",
        level(speller, alts[0])
    );
    let mut lines =
        alts.map(|alt| format!("{} is `{}`", speller.alt(alt), attribute_of(speller, alt))).to_vec();
    lines.push("help: give both the same attribute, or give one a level of its own".to_owned());
    (speller.model.alts[alts[0]].extent(), message(headline, lines))
}

pub fn unordered(speller: &Speller, prefix: AltId, postfix: AltId) -> (Extent, String) {
    let rule = speller.rule(speller.host(prefix));
    let headline = format!(
        "level {} of {rule} does not say whether its prefix or its postfix operator binds first",
        level(speller, prefix)
    );
    let lines = vec![
        format!("{} is a prefix operator", speller.alt(prefix)),
        format!("{} is a postfix operator", speller.alt(postfix)),
        "help: give a higher number to the one that binds tighter".to_owned(),
    ];
    (speller.model.alts[prefix.min(postfix)].extent(), message(headline, lines))
}

pub fn missing(speller: &Speller, alts: &[AltId], example: Option<&Example>) -> (Extent, String) {
    let (alt, rule) = (alts[0], speller.host(alts[0]));
    let (name, body) = (speller.rule(rule), speller.body(alt));
    let headline = match example {
        Some(_) => format!("{name} is ambiguous: its operator {body} has no precedence"),
        None => format!("{name} uses precedence, but its operator {body} has none"),
    };
    let mut lines = examples::before(speller, example, Vec::new());
    if let [_, others @ ..] = alts
        && !others.is_empty()
    {
        lines.push(format!(
            "note: the same goes for {}",
            listed(others.iter().map(|&it| speller.alt(it)).collect(), 3)
        ));
    }
    let attributes = match speller.operators.fixity(alt) {
        Fixity::Infix => infix_attributes("n"),
        _ => "`#[prec(n)]`".to_owned(),
    };
    lines.push(format!("help: put {attributes} before it; a higher `n` binds tighter"));
    (speller.model.alts[alt].extent(), message(headline, lines))
}

pub fn indirect(speller: &Speller, chain: &[Use], example: Option<&Example>) -> (Extent, String) {
    let rule = speller.rule(chain[0].user(speller.grammar));
    let is_in_piece = chain[1..].iter().all(|link| !speller.grammar.is_written(link.alt));
    let (place, help) = match is_in_piece {
        true => {
            ("inside a group or suffix", format!("write it as a plain alternative that starts with {rule}"))
        }
        false => (
            "in another rule",
            format!("put the operator in {rule}, or in a rule that is a whole alternative of {rule}"),
        ),
    };
    let headline = match example {
        Some(_) => format!("{rule} is ambiguous: its precedence does not reach an operator {place}"),
        None => format!("conflict in {rule}: its precedence does not reach an operator {place}"),
    };
    let links = recursion::links(speller, chain, |_, next| format!("starts with {next}"));
    let mut lines = examples::before(speller, example, links);
    lines.push(format!("help: {help}, and give it an attribute such as `#[prec(n)]` or `#[left(n)]`"));
    (speller.model.alts[chain[0].alt].extent(), message(headline, lines))
}

fn infix_attributes(n: &str) -> String {
    format!("`#[left({n})]`, `#[right({n})]` or `#[nonassoc({n})]`")
}

fn attribute_of(speller: &Speller, alt: AltId) -> String {
    speller.grammar.alts[alt].precedence.map(attribute).unwrap_or_default()
}

fn level(speller: &Speller, alt: AltId) -> u32 {
    speller.grammar.alts[alt].precedence.map_or(0, |precedence| precedence.level)
}
