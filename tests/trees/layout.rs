//! Trees, messages, repair and completion with layout and contextual tokens.

use crate::invariants::{check, noise};
use llk::ErrorKind;

llk::grammar! {
    grammar Py;

    skip r"[ \t]+";
    skip COMMENT = r"#[^\r\n]*";
    token ID = r"[a-z]+";
    token STRING = r"'[^'\r\n]*'";
    token NEWLINE = @newline;
    token INDENT = @indent;
    token DEDENT = @dedent;

    pub file = stmt*;
    stmt = "if" expr ":" block ("else" ":" block)? | "pass" NEWLINE | expr ("=" expr)? NEWLINE;
    block = NEWLINE INDENT stmt+ DEDENT;
    expr = ID | STRING | "[" expr ** "," "]" | expr "(" expr ** "," ")";
}

fn tree(input: &str) -> llk::Tree<'_, Py> {
    let tree = Py::tree_file(input);
    check(&tree, input, Py::parse_file(input).err());
    tree
}

#[test]
fn messages_speak_of_lines_and_indentation() {
    for (input, kind, message) in [
        ("if a:\nb\n", ErrorKind::UnexpectedToken, r#"2:1: expected more indentation, found "b""#),
        (
            "if a:\n if b:\n\n # c\nd\n",
            ErrorKind::UnexpectedToken,
            "5:1: expected more indentation, found less indentation",
        ),
        ("if a:\n  b\n c\n", ErrorKind::InvalidToken, "3:2: the indentation of this line fits no open block"),
        ("if a\r\n", ErrorKind::UnexpectedToken, r#"1:5: expected "(" or ":", found a line break"#),
        ("if a", ErrorKind::UnexpectedEnd, r#"1:5: expected "(" or ":", found end of input"#),
        (
            "if a:\n if b:\n# c\n",
            ErrorKind::UnexpectedEnd,
            "4:1: expected more indentation, found end of input",
        ),
    ] {
        let error = tree(input).errors()[0].clone();
        assert_eq!((error.kind(), &*error.to_string()), (kind, message), "{input:?}");
    }
    let error = Py::parse_file("a\n  b\n").unwrap_err();
    assert!(
        error.to_string().starts_with("2:3: ") && error.message().ends_with("found more indentation"),
        "{error}"
    );
    assert_eq!(Py::parse_file("if a:\nb").unwrap_err().expected(), ["INDENT"]);
}

#[test]
fn a_broken_line_is_one_error_and_keeps_the_blocks_after_it() {
    let rest = "if x:\n  y = z\n  if y:\n    pass\nelse:\n  w\n";
    for broken in [
        "f(a,\n",
        "f([a, g(\n",
        "a = 'b\n",
        "f('b)\n",
        "a =\n",
        "a)\n",
        "if a\n  b\n",
        "if f(a:\n  b\n",
        "if a:\n",
        "if\n  b\n",
        "  a\n  b\n",
        "a\n    b\n    c\n",
        "if a:\n    b\n  c\n",
        "if a:\n  b(\n  c\n",
        "if a:\n\tb\n  c\n",
    ] {
        let input = format!("{broken}{rest}");
        let tree = tree(&input);
        let last = tree.root().children().filter(llk::Node::is_rule).last().unwrap();
        assert_eq!((tree.errors().len(), last.text()), (1, rest), "{broken:?}\n{tree}");
        assert!(!last.leaves().any(|leaf| leaf.is_error()), "{broken:?}\n{tree}");
    }
}

#[test]
fn two_broken_lines_are_two_errors() {
    let lines: Vec<_> = tree("if a:\n  f(b,\n  c = d\n  e = g\nif h\n  i\n")
        .errors()
        .iter()
        .map(|error| error.line())
        .collect();
    assert_eq!(lines, [3, 5]);
}

#[test]
fn completion_follows_the_indentation_at_the_cursor() {
    for (marked, literals) in [
        ("if a:\n  |", "[ if pass"),
        ("if a:\n  b\n  |", "[ if pass"),
        ("if a:\n  b\n|", "[ else if pass"),
        ("if a:\n  b\nel|\nc\n", "[ else if pass"),
        ("if a:\n  if b:\n    c\n  |\n    d\n", "[ else if pass"),
        ("if a |", "( :"),
        ("f(a)|", "( ="),
        ("f(\n  a |", "( ) ,"),
        ("if a: # |", ""),
    ] {
        let input = marked.replace('|', "");
        let completion = tree(&input).completion_at(marked.find('|').unwrap());
        let offered: Vec<_> = completion.candidates().iter().filter_map(|token| token.literal()).collect();
        assert_eq!(offered.join(" "), literals, "{marked:?}");
    }
    assert_eq!(tree("a").expected_at(1), [r#""(""#, r#""=""#, "NEWLINE"]);
}

#[test]
fn any_text_with_layout_gives_a_sound_tree() {
    let words = [
        "if a:", "else:", "\n", "\n", "\n  ", "\n\t", "\r\n ", "a", " = ", "(", ")", "[", "'", "#", "?", ":",
    ];
    noise(&words, |input| {
        let tree = tree(input);
        (0..=input.len()).step_by(3).for_each(|offset| drop(tree.completion_at(offset)));
    });
}

#[test]
fn a_tree_takes_any_depth_of_indentation() {
    let input: String = (0..1000).map(|depth| " ".repeat(depth) + "if a:\n").collect();
    assert_eq!(Py::parse_file(&input).unwrap_err().kind(), ErrorKind::TooDeep);
    assert_eq!(Py::tree_file(&input).errors().len(), 1);
}
