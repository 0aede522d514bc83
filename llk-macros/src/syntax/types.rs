//! Rust types and paths: where one ends, whether it is well formed, and its elided lifetimes.

use proc_macro2::{Delimiter, Ident, Literal, Punct, Spacing, Span, TokenStream, TokenTree};

use super::cursor::{Cursor, Mistake, Parsed, is_keyword};
use super::fragments::bracketed;
use super::trees::{is_sign, regrouped};
use crate::limits;

/// Reads the type of a value. Its elided lifetimes become `'input`.
pub fn of_value(cursor: &mut Cursor) -> Parsed<TokenStream> {
    let trees = checked(cursor)?;
    if let Some(word) = find_impl(&trees) {
        return Err(Mistake::new(word, "the type of a value cannot be `impl Trait`")
            .help("name the type, or write `Box<dyn Trait>`"));
    }
    Ok(with_input_lifetime(&trees))
}

/// [`outline`] has bounded the depth.
fn find_impl(trees: &[TokenTree]) -> Option<Span> {
    let mut before_length = trees.iter().enumerate().take_while(|(_, tree)| !is_sign(tree, ';'));
    before_length.find_map(|(index, tree)| match tree {
        TokenTree::Ident(word) if word == "impl" => Some(word.span()),
        TokenTree::Group(_) if index > 0 && is_sign(&trees[index - 1], '!') => None,
        TokenTree::Group(group) if group.delimiter() != Delimiter::Brace => {
            find_impl(&bracketed(group.stream()))
        }
        _ => None,
    })
}

pub fn of_state(cursor: &mut Cursor) -> Parsed<TokenStream> {
    Ok(checked(cursor)?.into_iter().collect())
}

/// Reads the path of a scanner function.
pub fn path(cursor: &mut Cursor) -> Parsed<TokenStream> {
    let start = cursor.at;
    cursor.eat("::");
    loop {
        if cursor.is(0, "<") {
            cursor.at += closing_angle(cursor, 0).ok_or_else(|| unclosed(cursor))?;
        } else if cursor.eat_name().is_none() {
            return Err(cursor.expected("the path of a scanner function").help(
                "declare `fn scan(matched: &str, rest: &str) -> Option<usize>` outside the grammar, \
                 and write `=> scan`",
            ));
        }
        if !cursor.eat("::") {
            let trees = cursor.code_since(start);
            return check::<syn::Type>(&trees, "path").map(|()| trees.into_iter().collect());
        }
    }
}

/// The number of tokens up to the first that no type holds outside brackets.
pub fn length(cursor: &Cursor) -> usize {
    let mut at = 0;
    while let Some(tree) = cursor.peek(at) {
        let follows_parentheses = at > 0 && cursor.group(at - 1, Delimiter::Parenthesis).is_some();
        at += match tree {
            _ if cursor.fragment(at).is_some() => cursor.fragment(at).unwrap_or(1),
            TokenTree::Ident(_) => 1,
            TokenTree::Literal(_) if at > 0 && cursor.word(at - 1) == Some("extern") => 1,
            TokenTree::Group(group) if group.delimiter() != Delimiter::Brace => 1,
            TokenTree::Group(_) if at > 0 && cursor.is(at - 1, "!") => 1,
            TokenTree::Punct(_) if cursor.is(at, "->") && follows_parentheses => 2,
            TokenTree::Punct(_) if cursor.is(at, "::") && !cursor.is(at, "::=") => 2,
            TokenTree::Punct(_) if cursor.is(at, "<") => match closing_angle(cursor, at) {
                Some(end) => end - at,
                None => break,
            },
            TokenTree::Punct(punct) if "&*+'!?".contains(punct.as_char()) => 1,
            _ => break,
        };
    }
    at
}

/// The place after the `>` that closes the `<` at `at`.
pub fn closing_angle(cursor: &Cursor, mut at: usize) -> Option<usize> {
    let mut depth = 0;
    while cursor.peek(at).is_some() && !cursor.is(at, ";") {
        if let Some(length) = cursor.fragment(at).filter(|_| depth > 0) {
            at += length - 1;
        } else if cursor.is(at, "->") {
            at += 1;
        } else if cursor.is(at, "<") {
            depth += 1;
        } else if cursor.is(at, ">") {
            depth -= 1;
        }
        at += 1;
        if depth == 0 {
            return Some(at);
        }
    }
    None
}

pub fn unclosed(cursor: &Cursor) -> Mistake {
    Mistake::new(cursor.span(), "this `<` is never closed").help("add the missing `>`")
}

fn checked(cursor: &mut Cursor) -> Parsed<Vec<TokenTree>> {
    let start = cursor.at;
    cursor.at += length(cursor);
    if cursor.is(0, "<") {
        return Err(unclosed(cursor));
    }
    if cursor.at == start {
        return Err(cursor.expected("a type"));
    }
    let trees = unglued(cursor.code_since(start));
    if matches!(&trees[..], [TokenTree::Ident(word)] if !is_keyword(&word.to_string())) {
        return Ok(trees);
    }
    check::<syn::Type>(&trees, "type").map(|()| trees)
}

