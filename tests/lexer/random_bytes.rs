//! Seeded random token sets with `#![bytes]`, through the macro and rustc. `LLK_SEED` picks other sets.

use fastrand::Rng;
use llk_lexer::{PatternText, Unit};

use crate::random_sets::{accepted, random_regex};
use crate::support::compile::{program, scratch, tool};
use crate::support::run::run_command;

const SETS: u64 = 24;
const PIECES: [&[u8]; 11] =
    [b"a", b"k", b"K", b" ", b"\0", b"\x80", b"\xFE", b"\xFF", b"\xC3", b"\xA9", b"\xC3\xA9"];
const CLASSES: [&str; 10] = [
    "[a-z]",
    r"[a-zA-Z\x80-\xFF]",
    "[^a]",
    r"[ \xFF]",
    r"[\x00\x7F-\x80]",
    r"[aceg0kK!\x80\xA9\xC3\xFE]",
    "(?s:.)",
    "(?i:k)",
    "(?u:[^ a])",
    r"(?u:\p{Ll})",
];

fn escaped(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!(r"\x{byte:02X}")).collect()
}

/// Patterns that the macro accepts.
fn random_patterns(rng: &mut Rng, ignore_case: bool) -> Vec<PatternText> {
    let count = rng.usize(3..9);
    let pattern = |_| match rng.usize(..6) {
        0 | 1 => {
            let pieces = [3, PIECES.len()][rng.usize(..2)];
            let text = (0..rng.usize(1..4)).flat_map(|_| PIECES[rng.usize(..pieces)]).copied().collect();
            PatternText::Literal { text, ignore_case }
        }
        2 => PatternText::Regex(format!("{}+", CLASSES[rng.usize(..6)])),
        _ => PatternText::Regex(random_regex(rng, &PIECES.map(escaped), &CLASSES, 3)),
    };
    accepted((0..count).map(pattern).collect(), Unit::Byte)
}

fn test_source(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let ignore_case = rng.bool();
    let (mut declarations, mut literals, mut regexes) = (Vec::new(), Vec::new(), Vec::new());
    for (index, pattern) in random_patterns(&mut rng, ignore_case).into_iter().enumerate() {
        let name = format!("T{index}");
        match pattern {
            PatternText::Literal { text, .. } => {
                declarations.push(format!("{name} = b\"{}\";", escaped(&text)));
                literals
                    .push((name, format!("(?{}:{})", if ignore_case { "i" } else { "" }, escaped(&text))));
            }
            PatternText::Regex(source) => {
                declarations.push(format!("{name} = r\"{source}\";"));
                regexes.push((name, source));
            }
        }
    }
    if declarations.is_empty() {
        return String::new();
    }
    let (skips, tokens) = declarations.split_at(rng.usize(..declarations.len().min(3)));
    let (skips, tokens, ranked) = (skips.concat(), tokens.concat(), [literals, regexes].concat());
    let setting = if ignore_case { "#![ignore_case]" } else { "" };
    let pieces = PIECES.map(|piece| format!("b\"{}\"", escaped(piece))).join(", ");
    format!(
        "agrees_on_bytes! {{ seed_{seed} [{setting}] skips {{ {skips} }} tokens {{ {tokens} }} \
         ranked {ranked:?}, pieces [{pieces}] }}\n"
    )
}

#[test]
fn random_token_sets_agree_with_regexes_of_bytes() {
    let first = SETS * std::env::var("LLK_SEED").map_or(0, |seed| seed.parse().unwrap());
    let mut source = format!("#[macro_use]\nmod reference {{\n{}}}\n", include_str!("byte_reference.rs"));
    source.extend((first..first + SETS).map(test_source));
    let folder = scratch("byte-lexers");
    let mut rustc = tool("rustc", &folder, &source, &["fastrand", "regex"]);
    rustc.args(["--test", "--allow=dead_code", "--allow=deprecated"]);
    run_command(rustc, b"").output();
    let report = run_command(program(&folder), b"");
    assert_eq!(report.code, Some(0), "{}", report.out);
    assert!(report.out.matches("... ok").count() as u64 > SETS * 3 / 4);
}
