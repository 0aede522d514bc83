//! Grammars that use every feature, with no prelude and nothing from `std`.
#![no_implicit_prelude]
#![deny(clippy::pedantic)]

use ::alloc::vec::Vec;
use ::core::assert_eq;
use ::core::iter::Iterator;
use ::core::ops::Range;
use ::core::option::Option::{self, None, Some};
use ::core::result::Result::{Err, Ok};

::llk::grammar! {
    #![k = 3]
    #![max_depth = 100]
    #![ignore_case]
    /// State, precedence, templates, lookahead, rewriting and a scanner function.
    pub grammar Script(printed: &mut Vec<i64>, scale: i64);

    skip r"\s+";
    skip COMMENT = r"/\*" => comment;
    #[name = "a number"]
    token NUMBER = r"[0-9]+";
    token NAME = r"\p{L}\w*";
    token PRINT = "print";

    /// Statements, written the textbook way.
    pub program -> usize = statement rest:more { rest + 1 };
    more -> usize = ";" program | () { 0 };

    statement
        = PRINT values:list<expr> { printed.extend_from_slice(&values) }
        | label "goto" NAME
        | name ":" "=" expr
        | "if" expr statement #[prefer] ("else" statement)?
        | "never" { return Err(::core::convert::From::from("never")) };
    label = NAME ":";
    name = NAME;

    pub expr -> i64
        = #[nonassoc(1)] l:expr "<" r:expr { if l < r { l } else { r } }
        | #[left(2)] l:expr op:("+" | "-") r:expr { if op == "+" { l + r } else { l - r } }
        | #[right(3)] l:expr "^" r:expr { l ^ r }
        | #[prec(4)] "-" e:expr { -e }
        | #[prec(5)] e:expr "%" { e * scale }
        | "(" expr ")"
        | "[" or_default<sum> "]"
        | n:NUMBER { n.parse()? }
        | @error { 0 };
    sum -> i64 = l:sum "," r:expr { l + r } | expr;

    pub place -> (Range<usize>, &str) = NAME+ s:@span t:@text { (s, t) };

    list<T> -> Vec<T> = T ++ ",";
    or_default<T> -> T = value:T? { Option::<T>::unwrap_or_default(value) };
}

fn comment(_: &str, rest: &str) -> Option<usize> {
    rest.find("*/").map(|end| end + 2)
}

::llk::grammar! {
    #![start_mode = text]
    pub grammar Template;

    mode text {
        token TEXT = r"[^{]+";
        #[push(main)]
        token "{";
    }
    skip " ";
    token NAME = r"[a-z]+";
    #[pop]
    token "}";

    pub far = "{" NAME* "}" TEXT | "{" name* "}";
    name = NAME;
    pub parts -> Vec<&str> = (TEXT | "{" NAME "}")*;
}

::llk::grammar! {
    #![strict]
    grammar Context;

    pub start = "p" optional "p" | "q" optional "q" "p";
    optional = "q" | ();
}

/// A token of an outside lexer.
#[derive(Debug)]
pub enum Token<'input> {
    /// `,`
    Comma,
    /// A word.
    Word(&'input str),
    /// A number.
    Number {
        /// Its value.
        value: u8,
    },
}

::llk::grammar! {
    /// Tokens from outside.
    pub grammar Outside;

    extern Token<'_> {
        "," = Token::Comma;
        WORD -> &str = Token::Word(word);
        NUMBER -> u8 = Token::Number { value };
    }

    pub entries -> Vec<(&str, Option<u8>)> = (WORD NUMBER?) ** ",";
}

/// Runs each grammar.
///
/// # Panics
///
/// If one gives a wrong result.
pub fn check() {
    let mut printed = Vec::new();
    let script =
        "Print 1 + 2 - 4, [] /* none */, [1, 2]%; a: goto a; a: = 1; if 1 print -(3 < 2) else b: = 2";
    assert_eq!(Script::parse_program(script, &mut printed, 10).ok(), Some(4));
    assert_eq!(printed, [-1, 0, 30, -2]);
    assert_eq!(Script::parse_place(" a b ", &mut printed, 1).ok(), Some((1..4, "a b")));
    let error = Script::parse_program("never", &mut printed, 1).err();
    assert_eq!(error.map(|error| error.kind()), Some(::llk::ErrorKind::Action));
    assert_eq!(Script::recover_expr("(1 + 99999999999999999999", &mut printed, 1).value, Some(1));
    assert_eq!(Script::tree_expr("1 + + 2").errors().len(), 1);

    assert_eq!(Template::parse_parts("a { b } c").unwrap(), ["a ", "b", " c"]);
    assert_eq!(Template::parse_far("{a b c d}").ok(), Some(()));
    assert_eq!(Context::parse_start("qqp").ok(), Some(()));

    let tokens = || {
        let tokens = [Token::Word("a"), Token::Number { value: 7 }, Token::Comma, Token::Word("b")];
        ::core::iter::IntoIterator::into_iter(tokens)
            .zip(0..)
            .map(|(token, at)| (Ok::<_, ()>(token), at..at + 1))
    };
    assert_eq!(Outside::parse_entries("a7,b", tokens()).unwrap(), [("a", Some(7)), ("b", None)]);
    assert_eq!(Outside::tree_entries("a7,b", tokens()).root().kind(), Some(Outside::Entries));
}
