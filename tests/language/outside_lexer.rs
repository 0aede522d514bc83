//! `extern` tokens.

use std::cell::Cell;
use std::ops::Range;

use llk::ErrorKind;

use crate::{ends_early, failure, unexpected};

/// Not `Clone`, and one variant owns its value.
#[derive(Debug)]
enum Token<'a> {
    Plus,
    Equals,
    Dot,
    Number(f64),
    Name(&'a str),
    Quoted { text: String },
    Unknown,
}

#[derive(Debug)]
struct BadDigit;

type Lexeme<'a> = (Result<Token<'a>, BadDigit>, Range<usize>);

fn lex(input: &str) -> impl Iterator<Item = Lexeme<'_>> {
    input.split_whitespace().map(move |word| {
        let token = match word.as_bytes() {
            b"+" => Ok(Token::Plus),
            b"=" => Ok(Token::Equals),
            b"." => Ok(Token::Dot),
            [b'0'..=b'9', ..] => word.parse().map(Token::Number).map_err(|_| BadDigit),
            [b'a'..=b'z', ..] => Ok(Token::Name(word)),
            [b'\'', ..] => Ok(Token::Quoted { text: word[1..].to_uppercase() }),
            _ => Ok(Token::Unknown),
        };
        let start = word.as_ptr().addr() - input.as_ptr().addr();
        (token, start..start + word.len())
    })
}

llk::grammar! {
    #![strict]
    grammar G;

    extern Token<'input> {
        "+" = Token::Plus;
        "=" = Token::Equals;
        "." = Token::Dot;
        "let" = Token::Name("let");
        NUM -> f64 = Token::Number(n);
        ID = Token::Name(_);
        STR -> String = Token::Quoted { text };
    }

    pub sum -> f64 = terms:NUM ++ "+" { terms.iter().sum() };
    pub texts -> (&'input str, &'input str, String, &'input str)
        = "let" name:ID equals:"=" value:STR all:@text { (name, equals, value, all) };
    pub ahead -> String
        = a:STR "." b:STR "=" { a + "=" + &b }
        | a:STR "." b:STR "+" { a + "+" + &b }
        | a:STR "." ID { a };
}

#[test]
fn a_token_gives_its_binding_or_its_text() {
    let input = " 1 + 2.5 ";
    assert_eq!(G::parse_sum(input, lex(input)).unwrap(), 3.5);
    let input = " let x  = 'y ";
    assert_eq!(G::parse_texts(input, lex(input)).unwrap(), ("x", "=", "Y".to_owned(), "let x  = 'y"));
    assert_eq!(G::parse_sum("1", Vec::from_iter(lex("1"))).unwrap(), 1.0, "any `IntoIterator` will do");
}

#[test]
fn values_survive_lookahead() {
    for (input, value) in [("'a . 'b =", "A=B"), ("'a . 'b +", "A+B"), ("'a . b", "A")] {
        assert_eq!(G::parse_ahead(input, lex(input)).unwrap(), value);
    }
}

#[test]
fn errors_stay_exact() {
    let fail = |input| failure(G::parse_ahead(input, lex(input)));
    assert_eq!(fail("'a . 'b ."), unexpected(8..9, r#""+" "=""#));
    assert_eq!(fail("'a . 1 ="), unexpected(5..6, "ID STR"));
    assert_eq!(fail("'a . let"), unexpected(5..8, "ID STR"));
    assert_eq!(fail("'a . b + 1x"), unexpected(7..8, "end of input"));
    assert_eq!(fail("'a . "), ends_early(5, "ID STR"));
    assert_eq!(fail("'a + 1x"), unexpected(3..4, r#"".""#));
}

#[test]
fn an_err_or_a_token_without_a_pattern_is_invalid() {
    let error = G::parse_sum("1 + 2x", lex("1 + 2x")).unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::InvalidToken, 4..6));
    assert!(error.to_string().contains("BadDigit"), "{error}");
    assert_eq!(G::tree_sum("1 + 2x", lex("1 + 2x")).errors()[0].span(), 4..6);

    let error = G::parse_sum("1 ?? 2", lex("1 ?? 2")).unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::InvalidToken, 2..4));
}

#[test]
fn gaps_are_skipped_text() {
    let input = " 1  + 2\n";
    let tree = G::tree_sum(input, lex(input));
    let leaves: Vec<_> = tree.root().children().map(|leaf| (leaf.text(), leaf.is_skipped())).collect();
    let gap = |text| (text, true);
    assert_eq!(leaves, [gap(" "), ("1", false), gap("  "), ("+", false), gap(" "), ("2", false), gap("\n")]);
}

#[test]
fn a_token_may_be_empty() {
    let tokens =
        || [(Ok::<_, ()>(Token::Number(1.0)), 0..1), (Ok(Token::Plus), 1..1), (Ok(Token::Number(2.0)), 1..2)];
    assert_eq!(G::parse_sum("12", tokens()).unwrap(), 3.0);
    assert!(G::tree_sum("12", tokens()).errors().is_empty());
}

#[test]
fn a_bad_span_is_an_error_inside_the_input() {
    let input = "1 é 2";
    let backwards = Range { start: 4, end: 2 };
    for span in [2..3, 3..4, 2..99, 99..100, backwards, 0..1, usize::MAX..usize::MAX] {
        let tokens = || -> [Lexeme<'_>; 3] {
            [(Ok(Token::Number(1.0)), 0..1), (Ok(Token::Plus), span.clone()), (Ok(Token::Number(2.0)), 5..6)]
        };
        let error = G::parse_sum(input, tokens()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidToken, "{span:?}");
        assert!(input.get(error.span()).is_some(), "{span:?} gives {:?}", error.span());
        assert!(error.render("file", input).contains("file"));

        let tree = G::tree_sum(input, tokens());
        assert_eq!(tree.errors()[0].span(), error.span(), "{span:?}");
        assert_eq!(tree.root().children().map(|child| child.text()).collect::<String>(), input, "{span:?}");
    }
}

#[test]
fn the_lexer_is_not_read_far_past_an_error() {
    let read = Cell::new(0);
    let endless = std::iter::repeat_with(|| {
        read.set(read.get() + 1);
        assert!(read.get() < 100, "it reads on and on");
        (Ok::<_, ()>(Token::Plus), 0..0)
    });
    assert_eq!(G::parse_sum("", endless).unwrap_err().kind(), ErrorKind::UnexpectedToken);
}

#[test]
fn a_lexers_error_of_a_declared_type_can_be_had_back() {
    #[derive(Debug, PartialEq, thiserror::Error)]
    #[error("no such letter: {0}")]
    struct Stray(char);
    llk::grammar! {
        grammar G;
        extern char {
            type Error = Stray;
            r#type = 'a';
        }
        pub s = type*;
    }
    let lex = |input: &'static str| {
        input
            .char_indices()
            .map(|(at, letter)| (if letter == 'a' { Ok(letter) } else { Err(Stray(letter)) }, at..at + 1))
    };
    let stray =
        |error: &llk::Error| std::error::Error::source(error)?.downcast_ref::<Stray>().map(|stray| stray.0);
    let error = G::parse_s("aab", lex("aab")).unwrap_err();
    assert_eq!((error.kind(), error.span(), stray(&error)), (llk::ErrorKind::InvalidToken, 2..3, Some('b')));
    assert!(error.message().contains("no such letter: b"), "{error}");
    let tree = G::tree_s("baaaaaca", lex("baaaaaca"));
    assert_eq!(tree.errors().iter().map(stray).collect::<Vec<_>>(), [Some('b'), Some('c')]);
}
