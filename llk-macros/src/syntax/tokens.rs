//! The items that make the generated lexer: `token`, `skip`, `fragment` and `mode`.

use proc_macro2::Delimiter;

use super::ast::{Fragment, ItemAttributes, Mode, Source, Text, TextStyle, TokenItem};
use super::attributes::{self, ItemKind};
use super::cursor::{Cursor, Mistake, Parsed};
use super::{conditional, each_item, recovery, types};
use crate::model::LayoutToken;
use crate::report::Report;

/// Whether `token` or `skip` is next as a keyword, and not as the name of a rule.
pub fn starts_declaration(cursor: &Cursor) -> bool {
    matches!(cursor.word(0), Some("token" | "skip")) && (cursor.word(1).is_some() || cursor.is_literal(1))
}

/// Reads a `token` or `skip`. One with a name is declared even after a mistake.
pub fn declaration(
    cursor: &mut Cursor,
    attributes: ItemAttributes,
    mode: Option<usize>,
    source: &mut Source,
    report: &mut Report,
) -> Parsed<()> {
    let is_skip = cursor.word(0) == Some("skip");
    cursor.at += 1;
    let span = cursor.span();
    let name = cursor.eat_name();
    let mut item =
        TokenItem { attributes, is_skip, name, pattern: None, layout: None, scanner: None, mode, span };
    if let Some(span) = item.attributes.contextual.filter(|_| is_skip) {
        Mistake::new(span, "a skip cannot be contextual")
            .help("skips always compete, since no rule takes one")
            .report(report);
    }
    let outcome = definition(cursor, &mut item, report);
    if outcome.is_err() {
        item.pattern = item.pattern.filter(|pattern| pattern.style != TextStyle::Raw);
    }
    if item.name.is_some() || item.pattern.is_some() {
        source.tokens.push(item);
    }
    outcome
}

fn definition(cursor: &mut Cursor, item: &mut TokenItem, report: &mut Report) -> Parsed<()> {
    let keyword = if item.is_skip { "skip" } else { "token" };
    if let Some(name) = &item.name {
        if !cursor.is_equals(0) {
            let mistake = cursor.expected(&format!("`=` after `{keyword} {}`", name.text));
            return Err(mistake.help(if cursor.is(0, "->") {
                "a token's value is its text; convert it in a rule: `number -> f64 = n:NUM { n.parse()? };`"
                    .to_owned()
            } else {
                format!("write `{keyword} {0} = r\"regex\";` or `{keyword} {0} = \"text\";`", name.text)
            }));
        }
        cursor.at += 1;
    }
    if cursor.eat("@") {
        return layout_token(cursor, item, report);
    }
    let pattern = cursor.pattern("a regex such as `r\"[0-9]+\"` or a literal such as `\"if\"`")?;
    if pattern.style != TextStyle::Raw {
        check_not_empty(&pattern)?;
    } else if item.name.is_none() && !item.is_skip {
        return Err(Mistake::new(pattern.span, "a regex token needs a name for rules to use")
            .help("write `token NAME = r\"…\";`"));
    }
    item.pattern = Some(pattern);
    if cursor.eat("=>") {
        item.scanner = Some(types::path(cursor)?);
    }
    if cursor.is(0, "|") || cursor.is(0, "*") || cursor.is(0, "+") || cursor.is_literal(0) {
        return Err(cursor
            .expected(&format!("`;` after the {keyword}"))
            .help(format!("a {keyword} has one pattern; put the whole of it in one regex: `r\"a|b+\"`")));
    }
    recovery::semicolon(cursor, &format!("the {keyword}"), report)
}

/// Reads `@newline`, `@indent` or `@dedent` from its word on.
fn layout_token(cursor: &mut Cursor, item: &mut TokenItem, report: &mut Report) -> Parsed<()> {
    let span = cursor.span();
    let found = LayoutToken::ALL.into_iter().find(|token| cursor.eat_word(token.word()));
    let token = found.ok_or_else(|| cursor.expected("`newline`, `indent` or `dedent` after `@`"))?;
    item.layout = Some(token);
    let word = token.word();
    if item.is_skip {
        return Err(Mistake::new(span, format!("`@{word}` cannot be skipped"))
            .help("declare it with `token`, or leave it out"));
    } else if item.attributes.switch.is_some() || cursor.is(0, "=>") {
        return Err(Mistake::new(span, format!("`@{word}` cannot switch modes or have a scanner function"))
            .help("the lexer makes it from the lines, and not from a pattern"));
    } else if let Some(span) = item.attributes.contextual.filter(|_| token != LayoutToken::Newline) {
        return Err(Mistake::new(span, format!("`@{word}` cannot be contextual"))
            .help("of the tokens of layout only `@newline` can"));
    }
    recovery::semicolon(cursor, "the token", report)
}

pub fn check_not_empty(literal: &Text) -> Parsed<()> {
    if literal.value.is_empty() {
        return Err(Mistake::new(literal.span, "a literal cannot be empty")
            .help("in a rule, `()` matches nothing and `x?` makes `x` optional"));
    }
    Ok(())
}

/// Reads a fragment from its keyword on. It is declared even after a mistake.
pub fn fragment(
    cursor: &mut Cursor,
    allow_unused: bool,
    source: &mut Source,
    report: &mut Report,
) -> Parsed<()> {
    cursor.at += 1;
    let name = cursor.name("the fragment's name")?;
    let form = format!("write `fragment {0} = r\"regex\";`, and use it in a regex as `(?&{0})`", name.text);
    let index = source.fragments.len();
    source.fragments.push(Fragment { name, pattern: None, allow_unused });
    if !cursor.is_equals(0) {
        return Err(cursor.expected("`=` after the fragment's name").help(form));
    }
    cursor.at += 1;
    source.fragments[index].pattern = Some(cursor.pattern("a regex").map_err(|mistake| mistake.help(form))?);
    recovery::semicolon(cursor, "the fragment", report)
}

/// Reads a mode from its name on.
pub fn mode(cursor: &mut Cursor, allow_unused: bool, source: &mut Source, report: &mut Report) -> Parsed<()> {
    let name = cursor.name("the mode's name")?;
    let outer = if cursor.eat(":") { Some(cursor.name("the mode that it inherits from")?) } else { None };
    let Some(braces) = cursor.eat_group(Delimiter::Brace) else {
        let form = format!("write `mode {} {{ token …; skip …; }}`", name.text);
        return Err(cursor.expected("the mode's tokens in braces").help(form));
    };
    cursor.eat(";");
    let mode = source.modes.len();
    source.modes.push(Mode { name, outer, allow_unused });
    each_item(&mut Cursor::inside(&braces), source, report, |cursor, source, report| {
        let attributes = attributes::outer(cursor);
        if !starts_declaration(cursor) {
            return Err(cursor
                .expected("`token` or `skip`")
                .help("a mode holds nothing else; rules go outside it"));
        }
        conditional(attributes, source, report, |attributes, source, report| {
            let mut attributes = attributes::of_item(attributes, ItemKind::Token, report);
            attributes.allow_unused |= allow_unused;
            declaration(cursor, attributes, Some(mode), source, report)
        })
    });
    Ok(())
}
