//! State, labels and types become signatures that the user never wrote, and rules become variants.
//! Clippy must find nothing to say about either.
#![no_implicit_prelude]
#![deny(clippy::pedantic)]

use ::alloc::boxed::Box;
use ::alloc::string::String;
use ::alloc::vec::Vec;
use ::core::assert_eq;
use ::core::convert::From;
use ::core::iter::Iterator;
use ::core::option::Option::{self, None, Some};

::llk::grammar! {
    /// Much state, of kinds that are unusual as parameters.
    pub grammar Crowded(a: bool, b: bool, c: bool, d: bool, small: &u8, maybe: &Option<u8>, log: &mut String);

    token DIGIT = r"[0-9]";

    pub total -> u8 = n:nine b:boxed _:plain {
        log.push('x');
        n + *b + *small + maybe.unwrap_or(0) + [a, c, d].iter().map(|&flag| u8::from(flag)).sum::<u8>()
    };
    nine -> u8 = p:one q:one r:one s:one t:one u:one v:one w:one x:one { p + q + r + s + t + u + v + w + x };
    one -> u8 = d:DIGIT { d.parse()? };
    boxed -> Box<u8> = "b" { Box::new(1) };
    plain -> usize = "[" items:one* "]" text:owned large:large { items.len() + text.len() + large.len() };
    owned -> String = "o" { String::new() };
    large -> [u8; 1000] = "l" { [0; 1000] };
}

::llk::grammar! {
    /// Values that are units, and types that grow by default.
    pub grammar Shapes;

    token NAME = r"[a-z]";

    pub units -> usize = all:unit* last:end { let () = last; all.len() };
    unit = "." {};
    end = "!";

    pub deep -> usize = all:(NAME ("=" NAME ("," NAME NAME?)* ("[" (NAME NAME)+ "]")?)? ";")* { all.len() };
    pub same -> Option<&str> = name:NAME { Some(name) } | "?" { None } | "!" { None };
    pub single = "x" "x";
}

::llk::grammar! {
    /// Rules that are named after their grammar.
    grammar Query;

    pub query = sub_query | query_part;
    sub_query = "(" query ")";
    query_part = "q";
}

/// Runs each grammar.
///
/// # Panics
///
/// If one gives a wrong result.
pub fn check() {
    let mut log = String::new();
    let total = Crowded::parse_total("111111111b[1]ol", true, false, true, false, &3, &None, &mut log);
    assert_eq!((total.ok(), &*log), (Some(15), "x"));
    assert_eq!(Shapes::parse_units("..!").ok(), Some(2));
    assert_eq!(Shapes::parse_deep("a;b=c,d[ef];").ok(), Some(2));
    assert_eq!(Query::parse_query("(q)").ok(), Some(()));
    let names: Vec<_> = ["a", "?"].iter().map(|input| Shapes::parse_same(input).ok()).collect();
    assert_eq!(names, [Some(Some("a")), Some(None)]);
}
