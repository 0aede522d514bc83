//! Alternatives and their elements.

use proc_macro2::{Delimiter, Group, Span, TokenTree};

use super::ast::Conditions;
use super::ast::{Alternative, Atom, Binding, Element, Prefer, Suffix, TextStyle};
use super::attributes::{self, Attribute};
use super::cursor::{Cursor, Mistake, Parsed};
use super::{exclusions, other_notations, recovery, tokens};
use crate::limits;

/// Reads a rule's alternatives, up to its `;` or the next item.
pub fn alternatives(cursor: &mut Cursor, conditions: &mut Conditions) -> Parsed<Vec<Alternative>> {
    ElementReader { conditions, prefers: 0, depth: 0 }.alternatives(cursor, Within::Rule)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Within {
    Rule,
    Group,
    /// The angle brackets of a template's use.
    Argument,
}

impl Within {
    fn noun(self) -> &'static str {
        match self {
            Self::Rule => "a rule",
            Self::Group => "a group",
            Self::Argument => "a template's argument",
        }
    }

    fn ends_alternative(self, cursor: &Cursor) -> bool {
        cursor.is_done()
            || cursor.is(0, "|")
            || match self {
                Self::Rule => cursor.is(0, ";") || recovery::starts_item(cursor),
                Self::Group => false,
                Self::Argument => [",", ">", ";"].iter().any(|sign| cursor.is(0, sign)),
            }
    }
}

struct ElementReader<'a> {
    conditions: &'a mut Conditions,
    /// How many `#[prefer]` the rule has had.
    prefers: usize,
    depth: usize,
}

