//! `expected_at`, and the REPL example that builds on it.

use crate::grammars::{Data, Query};
use crate::repl::assist::Assistant;
use crate::repl::grammar::constants;

/// The tokens expected at the `|`.
fn expected(marked: &str) -> String {
    Data::tree_value(&marked.replace('|', "")).expected_at(marked.find('|').unwrap()).join(" ")
}

const VALUE: &str = r#""[" "{" NUM a string"#;

#[test]
fn only_the_input_before_the_offset_counts() {
    assert_eq!(expected("|[1]"), VALUE);
    assert_eq!(expected("[1|]"), r#""," "]""#);
    assert_eq!(expected("[1, |"), VALUE);
    assert_eq!(expected("[1] |"), "end of input");
    assert_eq!(expected(r#"[1, |"a": 2}]"#), VALUE);
    assert_eq!(expected(r#"[1, "a"|: 2}]"#), r#""," "]""#);
    assert_eq!(
        Query::tree_statement("a + b").expected_at(1).join(" "),
        r#""+" "." "=" "^" "not" end of input"#
    );
}

#[test]
fn inside_a_token_it_is_what_could_stand_there() {
    assert_eq!(expected("[1, 2|3]"), VALUE);
    assert_eq!(expected("[1 2|3]"), r#""," "]""#);
    assert_eq!(Data::tree_value("[\"é\"]").expected_at(3), Data::tree_value("[").expected_at(usize::MAX));
}

#[test]
fn it_goes_on_past_errors() {
    assert_eq!(expected(r#"[1 2, {"a"|: 3}]"#), r#"":""#);
    assert_eq!(expected(r#"[1 2, {"a": |"#), VALUE);
}

#[test]
fn the_repl_completes_from_the_grammar() {
    let complete = |earlier, line| {
        let (start, texts) = Assistant::new(earlier, &constants()).completions(line);
        (start, texts.join(" "))
    };
    assert_eq!(complete("", "1 + s"), (4, "sin sqrt".into()));
    assert_eq!(complete("", "2*e"), (2, "e exp".into()));
    assert_eq!(complete("", "sqrt"), (4, "(".into()));
    assert_eq!(complete("", "sqrt "), (5, "(".into()));
    assert_eq!(complete("(1 +\n", "2"), (1, "% ) * + - / ^".into()));
    assert_eq!(complete("", "1 p"), (2, String::new()));
}

#[test]
fn the_repl_colours_from_the_tree() {
    let painted = Assistant::new("(1 +\n", &constants()).paint(" ln(x) ?* 2");
    assert_eq!(painted, " \x1b[35mln\x1b[0m(\x1b[32mx\x1b[0m) \x1b[4;31m?\x1b[0m* \x1b[36m2\x1b[0m");
}
