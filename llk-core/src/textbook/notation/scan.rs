//! Cuts one side of a rule into words, `<names>`, quoted terminals and bars.

use super::excerpt;

const MAX_ITEM_CHARS: usize = 200;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Item {
    /// Text without blanks, which may prove to be several symbols.
    Word(String),
    Name(String),
    Quoted(String),
    Bar,
}

/// The items before any comment, each with whether a blank comes before it.
pub fn items(text: &str) -> Result<Vec<(Item, bool)>, String> {
    let mut items = Vec::new();
    let mut rest = text;
    loop {
        let after_blank = rest.starts_with(char::is_whitespace);
        rest = rest.trim_start();
        if rest.is_empty() || rest.starts_with("//") {
            return Ok(items);
        }
        let (item, after) = item(rest, after_blank)?;
        let written = &rest[..rest.len() - after.len()];
        if let Some(c) = written.chars().find(|&c| is_invisible(c)) {
            return Err(format!(
                "remove the invisible character U+{:04X} from {}",
                c as u32,
                excerpt(written)
            ));
        }
        if written.chars().count() > MAX_ITEM_CHARS {
            return Err(format!("{} is longer than {MAX_ITEM_CHARS} characters", excerpt(written)));
        }
        items.push((item, after_blank));
        rest = after;
    }
}

pub fn item(text: &str, after_blank: bool) -> Result<(Item, &str), String> {
    let stands_apart = |rest: &str| rest.chars().next().is_none_or(char::is_whitespace);
    if let Some(rest) = text.strip_prefix("||").filter(|rest| after_blank && stands_apart(rest)) {
        return Ok((Item::Word("||".to_owned()), rest));
    }
    if let Some(rest) = text.strip_prefix(is_bar) {
        return Ok((Item::Bar, rest));
    }
    if let Some((name, rest)) = name(text) {
        return Ok((Item::Name(name), rest));
    }
    let mut chars = text.chars();
    if let Some(close) = chars.next().and_then(closing_quote) {
        let rest = chars.as_str();
        let is_quoted_blank = rest.strip_prefix(' ').is_some_and(|rest| rest.starts_with(close));
        if after_blank && stands_apart(rest) && !is_quoted_blank {
            return Ok((Item::Word(text[..text.len() - rest.len()].to_owned()), rest));
        }
        return quoted(rest, close).ok_or_else(|| format!("the quote in {} is never closed", excerpt(text)));
    }
    Ok(word(text))
}

fn word(text: &str) -> (Item, &str) {
    let mut word = String::new();
    for (at, c) in text.char_indices() {
        let rest = &text[at..];
        if matches!(c, '\'' | '’' | '′' | '″') && word.ends_with(is_name_char) {
            word.push_str(if c == '″' { "''" } else { "'" });
        } else if c.is_whitespace()
            || is_bar(c)
            || closing_quote(c).is_some()
            || rest.starts_with("//")
            || name(rest).is_some()
        {
            return (Item::Word(word), rest);
        } else {
            word.push(c);
        }
    }
    (Item::Word(word), "")
}

/// `<if statement>`, but not the `< b | a >` of two comparisons.
fn name(text: &str) -> Option<(String, &str)> {
    let inner = text.strip_prefix(['<', '⟨'])?;
    let end = inner.find(|c| !is_name_char(c) && !matches!(c, ' ' | '-' | '.' | '’' | '′'))?;
    let (name, rest) = (&inner[..end], inner[end..].strip_prefix(['>', '⟩'])?);
    let is_name = name.starts_with(|c: char| c.is_alphanumeric() || c == '_') && !name.ends_with(' ');
    is_name.then(|| (name.replace(['’', '′'], "'"), rest))
}

/// A backslash escapes the quote, a blank and itself. `"\"` standing apart is a backslash, as in plain BNF.
fn quoted(text: &str, close: char) -> Option<(Item, &str)> {
    let backslash = text.strip_prefix('\\').and_then(|rest| rest.strip_prefix(close));
    if let Some(rest) =
        backslash.filter(|rest| rest.chars().next().is_none_or(|c| c.is_whitespace() || is_bar(c)))
    {
        return Some((Item::Quoted("\\".to_owned()), rest));
    }
    let (mut content, mut chars) = (String::new(), text.chars());
    loop {
        match chars.next()? {
            c if c == close => return Some((Item::Quoted(content), chars.as_str())),
            '\\' if chars.as_str().starts_with(|c: char| c == close || c == '\\' || c.is_whitespace()) => {
                content.extend(chars.next())
            }
            c => content.push(c),
        }
    }
}

fn closing_quote(open: char) -> Option<char> {
    match open {
        '"' | '\'' | '’' | '”' => Some(open),
        '“' => Some('”'),
        '‘' => Some('’'),
        _ => None,
    }
}

pub fn is_bar(c: char) -> bool {
    matches!(c, '|' | '∣' | '│' | '｜')
}

pub fn is_name_char(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '\'')
}

/// Control characters, and those that have no width or turn the text around.
pub fn is_invisible(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{ad}' | '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}')
        || matches!(c, '\u{2060}'..='\u{2069}' | '\u{feff}')
}

/// Whether the word is a way to write the empty string.
pub fn is_epsilon(word: &str) -> bool {
    is_epsilon_letter(word)
        || matches!(word, "λ" | "𝜆" | "Λ" | "%empty" | "\\epsilon" | "\\varepsilon" | "\\lambda")
        || word.eq_ignore_ascii_case("eps")
        || word.eq_ignore_ascii_case("epsilon")
}

/// ε in the shapes that come out of typeset books.
pub fn is_epsilon_letter(word: &str) -> bool {
    matches!(word, "ε" | "ϵ" | "ɛ" | "𝜀" | "𝜖")
}
