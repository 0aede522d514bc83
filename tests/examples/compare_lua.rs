//! The Lua example against `luac5.4 -p`, on Debian's `lua-penlight` and `luarocks`.

use crate::common::source::{OtherBytes, Place, Source};
use crate::edits::{edit, pick, setting, token_spans};
use crate::lua::grammar::Lua;
use crate::lua_syntax::{INVALID, VALID};
use crate::run::{run, run_command};
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::process::Command;

/// What luac checks beyond the syntax. It stops at such a fault, so it says nothing of the rest.
const NOT_SYNTAX: [&str; 8] = [
    "attempt to assign to const variable",
    "break outside a loop",
    "cannot use '...' outside a vararg function",
    "already defined on line",
    "jumps into the scope of",
    "multiple to-be-closed variables",
    "no visible label",
    "unknown attribute",
];

/// Tokens that an edit may bring in, beside the file's own.
const TOKENS: &str = r#"and break do else elseif end false for function goto if in local nil not or repeat return
    then true until while + - * / % ^ # & ~ | << >> // == ~= <= >= < > = ( ) { } [ ] :: ; : , . .. ...
    name 1 0x.8p1 3x 1..2 "s" 's' [[s]] [=[ "\400" "\q" " -- --[[ ! \"#;

#[derive(Debug, PartialEq)]
enum Verdict {
    Valid,
    ErrorOnLine(usize),
    NotSyntax,
}

fn luac(text: &[u8]) -> Verdict {
    let mut command = Command::new("luac5.4");
    command.args(["-p", "-"]);
    let outcome = run_command(command, text);
    if outcome.code == Some(0) {
        Verdict::Valid
    } else if NOT_SYNTAX.iter().any(|check| outcome.err.contains(check)) {
        Verdict::NotSyntax
    } else {
        let line = outcome.err.split(':').nth(2).and_then(|line| line.parse().ok());
        Verdict::ErrorOnLine(line.unwrap_or_else(|| panic!("luac said {}", outcome.err)))
    }
}

/// The packages' modules and scripts, each once however many links lead to it.
fn package_files() -> BTreeSet<PathBuf> {
    let mut dpkg = Command::new("dpkg");
    dpkg.args(["-L", "lua-penlight", "luarocks"]);
    let is_script = |path: &str| {
        let text = std::fs::read_to_string(path).unwrap_or_default();
        text.starts_with("#!") && text.lines().next().is_some_and(|line| line.contains("lua"))
    };
    let listing = run_command(dpkg, b"").output();
    let paths = listing.lines().filter(|path| path.ends_with(".lua") || is_script(path));
    // Slim images list documentation that they do not install.
    paths.filter_map(|path| std::fs::canonicalize(path).ok()).collect()
}

#[test]
#[ignore = "needs luac5.4"]
fn the_tests_own_verdicts_are_luacs() {
    for text in VALID.iter().chain([&crate::fixtures::LUA]) {
        assert_eq!(luac(text.as_bytes()), Verdict::Valid, "{text}");
    }
    for text in INVALID {
        assert!(matches!(luac(text.as_bytes()), Verdict::ErrorOnLine(_)), "{text}");
    }
}

#[test]
#[ignore = "needs luac5.4, lua-penlight and luarocks"]
fn package_files_get_luacs_verdict() {
    let files = package_files();
    assert!(files.len() > 100, "{files:?}");
    let (mut valid, mut bytes) = (0, 0);
    for path in &files {
        let contents = std::fs::read(path).unwrap();
        let is_valid = luac(&contents) == Verdict::Valid;
        let outcome = run("lua", &[path.to_str().unwrap()], "");
        assert_eq!(outcome.code, Some(i32::from(!is_valid)), "{path:?}: {}", outcome.err);
        valid += usize::from(is_valid);
        bytes += contents.len();
    }
    println!("Lua files: all {} agree ({valid} valid, {bytes} bytes)", files.len());
}

#[test]
#[ignore = "needs luac5.4, lua-penlight and luarocks"]
fn edited_files_get_luacs_verdict() {
    let texts = package_files().into_iter().map(|path| Source::read(&path, OtherBytes::Keep).unwrap());
    let mut files: Vec<_> =
        texts.map(|source| (token_spans(&Lua::tree_chunk(&source.text)), source)).collect();
    for (tokens, source) in &mut files {
        // Lua's loader takes the `#!` line away before its lexer starts.
        tokens.retain(|token| !source.text[token.clone()].starts_with("#!"));
    }
    files.retain(|(tokens, _)| !tokens.is_empty());
    let vocabulary: Vec<_> = TOKENS.split_whitespace().collect();
    let mut rng = fastrand::Rng::with_seed(setting("LLK_SEED", 1));
    let mut counts = BTreeMap::new();
    let mut disagreements = Vec::new();
    for number in 0..setting("LLK_EDITS", 1000) {
        let (tokens, Source { name, text }) = pick(&mut rng, &files);
        let other =
            if rng.bool() { pick(&mut rng, &vocabulary) } else { &text[pick(&mut rng, tokens).clone()] };
        let edited = edit(&mut rng, text, tokens, other);
        let outcome = match (Lua::parse_chunk(&edited).map(drop), luac(edited.as_bytes())) {
            (_, Verdict::NotSyntax) => "left aside: luac stopped at a check that is not syntax",
            (Ok(()), Verdict::Valid) => "both accept",
            // luac gives the line on which the token ends.
            (Err(error), Verdict::ErrorOnLine(line))
                if (error.line()..=Place::after(&edited[..error.span().end]).line).contains(&line) =>
            {
                "both reject, on the same line"
            }
            (ours, theirs) => {
                disagreements
                    .push(format!("edit {number} of {name} with {other:?}: {ours:?}, luac {theirs:?}"));
                "disagree"
            }
        };
        *counts.entry(outcome).or_insert(0) += 1;
    }
    println!("Lua edits: {counts:#?}");
    assert!(disagreements.is_empty(), "{}", disagreements.join("\n"));
}
