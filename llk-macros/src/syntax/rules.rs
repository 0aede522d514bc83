//! A rule's name, parameters and type, up to its alternatives.

use proc_macro2::{Delimiter, TokenStream};

use super::ast::Conditions;
use super::ast::{Alternative, Atom, Name, Rule, RuleBody, Source, Type};
use super::attributes::{self, Attribute, ItemKind};
use super::cursor::{Cursor, Mistake, Parsed};
use super::{elements, other_notations, recovery, types};
use crate::limits;
use crate::report::Report;

/// Reads a rule from its name on. After a mistake it is still declared, with a broken body.
pub fn rule(
    cursor: &mut Cursor,
    attributes: Vec<Attribute>,
    visibility: Option<TokenStream>,
    source: &mut Source,
    report: &mut Report,
) -> Parsed<()> {
    let start = cursor.at;
    if cursor.word(0) == Some("rule") && cursor.word(1).is_some() {
        cursor.at += 1;
    }
    let has_keyword = cursor.at > start;
    if let Some(mistake) = other_notations::in_place_of_item(cursor) {
        return Err(mistake);
    }
    let name = cursor.name("a rule, `token`, `skip`, `mode` or `extern`")?;
    let lost_attribute = attributes.iter().any(Attribute::settles_choices);
    let attributes = attributes::of_item(attributes, ItemKind::Rule, report);
    let (ty, body) = (Some(Type::Unknown), RuleBody::Broken(Vec::new()));
    let mut rule = Rule { attributes, visibility, name, parameters: Vec::new(), ty, body, on_error: None };
    let outcome = if has_keyword {
        Err(other_notations::rule_keyword(cursor.since(start)[0].span(), &rule.name))
    } else {
        definition(cursor, &mut rule, &mut source.conditions, report)
    };
    match outcome {
        Ok(alternatives) if !lost_attribute => rule.body = RuleBody::Alternatives(alternatives),
        Ok(_) => rule.body = RuleBody::Broken(recovery::words(cursor.since(start))),
        Err(mistake) => {
            mistake.report(report);
            recovery::skip_item(cursor, start);
            let words = recovery::words(cursor.since(start));
            source.passed_over.extend(words.iter().cloned());
            rule.body = RuleBody::Broken(words);
        }
    }
    source.rules.push(rule);
    Ok(())
}

fn definition(
    cursor: &mut Cursor,
    rule: &mut Rule,
    conditions: &mut Conditions,
    report: &mut Report,
) -> Parsed<Vec<Alternative>> {
    if !cursor.is(0, "<-") && cursor.eat("<") {
        rule.parameters = parameters(cursor)?;
    }
    if let (Some(visibility), false) = (&rule.visibility, rule.parameters.is_empty()) {
        let span = visibility.clone().into_iter().next().map_or(rule.name.span(), |word| word.span());
        Mistake::new(span, format!("the template `{}` cannot be `pub`", rule.name.text))
            .help(format!("make a `pub` rule that uses it: `pub start = {}<…>;`", rule.name.text))
            .report(report);
    }
    let ty = rule_type(cursor, &rule.name)?;
    skip_docs(cursor)?;
    if !cursor.is_equals(0) {
        return Err(other_notations::in_place_of_equals(cursor, &rule.name));
    }
    cursor.at += 1;
    rule.ty = ty;
    if let Some(mistake) = other_notations::body_in_braces(cursor) {
        return Err(mistake);
    }
    let mut alternatives = elements::alternatives(cursor, conditions)?;
    rule.on_error = take_error_alternative(&mut alternatives)?;
    if let (Some(bare), Some(Type::Written(ty))) = (&rule.on_error, &rule.ty)
        && bare.action.is_none()
        && bare.elements.is_empty()
        && ty.to_string() != "()"
    {
        Mistake::new(bare.span, "`@error` needs an action that gives the rule's value")
            .help("write `@error span:@span { … }`")
            .report(report);
        rule.on_error = None;
    }
    if !cursor.eat(";") {
        recovery::missing_semicolon(cursor, &format!("the rule `{}`", rule.name.text)).report(report);
    }
    Ok(alternatives)
}

fn take_error_alternative(alternatives: &mut Vec<Alternative>) -> Parsed<Option<Alternative>> {
    let mut marked: Vec<Alternative> = alternatives.extract_if(.., |it| it.error.is_some()).collect();
    let Some(last) = marked.pop() else { return Ok(None) };
    let span = last.error.unwrap_or(last.span);
    let read = last.elements.iter().find(|element| !matches!(element.atom, Atom::Span(_) | Atom::Text(_)));
    if let Some(element) = read {
        Err(Mistake::new(element.span, "only `@span` and `@text` can stand beside `@error`").help(
            "it reads nothing: repair finds where to go on, and `@error` gives the spoiled rule a value",
        ))
    } else if !marked.is_empty() {
        Err(Mistake::new(span, "a rule has only one `@error` alternative").help("remove one"))
    } else if last.precedence.is_some() || last.prefer.is_some() {
        Err(Mistake::new(span, "`@error` takes part in no choice").help("remove the attribute before it"))
    } else if alternatives.is_empty() {
        Err(Mistake::new(span, "this rule has no alternative but `@error`")
            .help("add one that says what it matches"))
    } else {
        Ok(Some(last))
    }
}

fn parameters(cursor: &mut Cursor) -> Parsed<Vec<Name>> {
    let mut parameters: Vec<Name> = Vec::new();
    loop {
        if cursor.is(0, "'") {
            return Err(Mistake::new(cursor.span(), "a rule takes no lifetime parameters")
                .help("`'input`, the lifetime of the input, needs no declaration"));
        }
        let name = cursor.rust_name("the name of a parameter")?;
        if parameters.iter().any(|earlier| earlier.text == name.text) {
            return Err(Mistake::new(
                name.span(),
                format!("the parameter `{}` is declared twice", name.text),
            ));
        }
        if parameters.len() == limits::PARAMETERS {
            let limit = limits::PARAMETERS;
            return Err(Mistake::new(name.span(), format!("this template has more than {limit} parameters")));
        }
        parameters.push(name);
        if cursor.is_colon(0) {
            return Err(Mistake::new(cursor.span(), "a template's parameter takes no bounds")
                .help("leave them out: the template is checked anew for each use"));
        }
        let has_comma = cursor.eat(",");
        if cursor.eat(">") {
            return Ok(parameters);
        }
        if !has_comma {
            return Err(cursor.expected("`,` or `>`"));
        }
    }
}

fn rule_type(cursor: &mut Cursor, name: &Name) -> Parsed<Option<Type>> {
    let arrow = cursor.span();
    if !cursor.eat("->") {
        return Ok(None);
    }
    let end = types::length(cursor);
    let has_attribute = cursor.is(end, "#") && cursor.group(end + 1, Delimiter::Bracket).is_some();
    let is_type =
        ["=", "::=", ":=", "<"].iter().any(|sign| cursor.is(end, sign)) || (end > 0 && has_attribute);
    if !is_type {
        return Err(other_notations::arrow_for_equals(arrow, name));
    }
    types::of_value(cursor).map(|ty| Some(Type::Written(ty)))
}

/// A doc comment may describe the first alternative from above its `=`.
fn skip_docs(cursor: &mut Cursor) -> Parsed<()> {
    let misplaced = attributes::outer(cursor).into_iter().find(|attribute| attribute.name != "doc");
    misplaced.map_or(Ok(()), |attribute| Err(attribute.out_of_place()))
}
