//! Tokens that compete only where the parser can take them.

use llk::ErrorKind;

llk::grammar! {
    grammar Script;
    skip " ";
    token ID = r"[a-z]+";
    #[contextual] token REGEX = r"/[^/]+/";
    #[contextual] token ">>";
    #[contextual] token ">=";
    #[contextual] token "as";
    #[contextual] token "to";

    pub statement -> String
        = "let" t:ty "=" e:expr { format!("{t}:={e}") }
        | "for" a:expr "to" b:expr { format!("{a}..{b}") }
        | expr;
    ty -> String = name:ID inner:("<" ty ">")? { format!("{name}{}", inner.map_or(String::new(), |it| format!("[{it}]"))) };
    expr -> String
        = #[left(1)] l:expr op:(">" | ">=" | ">>" | "/") r:expr { format!("({l} {op} {r})") }
        | #[prec(2)] e:expr "as" t:ty { format!("({e}: {t})") }
        | text:(ID | REGEX) { text.to_owned() };
}

#[test]
fn a_token_competes_only_where_it_can_be_taken() {
    for (input, value) in [
        ("a / b / c", "((a / b) / c)"),
        ("/ b / / c", "(/ b / / c)"),
        ("let list<list<int>>= a >= b", "list[list[int]]:=(a >= b)"),
        ("a as list<list<int>>>> b", "((a: list[list[int]]) >> b)"),
        ("as as as >> to", "((as: as) >> to)"),
        ("for to to to", "to..to"),
    ] {
        assert_eq!(Script::parse_statement(input).unwrap(), value);
        assert!(Script::tree_statement(input).errors().is_empty(), "{input}");
    }
}

#[test]
fn what_can_follow_a_rule_depends_on_its_caller() {
    llk::grammar! {
        grammar G;
        skip " ";
        token ID = r"[a-z]+";
        #[contextual] token "end";
        words -> usize = all:ID* { all.len() };
        pub closed -> usize = "(" words ")" | "{" words "end";
    }
    assert_eq!(["(a end b)", "{a b end"].map(|input| G::parse_closed(input).ok()), [Some(3), Some(2)]);
    assert_eq!(G::parse_closed("{a end b end").unwrap_err().span(), 7..8);
}

#[test]
fn a_token_that_is_looked_at_competes_for_all_readings_still_open() {
    llk::grammar! {
        #![contextual]
        #![strict]
        grammar G;
        token INT = r"[0-9]+";
        token KEY = r"[0-9a-z]+";
        pub s -> u8 = "." "," INT { 1 } | "." "," KEY { 2 } | "." ";" KEY { 3 } | "!" "," KEY { 4 };
    }
    assert_eq!([".,1", ".,1a", ".;1", "!,1"].map(|input| G::parse_s(input).unwrap()), [1, 2, 3, 4]);
}

#[test]
fn an_operator_that_does_not_associate_does_not_compete_after_its_like() {
    llk::grammar! {
        grammar G;
        skip " ";
        token ID = r"[a-z]+";
        #[contextual] token "is";
        pub all -> Vec<usize> = e+;
        e -> usize = #[nonassoc(1)] e "is" _:e | name:ID { name.len() };
    }
    assert_eq!(G::parse_all("a is b is ccc").unwrap(), [1, 2, 3]);
}

#[test]
fn where_nothing_matches_all_compete_for_the_message() {
    let error = Script::parse_statement("a / >> b").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::UnexpectedToken, 4..5));
    let error = Script::parse_statement("let /a/").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::UnexpectedToken, 4..5));
    llk::grammar! {
        #![contextual]
        grammar G;
        pub s = "a" "b" | "long";
    }
    assert_eq!(G::parse_s("along").unwrap_err().to_string(), r#"1:2: expected "b", found "long""#);
}

#[test]
fn a_token_that_does_not_compete_has_no_effect() {
    fn only_once(_: &str, rest: &str) -> Option<usize> {
        assert_eq!(rest, "<a>");
        Some(0)
    }
    llk::grammar! {
        grammar G;
        token SIGN = r"[<>]";
        #[contextual] #[push(inside)] token OPEN = "<" => only_once;
        mode inside { token TEXT = r"[^>]+"; #[pop] token ">"; }
        pub s -> (&str, &str, &str) = SIGN SIGN _:OPEN TEXT ">";
    }
    assert_eq!(G::parse_s("<<<<a>").unwrap(), ("<", "<", "<a"));
}

#[test]
fn a_line_break_can_end_a_statement_only_where_one_can_end() {
    llk::grammar! {
        grammar Lines;
        skip " ";
        #[contextual] token END = @newline;
        pub file -> Vec<usize> = statement*;
        statement -> usize = terms:"x" ++ "+" END { terms.len() };
    }
    for input in ["x +\n x\n\nx", "x + \r\n\r\n x\r\nx\r\n"] {
        assert_eq!(Lines::parse_file(input).unwrap(), [2, 1]);
        assert!(Lines::tree_file(input).errors().is_empty());
    }
    assert_eq!(Lines::parse_file("x\n+ x").unwrap_err().span(), 2..3);
}

/// Each `a` begins a match of `REST` that runs to the end. Were it scanned each time, this would take many minutes.
#[test]
fn a_long_match_that_does_not_compete_is_not_scanned_again() {
    llk::grammar! {
        grammar G;
        #[contextual] token REST = r"[ab]{2,}";
        #[contextual] token MARKED = r"[ab]+!";
        pub s -> usize = all:(_:"a" | "b" _:MARKED?)* rest:("." REST)? { all.len() + rest.map_or(0, str::len) };
    }
    let input = "ab".repeat(50_000) + "." + &"a".repeat(1000);
    assert_eq!(G::parse_s(&input).unwrap(), 101_000);
    assert!(G::tree_s(&input).errors().is_empty());
}

/// The second reading of the input, which finds the exact set, would call the scanner function again.
#[test]
fn where_the_place_in_the_grammar_tells_the_input_is_read_once() {
    thread_local!(static CALLS: std::cell::Cell<usize> = const { std::cell::Cell::new(0) });
    fn counted(_: &str, _: &str) -> Option<usize> {
        CALLS.set(CALLS.get() + 1);
        Some(0)
    }
    llk::grammar! {
        #![contextual]
        grammar G;
        token KEY = r"[a-z0-9]+";
        token INT = r"[0-9]+";
        token FLOAT = r"[0-9]+\.[0-9]+";
        token "=" => counted;
        pub pair = KEY ++ "." "=" value;
        value = INT | FLOAT | "true" | "[" (value ++ "," ","?)? "]" | "{" pair ** "," "}";
    }
    G::parse_pair("1.2=[1,1.2,true,{true=1,3.4=[]},]").unwrap();
    assert_eq!(CALLS.get(), 3);
}
