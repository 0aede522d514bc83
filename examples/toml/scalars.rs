//! The values of strings, numbers and dates. The grammar has checked their form.

use std::borrow::Cow;

/// The text between a basic string's quotes.
pub fn unescape(mut text: &str) -> Result<Cow<'_, str>, String> {
    if !text.contains('\\') {
        return Ok(text.into());
    }
    let mut value = String::with_capacity(text.len());
    while let Some((plain, escape)) = text.split_once('\\') {
        value.push_str(plain);
        let (letter, rest) = escape.split_at(1);
        text = rest;
        value.push(match letter {
            "b" => '\u{8}',
            "t" => '\t',
            "n" => '\n',
            "f" => '\u{c}',
            "r" => '\r',
            "\"" => '"',
            "\\" => '\\',
            "u" | "U" => {
                let digits;
                (digits, text) = rest.split_at(if letter == "u" { 4 } else { 8 });
                let character = u32::from_str_radix(digits, 16).ok().and_then(char::from_u32);
                character.ok_or_else(|| format!("\\{letter}{digits} is not a Unicode scalar value"))?
            }
            // A backslash at the end of a line takes all the blanks after it.
            _ => {
                text = rest.trim_start_matches([' ', '\t', '\n']);
                continue;
            }
        });
    }
    Ok((value + text).into())
}

/// A string in triple quotes. Its line breaks become LF.
pub fn multiline(token: &str, has_escapes: bool) -> Result<Cow<'_, str>, String> {
    let text = &token[3..token.len() - 3];
    let text = text.strip_prefix('\n').or(text.strip_prefix("\r\n")).unwrap_or(text);
    if text.contains('\r') {
        let text = text.replace("\r\n", "\n");
        return Ok(if has_escapes { unescape(&text)?.into_owned() } else { text }.into());
    }
    if has_escapes { unescape(text) } else { Ok(text.into()) }
}

pub fn without_underscores(text: &str) -> Cow<'_, str> {
    if text.bytes().any(|byte| byte == b'_') { text.replace('_', "").into() } else { text.into() }
}

pub fn integer(digits: &str, radix: u32) -> Result<i64, &'static str> {
    i64::from_str_radix(&without_underscores(digits), radix).map_err(|_| "this integer does not fit 64 bits")
}

/// Gives back a text that begins with a date, if the month has that day.
pub fn check_day(text: &str) -> Result<&str, String> {
    let number = |digits: &str| digits.bytes().fold(0, |number, digit| 10 * number + u32::from(digit - b'0'));
    let (year, month, day) = (number(&text[..4]), number(&text[5..7]), number(&text[8..10]));
    let days = match month {
        2 => 28 + u32::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    };
    if day <= days { Ok(text) } else { Err(format!("{} has only {days} days", &text[..7])) }
}
