//! `docs/conflicts.md` shows real messages, cures that work, and the true limits.

use llk_core::lexer::{MAX_NFA_SIZE, MAX_PATTERNS, MAX_STATES};

use super::errors;
use crate::limits;

fn page() -> String {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/conflicts.md");
    std::fs::read_to_string(path).unwrap().replace("\r\n", "\n")
}

/// The grammar in a block of code, on the same lines.
fn grammar(code: &str) -> &str {
    code.strip_prefix("llk::grammar! {").and_then(|rest| rest.strip_suffix("}\n")).expect(code)
}

#[test]
fn each_mistake_has_its_message_and_a_cure() {
    let page = page();
    let fenced = page.split("```").skip(1).step_by(2);
    let blocks: Vec<_> = fenced.map(|block| block.split_once('\n').unwrap()).collect();
    assert!(!blocks.is_empty());
    for case in blocks.chunks(3) {
        let [("rust,compile_fail", mistake), ("text", shown), ("rust", cure)] = *case else {
            panic!("not a mistake, its message and its cure: {case:#?}");
        };
        let as_shown = |message: &String| format!("error: {}\n", message.replace('\n', "\n       "));
        let messages: String = errors(grammar(mistake)).iter().map(as_shown).collect();
        assert!(!messages.is_empty() && messages == shown, "{mistake}gives\n{messages}and not\n{shown}");
        assert_eq!(errors(grammar(cure)), [""; 0], "{cure}");
    }
}

#[test]
fn the_limits_are_the_macros() {
    let page = page();
    let section = page.split_once("\n## Limits\n").unwrap().1.split("\n## ").next().unwrap();
    let figure = |row: &str| row.strip_suffix(" |")?.rsplit_once("| ")?.1.replace(',', "").parse().ok();
    let stated: Vec<usize> = section.lines().filter_map(figure).collect();
    let real = [
        limits::LOOKAHEAD,
        limits::MAX_DEPTH,
        limits::NESTING,
        limits::ELEMENTS,
        limits::ALTERNATIVES,
        limits::ALL_ELEMENTS,
        limits::TOKENS,
        MAX_PATTERNS,
        limits::MODES,
        limits::PARAMETERS,
        limits::TYPE_SIZE,
        MAX_NFA_SIZE,
        MAX_STATES,
        llk_core::analysis::WORK_LIMIT,
    ];
    assert_eq!(stated, real);
}
