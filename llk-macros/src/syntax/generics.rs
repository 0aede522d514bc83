//! The header's generic parameters and its `where` clause.

use proc_macro2::{TokenStream, TokenTree};

use super::cursor::{Cursor, Mistake, Parsed};
use super::{recovery, types};
use crate::limits;
use crate::model::{GenericParameter, Generics};

/// Reads `<…>`.
pub fn parameters(cursor: &mut Cursor, generics: &mut Generics) -> Parsed<()> {
    let end = cursor.at + types::closing_angle(cursor, 0).ok_or_else(|| types::unclosed(cursor))? - 1;
    cursor.at += 1;
    while cursor.at < end {
        let start = cursor.at;
        let is_lifetime = cursor.eat("'");
        cursor.eat_word("const");
        let name = cursor.rust_name("a generic parameter")?;
        pass_bounds(cursor, |cursor| cursor.at >= end || cursor.is(0, "="))?;
        if cursor.is(0, "=") {
            return Err(Mistake::new(cursor.span(), "a grammar's generic parameter takes no default")
                .help("it is a parameter of the generated functions, and Rust allows none there"));
        }
        let code = types::unglued(cursor.code_since(start));
        types::check::<syn::GenericParam>(&code, "generic parameter")?;
        cursor.eat(",");
        let is_same = |other: &GenericParameter| other.name == name.ident && other.is_lifetime == is_lifetime;
        if generics.parameters.iter().any(is_same) {
            let message = format!("the generic parameter `{}` is declared twice", name.text);
            return Err(Mistake::new(name.span(), message));
        }
        if generics.parameters.len() == limits::PARAMETERS {
            let message = format!("the header has more than {} generic parameters", limits::PARAMETERS);
            return Err(Mistake::new(name.span(), message));
        }
        if is_lifetime && name.text == "input" {
            // It is always there, so only its bounds are news.
            generics.predicates.extend((code.len() > 2).then(|| code.into_iter().collect()));
            continue;
        }
        let is_const = matches!(&code[0], TokenTree::Ident(word) if word == "const");
        let bounds: TokenStream = code.into_iter().skip(1 + usize::from(is_lifetime || is_const)).collect();
        generics.parameters.push(GenericParameter { name: name.ident, is_lifetime, is_const, bounds });
    }
    cursor.at = end + 1;
    Ok(())
}

/// Reads what follows `where`.
pub fn predicates(cursor: &mut Cursor, generics: &mut Generics) -> Parsed<()> {
    let ends = |cursor: &Cursor| cursor.is_done() || cursor.is(0, ";") || recovery::starts_item(cursor);
    while !ends(cursor) {
        let start = cursor.at;
        pass_bounds(cursor, ends)?;
        if cursor.at == start {
            return Err(cursor.expected("a bound such as `T: Clone`"));
        }
        let code = types::unglued(cursor.code_since(start));
        types::check::<syn::WherePredicate>(&code, "bound")?;
        generics.predicates.push(code.into_iter().collect());
        cursor.eat(",");
    }
    Ok(())
}

/// Moves to the next comma outside angle brackets, or to where the list `ends`.
fn pass_bounds(cursor: &mut Cursor, ends: impl Fn(&Cursor) -> bool) -> Parsed<()> {
    while !ends(cursor) && !cursor.is(0, ",") {
        cursor.at += match cursor.fragment(0) {
            Some(length) => length,
            None if cursor.is(0, "<") => {
                types::closing_angle(cursor, 0).ok_or_else(|| types::unclosed(cursor))?
            }
            None => 1,
        };
    }
    Ok(())
}
