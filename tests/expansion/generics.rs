//! Generic grammars, hidden lifetimes and borrowed state.

use std::borrow::Cow;
use std::cell::RefCell;
use std::fmt::Write;
use std::ops::Add;
use std::str::FromStr;

#[test]
fn types_and_constants_reach_rules_actions_and_templates() {
    llk::grammar! {
        grammar Sum<N: FromStr + Default, const MOST: usize>
        where
            N: Add<Output = N>,
            N::Err: std::error::Error + Send + Sync + 'static;

        token NUMBER = r"[0-9.]+";

        pub sum -> N = #[left(1)] l:sum "+" r:sum { l + r } | "(" or_default<sum> ")" | number;
        pub chain -> N = n:number "," rest:chain { n + rest } | number;
        pub count -> usize = all:number ** "," { all.len().min(MOST) };
        number -> N = digits:NUMBER { digits.parse()? };
        or_default<T> -> T = value:T? { let value: Option<T> = value; T::default() + value.unwrap_or_default() };
    }
    assert_eq!(Sum::parse_sum::<u8, 0>("1+(2+())").unwrap(), 3);
    assert_eq!(Sum::parse_sum::<f64, 0>("1.5+2").unwrap().to_string(), "3.5");
    assert_eq!(Sum::parse_sum::<u8, 0>("1.5").unwrap_err().kind(), llk::ErrorKind::Action);
    assert_eq!(Sum::parse_chain::<i32, 0>("1,2,3").unwrap(), 6);
    assert_eq!(Sum::parse_count::<u8, 2>("1,2,3").unwrap(), 2);
    assert!(Sum::tree_sum("1+2").errors().is_empty());
}

#[test]
fn a_value_may_outlive_the_input_by_a_lifetime_of_its_own() {
    llk::grammar! {
        grammar Lookup<'input, 'names, W>(names: &'names [String], log: &mut W, more: &mut impl Write) where W: Write;
        token INDEX = r"[0-9]";
        pub all -> Vec<&'names str> = name*;
        name -> &'names str = i:INDEX { log.write_str(i)?; more.write_str("+")?; &names[i.parse::<usize>()?] };
    }
    let (names, mut log, mut more) = (["a".to_owned(), "b".to_owned()], String::new(), String::new());
    let found = Lookup::parse_all(&String::from("10"), &names, &mut log, &mut more).unwrap();
    assert_eq!((found, &*log, &*more), (vec!["b", "a"], "10", "++"));
}

#[test]
fn a_tree_takes_only_the_generics_of_its_tokens() {
    trait Numbers {
        type Value;
    }
    impl Numbers for () {
        type Value = u8;
    }
    enum Token<N: Numbers> {
        Comma,
        Number(N::Value),
    }
    llk::grammar! {
        grammar List<N, Out: From<N::Value>> where N: Numbers;
        extern Token<N> {
            "," = Token::Comma;
            NUMBER -> N::Value = Token::Number(n);
        }
        pub list -> Vec<Out> = number ++ "," _:","?;
        number -> Out = n:NUMBER { n.into() };
    }
    let tokens = || {
        let tokens = [Token::<()>::Number(1), Token::Comma, Token::Number(2), Token::Comma];
        tokens.into_iter().zip(0..).map(|(token, at)| (Ok::<_, ()>(token), at..at + 1))
    };
    assert_eq!(List::parse_list::<_, u64>("1,2,", tokens()).unwrap(), [1, 2]);
    assert!(List::tree_list("1,2,", tokens()).errors().is_empty());
}

#[test]
#[allow(elided_lifetimes_in_paths)]
fn a_hidden_lifetime_is_that_of_the_input() {
    struct Token<'a>(Cow<'a, str>);
    llk::grammar! {
        grammar Own(seen: &RefCell<usize>);
        token WORD = r"[a-z]+";
        pub words -> Vec<Cow<str>> = first:word rest:("," twice<word>)* { [vec![first], rest].concat() };
        word -> Cow<str> = w:WORD { *seen.borrow_mut() += 1; w.into() };
        twice<T> -> T = t:T { t.clone() + t };
    }
    llk::grammar! {
        grammar Outside;
        extern Token { WORD -> Cow<str> = Token(word); }
        pub word -> Cow<str> = WORD;
    }
    type Parse = for<'a> fn(&'a str, &RefCell<usize>) -> Result<Vec<Cow<'a, str>>, llk::Error>;
    let parse: Parse = Own::parse_words;
    let words = parse("a,b", &RefCell::new(0)).unwrap();
    assert!(matches!(&words[..], [Cow::Borrowed("a"), Cow::Owned(twice)] if twice == "bb"));
    assert_eq!(Outside::parse_word("a", [(Ok::<_, ()>(Token("a".into())), 0..1)]).unwrap(), "a");
}

#[test]
fn state_may_be_borrowed_for_as_long_as_the_input() {
    struct Seen<'a>(Vec<&'a str>);
    llk::grammar! {
        grammar Many(seen: &'input mut Seen<'input>);
        pub count -> usize = word* { seen.0.len() };
        word = w:"a" { seen.0.push(w) };
    }
    llk::grammar! {
        grammar Once(text: &'input mut String);
        pub whole -> &str = "a" { text.as_str() };
    }
    assert_eq!(Many::parse_count("aaa", &mut Seen(Vec::new())).unwrap(), 3);
    assert_eq!(Once::parse_whole("a", &mut "kept".to_owned()).unwrap(), "kept");
}
