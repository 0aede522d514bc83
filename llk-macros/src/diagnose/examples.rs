//! The lines of a message that show inputs and readings.

use llk_core::counterexample::{Brackets, Example, Reading};
use llk_core::grammar::{AltId, RuleId, Symbol};

use super::source::Source;

/// The input and its two readings, and the rule that has them.
pub fn ambiguity(source: &Source, example: &Example) -> (RuleId, Vec<String>) {
    let brackets = Brackets::new(source.grammar, &example.readings);
    let mut lines = vec![input(source, &example.readings[0], example.fork)];
    for (side, label) in ["first: ", "second:"].into_iter().enumerate() {
        let mut words = words(source, &example.readings[side]);
        for stretch in brackets.around[side].iter().rev() {
            words.insert(stretch.end, "]".to_owned());
            words.insert(stretch.start, "[".to_owned());
        }
        words.extend(brackets.read_by.map(|alts| read_by(source, alts, side)));
        let reading = if words.is_empty() { "()".to_owned() } else { words.join(" ") };
        lines.push(format!("{label} {reading}"));
    }
    lines.extend(notes(source, example));
    (brackets.rule, lines)
}

pub fn two_inputs(source: &Source, example: &Example) -> Vec<String> {
    let inputs = example.readings.iter().map(|reading| input(source, reading, example.fork));
    inputs.chain(notes(source, example)).collect()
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
fn read_by(source: &Source, alts: [AltId; 2], side: usize) -> String {
    let [own, other] = [alts[side], alts[1 - side]].map(|alt| &source.grammar.alts[alt]);
    if let [only @ Symbol::Rule(_)] = own.symbols[..]
        && own.symbols != other.symbols
    {
        return format!("as {}", source.name(only));
    }
    let earlier = source.grammar.rules[own.rule].alts.iter().take_while(|&&alt| alt != alts[side]);
    format!("by alternative {}", earlier.count() + 1)
}

fn notes(source: &Source, example: &Example) -> impl Iterator<Item = String> {
    let entry = source.grammar.entries().nth(1).map(|_| example.readings[0].entry);
    let entry = entry.map(|entry| format!("note: parsing starts at {}", source.rule(entry)));
    let unfinished = example.readings.iter().find_map(unfinished_rule);
    let unfinished = unfinished
        .map(|rule| format!("note: {} stands for itself, as it can never finish", source.rule(rule)));
    entry.into_iter().chain(unfinished)
}
