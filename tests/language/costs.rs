//! What a parse must not spend: allocations that no action asked for, and a second scan of a token.

use std::cell::Cell;

use crate::allocations::ALLOCATIONS;

thread_local!(static SCANS: Cell<usize> = const { Cell::new(0) });

fn allocations<T>(parse: impl FnOnce() -> Result<T, llk::Error>) -> usize {
    ALLOCATIONS.set(0);
    parse().unwrap();
    ALLOCATIONS.get()
}

#[test]
fn a_parse_that_builds_no_values_allocates_nothing() {
    llk::grammar! {
        grammar G;
        skip r"\s+";
        token ID = r"[a-z]+";
        token STR = r#""[^"]*""#;
        pub block = statement*;
        statement = ID ":" | path "=" e ";" | e ";" | "if" e "{" block "}" ("else" statement)? "end";
        path = path "." ID | ID;
        e = #[left(1)] e "+" e | #[right(2)] e "^" e | #[prec(3)] "-" e | path | STR | "[" e ** "," "]" | "<" list;
        list = ID rest;
        rest = "," list | ">";
    }
    let input =
        r#"top: a.b.c = [1, -x ^ y ^ "z"] + <p, q, r>; if a { a.b; } else b: end "#.replace('1', "[]");
    let input = input.repeat(100);
    assert_eq!(allocations(|| G::parse_block(&input)), 0);
}

#[test]
fn modes_allocate_nothing() {
    llk::grammar! {
        grammar G;
        #[push(inner)] token "<";
        mode inner {
            #[push(inner)] token "<";
            #[pop] token ">";
        }
        pub s = ("<" s ">")*;
    }
    assert_eq!(allocations(|| G::parse_s("<<><<>>><>")), 0);
}

#[test]
fn a_vec_that_nothing_uses_is_not_built() {
    llk::grammar! {
        grammar G(sum: &mut u32);
        token DIGIT = r"[0-9]";
        digit -> u32 = d:DIGIT { *sum += 1; d.parse()? };
        pub unlabelled -> u32 = digit* ";" n:digit { n };
        pub dropped -> u32 = _:digit ++ "," ";" digit;
        pub in_group -> u32 = (digit+ ";")* "." n:digit { n };
        pub beside_a_used_one -> usize = digit* ";" used:digit* { used.len() };
        pub factored -> usize = digit* ";" { 0 } | digit* "." { 1 };
    }
    let mut sum = 0;
    assert_eq!(allocations(|| G::parse_unlabelled("123;4", &mut sum)), 0);
    assert_eq!(allocations(|| G::parse_dropped("1,2,3;4", &mut sum)), 0);
    assert_eq!(allocations(|| G::parse_in_group("12;3;.4", &mut sum)), 0);
    assert_eq!(allocations(|| G::parse_beside_a_used_one("1234;", &mut sum)), 0);
    assert_eq!(allocations(|| G::parse_factored("1234.", &mut sum)), 0);
    assert_eq!(sum, 20, "the items' actions still run");
    assert_eq!(allocations(|| G::parse_beside_a_used_one("1;2", &mut sum)), 1, "the counter counts");
}

fn count_scan(_matched: &str, _rest: &str) -> Option<usize> {
    SCANS.set(SCANS.get() + 1);
    Some(0)
}

#[test]
fn lookahead_scans_no_token_twice() {
    llk::grammar! {
        #![strict]
        #![k = 3]
        grammar G;
        skip " " => count_scan;
        token A = r"a" => count_scan;
        token B = r"b" => count_scan;
        token C = r"c" => count_scan;
        token D = r"d" => count_scan;
        pub s = (two | three | D optional A B)*;
        two = C A | C B;
        three = A B C | A B D | A C;
        optional = A C | ();
    }
    let input = "c a c b a b c a b d a c d a b d a c a b ".repeat(10);
    G::parse_s(&input).unwrap();
    assert_eq!(SCANS.get(), input.len());
}
