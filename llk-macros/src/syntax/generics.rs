//! The header's generic parameters and its `where` clause.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};

use super::ast::{Source, Type};
use super::cursor::{Cursor, Mistake, Parsed};
use super::trees::{flatten, is_sign};
use super::{recovery, types};
use crate::limits;
use crate::model::{GenericParameter, Generics};
use crate::report::Report;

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
        types::check::<syn::WherePredicate>(&code, "bound").map_err(|mistake| match code.last() {
            Some(TokenTree::Group(last)) if Cursor::inside(last).is_colon(1) => {
                Mistake::new(last.span(), "the state comes before `where`")
                    .help("write `grammar Name<…>(state) where …;`")
            }
            _ => mistake,
        })?;
        generics.predicates.push(code.into_iter().collect());
        cursor.eat(",");
    }
    Ok(())
}

/// Reports each lifetime that a type uses and the header lacks, and declares it. rustc would report it
/// for every generated function.
pub fn check_lifetimes(source: &mut Source, report: &mut Report) {
    let Some(header) = source.header.as_mut().filter(|header| !header.is_state_unknown) else { return };
    let of_externs = source
        .externs
        .iter()
        .flat_map(|block| block.arms.iter().filter_map(|arm| arm.ty.as_ref()).chain([&block.ty]));
    let of_values =
        source.rules.iter().filter_map(|rule| rule.ty.as_ref()).chain(of_externs).filter_map(|ty| match ty {
            Type::Written(ty) => Some(ty),
            Type::Unknown => None,
        });
    for name in header.state.iter().map(|state| &state.ty).chain(of_values).flat_map(free_lifetimes) {
        let is_declared = header.generics.parameters.iter().any(|it| it.is_lifetime && it.name == name);
        if !is_declared && !["input", "static", "_"].iter().any(|word| name == word) {
            Mistake::new(name.span(), format!("the lifetime `'{name}` is not declared"))
                .help(format!(
                    "declare it in the header, `grammar {}<'{name}>`, or use `'input`, that of the input",
                    header.name
                ))
                .report(report);
            let parameter =
                GenericParameter { name, is_lifetime: true, is_const: false, bounds: TokenStream::new() };
            header.generics.parameters.push(parameter);
        }
    }
}

/// None if the type may bind some itself, by `for`, a macro or a block.
fn free_lifetimes(ty: &TokenStream) -> Vec<Ident> {
    let (mut found, mut waiting) = (Vec::new(), vec![ty.clone()]);
    while let Some(trees) = waiting.pop().map(flatten) {
        for (index, tree) in trees.iter().enumerate() {
            match tree {
                TokenTree::Ident(word) if index > 0 && is_sign(&trees[index - 1], '\'') => {
                    found.push(word.clone())
                }
                TokenTree::Ident(word) if word == "for" => return Vec::new(),
                TokenTree::Group(group) if group.delimiter() != Delimiter::Brace => {
                    waiting.push(group.stream())
                }
                TokenTree::Group(_) => return Vec::new(),
                _ if is_sign(tree, '!') => return Vec::new(),
                _ => {}
            }
        }
    }
    found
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
