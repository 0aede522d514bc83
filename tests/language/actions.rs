//! Actions: their order, their errors, their state, and what becomes of their values.

use std::cell::Cell;
use std::collections::HashMap;
use std::error::Error;
use std::num::ParseIntError;

use llk::ErrorKind;

use crate::{failure, nested};

#[test]
fn every_action_runs_once_from_left_to_right_used_or_not() {
    llk::grammar! {
        grammar G(log: &mut String);
        pub s = a _:b c* (a | b)? ":" a ** comma ";" { log.push('s') };
        a -> u8 = "a" { log.push('a'); 1 };
        b -> Vec<u8> = "b" nothing { log.push('b'); Vec::new() };
        c = "c" { log.push('c') };
        comma = "," { log.push(',') };
        nothing = () { log.push('0') };
    }
    let mut log = String::new();
    G::parse_s("abccb:a,a;", &mut log).unwrap();
    assert_eq!(log, "a0bcc0ba,as");
}

#[test]
fn factoring_runs_only_the_actions_of_the_reading_taken() {
    llk::grammar! {
        #![k = 1]
        grammar G(log: &mut Vec<&'static str>);
        pub s = call ";" { log.push("statement") } | place "=" name { log.push("assignment") };
        call = name "(" ")" { log.push("call") };
        place = name { log.push("variable") } | place "." name { log.push("field") };
        name = "x" { log.push("name") };
    }
    let run = |input| {
        let mut log = Vec::new();
        G::parse_s(input, &mut log).unwrap();
        log
    };
    assert_eq!(run("x();"), ["name", "call", "statement"]);
    assert_eq!(run("x.x=x"), ["name", "variable", "name", "field", "name", "assignment"]);
}

#[test]
fn an_action_can_end_the_parse() {
    llk::grammar! {
        grammar G(seen: &mut Vec<u8>);
        skip " ";
        token NUM = r"[0-9]+";
        pub s = item*;
        item = n:byte { seen.push(n) } | "stop" "here" { return Err("stopped".into()) };
        byte -> u8 = "zero" { return Ok(0) } | "#" n:NUM { n.parse()? };
    }
    let mut seen = Vec::new();
    let error = G::parse_s("#1 zero # 300 #2", &mut seen).unwrap_err();
    assert_eq!((error.kind(), error.span(), error.expected()), (ErrorKind::Action, 8..13, &[][..]));
    assert!(error.source().unwrap().is::<ParseIntError>());
    assert_eq!(seen, [1, 0]);

    let error = G::parse_s(" stop here ", &mut seen).unwrap_err();
    assert_eq!((error.span(), error.source().unwrap().to_string()), (1..10, "stopped".to_owned()));
    assert!(G::tree_s("#300 stop here").errors().is_empty(), "a tree runs no action");
}

#[test]
fn a_macro_can_hide_the_return() {
    macro_rules! refuse {
        () => {
            return Err("refused".into())
        };
    }
    llk::grammar! {
        grammar G;
        pub s -> u8 = "x" { refuse!() } | "y" { 1 };
    }
    assert_eq!(failure(G::parse_s("x")), (ErrorKind::Action, 0..1, String::new()));
    assert_eq!(G::parse_s("y").unwrap(), 1);
}

#[test]
fn state_is_references_and_copies_and_labels_shadow_it() {
    llk::grammar! {
        grammar G(names: &mut HashMap<&'input str, i64>, scale: i64, prefix: &str);
        skip " ";
        token ID = r"[a-z]+";
        token NUM = r"[0-9]+";
        pub program -> String = assignment* "?" v:value { format!("{prefix}{v}") };
        assignment = name:ID "=" v:value { names.insert(name, v); };
        value -> i64
            = n:NUM { n.parse::<i64>()? * scale }
            | name:ID { *names.get(name).ok_or("unknown")? }
            | "-" scale:value { -scale };
    }
    let mut names = HashMap::new();
    assert_eq!(G::parse_program("a = 2 b = -a ? b", &mut names, 10, "= ").unwrap(), "= -20");
    assert_eq!(names, HashMap::from([("a", 20), ("b", -20)]));
}

#[test]
fn values_may_borrow_from_state() {
    llk::grammar! {
        grammar G(table: &'input [String]);
        token DIGIT = r"[0-9]";
        pub s -> Vec<&'input str> = entry*;
        entry -> &'input str = d:DIGIT { table[d.parse::<usize>()?].as_str() };
    }
    let table = ["zero".to_owned(), "one".to_owned()];
    assert_eq!(G::parse_s("10", &table).unwrap(), ["one", "zero"]);
}

#[derive(Debug, Default)]
struct Ledger {
    made: Cell<usize>,
    dropped: Cell<usize>,
}

#[derive(Debug)]
struct Counted<'a>(&'a Ledger);

impl Ledger {
    fn make(&self, _parts: impl Sized) -> Counted<'_> {
        self.made.set(self.made.get() + 1);
        Counted(self)
    }
}

impl Drop for Counted<'_> {
    fn drop(&mut self) {
        self.0.dropped.set(self.0.dropped.get() + 1);
    }
}

#[test]
fn values_built_before_an_error_are_dropped_exactly_once() {
    llk::grammar! {
        grammar G(ledger: &'input Ledger);
        pub e -> Counted<'input>
            = #[left(1)] l:e "+" r:e { ledger.make((l, r)) }
            | #[right(2)] l:e "^" r:e { ledger.make((l, r)) }
            | "[" items:e ** "," "]" { ledger.make(items) }
            | "<" chain
            | leaf;
        chain -> Counted<'input> = l:leaf r:chain { ledger.make((l, r)) } | leaf ">";
        leaf -> Counted<'input> = "x" { ledger.make(()) } | "!" { Err("refused")? };
    }
    let whole = "x+[x,x^x^<xxx>,[]]^x";
    let mut inputs = vec![whole.to_owned(), nested("[x,", "x", "]", 1000)];
    for end in 1..whole.len() {
        inputs.extend(["", "!", "?", "]]]"].map(|rest| whole[..end].to_owned() + rest));
    }
    for input in inputs {
        let ledger = Ledger::default();
        drop(G::parse_e(&input, &ledger));
        assert_eq!(ledger.dropped.get(), ledger.made.get(), "{input}");
        assert!(input.len() < 6 || ledger.made.get() > 0, "{input}");
    }
}