impl ElementReader<'_> {
    fn alternatives(&mut self, cursor: &mut Cursor, within: Within) -> Parsed<Vec<Alternative>> {
        cursor.eat("|");
        let (span, mut alternatives) = (cursor.span(), Vec::new());
        loop {
            let mut attributes = attributes::outer(cursor);
            let holds = self.conditions.hold(&mut attributes)?;
            let alternative = self.alternative(cursor, attributes, within)?;
            alternatives.extend(holds.then_some(alternative));
            if !cursor.eat("|") {
                break;
            }
        }
        if alternatives.is_empty() {
            return Err(Mistake::new(span, format!("`#[cfg]` leaves {} with no alternative", within.noun()))
                .help("put the condition on the whole rule, and on the alternatives that use it"));
        }
        Ok(alternatives)
    }

    fn alternative(
        &mut self,
        cursor: &mut Cursor,
        attributes: Vec<Attribute>,
        within: Within,
    ) -> Parsed<Alternative> {
        let (mut precedence, mut prefer) = (None, None);
        for attribute in attributes {
            if !attribute.is_precedence() || within != Within::Rule {
                self.add_prefer(&attribute, &mut prefer)?;
            } else if precedence.replace(attribute.precedence()?).is_some() {
                return Err(
                    Mistake::new(attribute.span, "an alternative has only one precedence").help("remove one")
                );
            }
        }
        let span = cursor.span();
        let mut alternative =
            Alternative { precedence, prefer, elements: Vec::new(), action: None, error: None, span };
        while !within.ends_alternative(cursor) {
            let attributes = attributes::outer(cursor);
            if within.ends_alternative(cursor) || cursor.group(0, Delimiter::Brace).is_some() {
                if let Some(attribute) = attributes.iter().find(|attribute| attribute.name != "doc") {
                    return Err(attribute.out_of_place());
                }
                if let Some(block) = cursor.eat_group(Delimiter::Brace) {
                    alternative.action = Some(action(cursor, block, within)?);
                }
                break;
            }
            if cursor.is(0, "@")
                && cursor.word(1) == Some("error")
                && within == Within::Rule
                && attributes.is_empty()
            {
                cursor.at += 2;
                if alternative.error.replace(cursor.previous_span()).is_none()
                    && suffix_sign(cursor).is_none()
                {
                    continue;
                }
                return Err(misplaced_error(cursor.previous_span()));
            }
            let element = self.element(cursor, &attributes, within, alternative.elements.is_empty())?;
            add_element(&mut alternative, element)?;
        }
        if alternative.elements.is_empty() && alternative.action.is_none() && alternative.error.is_none() {
            return Err(cursor
                .expected("an element")
                .help("for an alternative that matches nothing, write `()`"));
        }
        Ok(alternative)
    }

    /// `#[prefer]` is the one attribute that all of them take. Doc comments count as comments.
    fn add_prefer(&mut self, attribute: &Attribute, prefer: &mut Option<Prefer>) -> Parsed<()> {
        match attribute.name.as_str() {
            "doc" => Ok(()),
            "prefer" if prefer.is_some() => Err(attribute.repeated()),
            "prefer" => {
                *prefer = Some(Prefer { number: self.prefers, span: attribute.span });
                self.prefers += 1;
                attribute.without_arguments("#[prefer]")
            }
            _ => Err(attribute.out_of_place()),
        }
    }

    fn element(
        &mut self,
        cursor: &mut Cursor,
        attributes: &[Attribute],
        within: Within,
        is_first: bool,
    ) -> Parsed<Element> {
        let mut prefer = None;
        for attribute in attributes {
            self.add_prefer(attribute, &mut prefer)?;
        }
        let span = cursor.span();
        let binding = binding(cursor, within)?;
        if let Some(attribute) = attributes::one(cursor, "#") {
            return Err(Mistake::new(attribute.span, "an attribute goes before the label, not after it"));
        }
        let is_whole = |length| {
            cursor.peek(length).is_none() || ["|", ";", ",", ">"].iter().any(|sign| cursor.is(length, sign))
        };
        let atom = match cursor.fragment(0) {
            // Alone, its alternatives are those of the rule.
            Some(length) if is_first && matches!(binding, Binding::None) && is_whole(length) => {
                self.plain_atom(cursor)?
            }
            _ => self.atom(cursor)?,
        };
        let suffix = self.suffix(cursor)?;
        if let Atom::Exclusion { span, .. } = atom
            && (suffix.is_some() || !matches!(binding, Binding::None))
        {
            return Err(exclusions::not_a_value(span));
        }
        if within != Within::Rule || suffix.is_some() {
            check_is_symbol(&atom)?;
        }
        if let (Some(attribute), None) =
            (attributes.iter().find(|attribute| attribute.name == "prefer"), &suffix)
        {
            return Err(attribute.out_of_place());
        }
        Ok(Element { prefer, binding, atom, suffix, span, last: cursor.previous_span() })
    }

    /// A fragment of `macro_rules!` that holds a choice, as the pattern `"+" | "-"` does, is a group.
    fn atom(&mut self, cursor: &mut Cursor) -> Parsed<Atom> {
        let Some(length) = cursor.fragment(0).filter(|&length| (0..length).any(|at| cursor.is(at, "|")))
        else {
            return self.plain_atom(cursor);
        };
        let (span, start) = (cursor.span(), cursor.at);
        cursor.at += length;
        let mut inner = Cursor::new(cursor.since(start).iter().cloned().collect());
        let alternatives = self.nested(span, |reader| reader.alternatives(&mut inner, Within::Group))?;
        Ok(Atom::Group { alternatives, span })
    }

    fn plain_atom(&mut self, cursor: &mut Cursor) -> Parsed<Atom> {
        if cursor.is_literal(0) {
            return literal(cursor);
        }
        if let Some(parentheses) = cursor.eat_group(Delimiter::Parenthesis) {
            let (mut inner, span) = (Cursor::inside(&parentheses), parentheses.span());
            if inner.is_done() {
                return Ok(Atom::Nothing(span));
            }
            let alternatives = self.nested(span, |reader| reader.alternatives(&mut inner, Within::Group))?;
            return Ok(Atom::Group { alternatives, span });
        }
        if cursor.is(0, "!") {
            let span = cursor.span();
            cursor.at += 1;
            let is_operand = cursor.is_literal(0)
                || cursor.word(0).is_some()
                || cursor.group(0, Delimiter::Parenthesis).is_some();
            if !is_operand {
                cursor.at -= 1;
                return Err(other_notations::in_place_of_element(cursor));
            }
            return Ok(Atom::Exclusion { sequences: exclusions::sequences(self.atom(cursor)?)?, span });
        }
        if cursor.eat("@") {
            let span = cursor.span();
            let atom = match cursor.word(0) {
                Some("span") => Atom::Span(span),
                Some("text") => Atom::Text(span),
                Some("error") => return Err(misplaced_error(span)),
                _ => return Err(cursor.expected("`span`, `text` or `error` after `@`")),
            };
            cursor.at += 1;
            return Ok(atom);
        }
        let name = cursor.eat_name().ok_or_else(|| other_notations::in_place_of_element(cursor))?;
        let has_arguments = cursor.is(0, "<");
        let arguments = if has_arguments {
            self.nested(name.span(), |reader| reader.arguments(cursor))?
        } else {
            Vec::new()
        };
        Ok(Atom::Use { name, arguments })
    }

    fn nested<T>(&mut self, span: Span, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == limits::NESTING {
            let limit = limits::NESTING;
            return Err(Mistake::new(
                span,
                format!("groups and arguments are nested more than {limit} deep"),
            )
            .help("move the inner part to a rule of its own"));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    /// Reads `<a, b>`. Each argument is a group without its parentheses.
    fn arguments(&mut self, cursor: &mut Cursor) -> Parsed<Vec<Atom>> {
        let opening = cursor.span();
        cursor.at += 1;
        let mut arguments = Vec::new();
        loop {
            if cursor.is(0, ">") {
                return Err(cursor.expected("an argument"));
            }
            let span = cursor.span();
            arguments.push(Atom::Group { alternatives: self.alternatives(cursor, Within::Argument)?, span });
            let has_comma = cursor.eat(",");
            if cursor.eat(">") {
                return Ok(arguments);
            }
            if !has_comma {
                return Err(Mistake::new(opening, "this `<` is never closed")
                    .help("end the template's arguments with `>`; to match the sign itself, write \"<\""));
            }
        }
    }

    fn suffix(&mut self, cursor: &mut Cursor) -> Parsed<Option<Suffix>> {
        let Some(sign) = suffix_sign(cursor) else { return Ok(None) };
        cursor.at += 1;
        let suffix = if sign == "?" {
            Suffix::Optional
        } else {
            let separator = if cursor.eat(sign) { Some(self.separator(cursor, sign)?) } else { None };
            Suffix::List { may_be_empty: sign == "*", separator }
        };
        if suffix_sign(cursor).is_some() {
            return Err(Mistake::new(cursor.span(), "an element takes only one suffix")
                .help("put the inner part in parentheses, as in `(x ++ \",\")?`"));
        }
        Ok(Some(suffix))
    }

    fn separator(&mut self, cursor: &mut Cursor, sign: &str) -> Parsed<Atom> {
        let starts_atom =
            cursor.is_literal(0) || cursor.group(0, Delimiter::Parenthesis).is_some() || cursor.is(0, "@");
        let is_name = cursor.word(0).is_some() && !cursor.is_colon(1) && !recovery::starts_item(cursor);
        if !starts_atom && !is_name {
            return Err(cursor
                .expected(&format!("a separator after `{sign}{sign}`"))
                .help(format!("write `x {sign}{sign} \",\"`, or `x{sign}` for a list without one")));
        }
        let separator = self.atom(cursor)?;
        check_is_symbol(&separator).map(|()| separator)
    }
}

fn misplaced_error(span: Span) -> Mistake {
    Mistake::new(span, "`@error` marks a whole alternative of a rule, and has no label, suffix or value")
        .help("write it as `| @error span:@span { … }`")
}

fn suffix_sign(cursor: &Cursor) -> Option<&'static str> {
    let TokenTree::Punct(punct) = cursor.peek(0)? else { return None };
    ["?", "*", "+"].into_iter().find(|sign| sign.starts_with(punct.as_char()))
}

