//! The end of a conflict's message: what will not help, and what will.

use llk_core::check::Use;
use llk_core::counterexample::{Advice, Cause, Evidence, Example, Mark, ParserAction, ReadBy};
use llk_core::grammar::{AltId, Precedence, RuleId, RuleKind, Symbol, TokenId};
use llk_core::limits::MAX_K;
use llk_support::Sort;

use super::examples::{self, ORDINALS};
use super::speller::{Speller, attribute, listed, quoted};
use crate::report::{Extent, line_of};

/// The most operators that advice spells out.
const MAX_OPERATORS: usize = 5;

/// Why there is no better advice.
pub fn notes(speller: &Speller, cause: &Cause) -> Vec<String> {
    let mut notes = Vec::new();
    if let Evidence::Alike { example, gave_up, beyond_any_k } = &cause.evidence
        && !cause.advice.iter().any(is_setting)
    {
        notes.extend(
            example.commitment(speller.grammar).map(|it| examples::commitment(speller, example, &it)),
        );
        if *beyond_any_k {
            notes.push(format!("note: such inputs can agree for {MAX_K} tokens, so no `k` is enough"));
        }
        let scans = speller.model.settings.scans;
        if scans {
            let [one, other] = example.readings.each_ref().map(|it| &it.input[example.fork..]);
            let shared = one.iter().zip(other).take_while(|(one, other)| one == other).count();
            notes.push(format!(
                "note: these two agree for {shared} tokens after •, and there is no proof that scanning \
                 further always decides"
            ));
        }
        let proves_none = |it: &Advice| matches!(it, Advice::DropK | Advice::Inline { compiles: true, .. });
        if !cause.advice.iter().any(proves_none) && (scans || *gave_up) {
            let doubt = if *gave_up { ", but the search gave up, so there may be one" } else { "" };
            notes.push(format!("note: no input with both readings was found{doubt}"));
        }
    }
    if cause.is_untried {
        notes.push("note: the search for a setting or attribute that settles this gave up".to_owned());
    }
    notes
}

pub fn helps(speller: &Speller, cause: &Cause, pointed_at: Extent) -> Vec<String> {
    let example = cause.evidence.example();
    let mut helps = Vec::new();
    let advice = &cause.advice;
    match example {
        Some(example) => match plain_slip(speller, example) {
            Some(help) => return vec![format!("help: {help}")],
            None if advice.iter().any(|advice| is_enough(speller, example, advice)) => {}
            None => helps.push(rewording(speller, example)),
        },
        None if cause.advice.is_empty() => helps.push("make the choices start with different tokens".into()),
        None => {}
    }
    helps.extend(advice.iter().map(|advice| tried(speller, advice, example, pointed_at)));
    let line = |(index, help)| format!("help: {}{help}", if index == 0 { "" } else { "or " });
    helps.into_iter().enumerate().map(line).collect()
}

fn is_setting(advice: &Advice) -> bool {
    matches!(advice, Advice::RaiseK { .. } | Advice::DropStrict { .. })
}

/// A preference stands alone only where it reads as much as it can, as for a dangling `else`.
fn is_enough(speller: &Speller, example: &Example, advice: &Advice) -> bool {
    let reading = match *advice {
        Advice::Prefer { reading, .. } => reading,
        Advice::DropK | Advice::Exclude { .. } => return false,
        _ => return true,
    };
    let (taken, left) = (&example.choices[reading], &example.choices[1 - reading]);
    let [longer, shorter] = [taken, left].map(|choice| &speller.grammar.alts[choice.alt].symbols);
    let is_same_stretch =
        || matches!(example.contrast(speller.grammar).0.read_by, Some(ReadBy::Alternatives(_)));
    example.is_ambiguous()
        && (!left.is_greedy(speller.grammar) || longer.starts_with(shorter))
        && !is_same_stretch()
}

/// The cure for an ambiguity that can only be a slip, which no `#[prefer]` should cover up.
fn plain_slip(speller: &Speller, example: &Example) -> Option<String> {
    let grammar = speller.grammar;
    let read_by = example.is_ambiguous().then(|| example.contrast(grammar).0.read_by)??;
    let ReadBy::Alternatives(alts) = read_by else { return None };
    let [one, other] = alts.map(|alt| &grammar.alts[alt]);
    match speller.kind(alts[0]) {
        RuleKind::Optional if grammar.is_star(one.rule) => {
            Some("an item can be empty already: write `++` for `**`".to_owned())
        }
        RuleKind::Optional => {
            let item = speller.body(grammar.rules[one.rule].alts[0]);
            Some(format!("{item} can be empty already: remove the `?` after it"))
        }
        _ => (one.symbols == other.symbols).then(|| "the two alternatives are the same: remove one".into()),
    }
}

