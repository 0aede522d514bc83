//! Lookahead, rewriting and `#[prefer]`.

use crate::{ends_early, failure, unexpected};

#[test]
fn a_choice_may_look_sixteen_tokens_ahead() {
    llk::grammar! {
        #![strict]
        #![k = 16]
        grammar G;
        pub s -> u8 = five five five "a" { 1 } | five five five "b" { 2 };
        five = "x" "x" "x" "x" "x";
    }
    assert_eq!(G::parse_s("xxxxxxxxxxxxxxxa").unwrap(), 1);
    assert_eq!(G::parse_s("xxxxxxxxxxxxxxxb").unwrap(), 2);
    assert_eq!(failure(G::parse_s("xxxxxxxxxxxxxxxx")), unexpected(15..16, r#""a" "b""#));
    assert_eq!(failure(G::parse_s("xxxxxxxb")), unexpected(7..8, r#""x""#));
}

#[test]
fn prefixes_of_any_length_are_factored() {
    llk::grammar! {
        #![k = 1]
        grammar G;
        pub repeated -> (usize, char) = xs:"x"* "y" { (xs.len(), 'y') } | xs:"x"* "z" { (xs.len(), 'z') };
        pub across -> String = tuple | lambda;
        tuple -> String = "(" names:"x" ** "," ")" { format!("tuple of {}", names.len()) };
        lambda -> String = "(" names:"x" ** "," ")" "=>" body:across { format!("{} to {body}", names.len()) };
    }
    assert_eq!(G::parse_repeated("xxxxxxz").unwrap(), (6, 'z'));
    assert_eq!(G::parse_repeated("y").unwrap(), (0, 'y'));
    assert_eq!(G::parse_across("(x,x,x)=>()=>(x)").unwrap(), "3 to 0 to tuple of 1");
}

#[test]
fn left_recursion_through_other_rules_nests_as_written() {
    llk::grammar! {
        grammar G;
        pub prefix -> String = place | call;
        place -> String = "x" { "x".into() } | p:prefix "." "x" { format!("field({p})") };
        pub call -> String = p:prefix "(" ")" { format!("call({p})") };
    }
    assert_eq!(G::parse_prefix("x.x().x").unwrap(), "field(call(field(x)))");
    assert_eq!(G::parse_call("x()()").unwrap(), "call(call(x))");
    assert_eq!(failure(G::parse_call("x().x")), ends_early(5, r#""(" ".""#));
    assert_eq!(G::tree_call("x.x()").left_parse(), [5, 1, 4, 1, 3]);
}

#[test]
fn prefer_gives_the_else_to_the_nearest_if() {
    llk::grammar! {
        grammar G;
        skip " ";
        pub suffix -> String
            = "if" t:suffix #[prefer] e:("else" suffix)? { format!("if({t}, {})", e.unwrap_or_default()) }
            | "x" { "x".into() };
        pub alternative -> String
            = "if" t:alternative { format!("if({t}, )") }
            | #[prefer] "if" t:alternative "else" e:alternative { format!("if({t}, {e})") }
            | "x" { "x".into() };
    }
    for parse in [G::parse_suffix, G::parse_alternative] {
        assert_eq!(parse("if if x else x").unwrap(), "if(if(x, x), )");
        assert_eq!(parse("if if x else x else if x").unwrap(), "if(if(x, x), if(x, ))");
        assert_eq!(failure(parse("if x else x else x")), unexpected(12..16, "end of input"));
    }
    assert_eq!(G::tree_alternative("if if x else x").left_parse(), [3, 4, 5, 5]);
}

#[test]
fn prefer_works_under_strict() {
    llk::grammar! {
        #![strict]
        #![k = 1]
        grammar G;
        pub s -> Vec<usize> = run*;
        run -> usize = #[prefer] xs:"x"+ { xs.len() } | "," { 0 };
    }
    assert_eq!(G::parse_s("xxx,xx").unwrap(), [3, 0, 2]);
}

#[test]
fn prefer_decides_on_one_token_and_so_rules_out_inputs() {
    llk::grammar! {
        #![strict]
        #![k = 1]
        grammar G;
        pub s -> u8 = #[prefer] "a" "b" { 1 } | first "c" { 2 };
        first = "a" | "z";
    }
    assert_eq!(G::parse_s("ab").unwrap(), 1);
    assert_eq!(G::parse_s("zc").unwrap(), 2);
    assert_eq!(failure(G::parse_s("ac")), unexpected(1..2, r#""b""#));
    assert_eq!(G::tree_s("a").expected_at(1), [r#""b""#]);
}

#[test]
fn prefer_leaves_alone_the_tokens_that_lookahead_settles() {
    llk::grammar! {
        #![strict]
        #![k = 2]
        grammar G;
        pub s -> u8 = #[prefer] one { 1 } | two { 2 };
        one = "same" | "a" "x";
        two = "same" | "a" "y";
    }
    assert_eq!(["same", "ax", "ay"].map(|input| G::parse_s(input).unwrap()), [1, 1, 2]);
}

#[test]
fn prefer_holds_in_every_context_of_its_choice() {
    llk::grammar! {
        #![strict]
        #![k = 2]
        grammar G;
        pub s -> usize = "1" xs _:"x"* | "2" xs "x" "y";
        // No input can finish after the "2", which would be a warning.
        #[allow(unused)]
        xs -> usize = #[prefer] all:"x"* { all.len() };
    }
    assert_eq!(G::parse_s("1xxx").unwrap(), 3);
    assert_eq!(G::parse_s("2xxy").unwrap_err().kind(), llk::ErrorKind::UnexpectedToken);
}

#[test]
fn prefer_can_take_the_empty_alternative() {
    llk::grammar! {
        grammar G;
        pub s -> (bool, Option<&'input str>) = first "x"?;
        first -> bool = "x" { true } | #[prefer] () { false };
    }
    assert_eq!(G::parse_s("x").unwrap(), (false, Some("x")));
    assert_eq!(failure(G::parse_s("xx")), unexpected(1..2, "end of input"));
}

#[test]
fn prefer_on_a_first_element_beats_the_same_alternative() {
    llk::grammar! {
        grammar G;
        pub options -> (bool, bool) = #[prefer] a:"a"? b:"a"? { (a.is_some(), b.is_some()) };
        pub later -> (usize, bool) = "c" #[prefer] a:"c"* b:"c"? { (a.len(), b.is_some()) };
        pub lists -> (usize, usize) = #[prefer] a:"b"* b:"b"* { (a.len(), b.len()) };
    }
    assert_eq!(G::parse_options("a").unwrap(), (true, false));
    assert_eq!(G::parse_options("aa").unwrap(), (true, true));
    assert_eq!(G::parse_later("ccc").unwrap(), (2, false));
    assert_eq!(G::parse_lists("bbb").unwrap(), (3, 0));
}

#[test]
fn prefer_on_a_left_recursive_alternative_beats_a_longer_start() {
    llk::grammar! {
        #![k = 1]
        grammar G;
        pub e -> u8 = "f" { 0 } | #[prefer] e:e "(" ")" { e + 1 } | "f" "(" ")" { 9 };
    }
    assert_eq!(G::parse_e("f()()"), Ok(2));
}
