//! Small grammars that other generators have got wrong.

use std::ops::Range;

use crate::{ends_early, failure, nested, unexpected};

#[test]
fn follow_passes_through_a_cycle() {
    llk::grammar! {
        #![strict]
        #![k = 1]
        grammar G;
        pub s = p ";";
        p = "x" q | ();
        q = "+" p | ();
    }
    for input in [";", "x;", "x+;", "x+x;", "x+x+;"] {
        G::parse_s(input).unwrap();
    }
    assert_eq!(failure(G::parse_s("xx;")), unexpected(1..2, r#""+" ";""#));
    assert_eq!(failure(G::parse_s("x++;")), unexpected(2..3, r#"";" "x""#));
}

/// That it is a conflict at k = 1 is among the verdicts in `tests/random`.
#[test]
fn an_empty_tail_is_told_from_what_follows() {
    llk::grammar! {
        #![strict]
        #![k = 2]
        grammar G;
        pub s -> usize = t "[" "0" "]";
        t -> usize = "t" q;
        q -> usize = "[" "]" n:q { n + 1 } | () { 0 };
    }
    assert_eq!(G::parse_s("t[0]").unwrap(), 0);
    assert_eq!(G::parse_s("t[][0]").unwrap(), 1);
    assert_eq!(G::parse_s("t[][][0]").unwrap(), 2);
    assert_eq!(failure(G::parse_s("t[[")), unexpected(2..3, r#""0" "]""#));
    assert_eq!(failure(G::parse_s("t[]")), ends_early(3, r#""[""#));
}

#[test]
fn the_context_of_a_rule_counts() {
    llk::grammar! {
        #![strict]
        #![k = 2]
        grammar G;
        pub s -> bool = "p" o "p" | "q" o "q" "p";
        o -> bool = "q" { true } | () { false };
    }
    for (input, has_q) in [("pqp", true), ("pp", false), ("qqp", false), ("qqqp", true)] {
        assert_eq!(G::parse_s(input).unwrap(), has_q, "{input}");
    }
    assert_eq!(failure(G::parse_s("pqq")), unexpected(2..3, r#""p""#));
    assert_eq!(failure(G::parse_s("qp")), unexpected(1..2, r#""q""#));
}

#[test]
fn right_associativity() {
    llk::grammar! {
        grammar G;
        token NUM = r"[0-9]+";
        pub e -> u32 = #[right(1)] l:e "^" r:e { l.pow(r) } | n:NUM { n.parse()? };
    }
    assert_eq!(G::parse_e("2^3^2").unwrap(), 512);
}

#[test]
fn an_empty_tail_does_not_stretch_a_span() {
    llk::grammar! {
        grammar G;
        skip " ";
        pub s -> Range<usize> = "(" a ")";
        a -> Range<usize> = "x" "!"? s:@span { s };
    }
    assert_eq!(G::parse_s("( x )").unwrap(), 2..3);
    assert_eq!(G::parse_s("( x ! )").unwrap(), 2..5);
}

#[test]
fn the_end_is_expected_too() {
    llk::grammar! {
        grammar G;
        skip " ";
        pub s = "x"*;
        pub other = "y";
    }
    assert_eq!(failure(G::parse_s("x y")), unexpected(2..3, r#""x" end of input"#));
    G::parse_other("y").unwrap();
}

#[test]
fn input_left_over_is_an_error() {
    llk::grammar! {
        grammar G;
        skip " ";
        pub s = "x";
    }
    assert_eq!(failure(G::parse_s("x x")), unexpected(2..3, "end of input"));
}

#[test]
fn many_unfactored_levels_read_each_operand_once() {
    llk::grammar! {
        grammar G(operands: &mut usize);
        pub e1 = e2 "a" e1 | e2;
        e2 = e3 "b" e2 | e3;
        e3 = e4 "c" e3 | e4;
        e4 = e5 "d" e4 | e5;
        e5 = e6 "e" e5 | e6;
        e6 = e7 "f" e6 | e7;
        e7 = e8 "g" e7 | e8;
        e8 = e9 "h" e8 | e9;
        e9 = e10 "i" e9 | e10;
        e10 = e11 "j" e10 | e11;
        e11 = e12 "k" e11 | e12;
        e12 = e13 "l" e12 | e13;
        e13 = e14 "m" e13 | e14;
        e14 = e15 "n" e14 | e15;
        e15 = e16 "o" e15 | e16;
        e16 = atom "p" e16 | atom;
        atom = "0" { *operands += 1 } | "(" e1 ")";
    }
    let count = |input: &str| {
        let mut operands = 0;
        G::parse_e1(input, &mut operands).unwrap();
        operands
    };
    assert_eq!(count(&nested("(", "0", ")", 50)), 1);
    assert_eq!(count(&("0a0p0h0b".repeat(1000) + "0")), 4001);
}