/// What to change in the rules themselves. Unlike advice, this cannot be tried.
fn rewording(speller: &Speller, example: &Example) -> String {
    let grammar = speller.grammar;
    let [first, second] = &example.choices;
    let operator = &grammar.alts[first.alt];
    if let (ParserAction::GoesOn, ParserAction::Ends, [outer]) =
        (first.action, second.action, &second.follower[..])
        && operator.precedence.is_some()
        && outer.user(grammar) == operator.rule
        && outer.position > 1
        && grammar.alts[outer.alt].symbols[outer.position - 1] == Symbol::Rule(operator.rule)
    {
        return format!(
            "precedence does not reach the inside of {}: read that operand with a rule that lacks {}",
            speller.body(outer.alt),
            speller.body(first.alt)
        );
    }
    let is_committed = !example.is_ambiguous() && example.commitment(grammar).is_some();
    if !example.is_ambiguous()
        && !is_committed
        && let Some(lists) = example.rival_lists(grammar, speller.model.settings.k)
    {
        let [one, other] = lists.map(|list| speller.rule(list));
        return match one == other {
            true => format!("the two start {one} at different tokens: let both start it at the same one"),
            false => format!(
                "spell the lists {one} and {other} alike and start both at the same token; \
                 an action can check what differs"
            ),
        };
    }
    let help = match (example.is_ambiguous(), second.is_greedy(grammar)) {
        _ if is_committed => {
            "read it with the same rule in both and check it in an action, or make the two differ sooner"
        }
        (false, true) => "make the two differ sooner, or let both read what they share with the same rule",
        (true, true) => "change or remove one of the two, so that only one matches this input",
        (true, false) if second.follower.is_empty() || !first.follower.is_empty() => {
            "change one of the two, so that only one matches this input"
        }
        (_, false) => "make what follows start differently, for example with a separator or a closing token",
    };
    help.to_owned()
}

fn tried(speller: &Speller, advice: &Advice, example: Option<&Example>, pointed_at: Extent) -> String {
    let price = |ruled_out: &Option<Vec<Symbol>>| match ruled_out {
        _ if example.is_some_and(|it| !it.is_ambiguous()) => ", and give up the second".to_owned(),
        Some(input) => format!("; that rules out inputs such as {}", speller.symbols(input)),
        None => String::new(),
    };
    match advice {
        Advice::RaiseK { k, compiles: true } => format!("with `#![k = {k}]` the grammar compiles"),
        Advice::RaiseK { k, compiles: false } => {
            format!("raising `k` to {k} settles this, but not the other errors")
        }
        Advice::DropStrict { compiles: true } => "without `#![strict]` the grammar compiles".to_owned(),
        Advice::DropStrict { compiles: false } => {
            "dropping `#![strict]` settles this, but not the other errors".to_owned()
        }
        Advice::DropK => {
            "leave out `#![k]`, so that the choice may scan ahead; the grammar then compiles".into()
        }
        Advice::Inline { rules, compiles } => {
            let mut names: Vec<String> = rules.iter().map(|&rule| speller.declared_name(rule)).collect();
            names.order();
            names.dedup();
            let ends = if names.len() == 1 { "its end" } else { "their ends" };
            let places = listed(names, usize::MAX);
            let outcome = if *compiles {
                "the grammar then compiles"
            } else {
                "that settles this, but not the other errors"
            };
            format!("put `#[inline]` before {places}, so that no choice is needed at {ends}; {outcome}")
        }
        Advice::Precedence { rule, operators } => precedence(speller, *rule, operators),
        Advice::Prefer { marks, reading, ruled_out } => {
            let place = |mark: &Mark| match speller.extent(mark) {
                at if at.first.start() == pointed_at.first.start() => speller.marked(mark),
                at => format!("{} (line {})", speller.marked(mark), line_of(at)),
            };
            let places = listed(marks.iter().map(place).collect(), usize::MAX);
            format!("put `#[prefer]` before {places} to take the {}{}", ORDINALS[*reading], price(ruled_out))
        }
        Advice::Exclude { at, excluded, reading, ruled_out } => {
            format!(
                "put {} to take the {}{}",
                exclusion(speller, *at, excluded),
                ORDINALS[*reading],
                price(ruled_out)
            )
        }
    }
}

/// The exclusion as it is written, and its place.
fn exclusion(speller: &Speller, at: Use, excluded: &[Vec<TokenId>]) -> String {
    let spell =
        |tokens: &Vec<TokenId>| speller.spell(&tokens.iter().copied().map(Symbol::Token).collect::<Vec<_>>());
    let sequences = excluded.iter().map(spell).collect::<Vec<_>>().join(" | ");
    let written = if excluded.concat().len() == 1 { sequences } else { format!("({sequences})") };
    let symbols = &speller.grammar.alts[at.alt].symbols;
    let place = match at.position {
        0 if symbols.is_empty() => "in place of the `()` of".to_owned(),
        0 => "at the start of".to_owned(),
        last if last == symbols.len() => "at the end of".to_owned(),
        next => format!("after {} in", speller.symbols(&symbols[next - 1..next])),
    };
    format!("`!{written}` {place} {}", speller.alt(at.alt))
}

fn precedence(speller: &Speller, rule: RuleId, operators: &[(AltId, Precedence)]) -> String {
    let alts = &speller.grammar.alts;
    let name = speller.rule(rule);
    let mut text = format!("give each operator of {name} a precedence, where a higher number binds tighter:");
    for &(alt, precedence) in operators.iter().take(MAX_OPERATORS) {
        let written = quoted(&format!("{} {}", attribute(precedence), speller.spell(&alts[alt].symbols)));
        text += &format!("\n  {written} (line {})", line_of(speller.model.alts[alt].span));
    }
    if operators.len() > MAX_OPERATORS {
        text += &format!("\n  and so on for {} more", operators.len() - MAX_OPERATORS);
    }
    text
}
