//! The settings and the header.

use proc_macro2::{Delimiter, Group, TokenStream};

use super::ast::{Settings, Source};
use super::attributes::{Attribute, SETTINGS};
use super::cursor::{Cursor, Mistake, Parsed};
use super::{generics, recovery, types};
use crate::limits;
use crate::model::{Generics, Header, StateParameter};
use crate::report::Report;
use crate::spelling::{nearest, unraw};

pub fn setting(mut attribute: Attribute, settings: &mut Settings) -> Parsed<()> {
    let was_set = match attribute.name.as_str() {
        "k" => settings.k.replace(number(&mut attribute, llk_core::limits::MAX_K, 3)?).is_some(),
        "max_depth" => settings.max_depth.replace(number(&mut attribute, limits::MAX_DEPTH, 500)?).is_some(),
        "max_stack" => {
            settings.max_stack.replace(number(&mut attribute, limits::MAX_STACK, 32_768)?).is_some()
        }
        "strict" => {
            attribute.without_arguments("#![strict]")?;
            std::mem::replace(&mut settings.strict, true)
        }
        "bytes" => {
            // After a mistake in it, the literals with a `b` are still meant.
            let was_set = std::mem::replace(&mut settings.bytes, true);
            attribute.without_arguments("#![bytes]")?;
            was_set
        }
        "ignore_case" => {
            attribute.without_arguments("#![ignore_case]")?;
            settings.ignore_case.replace(attribute.span).is_some()
        }
        "contextual" => {
            attribute.without_arguments("#![contextual]")?;
            settings.contextual.replace(attribute.span).is_some()
        }
        "start_mode" => {
            let mode = attribute.rest.eat("=").then(|| attribute.rest.eat_name()).flatten();
            let mode = mode.filter(|_| attribute.rest.is_done());
            let mode = mode.ok_or_else(|| attribute.malformed("#![start_mode = mode_name]"))?;
            settings.start_mode.replace(mode).is_some()
        }
        _ => return Err(unknown_setting(&attribute)),
    };
    if was_set { Err(attribute.repeated()) } else { Ok(()) }
}

fn number(attribute: &mut Attribute, largest: usize, example: usize) -> Parsed<usize> {
    let number = attribute.rest.eat("=").then(|| attribute.rest.only_number()).flatten();
    let number = number.and_then(|number| usize::try_from(number).ok());
    number.filter(|number| (1..=largest).contains(number)).ok_or_else(|| {
        let name = &attribute.name;
        Mistake::new(attribute.span, format!("`{name}` must be a whole number from 1 to {largest}"))
            .help(format!("for example `#![{name} = {example}]`"))
    })
}

fn unknown_setting(attribute: &Attribute) -> Mistake {
    let name = attribute.name.as_str();
    if name == "doc" {
        return Mistake::new(attribute.span, "a grammar takes no inner doc comment")
            .help("write `///` before the header");
    }
    let mistake = Mistake::new(attribute.span, format!("unknown setting `{name}`"));
    match nearest(name, SETTINGS) {
        Some(known) => mistake.help(format!("did you mean `{known}`?")),
        None if name == "allow" => mistake.help("write `#[allow(…)]` before the header, without the `!`"),
        None => mistake.help(format!("the settings are `{}`", SETTINGS.join("`, `"))),
    }
}

/// Reads the header from its name on.
pub fn header(
    cursor: &mut Cursor,
    attributes: Vec<Attribute>,
    visibility: TokenStream,
    source: &mut Source,
    report: &mut Report,
) -> Parsed<()> {
    let name = cursor.rust_name("the grammar's name")?;
    if source.header.is_some() {
        return Err(Mistake::new(name.span(), "a grammar has only one header")
            .help("give each grammar a `grammar!` of its own"));
    }
    let header = source.header.insert(Header {
        attributes: TokenStream::new(),
        shared_attributes: TokenStream::new(),
        derived: Vec::new(),
        visibility,
        name: name.ident,
        generics: Generics::default(),
        state: Vec::new(),
        is_state_unknown: false,
    });
    for attribute in attributes {
        source.allow_unused |= attribute.allows_unused();
        if attribute.is_ours() {
            attribute.out_of_place().report(report);
        } else {
            add_attribute(header, attribute);
        }
    }
    let has_state = cursor.is(0, "<")
        || cursor.group(0, Delimiter::Parenthesis).is_some()
        || cursor.word(0) == Some("where");
    let rest = after_name(cursor, header);
    header.is_state_unknown = rest.is_err() && has_state;
    rest?;
    recovery::semicolon(cursor, "the header", report)
}

fn add_attribute(header: &mut Header, attribute: Attribute) {
    match attribute.name.as_str() {
        "cfg" | "allow" | "warn" | "deny" => header.shared_attributes.extend(attribute.tokens.clone()),
        "deprecated" => header.shared_attributes.extend(quote::quote!(#[allow(deprecated)])),
        "derive" => header.derived.extend(Header::TRAITS.iter().filter(|name| attribute.lists(name))),
        "non_exhaustive" => return,
        _ => {}
    }
    header.attributes.extend(attribute.tokens);
}

fn after_name(cursor: &mut Cursor, header: &mut Header) -> Parsed<()> {
    if cursor.is(0, "<") {
        generics::parameters(cursor, &mut header.generics)?;
    }
    if let Some(parentheses) = cursor.eat_group(Delimiter::Parenthesis) {
        parameters(&parentheses, &mut header.state)?;
    }
    if cursor.eat_word("where") {
        generics::predicates(cursor, &mut header.generics)?;
    }
    if cursor.group(0, Delimiter::Brace).is_some() || cursor.word(0) == Some("for") {
        return Err(cursor.expected("`;` after the header").help("the rules follow the `;`, without braces"));
    }
    Ok(())
}

fn parameters(parentheses: &Group, state: &mut Vec<StateParameter>) -> Parsed<()> {
    let mut cursor = Cursor::inside(parentheses);
    while !cursor.is_done() {
        if cursor.word(0) == Some("mut") {
            return Err(Mistake::new(
                cursor.span(),
                "state cannot be `mut`, as each action gets a copy of it",
            )
            .help("to change it, pass a reference: `count: &mut usize`"));
        }
        let name = cursor.rust_name("a name for the state")?;
        if state.iter().any(|earlier| unraw(&earlier.name) == name.text) {
            return Err(Mistake::new(name.span(), format!("the state `{}` is declared twice", name.text)));
        }
        if state.len() == limits::PARAMETERS {
            let limit = limits::PARAMETERS;
            return Err(Mistake::new(name.span(), format!("the header has more than {limit} parameters"))
                .help("gather the state in a struct"));
        }
        if !cursor.eat(":") {
            return Err(cursor.expected(&format!("`:` and the type of `{}`", name.text)));
        }
        state.push(StateParameter { name: name.ident, ty: types::of_state(&mut cursor)? });
        if !cursor.eat(",") && !cursor.is_done() {
            return Err(cursor.expected("`,` or `)`"));
        }
    }
    Ok(())
}