fn add_element(alternative: &mut Alternative, mut element: Element) -> Parsed<()> {
    if alternative.elements.len() == limits::ELEMENTS {
        let limit = limits::ELEMENTS;
        return Err(Mistake::new(element.span, format!("this alternative has more than {limit} elements"))
            .help("move some of them to a rule of their own"));
    }
    if let Binding::Label { name, .. } = &element.binding {
        let is_same = |earlier: &Element| match &earlier.binding {
            Binding::Label { name: other, .. } => other.text == name.text,
            Binding::None | Binding::Dropped => false,
        };
        if alternative.elements.iter().any(is_same) {
            let message = format!("the label `{}` is used twice in this alternative", name.text);
            return Err(Mistake::new(name.span(), message).help("rename one"));
        }
    }
    if alternative.elements.is_empty() && element.suffix.is_some() {
        element.prefer = alternative.prefer;
    }
    alternative.elements.push(element);
    Ok(())
}

fn binding(cursor: &mut Cursor, within: Within) -> Parsed<Binding> {
    if cursor.word(0) == Some("_") && cursor.is_colon(1) {
        cursor.at += 2;
        return Ok(Binding::Dropped);
    }
    let mutability = match cursor.peek(0) {
        Some(TokenTree::Ident(word)) if cursor.word(0) == Some("mut") && cursor.word(1).is_some() => {
            Some(word.clone())
        }
        _ => None,
    };
    let before = usize::from(mutability.is_some());
    if cursor.word(before).is_none() || !cursor.is_colon(before + 1) {
        return Ok(Binding::None);
    }
    cursor.at += before;
    let name = cursor.rust_name("a label")?;
    cursor.at += 1;
    if within != Within::Rule {
        return Err(Mistake::new(name.span(), format!("{} cannot hold a label", within.noun())).help(
            "label the whole element, as in `pairs:(key \"=\" value)*`: its value is made of the \
             parts inside, less literals and `_:` parts",
        ));
    }
    Ok(Binding::Label { name, mutability })
}

