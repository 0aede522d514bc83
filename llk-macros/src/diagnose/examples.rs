//! The lines of a message that show inputs and readings.

use llk_core::counterexample::{Commitment, Example, ReadBy, Reading};
use llk_core::grammar::{AltId, RuleId, RuleKind, Symbol};

use super::source::Source;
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

pub fn ambiguity(source: &Source, example: &Example) -> Ambiguity {
    let (brackets, parting) = example.contrast(source.grammar);
    let mut lines = vec![input(source, &example.readings[0], parting)];
    for (side, label) in ["first: ", "second:"].into_iter().enumerate() {
        let mut words = words(source, &example.readings[side]);
        for stretch in brackets.around[side].iter().rev() {
            words.insert(stretch.end, "]".to_owned());
            words.insert(stretch.start, "[".to_owned());
        }
        let reading = if words.is_empty() { "()".to_owned() } else { words.join(" ") };
        lines.push(match brackets.read_by {
            Some(by) => format!("{label} {reading}, as {}", reader(source, by, side)),
            None => format!("{label} {reading}"),
        });
    }
    Ambiguity { rule: brackets.rule, lines, names_choices: brackets.read_by.is_some() }
}

pub fn two_inputs(source: &Source, example: &Example) -> Vec<String> {
    example.readings.iter().map(|reading| input(source, reading, example.fork)).collect()
}

/// The example of a defect, if it has one, and then the lines that explain the defect.
pub fn before(source: &Source, example: Option<&Example>, explanation: Vec<String>) -> Vec<String> {
    let Some(example) = example else { return explanation };
    let shown =
        if example.is_ambiguous() { ambiguity(source, example).lines } else { two_inputs(source, example) };
    shown.into_iter().chain(explanation).chain(notes(source, example)).collect()
}

/// Says what makes the choice fall at the fork and no later.
pub fn commitment(source: &Source, example: &Example, commitment: &Commitment) -> String {
    let read = source.symbols(&example.readings[0].input[commitment.stretch.clone()]);
    let rules: Vec<_> = commitment.rules.iter().flatten().map(|&rule| source.rule(rule)).collect();
    format!("note: at • the parser must know whether to read {read} as {}", rules.join(" or as "))
}

fn input(source: &Source, reading: &Reading, fork: usize) -> String {
    let label = if unfinished_rule(reading).is_some() { "outline" } else { "input" };
    let mut words = words(source, reading);
    words.insert(fork, "•".to_owned());
    format!("{label}: {}", words.join(" "))
}

fn words(source: &Source, reading: &Reading) -> Vec<String> {
    reading.input.iter().map(|&symbol| source.name(symbol)).collect()
}

fn unfinished_rule(reading: &Reading) -> Option<RuleId> {
    reading.input.iter().find_map(|&symbol| if let Symbol::Rule(rule) = symbol { Some(rule) } else { None })
}

/// Tells apart two readings that have the same brackets.
fn reader(source: &Source, by: ReadBy, side: usize) -> String {
    match by {
        ReadBy::Alternatives(alts) => alternative(source, alts[side], alts[1 - side]),
        ReadBy::Elements(uses) => {
            let (own, other) = (uses[side], uses[1 - side]);
            let symbol = own.symbol(source.grammar);
            let which = match source.name(symbol) == source.name(other.symbol(source.grammar)) {
                true if own.position < other.position => "the earlier ",
                true => "the later ",
                false => "",
            };
            format!("{which}{} (line {})", source.symbols(&[symbol]), line_of(source.element(own)))
        }
    }
}

fn alternative(source: &Source, own: AltId, other: AltId) -> String {
    let grammar = source.grammar;
    let (rule, line) = (grammar.alts[own].rule, line_of(source.model.alts[own].span));
    let is_twin = grammar.alts[own].symbols == grammar.alts[other].symbols;
    let number = || grammar.rules[rule].alts.iter().take_while(|&&alt| alt != own).count() + 1;
    match source.kind(own) {
        RuleKind::Optional if grammar.alts[own].symbols.is_empty() => {
            format!("{} left out", source.rule(rule))
        }
        RuleKind::Optional if grammar.is_star(rule) => format!("one empty item of {}", source.rule(rule)),
        RuleKind::Optional => format!("an empty {}", source.body(own)),
        _ if is_twin => format!("alternative {} of {} (line {line})", number(), source.rule(rule)),
        RuleKind::Written => source.alt(own),
        _ => format!("{} in {}", source.body(own), source.rule(rule)),
    }
}

pub fn notes(source: &Source, example: &Example) -> impl Iterator<Item = String> {
    let entry = source.grammar.entries().nth(1).map(|_| example.readings[0].entry);
    let entry = entry.map(|entry| format!("note: parsing starts at {}", source.rule(entry)));
    let unfinished = example.readings.iter().find_map(unfinished_rule);
    let unfinished = unfinished
        .map(|rule| format!("note: {} stands for itself, as it can never finish", source.rule(rule)));
    entry.into_iter().chain(unfinished)
}
