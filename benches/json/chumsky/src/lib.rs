//! chumsky over bytes. It uses the zero-size error, its fastest.
#![forbid(unsafe_code)]
use ast::Value;
use chumsky::{extra::ParserExtra, prelude::*};

pub fn parse(input: &str) -> Option<Value<'_>> {
    json::<extra::Default>(input).parse(input.as_bytes()).into_output()
}

fn json<'a, E: ParserExtra<'a, &'a [u8]> + 'a>(src: &'a str) -> impl Parser<'a, &'a [u8], Value<'a>, E> {
    let text = move |span: SimpleSpan| &src[span.into_range()];
    let space = any().filter(|c| matches!(c, b' ' | b'\t' | b'\r' | b'\n')).repeated();
    let digits = any().filter(u8::is_ascii_digit).repeated().at_least(1);
    let number = just(b'-')
        .or_not()
        .then(just(b'0').ignored().or(digits))
        .then(just(b'.').then(digits).or_not())
        .then(one_of(b"eE").then(one_of(b"+-").or_not()).then(digits).or_not())
        .to_span()
        .map(text);
    let plain = any().filter(|&c: &u8| c >= 0x20 && c != b'"' && c != b'\\').repeated();
    let unicode = just(b'u').ignore_then(any().filter(u8::is_ascii_hexdigit).repeated().exactly(4));
    let escape = just(b'\\').then(one_of(b"\"\\/bfnrt").ignored().or(unicode));
    let string =
        just(b'"').then(plain).then(escape.then(plain).repeated()).then(just(b'"')).to_span().map(text);
    let mark = move |c: u8| just(c).then(space);

    space.ignore_then(recursive(move |value| {
        let array = value.clone().separated_by(mark(b',')).collect().delimited_by(mark(b'['), just(b']'));
        let member = string.then_ignore(space).then_ignore(mark(b':')).then(value);
        let object = member.separated_by(mark(b',')).collect().delimited_by(mark(b'{'), just(b'}'));
        choice((
            string.map(Value::String),
            number.map(Value::Number),
            array.map(Value::Array),
            object.map(Value::Object),
            just(b"null").map(|_| Value::Null),
            just(b"true").map(|_| Value::Bool(true)),
            just(b"false").map(|_| Value::Bool(false)),
        ))
        .then_ignore(space)
    }))
}