/// In `Vec<T>= …` the `>` must not stay glued to whatever is emitted after it.
pub fn unglued(mut trees: Vec<TokenTree>) -> Vec<TokenTree> {
    if let Some(TokenTree::Punct(last)) = trees.last_mut() {
        let span = last.span();
        *last = Punct::new(last.as_char(), Spacing::Alone);
        last.set_span(span);
    }
    trees
}

/// Malformed code would keep rustc from reading the rest of the expansion.
pub fn check<Syntax: syn::parse::Parse>(trees: &[TokenTree], what: &str) -> Parsed<()> {
    match syn::parse2::<Syntax>(outline(trees, 0, &mut 0)?) {
        Ok(_) => Ok(()),
        Err(error) => {
            let is_at_end = error.to_string().starts_with("unexpected end");
            let span = trees.last().filter(|_| is_at_end).map_or(error.span(), TokenTree::span);
            Err(Mistake::new(span, format!("this is not a well-formed Rust {what}")))
        }
    }
}

/// The type without the expressions and macro arguments in it, which are left to rustc. It is an
/// error if syn, which recurses at each bracket and each prefix, would go too deep.
fn outline(trees: &[TokenTree], outer_depth: usize, size: &mut usize) -> Parsed<TokenStream> {
    let mut kept = Vec::new();
    let (mut depth, mut open_angles) = (outer_depth, Vec::new());
    for (index, tree) in trees.iter().enumerate() {
        let follows = |sign| index > 0 && is_sign(&trees[index - 1], sign);
        match tree {
            TokenTree::Punct(punct) => match punct.as_char() {
                '<' => {
                    depth += 1;
                    open_angles.push(depth);
                }
                '>' if !follows('-') => depth = open_angles.pop().map_or(depth, |inner| inner - 1),
                ',' => depth = open_angles.last().copied().unwrap_or(outer_depth),
                ';' => {
                    kept.extend([tree.clone(), Literal::u8_unsuffixed(0).into()]);
                    break;
                }
                ':' | '\'' | '+' | '>' => {}
                _ => depth += 1,
            },
            TokenTree::Group(_) | TokenTree::Ident(_) | TokenTree::Literal(_) => {}
        }
        *size += 1;
        if depth > limits::NESTING || *size > limits::TYPE_SIZE {
            return Err(Mistake::new(tree.span(), "this type is too large or nested too deeply")
                .help("give it a name with `type`, outside the grammar"));
        }
        kept.push(match tree {
            TokenTree::Group(group) if follows('!') => regrouped(group, TokenStream::new()),
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
                Literal::u8_unsuffixed(0).into()
            }
            TokenTree::Group(group) => {
                regrouped(group, outline(&bracketed(group.stream()), depth + 1, size)?)
            }
            _ => tree.clone(),
        });
    }
    Ok(kept.into_iter().collect())
}

/// Writes `'input` after each bare `&` and for each `'_`, except in the signatures of `fn(…)` and
/// `Fn(…)`, which have elision of their own. [`outline`] has bounded the depth.
fn with_input_lifetime(trees: &[TokenTree]) -> TokenStream {
    let mut result = Vec::new();
    let mut angles = 0usize;
    // The depth of angle brackets at which a signature began.
    let mut signature = None;
    for (index, tree) in trees.iter().enumerate() {
        let previous = index.checked_sub(1).map(|index| &trees[index]);
        let follows = |sign| previous.is_some_and(|previous| is_sign(previous, sign));
        let is_function = |word: &Ident| ["fn", "Fn", "FnMut", "FnOnce"].iter().any(|name| word == name);
        match tree {
            TokenTree::Ident(word) if is_function(word) => signature = signature.or(Some(angles)),
            _ if is_sign(tree, '<') => angles += 1,
            _ if is_sign(tree, '>') && !follows('-') => {
                signature = signature.filter(|&start| start < angles);
                angles = angles.saturating_sub(1);
            }
            _ if is_sign(tree, ',') || is_sign(tree, '+') => {
                signature = signature.filter(|&start| start < angles)
            }
            _ if is_sign(tree, ';') => {
                result.extend_from_slice(&trees[index..]);
                break;
            }
            _ => {}
        }
        let input = || TokenTree::from(Ident::new("input", tree.span()));
        match tree {
            _ if signature.is_some() => result.push(tree.clone()),
            TokenTree::Ident(word) if follows('\'') && word == "_" => result.push(input()),
            TokenTree::Group(group) if group.delimiter() != Delimiter::Brace && !follows('!') => {
                result.push(regrouped(group, with_input_lifetime(&bracketed(group.stream()))));
            }
            _ if is_sign(tree, '&') && !trees.get(index + 1).is_some_and(|next| is_sign(next, '\'')) => {
                let mut tick = Punct::new('\'', Spacing::Joint);
                tick.set_span(tree.span());
                result.extend([tree.clone(), tick.into(), input()]);
            }
            _ => result.push(tree.clone()),
        }
    }
    result.into_iter().collect()
}
