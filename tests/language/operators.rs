//! Precedence attributes, in the forms that random tables do not take.

use crate::{failure, unexpected};

llk::grammar! {
    grammar G;
    skip " ";
    token ID = r"[a-z]";

    pub e -> String
        = #[right(0)] c:e "?" t:e ":" f:e { format!("({c} ? {t} : {f})") }
        | #[prec(1)] "not" x:e { format!("(not {x})") }
        | #[nonassoc(2)] l:e op:("<" | "==") r:e { format!("({l} {op} {r})") }
        | #[nonassoc(2)] l:e "is" r:e { format!("({l} is {r})") }
        | #[nonassoc(2)] l:e "is" "no" r:e { format!("({l} is no {r})") }
        | #[left(3)] l:e op:additive r:e { format!("({l} {op} {r})") }
        | #[left(4)] l:e "*" r:e { format!("({l} * {r})") }
        | #[left(5)] l:e "no" "in" r:e { format!("({l} no in {r})") }
        | #[prec(6)] l:e "no" "null" { format!("({l} no null)") }
        | #[prec(7)] "-" x:e { format!("(-{x})") }
        | #[right(8)] l:e "^" r:e { format!("({l} ^ {r})") }
        | #[prec(1000000)] f:e "(" arguments:e ** "," ")" { format!("{f}{arguments:?}") }
        | "(" e ")"
        | name:ID { name.to_owned() };
    additive -> &'input str = "+" | "-";
    pub statements -> Vec<String> = (e ";")*;
}

#[track_caller]
fn assert_reads(input: &str, reading: &str) {
    assert_eq!(G::parse_e(input).unwrap(), reading);
}

#[test]
fn what_stands_between_the_operands_is_free() {
    assert_reads("a - b + c * d == e", "(((a - b) + (c * d)) == e)");
    assert_reads("a is no b", "(a is no b)");
    assert_reads("a ? b : c ? d : e", "(a ? b : (c ? d : e))");
}

#[test]
fn an_inner_operand_may_hold_any_operator() {
    assert_reads("a ? b ? c : d : e", "(a ? (b ? c : d) : e)");
    assert_reads("-f(a ? b : c, not d)", r#"(-f["(a ? b : c)", "(not d)"])"#);
}

#[test]
fn a_loose_prefix_operator_may_follow_a_tight_infix_one() {
    assert_reads("a ^ -b", "(a ^ (-b))");
    assert_reads("-a ^ b", "(-(a ^ b))");
    assert_reads("a * not b + c", "(a * (not (b + c)))");
    assert_reads("a ^ -b * c", "((a ^ (-b)) * c)");
}

#[test]
fn lookahead_tells_levels_apart() {
    assert_reads("a no in b no null", "(a no in (b no null))");
    assert_reads("a no in b no in c", "((a no in b) no in c)");
    assert_reads("-a no null", "((-a) no null)");
}

#[test]
fn nonassoc_rules_out_a_chain() {
    assert_reads("(a < b) < c", "((a < b) < c)");
    assert_reads("a < not b < c", "(a < (not (b < c)))");
    let expected = r#""(" "*" "+" "-" "?" "^" "no" end of input"#;
    assert_eq!(failure(G::parse_e("a < b + c == d")), unexpected(10..12, expected));
}

#[test]
fn other_rules_may_use_the_operators() {
    assert_eq!(G::parse_statements("a + b; -c;").unwrap(), ["(a + b)", "(-c)"]);
}

#[test]
fn unary_operators_on_one_level_follow_its_associativity() {
    llk::grammar! {
        grammar Unary;
        pub left -> String
            = #[left(1)] l:left "+" r:left { format!("({l}+{r})") }
            | #[prec(1)] "-" x:left { format!("(-{x})") }
            | #[prec(1)] x:left "!" { format!("({x}!)") }
            | "x" { "x".into() };
        pub right -> String
            = #[right(1)] l:right "+" r:right { format!("({l}+{r})") }
            | #[prec(1)] "-" x:right { format!("(-{x})") }
            | #[prec(1)] x:right "!" { format!("({x}!)") }
            | "x" { "x".into() };
    }
    assert_eq!(Unary::parse_left("-x+x!").unwrap(), "(((-x)+x)!)");
    assert_eq!(Unary::parse_right("-x+x!").unwrap(), "(-(x+(x!)))");
}

#[test]
fn juxtaposition_is_an_infix_operator() {
    llk::grammar! {
        grammar Apply;
        token ID = r"[a-z]";
        pub e -> String
            = #[left(1)] l:e "+" r:e { format!("({l}+{r})") }
            | #[left(2)] f:e x:e { format!("({f} {x})") }
            | "(" e ")"
            | name:ID { name.to_owned() };
    }
    assert_eq!(Apply::parse_e("fxy+g(a+b)").unwrap(), "(((f x) y)+(g (a+b)))");
}

#[test]
fn an_operator_may_be_the_start_of_a_longer_one() {
    llk::grammar! {
        grammar G;
        skip " ";
        token ID = r"[a-z]";
        pub e -> String
            = #[right(1)] l:e ";" r:e { format!("({l}; {r})") }
            | #[prec(2)] "if" c:e "then" t:e { format!("if({c}, {t})") }
            | #[prefer] #[prec(2)] "if" c:e "then" t:e "else" e:e { format!("if({c}, {t}, {e})") }
            | #[prefer] #[right(3)] c:e "?" t:e ":" e:e { format!("({c} ? {t} : {e})") }
            | #[right(3)] c:e "?" t:e { format!("({c} ? {t})") }
            | #[left(4)] l:e "+" r:e { format!("({l} + {r})") }
            | name:ID { name.to_owned() };
    }
    for (input, value) in [
        ("if a then b", "if(a, b)"),
        ("if a then b + c", "if(a, (b + c))"),
        ("if a; b then c + d else e + f", "if((a; b), (c + d), (e + f))"),
        ("if a then if b then c else d", "if(a, if(b, c, d))"),
        ("if a then if b then c else d else e", "if(a, if(b, c, d), e)"),
        ("a + if b then c; d", "((a + if(b, c)); d)"),
        ("a ? b ? c : d", "(a ? (b ? c : d))"),
        ("a ? b + c : d ? e; f", "((a ? (b + c) : (d ? e)); f)"),
        ("if a then b ? c else d", "if(a, (b ? c), d)"),
    ] {
        assert_eq!(G::parse_e(input).unwrap(), value);
        assert!(G::tree_e(input).errors().is_empty(), "{input}");
    }
    let looser = "if a then b; c else d";
    assert_eq!(failure(G::parse_e(looser)), unexpected(15..19, r#""+" ";" "?" end of input"#));
    assert_eq!(G::tree_e(looser).errors()[0], G::parse_e(looser).unwrap_err());
}
