//! `prefix_…`: what it reads, what it leaves alone, and what it costs.

use std::cell::Cell;

use llk::ErrorKind;

use crate::allocations::ALLOCATIONS;
use crate::{ends_early, failure, nested, unexpected};

llk::grammar! {
    #![max_depth = 8]
    grammar Values(actions: &mut usize);
    skip r"\s+";
    token NUM = r"[0-9]+";
    token ID = r"[a-z]+";
    token STR = r#""[^"]*""#;
    pub value -> usize = NUM { *actions += 1; 1 } | "[" items:value ** "," "]" { *actions += 1; items.iter().sum() };
    pub words -> usize = all:STR* { all.len() };
    pub statement = ID "=" test | test;
    test = #[nonassoc(1)] test "<" test | #[left(2)] test "+" test | "(" test ")" | NUM | ID;
    pub byte -> u8 = n:NUM { n.parse()? };
}

#[test]
fn it_gives_the_value_and_the_end_of_the_last_token() {
    let mut actions = 0;
    assert_eq!(Values::prefix_value(" [1, [2]] [3] ?", &mut actions), Ok((2, 9)));
    assert_eq!(actions, 4);
    assert_eq!(Values::prefix_value("\u{feff}12 ", &mut 0), Ok((1, 5)));
    assert_eq!(Values::prefix_words("  1", &mut 0), Ok((0, 0)));
}

#[test]
fn it_does_not_go_back_to_a_shorter_whole() {
    assert_eq!(failure(Values::prefix_statement("a + ]", &mut 0)), unexpected(4..5, r#""(" ID NUM"#));
    assert_eq!(failure(Values::prefix_statement("a =", &mut 0)), ends_early(3, r#""(" ID NUM"#));
}

#[test]
fn what_goes_on_no_valid_input_counts_as_the_end() {
    let end = |input| Values::prefix_statement(input, &mut 0).map(|((), end)| end);
    assert_eq!(end("a b"), Ok(1));
    assert_eq!(end("a + 1 )"), Ok(5));
    assert_eq!(end("a < b + 1 < c"), Ok(9));
    assert_eq!(failure(end("(a < b < c)")), unexpected(7..8, r#"")" "+""#));
    assert_eq!(Values::prefix_words(r#""a" "b" "c"#, &mut 0), Ok((2, 7)));
}

#[test]
fn actions_and_limits_fail_as_in_a_whole_parse() {
    let deep = nested("[ ", "1", "]", 20);
    assert_eq!(
        Values::prefix_value(&deep, &mut 0).unwrap_err(),
        Values::parse_value(&deep, &mut 0).unwrap_err()
    );
    let error = Values::prefix_byte("256 1", &mut 0).unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Action, 0..3));
}

#[test]
fn exclusions_and_marks_see_the_end_too() {
    llk::grammar! {
        grammar G;
        skip " ";
        pub lone = "a" !"b";
        pub pair -> bool = "a" !"b" { false } | "a" "b" "c" { true };
        pub stat -> usize = "if" s:stat #[prefer] e:("else" stat)? { s + e.unwrap_or(0) } | "x" { 1 };
    }
    assert_eq!(G::prefix_lone("a b"), Ok(((), 1)));
    assert_eq!([G::prefix_pair("a c"), G::prefix_pair("a b c a")], [Ok((false, 1)), Ok((true, 5))]);
    assert_eq!(failure(G::prefix_pair("a b a")), unexpected(4..5, r#""c""#));
    assert_eq!(G::prefix_stat("if x else x else x"), Ok((2, 11)));
}

#[test]
fn contextual_tokens_modes_and_layout_work() {
    llk::grammar! {
        #![contextual]
        grammar Types;
        token ID = r"[a-z]+";
        #[push(quoted)] token "'";
        mode quoted { token TEXT = r"[^']+"; #[pop] token "'"; }
        pub ty -> usize = ID inner:("<" ty ">")? { 1 + inner.unwrap_or(0) } | "'" TEXT "'" { 1 };
        pub shift = ID ">>" ID;
    }
    assert_eq!(Types::prefix_ty("a<b<'>'>>>>"), Ok((3, 9)));
    llk::grammar! {
        grammar Blocks;
        skip " ";
        token ID = r"[a-z]+";
        token NEWLINE = @newline;
        token INDENT = @indent;
        token DEDENT = @dedent;
        pub item -> usize = ID NEWLINE inner:(_:INDENT item+ _:DEDENT)? { 1 + inner.iter().flatten().sum::<usize>() };
    }
    assert_eq!(Blocks::prefix_item("a\n b\n  c\nd\n"), Ok((3, 9)));
    assert_eq!(Blocks::prefix_item("a\nb\n"), Ok((1, 2)));
}

thread_local!(static SCANS: Cell<usize> = const { Cell::new(0) });

fn counted_scan(_: &str, _: &str) -> Option<usize> {
    SCANS.set(SCANS.get() + 1);
    Some(0)
}

#[test]
fn nothing_is_read_past_an_end_that_the_grammar_can_see() {
    llk::grammar! {
        grammar Own;
        token MARK = "#" => counted_scan;
        pub list = "(" (list | _:MARK)* ")";
    }
    assert_eq!(Own::prefix_list("(#(#))#"), Ok(((), 6)));
    assert_eq!(SCANS.get(), 2);

    llk::grammar! {
        grammar Outside;
        extern char { "(" = '('; ")" = ')'; }
        pub list = "(" list* ")";
    }
    let input = "(())()(";
    let mut tokens = input.char_indices().map(|(at, token)| (Ok::<_, ()>(token), at..at + 1));
    assert_eq!(Outside::prefix_list(input, &mut tokens), Ok(((), 4)));
    assert_eq!(Outside::prefix_list(input, &mut tokens), Ok(((), 6)));
    assert!(Outside::prefix_list(input, &mut tokens).unwrap_err().is_incomplete());
}

#[test]
fn a_million_messages_in_one_buffer_allocate_nothing() {
    let buffer = "a = 1 b c < (d + 2) 3 ".repeat(250_000);
    let (mut rest, mut count, before) = (buffer.trim_end(), 0, ALLOCATIONS.get());
    while !rest.is_empty() {
        rest = &rest[Values::prefix_statement(rest, &mut 0).unwrap().1..];
        count += 1;
    }
    assert_eq!((count, ALLOCATIONS.get() - before), (1_000_000, 0));
}
