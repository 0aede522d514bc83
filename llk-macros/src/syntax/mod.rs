//! From Rust tokens to a [`Source`]. A mistake ends its item only: reading goes on at the next one.

pub mod ast;
mod attributes;
mod conditions;
mod cursor;
mod elements;
mod exclusions;
mod externs;
mod fragments;
mod generics;
mod header;
mod other_notations;
mod recovery;
mod rules;
mod tokens;
mod trees;
mod types;

use proc_macro2::{Delimiter, TokenStream};
use quote::quote;

use self::ast::Conditions;
use self::ast::Source;
use self::attributes::{Attribute, ItemKind};
pub use self::cursor::is_keyword;
use self::cursor::{Cursor, Mistake, Parsed};
pub use self::fragments::bracketed;
pub use self::trees::{flatten, is_sign, regrouped};
use crate::report::Report;

/// Reads `(path of the llk crate) settings header items`.
pub fn parse(input: TokenStream, report: &mut Report) -> Source {
    let mut cursor = Cursor::new(input);
    let preamble = cursor.eat_group(Delimiter::Parenthesis);
    let (runtime, verdicts) =
        preamble.as_ref().map_or_else(|| (quote!(::llk), Vec::new()), conditions::split_preamble);
    let mut source = Source { runtime, conditions: Conditions::new(verdicts), ..Source::default() };
    let start = if cursor.is_done() { proc_macro2::Span::call_site() } else { cursor.span() };
    each_item(&mut cursor, &mut source, report, item);
    if source.header.is_none() && !source.passed_over.iter().any(|word| is_like_grammar(word)) {
        Mistake::new(start, "the grammar has no header")
            .help("start with `pub grammar Name;`, after any settings; it names the generated type")
            .report(report);
    }
    generics::check_lifetimes(&mut source, report);
    source
}

fn is_like_grammar(word: &str) -> bool {
    crate::spelling::nearest(word, ["grammar"]).is_some()
}

/// Calls `read` for each item. After a mistake, reports it and passes the rest of that item.
fn each_item(
    cursor: &mut Cursor,
    source: &mut Source,
    report: &mut Report,
    mut read: impl FnMut(&mut Cursor, &mut Source, &mut Report) -> Parsed<()>,
) {
    while !cursor.is_done() {
        let start = cursor.at;
        if let Err(mistake) = read(cursor, source, report) {
            mistake.report(report);
            recovery::skip_item(cursor, start);
            source.passed_over.extend(recovery::words(cursor.since(start)));
        }
    }
}

/// Calls `read`, which adds an item to a source. Where a `#[cfg]` does not hold, that is a source
/// that nobody sees.
fn conditional(
    mut attributes: Vec<Attribute>,
    source: &mut Source,
    report: &mut Report,
    read: impl FnOnce(Vec<Attribute>, &mut Source, &mut Report) -> Parsed<()>,
) -> Parsed<()> {
    let holds = source.conditions.hold(&mut attributes).unwrap_or_else(|mistake| {
        mistake.report(report);
        true
    });
    if holds {
        return read(attributes, source, report);
    }
    let mut unseen = Source::default();
    let outcome = read(attributes, &mut unseen, report);
    let tokens = unseen.tokens.into_iter().filter_map(|token| token.name);
    source
        .left_out
        .extend(unseen.rules.into_iter().map(|rule| rule.name).chain(tokens).map(|name| name.text));
    outcome
}

fn item(cursor: &mut Cursor, source: &mut Source, report: &mut Report) -> Parsed<()> {
    if let Some(setting) = attributes::one(cursor, "#!") {
        let span = setting.span;
        match header::setting(setting, &mut source.settings) {
            Err(mistake) => mistake.report(report),
            Ok(()) if source.header.is_some() => {
                Mistake::new(span, "settings come before the header")
                    .help("move it to the top")
                    .report(report);
            }
            Ok(()) => {}
        }
        return Ok(());
    }
    let attributes = attributes::outer(cursor);
    if let (Some(first), true) = (attributes.first(), cursor.is(0, "#") && cursor.is(1, "!")) {
        let mistake = Mistake::new(first.span, "settings come first, before doc comments and attributes");
        mistake.help("move this below the settings, to just before the header").report(report);
        return Ok(());
    }
    let start = cursor.span();
    let visibility = visibility(cursor);
    let is_named = cursor.word(1).is_some();
    if cursor.word(0) == Some("grammar") && (is_named || cursor.is(1, ";")) {
        cursor.at += 1;
        let is_late = !(source.rules.is_empty()
            && source.tokens.is_empty()
            && source.externs.is_empty()
            && source.fragments.is_empty());
        if is_late && source.header.is_none() {
            Mistake::new(start, "the header comes before all rules and tokens")
                .help("move it up")
                .report(report);
        }
        return header::header(cursor, attributes, visibility.unwrap_or_default(), source, report);
    }
    conditional(attributes, source, report, |attributes, source, report| {
        after_header(cursor, attributes, visibility, start, source, report)
    })
}

/// Reads an item other than the header, from its first word after `pub`.
fn after_header(
    cursor: &mut Cursor,
    attributes: Vec<Attribute>,
    visibility: Option<TokenStream>,
    start: proc_macro2::Span,
    source: &mut Source,
    report: &mut Report,
) -> Parsed<()> {
    let is_named = cursor.word(1).is_some();
    let place = match cursor.word(0) {
        _ if tokens::starts_declaration(cursor) => ItemKind::Token,
        Some("mode") if is_named => ItemKind::Mode,
        Some("fragment") if is_named => ItemKind::Fragment,
        Some("extern") if !cursor.is_equals(1) && !cursor.is(1, "->") => ItemKind::Extern,
        _ => return rules::rule(cursor, attributes, visibility, source, report),
    };
    if visibility.is_some() {
        Mistake::new(start, "only a rule or the header can be `pub`").help("remove it").report(report);
    }
    let attributes = attributes::of_item(attributes, place, report);
    match place {
        ItemKind::Extern => externs::block(cursor, attributes.allow_unused, source, report),
        ItemKind::Fragment => tokens::fragment(cursor, attributes.allow_unused, source, report),
        ItemKind::Mode => {
            cursor.at += 1;
            tokens::mode(cursor, attributes.allow_unused, source, report)
        }
        _ => tokens::declaration(cursor, attributes, None, source, report),
    }
}

fn visibility(cursor: &mut Cursor) -> Option<TokenStream> {
    let start = cursor.at;
    cursor.eat_word("pub").then(|| {
        let is_scope = |inner: Cursor| matches!(inner.word(0), Some("crate" | "self" | "super" | "in"));
        cursor.at +=
            usize::from(cursor.group(0, Delimiter::Parenthesis).map(Cursor::inside).is_some_and(is_scope));
        cursor.since(start).iter().cloned().collect()
    })
}
