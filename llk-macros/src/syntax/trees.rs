//! Small operations on Rust's token trees.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

/// A fragment of `macro_rules!`, and where its tokens lie among the flat ones.
pub(super) struct Flattened {
    pub start: usize,
    pub end: usize,
    pub group: Group,
}

/// The stream's tokens, without the invisible groups that `macro_rules!` puts round its fragments.
pub fn flatten(stream: TokenStream) -> Vec<TokenTree> {
    flatten_and_list(stream).0
}

pub(super) fn flatten_and_list(stream: TokenStream) -> (Vec<TokenTree>, Vec<Flattened>) {
    let (mut trees, mut fragments) = (Vec::new(), Vec::new());
    let mut open = vec![(stream.into_iter(), None)];
    while let Some((innermost, fragment)) = open.last_mut() {
        match innermost.next() {
            Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::None => {
                open.push((group.stream().into_iter(), Some(fragments.len())));
                fragments.push(Flattened { start: trees.len(), end: trees.len(), group });
            }
            Some(tree) => trees.push(tree),
            None => {
                if let Some(index) = *fragment {
                    fragments[index].end = trees.len();
                }
                open.pop();
            }
        }
    }
    (trees, fragments)
}

pub fn is_sign(tree: &TokenTree, sign: char) -> bool {
    matches!(tree, TokenTree::Punct(punct) if punct.as_char() == sign)
}

/// The group's brackets round other contents.
pub fn regrouped(group: &Group, contents: TokenStream) -> TokenTree {
    let mut new = Group::new(group.delimiter(), contents);
    new.set_span(group.span());
    new.into()
}