fn literal(cursor: &mut Cursor) -> Parsed<Atom> {
    let text = cursor.pattern("an element")?;
    if text.style == TextStyle::Raw {
        return Err(Mistake::new(text.span, "a raw string is a regex, and a rule cannot hold one").help(
            "declare it as `token NAME = r\"…\";` and use `NAME`, \
             or write a plain string to match it as it is",
        ));
    }
    tokens::check_not_empty(&text).map(|()| Atom::Literal(text))
}

fn check_is_symbol(atom: &Atom) -> Parsed<()> {
    let name = match atom {
        Atom::Span(_) => "@span",
        Atom::Text(_) => "@text",
        _ => return Ok(()),
    };
    Err(Mistake::new(atom.span(), format!("`{name}` can only stand by itself in a rule's alternative"))
        .help("it covers the whole alternative; for a part of it, move that part to a rule of its own"))
}

fn action(cursor: &mut Cursor, block: Group, within: Within) -> Parsed<Group> {
    if within != Within::Rule {
        return Err(Mistake::new(block.span(), format!("{} cannot hold an action", within.noun()))
            .help("move this part to a rule of its own, with a type: `name -> Type = … { … };`"));
    }
    if Cursor::inside(&block).is(0, "?") {
        return Err(Mistake::new(block.span_open(), "an action needs no `?` after its brace")
            .help("any action may fail, by `?` or `return Err(…)`"));
    }
    while !within.ends_alternative(cursor) {
        let start = cursor.at;
        match attributes::one(cursor, "#") {
            Some(attribute) if attribute.name == "doc" => {}
            Some(attribute) if cursor.is(0, "|") => return Err(attribute.out_of_place()),
            _ => {
                cursor.at = start;
                return Err(other_notations::after_action(cursor, block.span()));
            }
        }
    }
    Ok(block)
}
