//! Decodes a file by its coding line (PEP 263), such as `# -*- coding: latin-1 -*-`.

use crate::common::source::{self, Cause, OtherBytes, Place};

const UTF_8: &[&str] = &["utf-8", "utf8", "utf", "u8", "cp65001"];
const LATIN_1: &[&str] = &[
    "latin-1",
    "latin1",
    "latin",
    "l1",
    "iso-8859-1",
    "iso8859-1",
    "iso8859",
    "iso-latin-1",
    "8859",
    "cp819",
];
const ASCII: &[&str] = &["ascii", "us-ascii", "us", "646"];

pub fn decode(bytes: &[u8]) -> Result<String, Cause> {
    let unmarked = bytes.strip_prefix("\u{feff}".as_bytes());
    // A byte for a character, which is all that finding the line needs.
    let latin_1: String = unmarked.unwrap_or(bytes).iter().copied().map(char::from).collect();
    let Some((start, name)) = declaration(&latin_1).filter(|(_, name)| !is_one_of(UTF_8, name)) else {
        return source::decode(bytes, OtherBytes::RefuseUtf16Too);
    };
    let refuse = |offset: usize, message| Err(Cause::Declared(Place::after(&latin_1[..offset]), message));
    if unmarked.is_some() {
        refuse(start, format!("the file begins with a UTF-8 byte-order mark, but declares {name:?}"))
    } else if is_one_of(LATIN_1, name) {
        Ok(latin_1)
    } else if !is_one_of(ASCII, name) {
        refuse(start, format!("cannot read the encoding {name:?}; only UTF-8, Latin-1 and ASCII"))
    } else if let Some(at) = bytes.iter().position(|byte| !byte.is_ascii()) {
        refuse(at, format!("byte {:#04X} is not ASCII, which the file declares", bytes[at]))
    } else {
        Ok(latin_1)
    }
}

/// The offset and name of the encoding. Only a comment or a blank line may stand before its line.
fn declaration(text: &str) -> Option<(usize, &str)> {
    let mut start = 0;
    for _ in 0..2 {
        let line = text[start..].split(['\r', '\n']).next()?;
        if !matches!(line.trim_start_matches([' ', '\t', '\x0c']).chars().next(), None | Some('#')) {
            return None;
        }
        if let Some((offset, name)) =
            line.match_indices("coding").find_map(|(at, word)| name_at(line, at + word.len()))
        {
            return Some((start + offset, name));
        }
        start += line.len();
        start += if text[start..].starts_with("\r\n") { 2 } else { usize::from(start < text.len()) };
    }
    None
}

fn name_at(line: &str, at: usize) -> Option<(usize, &str)> {
    let rest = line[at..].strip_prefix([':', '='])?.trim_start_matches([' ', '\t']);
    let name = rest.split(|it: char| !it.is_ascii_alphanumeric() && !"-_.".contains(it)).next()?;
    (!name.is_empty()).then_some((line.len() - rest.len(), name))
}

/// Emacs adds the kind of line break to a name, as in `latin-1-unix`.
fn is_one_of(names: &[&str], name: &str) -> bool {
    let name = name.to_ascii_lowercase().replace('_', "-");
    let bare = ["-unix", "-dos", "-mac", "-sig"].iter().find_map(|suffix| name.strip_suffix(suffix));
    names.contains(&bare.unwrap_or(&name))
}
