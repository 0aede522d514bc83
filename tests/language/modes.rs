//! Lexer modes, as a parser sees them.

use llk::ErrorKind;

use crate::{ends_early, failure, on_small_stack, unexpected};

llk::grammar! {
    #![start_mode = text]
    grammar Page;

    mode text {
        token TEXT = r"[^{$]+";
        #[push(main)] token "{";
        token VARIABLE = r"\$[a-z]";
    }
    skip " ";
    token ID = r"[a-z]+";
    token VARIABLE = r"\$[a-z]+";
    #[pop] token "}";
    #[push(string)] token QUOTE = "'";
    mode string {
        token TEXT = r"[^{']+";
        #[push(main)] token "{";
        #[pop] token QUOTE = "'";
    }

    pub page -> String = parts:part* { parts.concat() };
    part -> String = text:(TEXT | VARIABLE) { format!("<{text}>") } | "{" value "}";
    value -> String
        = terms:term ++ "+" { terms.join("+") };
    term -> String = name:(ID | VARIABLE) { name.to_owned() } | _:QUOTE page _:QUOTE;
}

#[test]
fn tokens_switch_modes_and_each_mode_has_its_own_skips() {
    assert_eq!(Page::parse_page("a + b { a + b } }").unwrap(), "<a + b >a+b< }>");
    assert_eq!(Page::parse_page("{ ' x { y + ' z' } ' + w }!").unwrap(), "< x >y+< z>< >+w<!>");
}

#[test]
fn one_name_in_several_modes_is_one_token() {
    assert_eq!(Page::parse_page("$ab{$ab}").unwrap(), "<$a><b>$ab");
    assert_eq!(failure(Page::parse_page("{}")), unexpected(1..2, r#""'" ID VARIABLE"#));
}

#[test]
fn errors_stay_exact() {
    assert_eq!(failure(Page::parse_page("x { a b }")), unexpected(6..7, r#""+" "}""#));
    assert_eq!(failure(Page::parse_page("{ 'x")), ends_early(4, r#""'" "{" TEXT VARIABLE"#));
    assert_eq!(failure(Page::parse_page("? { ? }")).0, ErrorKind::InvalidToken);
    assert_eq!(Page::parse_page("? { ? }").unwrap_err().span().start, 4);
}

llk::grammar! {
    #![strict]
    grammar Loose;
    #[push(inner)] token "<";
    #[pop] token ">";
    token OUTER = r"[a-z]";
    mode inner {
        #[push(inner)] token "<";
        #[pop] token ">";
        token INNER = r"[a-z]";
    }
    pub all -> String = items:item* { items.into_iter().collect() };
    item -> char = OUTER { 'o' } | INNER { 'i' } | "<" { '<' } | ">" { '>' };
    pub ahead -> u8 = "<" INNER ">" OUTER { 1 } | "<" INNER ">" "<" INNER { 2 } | "<" INNER INNER { 3 };
}

#[test]
fn a_pop_on_an_empty_stack_does_nothing_and_input_may_end_in_any_mode() {
    assert_eq!(Loose::parse_all(">>a<a<a>a>a><a").unwrap(), ">>o<i<i>i>o><i");
}

#[test]
fn lookahead_sees_across_a_switch() {
    assert_eq!(["<a>a", "<a><a", "<aa"].map(|input| Loose::parse_ahead(input).unwrap()), [1, 2, 3]);
    assert_eq!(failure(Loose::parse_ahead("<a>>")), unexpected(3..4, r#""<" OUTER"#));
}

#[test]
fn the_mode_stack_obeys_the_nesting_limit() {
    on_small_stack(|| {
        assert_eq!(Loose::parse_all(&"<".repeat(200)).unwrap().len(), 200);
        assert_eq!(Loose::parse_all(&"<".repeat(100_000)).unwrap_err().kind(), ErrorKind::TooDeep);
        assert_eq!(Loose::parse_all(&"<>".repeat(100_000)).unwrap().len(), 200_000);
    });
}
