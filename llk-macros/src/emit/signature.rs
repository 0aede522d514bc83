//! The user's generics, state and types, as the generated functions declare them.

use llk_core::grammar::Symbol;
use llk_support::FastSet;
use proc_macro2::{Ident, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use crate::model::{GenericParameter, Generics, LexerKind, Model, Value};
use crate::spelling::unraw;
use crate::syntax::is_sign;

const PRIMITIVES: [&str; 17] = [
    "bool", "char", "f32", "f64", "i8", "i16", "i32", "i64", "i128", "isize", "str", "u8", "u16", "u32",
    "u64", "u128", "usize",
];

impl Generics {
    /// `<'input, …>`.
    pub fn declared(&self) -> TokenStream {
        let (lifetimes, others): (Vec<_>, Vec<_>) = self.parameters.iter().partition(|it| it.is_lifetime);
        let parameters = lifetimes.into_iter().chain(others).map(|parameter| {
            // Not every function uses each, which lints would hold against the user.
            let (name, bounds) = (generated(&parameter.name), &parameter.bounds);
            let tick = parameter.is_lifetime.then(|| Punct::new('\'', Spacing::Joint));
            let keyword = parameter.is_const.then(|| quote!(const));
            quote!(#keyword #tick #name #bounds)
        });
        quote!(<'input #(, #parameters)*>)
    }

    pub fn where_clause(&self) -> Option<TokenStream> {
        let predicates = &self.predicates;
        (!predicates.is_empty()).then(|| quote!(where #(#predicates),*))
    }

    /// `::<…>`, for a call: a type need not show in the callee's arguments.
    pub fn passed(&self) -> Option<TokenStream> {
        let mut names = self.parameters.iter().filter(|it| !it.is_lifetime).map(|it| generated(&it.name));
        let first = names.next()?;
        Some(quote!(::<#first #(, #names)*>))
    }

    /// Those that an outside lexer's tokens need, with all that their bounds need.
    pub fn of_tokens(model: &Model) -> Self {
        let (all, LexerKind::Extern(lexer)) = (&model.header.generics, &model.lexer) else {
            return Self::default();
        };
        let types = model.tokens.values().filter_map(|token| token.ty.as_ref());
        let (ty, error, patterns) = (&lexer.ty, &lexer.error, lexer.arms.iter().map(|arm| &arm.pattern));
        let mut code = quote!(#ty #error #(#types)* #(#patterns)*);
        let mut needed = Self::default();
        loop {
            let parameters: Vec<GenericParameter> =
                all.parameters.iter().filter(|it| it.is_in(&code)).cloned().collect();
            if parameters.len() == needed.parameters.len() {
                return needed;
            }
            let is_on_one =
                |predicate: &&TokenStream| parameters.iter().any(|it| it.is_in(&subject(predicate)));
            let predicates: Vec<TokenStream> = all.predicates.iter().filter(is_on_one).cloned().collect();
            code.extend(parameters.iter().map(|it| it.bounds.clone()).chain(predicates.iter().cloned()));
            needed = Self { parameters, predicates };
        }
    }
}

impl GenericParameter {
    pub fn is_in(&self, code: &TokenStream) -> bool {
        mentions(code.clone(), &unraw(&self.name), self.is_lifetime)
    }
}

/// What a predicate bounds: all before its last colon that is no part of a path.
fn subject(predicate: &TokenStream) -> TokenStream {
    let trees: Vec<TokenTree> = predicate.clone().into_iter().collect();
    let is_colon = |at: usize| trees.get(at).is_some_and(|tree| is_sign(tree, ':'));
    let end = (1..trees.len()).find(|&at| is_colon(at) && !is_colon(at - 1) && !is_colon(at + 1));
    trees[..end.unwrap_or(trees.len())].iter().cloned().collect()
}

/// The types of the state, as one function hands it to the next.
///
/// A `&'input mut T` could be lent only once, so it is lent for less, unless once is enough.
pub fn state_types(model: &Model) -> Vec<TokenStream> {
    let is_lent_once = is_state_lent_once(model);
    let lent = |ty: &TokenStream| lent_for_less(ty).filter(|_| !is_lent_once).unwrap_or_else(|| ty.clone());
    model.header.state.iter().map(|state| lent(&state.ty)).collect()
}

/// Whether there is a `&'input mut T` in the state, and no parse runs two actions. Such an action may
/// keep the whole borrow, which rules out `recover_…`, whose actions run in a loop.
pub fn is_state_lent_once(model: &Model) -> bool {
    model.header.state.iter().any(|state| lent_for_less(&state.ty).is_some())
        && model.rules.values().all(|rule| rule.on_error.is_none())
        && model.grammar.alts.iter().all(|(id, alt)| {
            let calls = alt.symbols.iter().filter(|symbol| matches!(symbol, Symbol::Rule(_))).count();
            calls + usize::from(matches!(model.alts[id].value, Value::Action(_))) <= 1
        })
}

/// `&mut T` for `&'a mut T`.
fn lent_for_less(ty: &TokenStream) -> Option<TokenStream> {
    let trees: Vec<TokenTree> = ty.clone().into_iter().collect();
    let [and, tick, _, TokenTree::Ident(word), rest @ ..] = &trees[..] else { return None };
    (is_sign(and, '&') && is_sign(tick, '\'') && word == "mut").then(|| quote!(#and #word #(#rest)*))
}

/// Statements that refuse state which is neither a reference nor `Copy`. rustc shows their one
/// error once, and then says nothing of the moves in a function that has them.
pub fn state_checks(model: &Model, names: &[Ident]) -> TokenStream {
    let mut checks = TokenStream::new();
    for (name, state) in names.iter().zip(&model.header.state) {
        if !state.ty.clone().into_iter().next().is_some_and(|first| is_sign(&first, '&')) {
            let name = Ident::new(&name.to_string(), name.span().located_at(state.name.span()));
            checks.extend(quote_spanned!(name.span()=> __llk::check_state(&#name);));
        }
    }
    checks
}

/// The type, with `'input` for the lifetimes that it hides, as `Cow<str>` does. Only rustc can see
/// those, and in a function pointer's result it gives them the lifetime of the one argument.
pub fn pinned(ty: &TokenStream) -> TokenStream {
    let trees: Vec<TokenTree> = ty.clone().into_iter().collect();
    let (Some(first), Some(last), true) = (trees.first(), trees.last(), may_hide_lifetime(ty)) else {
        return ty.clone();
    };
    // Where rustc points at the whole, it points at the user's type.
    let (open, close) = (quote_spanned!(first.span()=> __llk::), quote_spanned!(last.span()=> >));
    quote!(#open ResultOf<'input, fn(&()) -> #ty #close)
}

/// Whether it has a name that may take a lifetime and is given none.
pub fn may_hide_lifetime(ty: &TokenStream) -> bool {
    const PLAIN: [&str; 7] = ["Option", "Vec", "Box", "String", "Range", "mut", "__LlkUnknown"];
    let mut waiting = vec![ty.clone()];
    while let Some(stream) = waiting.pop() {
        let trees: Vec<TokenTree> = stream.into_iter().collect();
        let is_at = |at: usize, sign| trees.get(at).is_some_and(|tree| is_sign(tree, sign));
        for (at, tree) in trees.iter().enumerate() {
            let is_lifetime = at > 0 && is_at(at - 1, '\'');
            let is_module = is_at(at + 1, ':') && !is_at(at + 3, '<');
            let has_lifetime = is_at(at + 1, '<') && is_at(at + 2, '\'');
            match tree {
                TokenTree::Group(group) => waiting.push(group.stream()),
                TokenTree::Ident(word) if !is_lifetime && !is_module && !has_lifetime => {
                    let word = word.to_string();
                    if !PRIMITIVES.contains(&&*word) && !PLAIN.contains(&&*word) {
                        return true;
                    }
                }
                _ => {}
            }
        }
    }
    false
}

/// The names in the code.
pub fn words(code: TokenStream) -> FastSet<String> {
    let (mut words, mut waiting) = (FastSet::default(), vec![code]);
    while let Some(stream) = waiting.pop() {
        for tree in stream {
            match tree {
                TokenTree::Ident(word) => _ = words.insert(word.to_string()),
                TokenTree::Group(group) => waiting.push(group.stream()),
                _ => {}
            }
        }
    }
    words
}

/// Whether the code holds the word: as a lifetime, or else as a name.
pub fn mentions(code: TokenStream, word: &str, as_lifetime: bool) -> bool {
    let mut waiting = vec![code];
    while let Some(stream) = waiting.pop() {
        let mut is_lifetime = false;
        for tree in stream {
            match &tree {
                TokenTree::Ident(ident) if is_lifetime == as_lifetime && unraw(ident) == word => return true,
                TokenTree::Group(group) => waiting.push(group.stream()),
                _ => {}
            }
            is_lifetime = is_sign(&tree, '\'');
        }
    }
    false
}

/// The name at the user's place, but as the macro's own, which spares it rustc's lints. An `allow`
/// would do that too, but not under a `forbid`.
pub fn generated(name: &Ident) -> Ident {
    with_hygiene(name, Span::call_site())
}

pub fn with_hygiene(name: &Ident, hygiene: Span) -> Ident {
    let mut name = name.clone();
    name.set_span(name.span().resolved_at(hygiene));
    name
}

/// An item takes its hygiene from its first token, so that must be the macro's own too.
pub fn generated_visibility(visibility: &TokenStream) -> TokenStream {
    let own = |tree| match tree {
        TokenTree::Ident(word) => generated(&word).into(),
        scope => scope,
    };
    visibility.clone().into_iter().map(own).collect()
}
