//! `recover_…` and `@error`.

use std::ops::Range;
use std::rc::Rc;

use llk::{ErrorKind, Recovered};

use crate::{nested, on_small_stack};

#[derive(Debug, PartialEq)]
enum Cell<'a> {
    Byte(u8),
    Signed(&'a str, Box<Self>),
    Broken(Range<usize>, &'a str),
}

llk::grammar! {
    grammar Table(log: &mut Vec<String>);
    skip r"\s+";
    token NUM = r"[0-9]+";
    token ID = r"[a-z]+";

    pub rows -> Vec<(&str, Vec<Cell<'_>>)> = row*;
    row -> (&str, Vec<Cell<'_>>) = name:ID "=" "(" cells:cell ** "," ")" ";" { log.push(name.to_owned()); (name, cells) };
    pub cell -> Cell<'_>
        = "#" n:NUM { log.push(n.to_owned()); Cell::Byte(n.parse()?) }
        | @error span:@span text:@text { Cell::Broken(span, text) }
        | "[" sign:"-" inner:cell "]" { Cell::Signed(sign, Box::new(inner)) };
}

fn kinds<T>(recovered: &Recovered<T>) -> Vec<ErrorKind> {
    recovered.errors.iter().map(llk::Error::kind).collect()
}

#[test]
fn valid_input_gives_the_value_and_the_actions_of_parse() {
    let (input, mut parsed, mut replayed) = ("a = (#1, [- #2]); b = ();", Vec::new(), Vec::new());
    let Recovered { value, errors, .. } = Table::recover_rows(input, &mut replayed);
    assert_eq!((value, errors), (Table::parse_rows(input, &mut parsed).ok(), Vec::new()));
    assert_eq!(replayed, parsed);
}

#[test]
fn a_literal_that_repair_put_in_counts_as_read() {
    let input = "a = (#1, [#2])\nb = (#3 $);";
    let recovered = Table::recover_rows(input, &mut Vec::new());
    assert_eq!(recovered.value, Table::parse_rows("a = (#1, [-#2]); b = (#3);", &mut Vec::new()).ok());
    assert_eq!(recovered.errors, Table::tree_rows(input).errors());
}

#[test]
fn the_nearest_error_alternative_stands_in_for_what_is_spoiled() {
    let (input, mut log) = ("a = (#300, [-#], #4);\nb = (#999;", Vec::new());
    let recovered = Table::recover_rows(input, &mut log);
    let signed = Cell::Signed("-", Box::new(Cell::Broken(13..14, "#")));
    let (a, b) =
        (vec![Cell::Broken(5..9, "#300"), signed, Cell::Byte(4)], vec![Cell::Broken(27..31, "#999")]);
    assert_eq!(recovered.value, Some(vec![("a", a), ("b", b)]));
    assert_eq!(log, ["300", "4", "a", "999", "b"]);
    let places: Vec<_> =
        recovered.errors.iter().map(|error| (error.kind(), error.line(), error.column())).collect();
    let (action, syntax) = (ErrorKind::Action, ErrorKind::UnexpectedToken);
    assert_eq!(places, [(action, 1, 6), (syntax, 1, 15), (action, 2, 6), (syntax, 2, 10)]);
}

#[test]
fn without_one_there_is_no_value_and_the_other_actions_still_run() {
    let mut log = Vec::new();
    let recovered = Table::recover_rows("a = (#1);\n= (#2);\nc = (#3);", &mut log);
    assert_eq!((&recovered.value, kinds(&recovered)), (&None, vec![ErrorKind::UnexpectedToken]));
    assert_eq!(log, ["1", "a", "2", "3", "c"]);
}

#[test]
fn the_roots_node_is_the_whole_input() {
    assert_eq!(Table::recover_cell(" #300 ", &mut Vec::new()).value, Some(Cell::Broken(0..6, " #300 ")));
}

#[test]
fn error_is_no_part_of_the_language() {
    assert_eq!(Table::parse_cell("#300", &mut Vec::new()).unwrap_err().kind(), ErrorKind::Action);
    assert!(Table::parse_cell("", &mut Vec::new()).is_err());
    assert_eq!(Table::tree_cell("[-#1]").left_parse(), [4, 3]);
}

#[test]
fn a_missing_token_spoils_only_what_uses_its_value() {
    llk::grammar! {
        grammar G;
        skip " ";
        token ID = r"[a-z]";
        pub ignored -> usize = "(" ("=" ID)+ ")" all:("=" _:ID)* ";" { all.len() };
        pub used -> Vec<&str> = "(" ("=" ID)+ ")";
        pub above -> u8 = "<" used ">" { 1 } | @error { 0 };
        pub failing -> u8 = "<" used ">" { 1 } | @error { return Err("again".into()) };
        pub each -> Vec<&str> = or_text<used>+;
        or_text<T> -> &str = T { "whole" } | @error @text;
    }
    assert_eq!(G::recover_ignored("( = ) = a = b = ;").value.map(|count| count >= 2), Some(true));
    assert_eq!((G::recover_used("( = )").value, G::recover_above("< ( = ) >").value), (None, Some(0)));
    let failing = G::recover_failing("< ( = ) >");
    assert_eq!((failing.value, kinds(&failing)), (None, vec![ErrorKind::Action, ErrorKind::UnexpectedToken]));
    assert_eq!(G::recover_each("(=a) (=) (=b)").value, Some(vec!["whole", "(=)", "whole"]));
}

#[test]
fn every_value_is_dropped() {
    llk::grammar! {
        grammar G(counter: &Rc<()>);
        token ID = r"[a-z]";
        pub all -> Vec<Rc<()>> = (_:one pair)*;
        pair -> Rc<()> = "(" first:one one name:ID ")" { if name == "x" { Err("no")? } first };
        one -> Rc<()> = "." { Rc::clone(counter) };
    }
    let counter = Rc::new(());
    for (input, kept) in [(".(..a).(..b", 2), (".(..a).(..x).(..b)", 0), (".(..a).(..)", 0)] {
        let recovered = G::recover_all(input, &counter);
        assert_eq!((Rc::strong_count(&counter) - 1, recovered.errors.len()), (kept, 1), "{input}");
    }
}

#[test]
fn an_outside_lexers_values_arrive_and_are_never_made_up() {
    llk::grammar! {
        grammar G<N: From<u8>>;
        extern char {
            "(" = '(';
            ")" = ')';
            "+" -> char = plus @ '+';
            DIGIT -> char = digit @ '0'..='9';
        }
        pub all -> Vec<Option<N>> = item*;
        item -> Option<N> = "(" sign:"+" d:DIGIT ")" { (sign == '+').then(|| (d as u8 - b'0').into()) } | @error { None };
    }
    let input = "(+1)?(+2(+3)(+4)(+)(+5)(6)";
    let tokens = input.char_indices().map(|(at, token)| (Ok::<_, ()>(token), at..at + 1));
    let expected = [Some(1), Some(2), Some(3), Some(4), None, Some(5), None];
    assert_eq!(G::recover_all::<u32>(input, tokens).value.unwrap(), expected);
}

#[test]
fn nesting_has_the_limit_of_parse_and_lists_have_none() {
    llk::grammar! {
        #![max_depth = 20]
        grammar G;
        pub e -> usize
            = #[left(1)] l:e "+" r:e { l + r }
            | #[prec(2)] "-" e
            | #[right(3)] l:e "^" r:e { l + r }
            | "[" all:item* "]" { all.iter().sum() }
            | "{" chain "}"
            | n:"1" { n.parse()? };
        item -> usize = e ";";
        chain -> usize = "if" n:("else" chain)? { 1 + n.unwrap_or(0) };
    }
    on_small_stack(|| {
        for (open, close) in [("[", ";]"), ("-", ""), ("1^", ""), ("1+[1;", ";]")] {
            for depth in [0, 19, 20, 21, 22, 100_000] {
                let input = nested(open, "1", close, depth);
                let (recovered, parsed) = (G::recover_e(&input), G::parse_e(&input));
                assert_eq!(recovered.errors, Vec::from_iter(parsed.clone().err()), "{open} {depth}");
                assert_eq!(recovered.value, parsed.ok());
            }
        }
        assert_eq!(G::recover_e(&("1+".repeat(99_999) + "1$")).value, Some(100_000));
        assert_eq!(G::recover_e(&format!("{{{}if", "ifelse".repeat(99_999))).value, Some(100_000));
    });
}

#[test]
fn operators_in_rules_of_their_own_and_inline_rules_are_replayed_as_they_are_parsed() {
    llk::grammar! {
        #![max_depth = 20]
        grammar G(log: &mut Vec<Range<usize>>);
        pub e -> usize = sum | power | negation | "[" all:items? last:e "]" { all.unwrap_or(0) + last } | n:"1" { n.parse()? };
        sum -> usize = #[left(1)] l:e "+" r:e { l + r };
        power -> usize = #[right(2)] l:e "^" r:e { l + r };
        negation -> usize = #[prec(3)] "-" e;
        #[inline]
        items -> usize = all:(e ",")+ span:@span { log.push(span); all.iter().sum() };
    }
    let inputs = [("[1,", "]"), ("[", ",1]"), ("-", ""), ("1^", ""), ("1+", "")]
        .into_iter()
        .flat_map(|(open, close)| [3, 18, 30].map(|depth| nested(open, "1", close, depth)));
    for input in inputs {
        let (mut parsed, mut replayed) = (Vec::new(), Vec::new());
        let value = G::parse_e(&input, &mut parsed).ok();
        assert_eq!(G::recover_e(&input, &mut replayed).value, value, "{input}");
        assert!(value.is_none() || replayed == parsed, "{input}");
    }
}
