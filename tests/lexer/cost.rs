//! Stack, time and memory. The inputs are so long that a quadratic lexer would never finish.

use crate::allocations::ALLOCATIONS;

llk::grammar! {
    grammar Code;
    skip r"\s+";
    skip r"/\*([^*]|\*+[^*/])*\*+/";
    token STRING = r#""([^"\\]|\\.)*""#;
    token NAME = r"\p{XID_Start}\p{XID_Continue}*";
    token LONG = r"\[=*\[";
    #[push(main)] token "{";
    #[pop] token "}";
    pub all = (STRING | NAME | LONG | "if" | "/" | "*" | "[" | "=" | "{" | "}")*;
}

#[test]
fn a_token_of_ten_megabytes_takes_little_stack() {
    let string = format!("\"{}\"", "a string with an escape\\n and é, over and over…".repeat(200_000));
    let name = "aя".repeat(300_000);
    let lex = move || {
        assert!(string.len() >= 10_000_000);
        assert!(Code::parse_all(&string).is_ok() && Code::parse_all(&name).is_ok());
        assert_eq!(Code::tree_all(&string).root().children().count(), 1);
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(lex).unwrap().join().unwrap();
}

#[test]
fn a_parse_without_values_allocates_nothing() {
    let input = "if имя { { \"text\" /* comment */ [== [=[ / * } }\n".repeat(50);
    let before = ALLOCATIONS.get();
    assert!(Code::parse_all(&input).is_ok());
    assert_eq!(ALLOCATIONS.get(), before);
}

#[test]
fn long_failed_attempts_take_linear_time() {
    llk::grammar! {
        grammar Runs;
        token RUN = r"x*y";
        token ROUND = r"(é{20})+z";
        pub count -> usize = all:("x" | "é" | RUN | ROUND)* { all.len() };
    }
    assert_eq!(Runs::parse_count(&"x".repeat(300_000)).unwrap(), 300_000);
    assert_eq!(Runs::parse_count(&"é".repeat(50_000)).unwrap(), 50_000);
    assert_eq!(Runs::tree_count(&"x".repeat(100_000)).root().children().count(), 100_000);
    assert!(Code::parse_all(&"/* ".repeat(100_000)).is_ok());
}

#[test]
fn invalid_text_takes_linear_time() {
    for noise in ["\"\\", "\\\"", "/*§", "[==§"] {
        let input = noise.repeat(50_000);
        let tree = Code::tree_all(&input);
        assert!(!tree.errors().is_empty());
        assert_eq!(tree.root().span(), 0..input.len());
    }
}
