//! Lexer modes and their stack.

use crate::leaves;
use llk::ErrorKind;

llk::grammar! {
    #![start_mode = text]
    #![max_depth = 100]
    grammar Template;

    skip " ";
    token NAME = r"[a-z]+";
    token IF = "if";
    #[push(text)] token QUOTE = "`";
    #[push(main)] token OPEN = "{";
    #[pop] token CLOSE = "}";
    #[pop] token END = "end";

    mode text {
        token TEXT = r"[^{`]+";
        #[push(main)] token OPEN = "{";
        #[pop] token QUOTE = "`";
    }

    pub all -> Vec<&'input str> = (NAME | IF | QUOTE | OPEN | CLOSE | END | TEXT)*;
}

#[test]
fn tokens_switch_modes() {
    let input = "if }{if `a {b} c` {iffy}} d{end end";
    let expected = [
        "TEXT:if }",
        "OPEN:{",
        "IF:if",
        ": ",
        "QUOTE:`",
        "TEXT:a ",
        "OPEN:{",
        "NAME:b",
        "CLOSE:}",
        "TEXT: c",
        "QUOTE:`",
        ": ",
        "OPEN:{",
        "NAME:iffy",
        "CLOSE:}",
        "CLOSE:}",
        "TEXT: d",
        "OPEN:{",
        "END:end",
        "TEXT: end",
    ];
    assert_eq!(leaves(&Template::tree_all(input)), expected);
    let texts = expected.iter().filter(|&&leaf| leaf != ": ").map(|leaf| leaf.split_once(':').unwrap().1);
    assert_eq!(Template::parse_all(input).unwrap(), texts.collect::<Vec<_>>());
}

#[test]
fn a_pop_on_an_empty_stack_does_nothing() {
    assert_eq!(Template::parse_all("``a b{a b").unwrap(), ["`", "`", "a b", "{", "a", "b"]);
}

#[test]
fn a_token_of_another_mode_is_invalid() {
    let error = Template::parse_all("1{1").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::InvalidToken, 2..3));
}

#[test]
fn a_deep_stack_comes_back_in_order() {
    let input = "{`".repeat(50) + &"a b`a b}".repeat(50) + "a b";
    let tokens = Template::parse_all(&input).unwrap();
    assert_eq!(tokens[100..], [["a b", "`", "a", "b", "}"].repeat(50), vec!["a b"]].concat());
}

#[test]
fn the_stack_obeys_the_nesting_limit() {
    assert!(Template::parse_all(&"{".repeat(100)).is_ok());
    let input = "{".repeat(100_000);
    let error = Template::parse_all(&input).unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::TooDeep, 100..101));
    // A tree has no nesting limit.
    assert_eq!(Template::tree_all(&input).errors(), []);
}

#[test]
fn a_skip_switches_modes_too() {
    llk::grammar! {
        grammar Nested;
        #[push(comment)] skip "(*";
        mode comment {
            #[push(comment)] skip "(*";
            #[pop] skip "*)";
            skip r"[^(*]+|[(*]";
        }
        pub all -> Vec<&'input str> = ("x" | "(" | "*" | ")")*;
    }
    assert_eq!(Nested::parse_all("x(* x (* ( *) * x *)(x*)").unwrap(), ["x", "(", "x", "*", ")"]);
}
