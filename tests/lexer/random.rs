//! Seeded random token sets through the macro and rustc. `LLK_SEED` picks other sets.

use fastrand::Rng;
use llk_lexer::{PatternText, Unit};
use std::fmt::Write;

use crate::random_sets::{accepted, random_regex};
use crate::support::compile::{program, scratch, tool};
use crate::support::run::run_command;

const SETS: u64 = 60;
const LETTERS: [&str; 12] = ["a", "b", "s", "k", "A", "S", "0", " ", "-", "é", "ſ", "😀"];
const CLASSES: [&str; 8] = ["[ab]", "[a-z]", "[a-zA-Z]", "[^a]", "[ -]", "[0é-ſ]", "(?i:s)", "[^ 😀]"];

/// Patterns that the macro accepts.
fn random_patterns(rng: &mut Rng, ignore_case: bool) -> Vec<PatternText> {
    let count = rng.usize(3..9);
    let pattern = |_| match rng.usize(..6) {
        0 | 1 => {
            let text: String = (0..rng.usize(1..4)).map(|_| LETTERS[rng.usize(..9)]).collect();
            PatternText::Literal { text: text.into(), ignore_case }
        }
        2 => PatternText::Regex(format!("{}+", CLASSES[rng.usize(..5)])),
        _ => PatternText::Regex(random_regex(rng, &LETTERS, &CLASSES, 4)),
    };
    accepted((0..count).map(pattern).collect(), Unit::Character)
}

fn test_source(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let ignore_case = rng.bool();
    let declare = |(index, text): (usize, &PatternText)| match text {
        PatternText::Literal { text, .. } => format!("T{index} = {:?};", String::from_utf8_lossy(text)),
        PatternText::Regex(source) => format!("T{index} = r\"{source}\";"),
    };
    let declarations: Vec<String> =
        random_patterns(&mut rng, ignore_case).iter().enumerate().map(declare).collect();
    if declarations.is_empty() {
        return String::new();
    }
    let (skips, tokens) = declarations.split_at(rng.usize(..declarations.len().min(3)));
    let (skips, tokens, setting) =
        (skips.concat(), tokens.concat(), if ignore_case { "#[ignore_case]" } else { "" });
    format!(
        "agrees! {{ seed_{seed} {setting} skips {{ {skips} }} tokens {{ {tokens} }} pieces {LETTERS:?} }}"
    )
}

#[test]
fn random_token_sets_agree_with_the_regex_crate() {
    let first = SETS * std::env::var("LLK_SEED").map_or(0, |seed| seed.parse().unwrap());
    let mut source = format!("#[macro_use]\nmod reference {{\n{}}}\n", include_str!("reference.rs"));
    for seed in first..first + SETS {
        writeln!(source, "{}", test_source(seed)).unwrap();
    }
    let folder = scratch("lexers");
    let mut rustc = tool("rustc", &folder, &source, &["fastrand", "regex", "regex_automata"]);
    rustc.args(["--test", "--allow=dead_code"]);
    run_command(rustc, b"").output();
    let report = run_command(program(&folder), b"");
    assert_eq!(report.code, Some(0), "{}", report.out);
}
