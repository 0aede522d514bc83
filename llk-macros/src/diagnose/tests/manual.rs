//! `docs/conflicts.md` shows real messages, cures that work, and the true limits.

use llk_lexer::{MAX_NFA_SIZE, MAX_PATTERNS, MAX_STATES};

use super::{blocks, errors, grammar_in, page};
use crate::limits;

#[test]
fn each_mistake_has_its_message_and_a_cure() {
    let page = page("conflicts");
    let blocks = blocks(&page);
    assert!(!blocks.is_empty());
    for case in blocks.chunks(3) {
        let [("rust,compile_fail", mistake), ("text", shown), ("rust", cure)] = *case else {
            panic!("not a mistake, its message and its cure: {case:#?}");
        };
        let as_shown = |message: &String| format!("error: {}\n", message.replace('\n', "\n       "));
        let messages: String = errors(grammar_in(mistake)).iter().map(as_shown).collect();
        assert!(!messages.is_empty() && messages == shown, "{mistake}gives\n{messages}and not\n{shown}");
        assert_eq!(errors(grammar_in(cure)), [""; 0], "{cure}");
    }
}

#[test]
fn the_limits_are_the_macros() {
    let page = page("conflicts");
    let section = page.split_once("\n## Limits\n").unwrap().1.split("\n## ").next().unwrap();
    let figure = |row: &str| row.strip_suffix(" |")?.rsplit_once("| ")?.1.replace(',', "").parse().ok();
    let stated: Vec<usize> = section.lines().filter_map(figure).collect();
    let real = [
        llk_core::limits::MAX_K,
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
        llk_core::limits::WORK_LIMIT,
    ];
    assert_eq!(stated, real);
}
