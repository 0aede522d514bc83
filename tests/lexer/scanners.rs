//! Scanner functions, and what they may get wrong.

use crate::leaves;
use llk::ErrorKind;

/// After `--`: a long comment if `[[` follows, and otherwise the rest of the line.
fn comment(_: &str, rest: &str) -> Option<usize> {
    if rest.starts_with("[[") { Some(rest.find("]]")? + 2) } else { rest.find('\n').or(Some(rest.len())) }
}

/// After `#3:`, three bytes, whatever the input holds. `#:` claims all that a length can.
fn counted(matched: &str, _: &str) -> Option<usize> {
    Some(matched[1..matched.len() - 1].parse().unwrap_or(usize::MAX))
}

llk::grammar! {
    grammar Scanned;
    skip r"\s+";
    skip COMMENT = "--" => comment;
    token COUNTED = r"#[0-9]*:" => self::counted;
    token NAME = r"\w+";
    pub all -> Vec<&'input str> = (NAME | COUNTED | "-" | "--!")*;
}

#[test]
fn one_function_serves_long_and_line_comments() {
    let input = "a --[[ a\nb ]] c -- d ]] e\n- f --";
    assert_eq!(Scanned::parse_all(input).unwrap(), ["a", "c", "-", "f"]);
    assert_eq!(leaves(&Scanned::tree_all(input))[2], "COMMENT:--[[ a\nb ]]");
}

#[test]
fn a_function_runs_only_once_its_pattern_has_won() {
    assert_eq!(Scanned::parse_all("--! a").unwrap(), ["--!", "a"]);
}

#[test]
fn a_function_extends_its_token() {
    assert_eq!(Scanned::parse_all("#0:a #3:é b #1: ").unwrap(), ["#0:", "a", "#3:é ", "b", "#1: "]);
}

#[test]
fn no_result_causes_a_panic() {
    for (input, span) in [("a #2:b", 2..5), ("a #1:é", 2..5), ("a #: b", 2..4), ("a --[[ b\n", 2..9)] {
        let error = Scanned::parse_all(input).unwrap_err();
        assert_eq!((error.kind(), error.span()), (ErrorKind::InvalidToken, span.clone()), "on {input:?}");
        assert_eq!(Scanned::tree_all(input).errors()[0].span(), span, "on {input:?}");
    }
}
