//! In a template's action, a parameter stands for its argument's type.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{format_ident, quote};

use super::signature::{generated, mentions};
use crate::limits;
use crate::model::{Action, Model, RuleInfo};
use crate::spelling::unraw;
use crate::syntax::{bracketed, is_sign, regrouped};

/// An action's block, and the aliases that it needs. They take two scopes, as a type may hold a
/// name that is also a parameter's.
pub struct Instantiated {
    pub outer_aliases: TokenStream,
    pub inner_aliases: TokenStream,
    pub block: TokenTree,
}

pub fn instantiate(model: &Model, rule: &RuleInfo, action: &Action) -> Instantiated {
    let (mut outer_aliases, mut inner_aliases) = (TokenStream::new(), TokenStream::new());
    let mut block = TokenTree::from(action.block.clone());
    for (index, (name, ty)) in rule.parameters.iter().enumerate() {
        if !mentions(action.block.stream(), &unraw(name), false) {
            continue;
        }
        if model.header.generics.parameters.iter().any(|generic| generic.is_in(ty)) {
            // An alias cannot see the generics of the function around it.
            let is_label = action.labels.iter().any(|label| label.name == *name);
            if let (TokenTree::Group(group), false) = (&block, is_label) {
                block = replaced(group, name, &quote!(__llk::Same::<#ty>), 0);
            }
            continue;
        }
        let (alias, name) = (format_ident!("__LlkArgument{index}"), generated(name));
        let lifetime = mentions(ty.clone(), "input", true).then(|| quote!(<'input>));
        outer_aliases.extend(quote!(type #alias #lifetime = #ty;));
        inner_aliases.extend(quote!(type #name #lifetime = #alias #lifetime;));
    }
    Instantiated { outer_aliases, inner_aliases, block }
}

/// The group with `path` for each `name` that begins a path.
fn replaced(group: &Group, name: &Ident, path: &TokenStream, depth: usize) -> TokenTree {
    if depth > 4 * limits::NESTING || !mentions(group.stream(), &unraw(name), false) {
        return group.clone().into();
    }
    let (trees, mut contents) = (bracketed(group.stream()), TokenStream::new());
    for (index, tree) in trees.iter().enumerate() {
        let goes_on = match &trees[..index] {
            [.., first, second] if is_sign(first, ':') && is_sign(second, ':') => true,
            [.., last] => is_sign(last, '.') || is_sign(last, '\''),
            [] => false,
        };
        match tree {
            TokenTree::Ident(word) if word == name && !goes_on => contents.extend(path.clone()),
            TokenTree::Group(inner) => contents.extend([replaced(inner, name, path, depth + 1)]),
            _ => contents.extend([tree.clone()]),
        }
    }
    regrouped(group, contents)
}
