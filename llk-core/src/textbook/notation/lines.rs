//! Reads the lines of a grammar into alternatives, before anyone knows which words are rules.

use super::scan::{self, Item};
use super::{ReadError, excerpt};

/// Of two that start at one place, the longer comes first.
pub const ARROWS: [&str; 7] = ["-->", "->", "::=", "→", "⟶", "–>", "−>"];

#[derive(Clone)]
pub struct Head {
    pub name: String,
    pub in_brackets: bool,
}

pub struct Alternative {
    pub line: usize,
    pub head: Head,
    pub items: Vec<Item>,
    /// A blank stands between two of its items.
    pub is_spaced: bool,
    /// It is the empty rest of a line that ends with its arrow, and bars follow on the next.
    pub is_opening: bool,
}

pub fn alternatives(text: &str) -> Result<Vec<Alternative>, ReadError> {
    let text = text.strip_prefix('\u{feff}').unwrap_or(text).replace("\r\n", "\n");
    let mut found: Vec<Alternative> = Vec::new();
    let mut current: Option<(Head, &str)> = None;
    let mut ended_with_arrow = false;
    for (line, text) in (1..).zip(text.split(['\n', '\r']).map(str::trim)) {
        if text.is_empty() || text.starts_with("//") {
            continue;
        }
        let fail = |cause| ReadError::at(line, cause);
        let continued = text.strip_prefix(scan::is_bar);
        let body = match continued {
            Some(body) => body,
            None => {
                let (head, arrow, body) = split_at_arrow(text).map_err(fail)?;
                current = Some((head, arrow));
                body
            }
        };
        let Some((head, arrow)) = &current else {
            return Err(fail("`|` continues a rule, but none has begun".to_owned()));
        };
        if let Some(last) = found.last_mut().filter(|_| ended_with_arrow && continued.is_some()) {
            last.is_opening = true;
        }
        let items = scan::items(body).map_err(fail)?;
        ended_with_arrow = items.is_empty() && continued.is_none();
        for items in items.split(|(item, _)| *item == Item::Bar) {
            if items.iter().any(|(item, _)| is_second_arrow(item, arrow)) {
                let cause =
                    format!("a second `{arrow}`: give each rule a line of its own, or quote a terminal");
                return Err(fail(cause));
            }
            found.push(Alternative {
                line,
                head: head.clone(),
                items: items.iter().map(|(item, _)| item.clone()).collect(),
                is_spaced: items.iter().skip(1).any(|&(_, after_blank)| after_blank),
                is_opening: false,
            });
        }
    }
    Ok(found)
}

fn split_at_arrow(text: &str) -> Result<(Head, &'static str, &str), String> {
    let code = text.split("//").next().unwrap_or(text);
    let first =
        ARROWS.into_iter().filter_map(|arrow| Some((code.find(arrow)?, arrow))).min_by_key(|found| found.0);
    let Some((at, arrow)) = first else {
        let hint = if text.starts_with(['#', ';', '%']) || text.starts_with("/*") {
            "a comment starts with `//`"
        } else {
            "write a rule as `S -> a S | ε`, and begin a line that continues one with `|`"
        };
        return Err(format!("{} has no arrow (`->`, `→` or `::=`); {hint}", excerpt(text)));
    };
    let written = text[..at].trim();
    let head = match scan::items(written)?.as_slice() {
        [] => return Err(format!("the rule's name is missing before `{arrow}`")),
        [(Item::Name(name), _)] => Head { name: name.clone(), in_brackets: true },
        [(Item::Word(name), _)] if !scan::is_epsilon(name) => Head { name: name.clone(), in_brackets: false },
        [_] => return Err(format!("{} cannot be the name of a rule", excerpt(written))),
        _ => return Err(format!("one name must stand before `{arrow}`, not {}", excerpt(written))),
    };
    Ok((head, arrow, &text[at + arrow.len()..]))
}

/// Another kind of arrow, or one within an operator such as `<->`, is a terminal.
fn is_second_arrow(item: &Item, arrow: &str) -> bool {
    let Item::Word(word) = item else { return false };
    word == arrow || (word.contains(arrow) && word.contains(char::is_alphanumeric))
}
