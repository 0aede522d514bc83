//! The message for one cause of conflicts: what is wrong, inputs that show it, and what helps.

use llk_core::counterexample::{Advice, Cause, Evidence, Example, Mark, ParserAction, WayTaken};
use llk_core::grammar::{RuleId, RuleKind, Symbol, TokenId};

use super::cures;
use super::examples::{self, Ambiguity, ORDINALS};
use super::speller::{Speller, listed, message};
use crate::report::Extent;

pub fn describe(speller: &Speller, cause: &Cause) -> (Extent, String) {
    let (example, headline, mut lines, names_choices) = match &cause.evidence {
        Evidence::Ambiguous(example) => {
            let Ambiguity { rule, lines, names_choices } = examples::ambiguity(speller, example);
            let headline = format!("{} is ambiguous: one input has two readings", speller.rule(rule));
            (example, headline, lines, names_choices)
        }
        Evidence::Alike { example, .. } => {
            let rule = speller.rule(speller.grammar.alts[example.choices[0].written()].rule);
            let headline = format!("conflict in {rule}: {}", undecided(speller.model.settings.k));
            (example, headline, examples::two_inputs(speller, example), false)
        }
        Evidence::Unshown { rule, lookahead } => return unshown(speller, cause, *rule, lookahead),
    };
    let extent = speller.extent(&Mark::of(speller.grammar, &example.choices[0]));
    let has_operators = matches!(cause.advice[..], [Advice::Precedence { .. }]);
    if !names_choices && !has_operators && !is_plain_dangling(speller, example, &cause.advice) {
        let sides = ORDINALS.iter().zip(&example.choices);
        lines
            .extend(sides.map(|(ordinal, choice)| format!("the {ordinal} {}", choice_made(speller, choice))));
    }
    lines.extend(examples::notes(speller, example));
    if !has_operators && !cause.others.is_empty() {
        let others = cause.others.iter().map(|other| speller.place(&Mark::of(speller.grammar, other)));
        lines.push(format!("note: the conflict also involves {}", listed(others.collect(), 3)));
    }
    lines.extend(cures::notes(speller, cause));
    lines.extend(cures::helps(speller, cause, extent));
    let is_named =
        |mark: &Mark| matches!(&cause.advice[..], [Advice::Prefer { marks, .. }, ..] if marks.contains(mark));
    let settled = cause.also_settled.iter().map(|choice| Mark::of(speller.grammar, choice));
    let places: Vec<_> = settled.filter(|mark| !is_named(mark)).map(|mark| speller.place(&mark)).collect();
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

fn unshown(speller: &Speller, cause: &Cause, rule: RuleId, lookahead: &[TokenId]) -> (Extent, String) {
    let next: Vec<_> = lookahead.iter().map(|&token| Symbol::Token(token)).collect();
    let headline = format!(
        "conflict in {}: two of its choices can both go on with {}",
        speller.rule(speller.owner(rule)),
        speller.symbols(&next)
    );
    let mut lines = vec![
        "note: the search for an input gave up: each may be very long, or ruled out by `#[prefer]` or `#[nonassoc]`".to_owned(),
    ];
    let extent = speller.model.rules[rule].span.into();
    lines.extend(cures::helps(speller, cause, extent));
    (extent, message(headline, lines))
}

/// Whether the readings just take and leave one element, which the advice names.
fn is_plain_dangling(speller: &Speller, example: &Example, advice: &[Advice]) -> bool {
    let [taken, left] = example.choices.each_ref().map(|choice| Mark::of(speller.grammar, choice));
    let is_same_again = example.choices[1].follower == taken.route();
    let names_it = matches!(advice, [Advice::Prefer { marks, .. }, ..] if *marks == [taken.clone()]);
    example.is_ambiguous() && taken == left && is_same_again && names_it
}

fn choice_made(speller: &Speller, choice: &WayTaken) -> String {
    let mark = Mark::of(speller.grammar, choice);
    let (place, kind) = (speller.place(&mark), speller.kind(choice.alt));
    let made = match (choice.action, kind) {
        (ParserAction::Ends, RuleKind::Written) => {
            format!("ends {} there", speller.rule(speller.grammar.alts[choice.alt].rule))
        }
        (ParserAction::Ends, _) => format!("ends {place}"),
        (ParserAction::GoesOn, RuleKind::List) => format!("reads another item of {place}"),
        (ParserAction::GoesOn, _) => format!("goes on with {place}"),
        (ParserAction::Takes, RuleKind::Optional) if !choice.is_greedy(speller.grammar) => {
            format!("leaves out {place}")
        }
        (ParserAction::Takes, _) => format!("takes {place}"),
    };
    let (Some(&outer), Some(&next)) = (choice.follower.first(), choice.follower.last()) else { return made };
    let symbol = speller.symbols(&[next.symbol(speller.grammar)]);
    if speller.kind(next.alt) == RuleKind::List {
        format!("{made}, and reads on with the next {symbol} in {}", speller.alt(outer.alt))
    } else if choice.follower == mark.route() {
        format!("{made}, and reads on in an enclosing {}", speller.rule(outer.user(speller.grammar)))
    } else {
        format!("{made}, and reads on with {symbol} in {}", speller.alt(outer.alt))
    }
}
