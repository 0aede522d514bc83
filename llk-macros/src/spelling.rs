//! Names as users write them: without `r#`, and the known one nearest to a misspelt one.

use llk_lexer::Unit;
use proc_macro2::Ident;

/// Longer names get no suggestion, which keeps the search quick.
const LONGEST_COMPARED: usize = 64;

pub fn unraw(name: &Ident) -> String {
    let spelled = name.to_string();
    spelled.strip_prefix("r#").map(str::to_owned).unwrap_or(spelled)
}

/// Without the characters that a terminal would act on.
pub fn printable(text: &str) -> String {
    let mut shown = String::new();
    for c in text.chars() {
        if c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}') {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    shown
}

/// As a grammar would spell the literal: with a `b` only where it is not UTF-8.
pub fn as_literal(bytes: &[u8]) -> String {
    str::from_utf8(bytes).map_or_else(|_| as_byte_string(bytes), |text| format!("{text:?}"))
}

pub fn as_byte_string(bytes: &[u8]) -> String {
    let escaped = bytes.iter().map(|&byte| match byte {
        b'\'' => "'".to_owned(),
        b' '..=b'~' | b'\t' | b'\n' | b'\r' => byte.escape_ascii().to_string(),
        _ => format!(r"\x{byte:02X}"),
    });
    format!("b\"{}\"", escaped.collect::<String>())
}

/// As the runtime's messages quote a part of the input.
pub fn in_quotes(bytes: &[u8], unit: Unit) -> String {
    let mut shown = String::new();
    for chunk in bytes.utf8_chunks() {
        if unit == Unit::Character && chunk.valid().len() == bytes.len() {
            return format!("{:?}", chunk.valid());
        }
        for character in chunk.valid().chars() {
            match character {
                '\'' => shown.push(character),
                '\0'..='\x08' | '\x0b' | '\x0c' | '\x0e'..='\x1f' | '\x7f' => {
                    shown += &format!(r"\x{:02X}", character as u8)
                }
                _ => shown.extend(character.escape_debug()),
            }
        }
        shown.extend(chunk.invalid().iter().map(|byte| format!(r"\x{byte:02X}")));
    }
    format!("\"{shown}\"")
}

/// The first of the candidates that differ least from `name`, if it is near enough to be meant.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let letters = |word: &str| word.to_lowercase().chars().collect::<Vec<char>>();
    let name = letters(name);
    if name.len() > LONGEST_COMPARED {
        return None;
    }
    let allowed = (name.len() + 1) / 3;
    let scored = candidates.into_iter().filter_map(|candidate| {
        let other = letters(candidate);
        let edits = (other.len().abs_diff(name.len()) <= allowed).then(|| distance(&name, &other))?;
        (edits <= allowed).then_some((edits, candidate))
    });
    scored.min_by_key(|&(edits, _)| edits).map(|(_, candidate)| candidate)
}

/// The fewest insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`.
fn distance(a: &[char], b: &[char]) -> usize {
    let mut rows = vec![(0..=b.len()).collect::<Vec<usize>>()];
    for i in 1..=a.len() {
        let mut row = vec![i];
        for j in 1..=b.len() {
            let replaced = rows[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
            let mut best = replaced.min(rows[i - 1][j] + 1).min(row[j - 1] + 1);
            if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                best = best.min(rows[i - 2][j - 2] + 1);
            }
            row.push(best);
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}

/// `1 argument`, `2 arguments`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::nearest;

    #[test]
    fn suggests_only_near_names() {
        let known = ["expr", "term", "NUM", "statement"];
        assert_eq!(nearest("exrp", known), Some("expr"));
        assert_eq!(nearest("num", known), Some("NUM"));
        assert_eq!(nearest("statments", known), Some("statement"));
        assert_eq!(nearest("factor", known), None);
        assert_eq!(nearest("x", ["y"]), None);
    }
}
