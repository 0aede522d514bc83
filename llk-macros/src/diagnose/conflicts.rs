//! The message for one cause of conflicts: what is wrong, inputs that show it, and what helps.

use llk_core::counterexample::{Action, Advice, Cause, Choice, Evidence, Example, MAX_K, Mark};
use llk_core::grammar::{AltId, Precedence, RuleId, RuleKind, Symbol, TokenId};
use proc_macro2::Span;

use super::examples;
use super::source::{Source, attribute, listed, message, quoted};
use crate::report::line_of;

const ORDINALS: [&str; 2] = ["first", "second"];
/// The most operators that advice spells out.
const MAX_OPERATORS: usize = 5;

pub fn describe(source: &Source, cause: &Cause) -> (Span, String) {
    let undecided =
        |rule| format!("conflict in {}: {}", source.rule(rule), undecided(source.model.settings.k));
    let (example, headline, mut lines) = match &cause.evidence {
        Evidence::Ambiguous(example) => {
            let (rule, lines) = examples::ambiguity(source, example);
            (example, format!("{} is ambiguous: one input has two readings", source.rule(rule)), lines)
        }
        Evidence::Alike { example, .. } => {
            let rule = source.grammar.alts[example.choices[0].written()].rule;
            (example, undecided(rule), examples::two_inputs(source, example))
        }
        Evidence::Unshown { rule, lookahead } => return unshown(source, *rule, lookahead, &cause.advice),
    };
    let span = source.span(&Mark::of(source.grammar, &example.choices[0]));
    let has_operators = matches!(cause.advice[..], [Advice::Precedence { .. }]);
    if !has_operators && !is_plain_dangling(source, example, &cause.advice) {
        let sides = ORDINALS.iter().zip(&example.choices);
        lines.extend(sides.map(|(ordinal, choice)| format!("the {ordinal} {}", choice_made(source, choice))));
    }
    if !has_operators && !cause.others.is_empty() {
        let others = cause.others.iter().map(|other| source.place(&Mark::of(source.grammar, other)));
        lines.push(format!("note: the conflict also involves {}", listed(others.collect(), 3)));
    }
    let is_cured =
        cause.advice.iter().any(|it| matches!(it, Advice::RaiseK { .. } | Advice::DropStrict { .. }));
    if let Evidence::Alike { gave_up, beyond_any_k, .. } = cause.evidence
        && !is_cured
    {
        if beyond_any_k {
            lines.push(format!("note: such inputs can agree for {MAX_K} tokens, so no `k` is enough"));
        }
        if gave_up {
            lines.push(
                "note: the search for one input with both readings gave up, so there may be one".to_owned(),
            );
        }
    }
    // A preference gives inputs up, so it stands alone only where the parser could not go on anyway.
    let is_greedy = example.choices.each_ref().map(|choice| choice.is_greedy(source.grammar));
    let needs_rewording =
        !is_cured && !has_operators && !(example.is_ambiguous() && is_greedy == [true, false]);
    if needs_rewording || cause.advice.is_empty() {
        lines.push(format!("help: {}", rewording(example, is_greedy[1])));
    }
    let helped = |lines: &[String]| lines.last().is_some_and(|line| line.starts_with("help"));
    for advice in &cause.advice {
        let or = if helped(&lines) { "or " } else { "" };
        lines.push(format!("help: {or}{}", help(source, advice, Some((example, span)))));
    }
    (span, message(headline, lines))
}

fn undecided(k: usize) -> String {
    match k {
        1 => "the token after • does not decide the choice there".to_owned(),
        _ => format!("the {k} tokens after • do not decide the choice there"),
    }
}

fn unshown(source: &Source, rule: RuleId, lookahead: &[TokenId], advice: &[Advice]) -> (Span, String) {
    let next: Vec<_> = lookahead.iter().map(|&token| Symbol::Token(token)).collect();
    let headline = format!(
        "conflict in {}: two of its choices can both go on with {}",
        source.rule(source.owner(rule)),
        source.symbols(&next)
    );
    let mut lines = vec![
        "note: no input is shown: each is very long, or ruled out by `#[prefer]` or `#[nonassoc]`".to_owned(),
    ];
    lines.extend(advice.iter().map(|advice| format!("help: {}", help(source, advice, None))));
    if advice.is_empty() {
        lines.push("help: make the choices start with different tokens".to_owned());
    }
    (source.model.rules[rule].span, message(headline, lines))
}

