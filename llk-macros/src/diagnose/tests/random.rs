//! Messages for seeded random grammars, from their text on. `LLK_COUNT` sets their number.

use fastrand::Rng;

use super::errors;
use crate::expand::expand;
use crate::report::{Diagnostic, Severity};

const RULES: [&str; 3] = ["s", "t", "u"];
const TOKENS: [&str; 6] = ["'a'", "'b'", "'c'", "'d'", "'e'", "'f'"];

fn grammar(random: &mut Rng) -> String {
    let strict = if random.u8(..6) == 0 { "#![strict]" } else { "" };
    let rules = RULES.map(|rule| format!("{rule} = {};", alternatives(random, Some(rule))));
    format!("#![k = {}] {strict} grammar G; pub {}", random.u8(1..4), rules.join(" "))
}

/// Those of a rule, or else of a group.
fn alternatives(random: &mut Rng, rule: Option<&str>) -> String {
    let mut alternatives = Vec::new();
    for _ in 0..random.u8(1..3) {
        let elements: Vec<_> = (0..random.u8(1..4)).map(|_| element(random, rule.is_some())).collect();
        alternatives.push(elements.join(" "));
    }
    if let Some(rule) = rule {
        let token = TOKENS[random.usize(..TOKENS.len())];
        alternatives.push(match random.u8(..12) {
            0 => format!("#[left(1)] {rule} {token} {rule}"),
            1 => format!("#[prec(2)] {token} {rule} | #[nonassoc(1)] {rule} '<' {rule}"),
            2 => format!("#[prefer] {token}"),
            3 => "()".to_owned(),
            _ => token.to_owned(),
        });
    }
    alternatives.join(" | ")
}

fn element(random: &mut Rng, may_group: bool) -> String {
    let atom = match random.u8(..10) {
        0 if may_group => format!("({})", alternatives(random, None)),
        1 | 2 => RULES[random.usize(..RULES.len())].to_owned(),
        _ => TOKENS[random.usize(..TOKENS.len())].to_owned(),
    };
    atom + ["?", "*", "+", " ** ','", " ++ 'a'"].get(random.usize(..20)).unwrap_or(&"")
}

fn line<'m>(message: &'m str, label: &str) -> Option<&'m str> {
    message.lines().find_map(|line| line.strip_prefix(label)).map(str::trim)
}

/// The grammar with the `#[prefer]` that the message asks for, if that is at the place it points at.
fn advised(grammar: &str, Diagnostic { message, extent, .. }: &Diagnostic) -> Option<String> {
    let (_, advice) = message.split_once("put `#[prefer]` before ")?;
    let (before, after) = grammar.split_at(extent.first.start().column);
    (!advice.contains("(line")).then(|| format!("{before}#[prefer] {after}"))
}

#[test]
fn messages_are_whole_and_their_prefer_works_where_they_point() {
    let count = std::env::var("LLK_COUNT").map_or(120, |count| count.parse().unwrap());
    let (mut ambiguities, mut cured) = (0, 0);
    for seed in 0..count {
        let grammar = grammar(&mut Rng::with_seed(seed));
        let (_, report) = expand(grammar.parse().unwrap());
        let found: Vec<_> = report.diagnostics().iter().filter(|it| it.level == Severity::Error).collect();
        for Diagnostic { message, .. } in &found {
            assert!(line(message, "help:").is_some(), "{grammar}\n{message}");
            if message.contains("is ambiguous") {
                let [first, second] = ["first:", "second:"].map(|label| line(message, label));
                assert!(first.is_some() && second.is_some() && first != second, "{grammar}\n{message}");
                ambiguities += 1;
            }
        }
        if let [only] = found[..]
            && let Some(mended) = advised(&grammar, only)
        {
            assert_eq!(errors(&mended), [""; 0], "{grammar}\n{}", only.message);
            cured += 1;
        }
    }
    println!("{ambiguities} ambiguities shown, {cured} grammars cured");
    assert!(ambiguities > 0 && cured > 0);
}
