//! Finding where the next item starts, after a mistake or a missing `;`.

use llk_support::FastSet;
use proc_macro2::{Delimiter, TokenTree};

use super::cursor::{Cursor, Mistake, Parsed};
use super::trees::flatten;
use crate::limits;
use crate::report::Report;
use crate::spelling::{as_literal, unraw};

/// Whether the next tokens can only be the start of an item.
pub fn starts_item(cursor: &Cursor) -> bool {
    // Enough for any doc comment, and it keeps the search for the next item linear.
    const MOST_ATTRIBUTES: usize = 200;
    let mut at = 0;
    while at < 2 * MOST_ATTRIBUTES && cursor.is(at, "#") && cursor.group(at + 1, Delimiter::Bracket).is_some()
    {
        at += 2;
    }
    let defines = |at| cursor.is_equals(at) || cursor.is(at, "->") || cursor.is(at, "::=");
    let is_named = cursor.word(at + 1).is_some();
    match cursor.word(at) {
        None => false,
        Some("pub" | "extern") => !cursor.is_colon(at + 1),
        Some("token" | "skip" | "fragment") if is_named && cursor.is_equals(at + 2) => true,
        Some("token" | "skip") if is_regex(cursor, at + 1) => true,
        Some("mode") if is_named && holds_declarations(cursor, at + 2) => true,
        Some("mode") if is_named && cursor.is_colon(at + 2) && holds_declarations(cursor, at + 4) => true,
        Some(_) => defines(after_parameters(cursor, at + 1)) && cursor.starts_line(),
    }
}

fn is_regex(cursor: &Cursor, at: usize) -> bool {
    matches!(cursor.peek(at), Some(TokenTree::Literal(literal)) if literal.to_string().starts_with('r'))
}

fn holds_declarations(cursor: &Cursor, at: usize) -> bool {
    cursor.group(at, Delimiter::Brace).map(Cursor::inside).is_some_and(|mut inner| {
        super::attributes::outer(&mut inner);
        matches!(inner.word(0), Some("token" | "skip")) && (inner.word(1).is_some() || inner.is_literal(1))
    })
}

/// The place after `<A, B>`, if that stands at `start`.
fn after_parameters(cursor: &Cursor, start: usize) -> usize {
    if !cursor.is(start, "<") {
        return start;
    }
    let mut inside = start + 1..=start + 1 + 2 * limits::PARAMETERS;
    let end = inside.find(|&at| cursor.word(at).is_none() && !cursor.is(at, ","));
    end.filter(|&end| cursor.is(end, ">")).map_or(start, |end| end + 1)
}

/// Reads the `;` that ends an item. If it is plainly just missing, the item still counts.
pub fn semicolon(cursor: &mut Cursor, item: &str, report: &mut Report) -> Parsed<()> {
    if cursor.eat(";") {
        return Ok(());
    }
    if !cursor.is_done() && !starts_item(cursor) && !cursor.starts_line() {
        return Err(cursor.expected(&format!("`;` after {item}")));
    }
    missing_semicolon(cursor, item).report(report);
    Ok(())
}

pub fn missing_semicolon(cursor: &Cursor, item: &str) -> Mistake {
    Mistake::new(cursor.previous_span(), format!("missing `;` after {item}")).help("put a `;` after this")
}

/// Passes the rest of the item that began at index `start`.
pub fn skip_item(cursor: &mut Cursor, start: usize) {
    while !cursor.is_done() && !cursor.eat(";") {
        // A name before `=` may also be a rule's type, on a line of its own.
        let follows_arrow =
            matches!(cursor.since(start), [.., TokenTree::Punct(last)] if last.as_char() == '>');
        if cursor.at > start && !follows_arrow && cursor.starts_line() && starts_item(cursor) {
            break;
        }
        cursor.at += 1;
    }
}

/// The distinct words and literals among the tokens, at any depth.
pub fn words(trees: &[TokenTree]) -> Vec<String> {
    let (mut found, mut seen) = (Vec::new(), FastSet::default());
    let mut waiting: Vec<TokenTree> = trees.iter().rev().cloned().collect();
    while let Some(tree) = waiting.pop() {
        match tree {
            TokenTree::Group(group) => waiting.extend(flatten(group.stream()).into_iter().rev()),
            TokenTree::Ident(ident) => found.push(unraw(&ident)),
            TokenTree::Literal(_) => {
                found.extend(Cursor::new(tree.into()).pattern("").map(|text| as_literal(text.bytes())))
            }
            TokenTree::Punct(_) => {}
        }
    }
    found.retain(|word| seen.insert(word.clone()));
    found
}
