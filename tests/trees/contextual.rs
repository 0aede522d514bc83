//! Trees, repair and completion with contextual tokens.

use crate::invariants::{check, noise};

llk::grammar! {
    grammar Js;

    skip r"\s+";
    token ID = r"[a-z]+";
    #[contextual]
    token REGEX = r"/[^/\n]+/";
    #[contextual]
    token "of";

    pub file = stmt*;
    stmt = ID "=" expr ";" | "for" ID "of" expr ";";
    expr = #[left(1)] expr "/" expr | "(" expr ")" | ID | REGEX;
}

fn tokens(input: &str) -> String {
    let tree = Js::tree_file(input);
    check(&tree, input, Js::parse_file(input).err());
    let names = tree
        .root()
        .leaves()
        .filter_map(|leaf| leaf.terminal())
        .map(|token| token.literal().unwrap_or(token.name()));
    format!("{} ({})", names.collect::<Vec<_>>().join(" "), tree.errors().len())
}

#[test]
fn a_tree_is_lexed_by_what_the_parser_can_take() {
    assert_eq!(tokens("of = a / b / /c/; for of of of;"), "ID = ID / ID / REGEX ; for ID of ID ; (0)");
}

#[test]
fn so_is_the_text_after_a_repair() {
    assert_eq!(tokens("a /b c/;\nd = e / f / g;"), "ID = REGEX ; ID = ID / ID / ID ; (1)");
    assert_eq!(tokens("a = (b\nof = /c/;\nfor x /y/;"), "ID = ( ID ) ; ID = REGEX ; for ID of REGEX ; (2)");
}

#[test]
fn completion_tells_a_division_from_a_regex() {
    let count =
        |input: &str| Js::tree_file(input).completion_at(input.find("  ").unwrap() + 1).candidates().len();
    assert_eq!((count("a = b /  c / d;"), count("a = /  c /;")), (3, 0));
}

#[test]
fn any_text_gives_a_sound_tree() {
    noise(&["a", " ", "of ", "for ", "=", "/", "/", ";", "(", ")", "\n", "?"], |input| drop(tokens(input)));
}

#[test]
fn a_long_token_is_not_lexed_again_for_each_repair() {
    let input = format!("a = = /{}/; b = c;", "x".repeat(1_000_000));
    assert_eq!(Js::tree_file(&input).errors().len(), 1);
}
