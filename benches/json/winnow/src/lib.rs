//! winnow over bytes (its performance guide's advice), with `dispatch!` and cuts.
//! The source rides along as state, so that `&str` slices need no second UTF-8 check.
#![forbid(unsafe_code)]
use ast::Value;
use winnow::combinator::{
    alt, cut_err, delimited, dispatch, empty, fail, opt, peek, preceded, separated, separated_pair,
    terminated,
};
use winnow::error::{StrContext, StrContextValue};
use winnow::prelude::*;
use winnow::stream::{AsChar, Stateful};
use winnow::token::{any, one_of, take_while};

type In<'a> = Stateful<&'a [u8], &'a str>;

pub fn parse(input: &str) -> Option<Value<'_>> {
    document.parse(In { input: input.as_bytes(), state: input }).ok()
}

fn document<'a>(i: &mut In<'a>) -> ModalResult<Value<'a>> {
    delimited(space, value, space).parse_next(i)
}

fn value<'a>(i: &mut In<'a>) -> ModalResult<Value<'a>> {
    dispatch! { peek(any);
        b'"' => string.map(Value::String),
        b'-' | b'0'..=b'9' => number.map(Value::Number),
        b'[' => array.map(Value::Array),
        b'{' => object.map(Value::Object),
        b't' => b"true".map(|_| Value::Bool(true)),
        b'f' => b"false".map(|_| Value::Bool(false)),
        b'n' => b"null".map(|_| Value::Null),
        _ => fail,
    }
    .parse_next(i)
}

fn array<'a>(i: &mut In<'a>) -> ModalResult<Vec<Value<'a>>> {
    let items = separated(0.., terminated(value, space), (b',', space));
    let close = b']'.context(StrContext::Expected(StrContextValue::CharLiteral(']')));
    preceded((b'[', space), cut_err(terminated(items, close))).parse_next(i)
}

fn object<'a>(i: &mut In<'a>) -> ModalResult<Vec<(&'a str, Value<'a>)>> {
    let member = separated_pair(string, (space, b':', space), value);
    let members = separated(0.., terminated(member, space), (b',', space));
    let close = b'}'.context(StrContext::Expected(StrContextValue::CharLiteral('}')));
    preceded((b'{', space), cut_err(terminated(members, close))).parse_next(i)
}

fn string<'a>(i: &mut In<'a>) -> ModalResult<&'a str> {
    let before = i.input.len();
    b'"'.parse_next(i)?;
    loop {
        take_while(0.., |c: u8| c >= 0x20 && c != b'"' && c != b'\\').parse_next(i)?;
        if one_of([b'"', b'\\']).parse_next(i)? == b'"' {
            return Ok(since(i, before));
        }
        dispatch! { any;
            b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => empty,
            b'u' => take_while(4, AsChar::is_hex_digit).void(),
            _ => fail,
        }
        .parse_next(i)?;
    }
}

fn number<'a>(i: &mut In<'a>) -> ModalResult<&'a str> {
    let before = i.input.len();
    opt(b'-').parse_next(i)?;
    alt((b'0'.void(), digits)).parse_next(i)?;
    opt((b'.', digits)).parse_next(i)?;
    opt((one_of([b'e', b'E']), opt(one_of([b'+', b'-'])), digits)).parse_next(i)?;
    Ok(since(i, before))
}

#[inline]
fn digits(i: &mut In<'_>) -> ModalResult<()> {
    take_while(1.., |c: u8| c.is_ascii_digit()).void().parse_next(i)
}

#[inline]
fn space(i: &mut In<'_>) -> ModalResult<()> {
    take_while(0.., |c| matches!(c, b' ' | b'\t' | b'\r' | b'\n')).void().parse_next(i)
}

/// The text consumed since `before` bytes were left.
#[inline]
fn since<'a>(i: &In<'a>, before: usize) -> &'a str {
    &i.state[i.state.len() - before..i.state.len() - i.input.len()]
}
