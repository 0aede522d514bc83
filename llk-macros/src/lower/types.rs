//! The Rust types of values.

use std::rc::Rc;

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;

use crate::syntax::ast::{self, Name};
use crate::syntax::{bracketed, flatten, is_sign, regrouped};

/// A type, and a cheap way to tell that two are the same.
#[derive(Clone)]
pub struct Type {
    pub tokens: TokenStream,
    /// Equal spellings mean equal types. Different ones may too, which only rustc can tell.
    pub spelling: Rc<str>,
    /// The number of Rust tokens, which templates can make grow fast.
    pub size: usize,
}

impl Type {
    pub fn new(tokens: TokenStream) -> Self {
        let (mut spelling, mut size) = (String::new(), 0);
        let mut waiting = vec![(flatten(tokens.clone()).into_iter(), "")];
        while let Some((trees, close)) = waiting.last_mut() {
            match trees.next() {
                Some(TokenTree::Group(group)) => {
                    let (open, close) = match group.delimiter() {
                        Delimiter::Brace => ("{", "}"),
                        Delimiter::Bracket => ("[", "]"),
                        Delimiter::Parenthesis | Delimiter::None => ("(", ")"),
                    };
                    spelling.push_str(open);
                    waiting.push((flatten(group.stream()).into_iter(), close));
                }
                Some(TokenTree::Punct(punct)) => spelling.push(punct.as_char()),
                Some(word) => spelling.push_str(&format!("{word} ")),
                None => {
                    spelling.push_str(close);
                    waiting.pop();
                    continue;
                }
            }
            size += 1;
        }
        // The expansion's own `str` is the user's too, or else rustc will say so.
        Self {
            tokens,
            spelling: spelling.replace("__llk ::str ", "str ").replace("__llk ::usize ", "usize ").into(),
            size,
        }
    }

    pub fn optional(&self) -> Self {
        let inner = &self.tokens;
        self.inside("?", quote!(::core::option::Option<#inner>))
    }

    pub fn list(&self) -> Self {
        let inner = &self.tokens;
        self.inside("*", quote!(__llk::Vec<#inner>))
    }

    fn inside(&self, sign: &str, tokens: TokenStream) -> Self {
        Self { tokens, spelling: format!("{sign}<{}>", self.spelling).into(), size: self.size + 3 }
    }

    /// The type of a default value: `()`, the only part, or a tuple.
    pub fn of_parts(parts: &[Self]) -> Self {
        if let [only] = parts {
            return only.clone();
        }
        let tokens = parts.iter().map(|part| &part.tokens);
        let spellings: Vec<&str> = parts.iter().map(|part| &*part.spelling).collect();
        Self {
            tokens: quote!((#(#tokens),*)),
            spelling: format!("({})", spellings.join(",")).into(),
            size: parts.iter().map(|part| part.size + 1).sum(),
        }
    }
}

/// The types that need no declaration.
pub struct Builtin {
    pub unit: Type,
    pub text: Type,
    pub span: Type,
    pub unknown: Type,
}

impl Builtin {
    pub fn new(model: &crate::model::Model) -> Self {
        Self {
            unit: Type::of_parts(&[]),
            text: Type::new(model.text_type()),
            span: Type::new(crate::model::span_type()),
            unknown: Type::new(crate::model::unknown_type()),
        }
    }
}

pub fn written(ty: &ast::Type) -> TokenStream {
    match ty {
        ast::Type::Written(tokens) => tokens.clone(),
        ast::Type::Unknown => crate::model::unknown_type(),
    }
}

/// A template's type, with each parameter replaced by its argument's type. `None` once `room`,
/// counted in Rust tokens, is used up.
pub fn substitute(
    ty: TokenStream,
    parameters: &[Name],
    arguments: &[Type],
    room: &mut usize,
) -> Option<TokenStream> {
    let trees = bracketed(ty);
    let mut result = TokenStream::new();
    for (index, tree) in trees.iter().enumerate() {
        let before = |sign| index > 0 && is_sign(&trees[index - 1], sign);
        let after = |sign| trees.get(index + 1).is_some_and(|next| is_sign(next, sign));
        let argument = match tree {
            TokenTree::Ident(word)
                if !(before(':') || before('\'') || after('=') || after('<') || after('!')) =>
            {
                let word = crate::spelling::unraw(word);
                parameters.iter().position(|parameter| parameter.text == word).map(|index| &arguments[index])
            }
            _ => None,
        };
        *room = room.checked_sub(argument.map_or(1, |argument| argument.size))?;
        match (argument.map(|argument| &argument.tokens), tree) {
            (Some(argument), _) if after(':') => result.extend(quote!(<#argument>)),
            (Some(argument), _) => result.extend(argument.clone()),
            (None, TokenTree::Group(group)) if group.delimiter() != Delimiter::Brace => {
                *room = room.checked_sub(GROUP_COST)?;
                result.extend([regrouped(group, substitute(group.stream(), parameters, arguments, room)?)]);
            }
            (None, _) => result.extend([tree.clone()]),
        }
    }
    Some(result)
}

/// Charged for each bracket, so that `room` also bounds the depth of the recursion.
const GROUP_COST: usize = 20;
