//! The fragments of `macro_rules!`, which arrive in invisible groups.
//!
//! With `$n` = `1 + 2`, `[u8; $n * 2]` has length 6. But rustc forgets an invisible group that a
//! procedural macro hands back, and would make that 5. So where Rust code is taken apart and put
//! together again, a fragment gets real brackets.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};

use super::trees::{flatten, is_sign};

/// The tokens, with each fragment among them in brackets unless it holds together by itself.
pub fn bracketed(stream: impl IntoIterator<Item = TokenTree>) -> Vec<TokenTree> {
    let trees: Vec<TokenTree> = stream.into_iter().collect();
    let mut result = Vec::new();
    for (index, tree) in trees.iter().enumerate() {
        let fragment = match tree {
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => group,
            _ => {
                result.push(tree.clone());
                continue;
            }
        };
        // rustc's limit on the recursion of macros bounds this one.
        let (inside, after) = (bracketed(fragment.stream()), &trees[index + 1..]);
        let is_argument = result.last().is_some_and(|last| is_sign(last, '<') || is_sign(last, ','))
            && after.first().is_some_and(|next| is_sign(next, '>') || is_sign(next, ','));
        if trees.len() == 1 || holds_together(&inside, after) {
            result.extend(inside);
        } else {
            // Among generic arguments an expression needs braces, and a type needs nothing.
            let delimiter =
                if is_argument && !is_type(&inside) { Delimiter::Brace } else { Delimiter::Parenthesis };
            let mut brackets = Group::new(delimiter, inside.into_iter().collect());
            // As the macro's own, they are never called needless.
            brackets.set_span(fragment.span().resolved_at(Span::call_site()));
            result.push(brackets.into());
        }
    }
    result
}

/// Whether it needs no brackets, and in some places could not have them.
fn holds_together(fragment: &[TokenTree], after: &[TokenTree]) -> bool {
    match fragment {
        [] | [_] => true,
        [tick, _] if is_sign(tick, '\'') => true,
        [minus, TokenTree::Literal(_)] if is_sign(minus, '-') => {
            !matches!(after, [dot, TokenTree::Ident(_), ..] if is_sign(dot, '.'))
        }
        [TokenTree::Ident(word), ..] if STARTS_NO_VALUE.iter().any(|keyword| word == keyword) => true,
        _ => is_path(fragment) || after.first().is_some_and(|next| is_sign(next, ';')) && !is_type(fragment),
    }
}

/// Words that begin a statement, an item or a visibility.
const STARTS_NO_VALUE: [&str; 6] = ["let", "pub", "use", "struct", "enum", "type"];

/// Whether it is like `a::B<C>::d`.
fn is_path(trees: &[TokenTree]) -> bool {
    let (mut angles, mut may_name) = (0usize, true);
    for (index, tree) in trees.iter().enumerate() {
        let is_arrow = index > 0 && is_sign(&trees[index - 1], '-');
        match tree {
            _ if is_sign(tree, '<') => angles += 1,
            _ if angles > 0 => angles -= usize::from(is_sign(tree, '>') && !is_arrow),
            TokenTree::Ident(_) if may_name => may_name = false,
            _ if is_sign(tree, ':') => may_name = true,
            _ => return false,
        }
    }
    angles == 0
}

/// Tells a type from a constant expression by the operators outside its brackets.
fn is_type(trees: &[TokenTree]) -> bool {
    let trees = flatten(trees.iter().cloned().collect::<TokenStream>());
    match trees.as_slice() {
        [TokenTree::Ident(word), ..] => {
            is_path(&trees)
                || ["dyn", "impl", "fn", "for", "unsafe", "extern"].iter().any(|keyword| word == keyword)
                || matches!(trees.as_slice(), [.., bang, TokenTree::Group(_)] if is_sign(bang, '!'))
        }
        [first, ..] => is_sign(first, '&') || is_sign(first, '*') || is_path(&trees),
        [] => false,
    }
}
