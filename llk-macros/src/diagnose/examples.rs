//! The lines of a message that show inputs and readings.

use llk_core::counterexample::{Commitment, Example, ReadBy, Reading};
use llk_core::grammar::{AltId, RuleId, RuleKind, Symbol};

use super::speller::Speller;
use crate::report::line_of;

pub const ORDINALS: [&str; 2] = ["first", "second"];

/// One input with two readings, as a message shows it.
pub struct Ambiguity {
    /// The rule that has them.
    pub rule: RuleId,
    pub lines: Vec<String>,
    /// The lines say what reads the stretch in question.
    pub names_choices: bool,
}

pub fn ambiguity(speller: &Speller, example: &Example) -> Ambiguity {
    let (brackets, parting) = example.contrast(speller.grammar);
    let mut lines = vec![input(speller, &example.readings[0], parting)];
    for (side, label) in ["first: ", "second:"].into_iter().enumerate() {
        let mut words = words(speller, &example.readings[side]);
        for stretch in brackets.around[side].iter().rev() {
            words.insert(stretch.end, "]".to_owned());
            words.insert(stretch.start, "[".to_owned());
        }
        let reading = if words.is_empty() { "()".to_owned() } else { words.join(" ") };
        lines.push(match brackets.read_by {
            Some(by) => format!("{label} {reading}, as {}", reader(speller, by, side)),
            None => format!("{label} {reading}"),
        });
    }
    Ambiguity { rule: brackets.rule, lines, names_choices: brackets.read_by.is_some() }
}

pub fn two_inputs(speller: &Speller, example: &Example) -> Vec<String> {
    example.readings.iter().map(|reading| input(speller, reading, example.fork)).collect()
}

/// The example of a defect, if it has one, and then the lines that explain the defect.
pub fn before(speller: &Speller, example: Option<&Example>, explanation: Vec<String>) -> Vec<String> {
    let Some(example) = example else { return explanation };
    let shown =
        if example.is_ambiguous() { ambiguity(speller, example).lines } else { two_inputs(speller, example) };
    shown.into_iter().chain(explanation).chain(notes(speller, example)).collect()
}

/// Says what makes the choice fall at the fork and no later.
pub fn commitment(speller: &Speller, example: &Example, commitment: &Commitment) -> String {
    let read = speller.symbols(&example.readings[0].input[commitment.stretch.clone()]);
    let rules: Vec<_> = commitment.rules.iter().flatten().map(|&rule| speller.rule(rule)).collect();
    format!("note: at • the parser must know whether to read {read} as {}", rules.join(" or as "))
}

fn input(speller: &Speller, reading: &Reading, fork: usize) -> String {
    let label = if unfinished_rule(reading).is_some() { "outline" } else { "input" };
    let mut words = words(speller, reading);
    words.insert(fork, "•".to_owned());
    format!("{label}: {}", words.join(" "))
}

fn words(speller: &Speller, reading: &Reading) -> Vec<String> {
    reading.input.iter().map(|&symbol| speller.name(symbol)).collect()
}

fn unfinished_rule(reading: &Reading) -> Option<RuleId> {
    reading.input.iter().find_map(|&symbol| if let Symbol::Rule(rule) = symbol { Some(rule) } else { None })
}

/// Tells apart two readings that have the same brackets.
fn reader(speller: &Speller, by: ReadBy, side: usize) -> String {
    match by {
        ReadBy::Alternatives(alts) => alternative(speller, alts[side], alts[1 - side]),
        ReadBy::Elements(uses) => {
            let (own, other) = (uses[side], uses[1 - side]);
            let symbol = own.symbol(speller.grammar);
            let which = match speller.name(symbol) == speller.name(other.symbol(speller.grammar)) {
                true if own.position < other.position => "the earlier ",
                true => "the later ",
                false => "",
            };
            format!("{which}{} (line {})", speller.symbols(&[symbol]), line_of(speller.element(own)))
        }
    }
}

fn alternative(speller: &Speller, own: AltId, other: AltId) -> String {
    let grammar = speller.grammar;
    let (rule, line) = (grammar.alts[own].rule, line_of(speller.model.alts[own].span));
    let is_twin = grammar.alts[own].symbols == grammar.alts[other].symbols;
    let number = || grammar.rules[rule].alts.iter().take_while(|&&alt| alt != own).count() + 1;
    match speller.kind(own) {
        RuleKind::Optional if grammar.alts[own].symbols.is_empty() => {
            format!("{} left out", speller.rule(rule))
        }
        RuleKind::Optional if grammar.is_star(rule) => format!("one empty item of {}", speller.rule(rule)),
        RuleKind::Optional => format!("an empty {}", speller.body(own)),
        _ if is_twin => format!("alternative {} of {} (line {line})", number(), speller.rule(rule)),
        RuleKind::Written => speller.alt(own),
        _ => format!("{} in {}", speller.body(own), speller.rule(rule)),
    }
}

pub fn notes(speller: &Speller, example: &Example) -> impl Iterator<Item = String> {
    let entry = speller.grammar.entries().nth(1).map(|_| example.readings[0].entry);
    let entry = entry.map(|entry| format!("note: parsing starts at {}", speller.rule(entry)));
    let unfinished = example.readings.iter().find_map(unfinished_rule);
    let unfinished = unfinished
        .map(|rule| format!("note: {} stands for itself, as it can never finish", speller.rule(rule)));
    entry.into_iter().chain(unfinished)
}
