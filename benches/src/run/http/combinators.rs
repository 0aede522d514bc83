//! The same head in winnow.

use super::grammar::{Field, RequestLine};
use winnow::ascii::line_ending;
use winnow::combinator::{preceded, repeat, terminated};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::token::{one_of, take_while};

type Parsed<T> = Result<T, EmptyError>;

static IS_IN_NAME: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], b'!');
    while byte <= b'~' {
        table[byte as usize] =
            !matches!(byte, b'"' | b'(' | b')' | b',' | b'/' | b':'..=b'@' | b'['..=b']' | b'{' | b'}');
        byte += 1;
    }
    table
};

pub fn head<'a>(input: &'a [u8], fields: &mut Vec<Field<'a>>) -> Option<(RequestLine<'a>, usize)> {
    let mut rest = input;
    let fields = repeat(0.., field.map(|field| fields.push(field))).map(|()| ());
    let line = terminated(request_line, (fields, line_ending)).parse_next(&mut rest).ok()?;
    Some((line, input.len() - rest.len()))
}

fn request_line<'a>(input: &mut &'a [u8]) -> Parsed<RequestLine<'a>> {
    let () = repeat(0.., line_ending).parse_next(input)?;
    let target = preceded(b' ', take_while(1.., b'!'..=b'~'));
    let version = preceded(b" HTTP/1.", one_of(b'0'..=b'9'));
    let (method, target, digit, _) = (name, target, version, line_ending).parse_next(input)?;
    Ok(RequestLine { method, target, minor_version: digit - b'0' })
}

fn field<'a>(input: &mut &'a [u8]) -> Parsed<Field<'a>> {
    let value = take_while(0.., |byte: u8| byte >= b' ' && byte != 0x7f || byte == b'\t');
    let (name, _, value, _) = (name, b':', value, line_ending).parse_next(input)?;
    Ok(Field { name, value: value.trim_ascii() })
}

fn name<'a>(input: &mut &'a [u8]) -> Parsed<&'a [u8]> {
    take_while(1.., |byte: u8| IS_IN_NAME[usize::from(byte)]).parse_next(input)
}