/// Whether the readings just take and leave one element, which the advice names.
fn is_plain_dangling(source: &Source, example: &Example, advice: &[Advice]) -> bool {
    let [taken, left] = example.choices.each_ref().map(|choice| Mark::of(source.grammar, choice));
    let is_same_again = example.choices[1].follower == taken.route();
    let names_it = matches!(advice, [Advice::Prefer { marks, .. }] if *marks == [taken.clone()]);
    example.is_ambiguous() && taken == left && is_same_again && names_it
}

fn choice_made(source: &Source, choice: &Choice) -> String {
    let mark = Mark::of(source.grammar, choice);
    let (place, kind) = (source.place(&mark), source.kind(choice.alt));
    let made = match (choice.action, kind) {
        (Action::Ends, RuleKind::Written) => {
            format!("ends {} there", source.rule(source.grammar.alts[choice.alt].rule))
        }
        (Action::Ends, _) => format!("ends {place}"),
        (Action::GoesOn, RuleKind::List) => format!("reads another item of {place}"),
        (Action::GoesOn, _) => format!("goes on with {place}"),
        (Action::Takes, RuleKind::Optional) if !choice.is_greedy(source.grammar) => {
            format!("leaves out {place}")
        }
        (Action::Takes, _) => format!("takes {place}"),
    };
    let (Some(&outer), Some(&next)) = (choice.follower.first(), choice.follower.last()) else { return made };
    let symbol = source.symbols(&[next.symbol(source.grammar)]);
    if source.kind(next.alt) == RuleKind::List {
        format!("{made}, and reads on with the next {symbol} in {}", source.alt(outer.alt))
    } else if choice.follower == mark.route() {
        format!("{made}, and reads on in an enclosing {}", source.rule(outer.user(source.grammar)))
    } else {
        format!("{made}, and reads on with {symbol} in {}", source.alt(outer.alt))
    }
}

/// What to change in the rules themselves. Unlike advice, this cannot be tried.
fn rewording(example: &Example, both_read_on: bool) -> &'static str {
    match (example.is_ambiguous(), both_read_on) {
        (true, true) => "change or remove one of the two, so that only one matches this input",
        (true, false) if example.choices[1].follower.is_empty() => {
            "change one of the two, so that only one matches this input"
        }
        (false, true) => "make the two differ sooner, or let both read what they share with the same rule",
        (_, false) => "make what follows start differently, for example with a separator or a closing token",
    }
}

fn help(source: &Source, advice: &Advice, shown: Option<(&Example, Span)>) -> String {
    match advice {
        Advice::RaiseK { k, compiles: true } => format!("with `#![k = {k}]` the grammar compiles"),
        Advice::RaiseK { k, compiles: false } => {
            format!("raising `k` to {k} settles this, but not the other errors")
        }
        Advice::DropStrict { compiles: true } => "without `#![strict]` the grammar compiles".to_owned(),
        Advice::DropStrict { compiles: false } => {
            "dropping `#![strict]` settles this, but not the other errors".to_owned()
        }
        Advice::Precedence { rule, operators } => precedence(source, *rule, operators),
        Advice::Prefer { marks, reading } => {
            let is_pointed_at =
                |mark| shown.is_some_and(|(_, span)| span.start() == source.span(mark).start());
            let place = |mark| match line_of(source.span(mark)) {
                _ if is_pointed_at(mark) => source.marked(mark),
                line => format!("{} (line {line})", source.marked(mark)),
            };
            let places = listed(marks.iter().map(place).collect(), usize::MAX);
            let loses_input = shown.is_some_and(|(example, _)| !example.is_ambiguous());
            let price = if loses_input { ", and give up the second" } else { "" };
            format!("put `#[prefer]` before {places} to take the {}{price}", ORDINALS[*reading])
        }
    }
}

fn precedence(source: &Source, rule: RuleId, operators: &[(AltId, Precedence)]) -> String {
    let alts = &source.grammar.alts;
    let name = source.rule(rule);
    let task = if operators.iter().all(|&(alt, _)| alts[alt].rule == rule) {
        format!("give each operator of {name} a precedence")
    } else {
        format!("move the operators into {name} itself and give each a precedence")
    };
    let mut text = format!("{task}, where a higher number binds tighter:");
    for &(alt, precedence) in operators.iter().take(MAX_OPERATORS) {
        let written = quoted(&format!("{} {}", attribute(precedence), source.spell(&alts[alt].symbols)));
        text += &format!("\n    {written} (line {})", line_of(source.model.alts[alt].span));
    }
    if operators.len() > MAX_OPERATORS {
        text += &format!("\n    and so on for {} more", operators.len() - MAX_OPERATORS);
    }
    text
}
