//! Seeded arbitrary and edited text: no example panics, and every error points into the input.

use crate::calc::grammar::{Calc, constants};
use crate::common::source::{OtherBytes, Place, decode, is_control, kept_byte};
use crate::edits::{pick, setting};
use crate::fixtures;
use crate::json::grammar::Json;
use crate::lua::grammar::Lua;
use crate::script::{grammar::Script, lexer::tokens};
use crate::sql::grammar::Sql;
use crate::template::{grammar::Template, value::Variables};
use fastrand::Rng;
use llk::{Error, ErrorKind, Tree};

const AWKWARD: [&str; 24] = [
    "\0",
    "\r",
    "\r\n",
    "\n",
    "\t",
    "\u{1b}[2J",
    "\u{feff}",
    "\u{85}",
    "é",
    "語",
    "😀",
    "\u{301}",
    "\"",
    "'",
    "\\",
    "[[",
    "--[=[",
    "/*",
    "{{",
    "}}",
    "(",
    ")",
    "0x",
    "1e",
];

fn slice<'a>(rng: &mut Rng, text: &'a str, longest: usize) -> &'a str {
    let boundary = |offset: usize| (0..=offset).rfind(|&offset| text.is_char_boundary(offset)).unwrap();
    let start = rng.usize(..=text.len());
    &text[boundary(start)..boundary(start + rng.usize(..=longest))]
}

fn noise(rng: &mut Rng, sample: &str) -> String {
    match rng.u8(..4) {
        0 => rng.char(..).to_string(),
        1 => (*pick(rng, &AWKWARD)).to_owned(),
        _ => slice(rng, sample, 8).to_owned(),
    }
}

/// Noise alone, and samples with a few places cut out or overwritten.
fn texts(samples: &[&str]) -> Vec<String> {
    let mut rng = Rng::with_seed(setting("LLK_SEED", 1));
    let text = |_| {
        let sample = *pick(&mut rng, samples);
        if rng.u8(..4) == 0 {
            return (0..rng.usize(..12)).map(|_| noise(&mut rng, sample)).collect();
        }
        let mut text = sample.to_owned();
        for _ in 0..rng.usize(1..3) {
            let cut = slice(&mut rng, &text, 4);
            let start = cut.as_ptr().addr() - text.as_ptr().addr();
            let replacement = if rng.bool() { noise(&mut rng, sample) } else { String::new() };
            text.replace_range(start..start + cut.len(), &replacement);
        }
        text
    };
    (0..setting("LLK_EDITS", 150)).map(text).collect()
}

fn check<K: Copy>(text: &str, error: Option<Error>, tree: &Tree<'_, K>) {
    for error in tree.errors().iter().chain(&error) {
        assert!(text.get(error.span()).is_some(), "{text:?}: {:?}", error.span());
        assert!(!error.to_string().contains(is_control), "{text:?}: {error:?}");
        let rendered = error.render("input", text);
        assert!(!rendered.replace(['\n', '\t'], "").contains(is_control), "{text:?}: {rendered:?}");
        let before = &text[..error.span().start];
        if !(before.ends_with('\r') && text[before.len()..].starts_with('\n')) {
            let place = Place::after(before.strip_prefix('\u{feff}').unwrap_or(before));
            assert_eq!(Place { line: error.line(), column: error.column() }, place, "{text:?}");
        }
    }
    assert_eq!(tree.root().leaves().map(|leaf| leaf.text()).collect::<String>(), text);
    if error.as_ref().is_none_or(|error| error.kind() != ErrorKind::Action) {
        let facts = |error: &Error| (error.kind(), error.span(), error.expected().to_vec());
        assert_eq!(tree.errors().first().map(facts), error.as_ref().map(facts), "{text:?}");
    }
}

#[test]
fn calc() {
    for text in texts(&["r = 2.5e1; -pi * r ^ 2 / (1 + sqrt(r % 3));", "1 - .5"]) {
        check(&text, Calc::parse_program(&text, &mut constants()).err(), &Calc::tree_program(&text));
    }
}

#[test]
fn json_which_also_agrees_with_serde_json() {
    for text in texts(&[fixtures::JSON, "[-0.5e1, {}]"]) {
        let parsed = Json::parse_value(&text);

        let unmarked = text.strip_prefix('\u{feff}').unwrap_or(&text);
        match (&parsed, serde_json::from_str::<serde_json::Value>(unmarked)) {
            (Ok(ours), Ok(theirs)) => {
                assert_eq!(serde_json::from_str::<serde_json::Value>(&ours.to_string()).unwrap(), theirs);
            }
            (Ok(_), Err(error)) => {
                // RFC 8259's grammar allows any exponent, and half of a surrogate pair.
                let limits = ["out of range", "surrogate", "end of hex escape"];
                assert!(limits.iter().any(|limit| error.to_string().contains(limit)), "{text:?}: {error}");
            }
            (Err(error), theirs) => assert!(theirs.is_err(), "{text:?}: {error}"),
        }
        check(&text, parsed.err(), &Json::tree_value(&text));
    }
}

#[test]
fn template() {
    for text in texts(&[fixtures::TEMPLATE]) {
        check(
            &text,
            Template::parse_template(&text, &Variables::new()).err(),
            &Template::tree_template(&text),
        );
    }
}

#[test]
fn logos() {
    for text in texts(&[fixtures::SCRIPT]) {
        check(
            &text,
            Script::parse_file(&text, tokens(&text)).err(),
            &Script::tree_file(&text, tokens(&text)),
        );
    }
}

#[test]
fn lua() {
    for text in texts(&fixtures::LUA.split("\n\n").collect::<Vec<_>>()) {
        check(&text, Lua::parse_chunk(&text).err(), &Lua::tree_chunk(&text));
    }
}

#[test]
fn sql() {
    for text in texts(&fixtures::sql_statements()) {
        check(&text, Sql::parse_script(&text).err(), &Sql::tree_script(&text));
    }
}

#[test]
fn the_reader_keeps_any_bytes_for_lua() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..500 {
        let mut bytes = b"--".to_vec();
        for _ in 0..rng.usize(..8) {
            match rng.u8(..3) {
                0 => bytes.push(rng.u8(..)),
                1 => bytes.extend(rng.char(..).to_string().bytes()),
                _ => bytes.extend(rng.char('\u{10ff00}'..).to_string().bytes()),
            }
        }
        let original = |c: char| kept_byte(c).map_or_else(|| c.to_string().into_bytes(), |byte| vec![byte]);
        assert_eq!(
            decode(&bytes, OtherBytes::Keep).unwrap().chars().flat_map(original).collect::<Vec<_>>(),
            bytes
        );
        assert_eq!(decode(&bytes, OtherBytes::Refuse).ok(), String::from_utf8(bytes).ok());
    }
}
