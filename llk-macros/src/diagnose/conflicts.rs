//! The message for one cause of conflicts: what is wrong, inputs that show it, and what helps.

use llk_core::counterexample::{Action, Advice, Cause, Choice, Evidence, Example, Mark};
use llk_core::grammar::{RuleId, RuleKind, Symbol, TokenId};

use super::cures;
use super::examples::{self, Ambiguity, ORDINALS};
use super::source::{Source, listed, message};
use crate::report::Extent;

pub fn describe(source: &Source, cause: &Cause) -> (Extent, String) {
    let (example, headline, mut lines, names_choices) = match &cause.evidence {
        Evidence::Ambiguous(example) => {
            let Ambiguity { rule, lines, names_choices } = examples::ambiguity(source, example);
            let headline = format!("{} is ambiguous: one input has two readings", source.rule(rule));
            (example, headline, lines, names_choices)
        }
        Evidence::Alike { example, .. } => {
            let rule = source.rule(source.grammar.alts[example.choices[0].written()].rule);
            let headline = format!("conflict in {rule}: {}", undecided(source.model.settings.k));
            (example, headline, examples::two_inputs(source, example), false)
        }
        Evidence::Unshown { rule, lookahead } => return unshown(source, cause, *rule, lookahead),
    };
    let extent = source.extent(&Mark::of(source.grammar, &example.choices[0]));
    let has_operators = matches!(cause.advice[..], [Advice::Precedence { .. }]);
    if !names_choices && !has_operators && !is_plain_dangling(source, example, &cause.advice) {
        let sides = ORDINALS.iter().zip(&example.choices);
        lines.extend(sides.map(|(ordinal, choice)| format!("the {ordinal} {}", choice_made(source, choice))));
    }
    lines.extend(examples::notes(source, example));
    if !has_operators && !cause.others.is_empty() {
        let others = cause.others.iter().map(|other| source.place(&Mark::of(source.grammar, other)));
        lines.push(format!("note: the conflict also involves {}", listed(others.collect(), 3)));
    }
    lines.extend(cures::notes(source, cause));
    lines.extend(cures::helps(source, cause, extent));
    let is_named =
        |mark: &Mark| matches!(&cause.advice[..], [Advice::Prefer { marks, .. }, ..] if marks.contains(mark));
    let settled = cause.also_settled.iter().map(|choice| Mark::of(source.grammar, choice));
    let places: Vec<_> = settled.filter(|mark| !is_named(mark)).map(|mark| source.place(&mark)).collect();
    if !places.is_empty() {
        let is_inline = cause.advice.iter().any(|advice| matches!(advice, Advice::Inline { .. }));
        lines.push(format!(
            "note: that `#[{}]` also settles a conflict at {}",
            if is_inline { "inline" } else { "prefer" },
            listed(places, 3)
        ));
    }
    (extent, message(headline, lines))
}

fn undecided(k: usize) -> String {
    match k {
        1 => "the token after • does not decide the choice there".to_owned(),
        _ => format!("the {k} tokens after • do not decide the choice there"),
    }
}

fn unshown(source: &Source, cause: &Cause, rule: RuleId, lookahead: &[TokenId]) -> (Extent, String) {
    let next: Vec<_> = lookahead.iter().map(|&token| Symbol::Token(token)).collect();
    let headline = format!(
        "conflict in {}: two of its choices can both go on with {}",
        source.rule(source.owner(rule)),
        source.symbols(&next)
    );
    let mut lines = vec![
        "note: the search for an input gave up: each may be very long, or ruled out by `#[prefer]` or `#[nonassoc]`".to_owned(),
    ];
    let extent = source.model.rules[rule].span.into();
    lines.extend(cures::helps(source, cause, extent));
    (extent, message(headline, lines))
}

/// Whether the readings just take and leave one element, which the advice names.
fn is_plain_dangling(source: &Source, example: &Example, advice: &[Advice]) -> bool {
    let [taken, left] = example.choices.each_ref().map(|choice| Mark::of(source.grammar, choice));
    let is_same_again = example.choices[1].follower == taken.route();
    let names_it = matches!(advice, [Advice::Prefer { marks, .. }, ..] if *marks == [taken.clone()]);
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
