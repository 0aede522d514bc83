//! How long a body is, by section 6.3 of RFC 9112. What two servers might read differently is refused.

use super::grammar::{Field, RequestLine};

pub enum Body {
    Counted(u64),
    Chunked,
}

pub fn body_of(line: &RequestLine, fields: &[Field]) -> Result<Body, &'static str> {
    let hosts = values(fields, "Host").count();
    if hosts > 1 || hosts == 0 && line.minor_version > 0 {
        return Err("a request needs exactly one Host field");
    }
    let mut lengths = items(fields, "Content-Length").map(decimal);
    let length = lengths.next();
    if values(fields, "Transfer-Encoding").next().is_none() {
        return match length.unwrap_or(Some(0)) {
            None => Err("Content-Length is not a number below 2^64"),
            Some(length) if lengths.all(|other| other == Some(length)) => Ok(Body::Counted(length)),
            Some(_) => Err("the values of Content-Length differ"),
        };
    }
    let codings = items(fields, "Transfer-Encoding").filter(|coding| !coding.is_empty());
    let from_chunked = codings.skip_while(|coding| !coding.eq_ignore_ascii_case(b"chunked"));
    if length.is_some() {
        Err("a request cannot have both Transfer-Encoding and Content-Length")
    } else if line.minor_version == 0 {
        Err("HTTP/1.0 has no Transfer-Encoding")
    } else if from_chunked.count() != 1 {
        Err("Transfer-Encoding must end with chunked, and have it only there")
    } else {
        Ok(Body::Chunked)
    }
}

fn values<'a>(fields: &'a [Field], name: &'a str) -> impl Iterator<Item = &'a [u8]> {
    fields.iter().filter(|field| field.name.eq_ignore_ascii_case(name.as_bytes())).map(|field| field.value)
}

/// Several fields of one name are one list.
fn items<'a>(fields: &'a [Field], name: &'a str) -> impl Iterator<Item = &'a [u8]> {
    values(fields, name).flat_map(|value| value.split(|&byte| byte == b',')).map(<[u8]>::trim_ascii)
}

fn decimal(digits: &[u8]) -> Option<u64> {
    // `parse` would take a `+` too.
    digits.first().filter(|first| first.is_ascii_digit())?;
    str::from_utf8(digits).ok()?.parse().ok()
}
