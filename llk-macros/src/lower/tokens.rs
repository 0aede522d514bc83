//! Which declarations are one token: those that share a name or a literal, in whatever mode.

use llk_core::grammar::TokenId;
use llk_support::define_id;
use llk_support::{FastMap, Id, IdVec, graph};
use proc_macro2::Span;

use super::names::{NameKind, Names};
use super::types;
use crate::model::{Model, TokenInfo};
use crate::spelling::in_quotes;
use crate::syntax::ast::{Arm, ArmToken, Source, Text, TextStyle, TokenItem};

define_id! {
    /// An index in `Source::tokens`.
    ItemId
}

/// Makes the declared tokens, in the order written.
pub fn declare(source: &Source, names: &mut Names, model: &mut Model) {
    let items: IdVec<ItemId, &TokenItem> = source.tokens.iter().collect();
    let same = graph::components(&links(&items, names));
    names.item_tokens = vec![None; items.len()];
    for (id, item) in items.iter() {
        let members = &same.members[same.of[id]];
        if members[0] != id || !is_first_meaning(item, names) {
            continue;
        }
        let token =
            add_declared(&members.iter().map(|&member| items[member]).collect::<Vec<_>>(), names, model);
        members.iter().for_each(|member| names.item_tokens[member.index()] = Some(token));
    }
    for arm in source.externs.iter().flat_map(|block| &block.arms) {
        if of_arm(arm, names).is_none() {
            add_extern(arm, names, model);
        }
    }
}

pub fn of_arm(arm: &Arm, names: &Names) -> Option<TokenId> {
    match &arm.token {
        ArmToken::Named(name) => names.declaration(&name.text)?.token,
        ArmToken::Literal(text) => names.literal(text),
    }
}

pub fn literal_of(item: &TokenItem) -> Option<&Text> {
    item.pattern.as_ref().filter(|pattern| pattern.style != TextStyle::Raw)
}

/// A token with a value of text and no variant.
pub fn info(shown: String, span: Span) -> TokenInfo {
    TokenInfo { shown, literal: None, layout: None, is_skip: false, variant: None, ty: None, span }
}

pub fn add(model: &mut Model, spelled: String, info: TokenInfo) -> TokenId {
    model.tokens.push(info);
    model.grammar.add_token(spelled)
}

/// False for a skip named like an earlier token, or the reverse.
fn is_first_meaning(item: &TokenItem, names: &Names) -> bool {
    let first = item.name.as_ref().and_then(|name| names.declaration(&name.text));
    first.is_none_or(|first| first.kind == NameKind::of(item))
}

/// Edges, both ways, from each item to the first with its name and the first with its literal.
fn links(items: &IdVec<ItemId, &TokenItem>, names: &Names) -> IdVec<ItemId, Vec<ItemId>> {
    let mut links = IdVec::filled(Vec::new(), items.len());
    let (mut by_name, mut by_literal) = (FastMap::default(), FastMap::default());
    for (id, item) in items.iter().filter(|(_, item)| is_first_meaning(item, names)) {
        let named = item.name.as_ref().map(|name| *by_name.entry(&name.text).or_insert(id));
        let key = literal_of(item).map(|text| (names.literal_key(text), item.is_skip));
        let spelled = key.map(|key| *by_literal.entry(key).or_insert(id));
        for first in named.into_iter().chain(spelled) {
            links[id].push(first);
            links[first].push(id);
        }
    }
    links
}

fn add_declared(items: &[&TokenItem], names: &mut Names, model: &mut Model) -> TokenId {
    let name = items.iter().find_map(|item| item.name.as_ref());
    let key = |item: &TokenItem| literal_of(item).map(|text| names.literal_key(text));
    let only_literal = literal_of(items[0]).filter(|_| items.iter().all(|item| key(item) == key(items[0])));
    let spelled = match (name, &items[0].pattern) {
        (Some(name), _) => name.text.clone(),
        (None, Some(pattern)) if pattern.style == TextStyle::Raw => {
            format!("r\"{}\"", pattern.value.replace(char::is_control, " "))
        }
        (None, pattern) => pattern.as_ref().map(Text::spelled).unwrap_or_default(),
    };
    let given = items.iter().find_map(|item| item.attributes.shown.as_ref()).map(|text| text.value.clone());
    let shown = given
        .or(only_literal.map(|text| in_quotes(text.bytes(), model.unit)))
        .unwrap_or_else(|| spelled.clone());
    let literal = only_literal.map(|text| text.bytes().to_vec());
    let token = add(
        model,
        spelled,
        TokenInfo {
            literal,
            layout: items.iter().find_map(|item| item.layout),
            is_skip: items[0].is_skip,
            ..info(shown, items[0].span)
        },
    );
    for item in items {
        if let Some(name) = &item.name {
            names.set_token(&name.text, token);
        }
        if let Some(text) = literal_of(item) {
            names.set_literal(text, item.is_skip, token);
        }
    }
    token
}

fn add_extern(arm: &Arm, names: &mut Names, model: &mut Model) {
    let (spelled, shown, span) = match &arm.token {
        ArmToken::Named(name) => (name.text.clone(), name.text.clone(), name.span()),
        ArmToken::Literal(text) => (text.spelled(), in_quotes(text.bytes(), model.unit), text.span),
    };
    let shown = arm.attributes.shown.as_ref().map_or(shown, |text| text.value.clone());
    let token =
        add(model, spelled, TokenInfo { ty: arm.ty.as_ref().map(types::written), ..info(shown, span) });
    match &arm.token {
        ArmToken::Named(name) => names.set_token(&name.text, token),
        ArmToken::Literal(text) => {
            model.tokens[token].literal = Some(text.bytes().to_vec());
            names.set_literal(text, false, token);
        }
    }
}
