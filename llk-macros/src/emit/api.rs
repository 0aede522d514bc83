//! What the user sees: the enum, and `parse_…`, `prefix_…`, `recover_…` and `tree_…` for each `pub` rule.

use std::cell::RefCell;

use llk_core::grammar::{RuleId, Symbol};
use llk_support::FastSet;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

use super::page::Page;
use super::signature::{self, generated, generated_visibility, with_hygiene};
use super::values;
use crate::model::{Generics, Header, LexerKind, Model, Unit, VariantId, unknown_type};

/// What the functions do when they are called.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Bodies {
    Parser,
    /// The grammar has errors, so they only need their signatures.
    Stubs,
}

/// `page` holds more doc attributes, to follow the user's.
pub fn kinds(model: &Model, page: &Page) -> TokenStream {
    let Header { attributes, visibility, name, derived, .. } = &model.header;
    let traits = Header::TRAITS.iter().filter(|name| !derived.contains(name)).map(|&name| trait_path(name));
    let summary = (!has_docs(attributes)).then(|| {
        let text = " A parser. Each variant is a rule or a named token, as a kind of node in its trees.";
        quote!(#[doc = #text])
    });
    let of_tokens: FastSet<VariantId> = model.tokens.values().filter_map(|token| token.variant).collect();
    let variants = model.variants.iter().map(|(id, variant)| {
        let (name, docs) = (generated(&variant.name), &variant.docs);
        let noun = if of_tokens.contains(&id) { "token" } else { "rule" };
        let details = page.variants.get(&id);
        let is_bare = docs.is_empty() && details.is_none();
        let summary = is_bare.then(|| format!(" The {noun} `{}`.", variant.source_name)).into_iter();
        quote!(#docs #(#[doc = #summary])* #details #name)
    });
    let (overview, name, visibility) = (&page.overview, generated(name), generated_visibility(visibility));
    quote! {
        #[derive(#(#traits),*)]
        #attributes
        #summary
        #overview
        #[non_exhaustive]
        #[allow(clippy::enum_variant_names)]
        #visibility enum #name { #(#variants),* }
    }
}

pub fn functions(model: &Model, bodies: Bodies) -> TokenStream {
    let public = model.rules.iter().filter(|(_, info)| info.visibility.is_some());
    let types = PublicTypes { generics: &model.header.generics, aliases: RefCell::default() };
    let mut uses = TokenStream::new();
    let functions = public.enumerate().map(|(number, (rule, _))| {
        let entry = EntryPoint { model, types: &types, rule, number, bodies };
        uses.extend(entry.use_of_parse());
        TokenStream::from_iter([entry.parse(), entry.prefix(), entry.recover(), entry.tree()])
    });
    let (name, functions) = (&model.header.name, functions.collect::<TokenStream>());
    let aliases = types.aliases.take();
    // A parameter may hide a function, but not a constant of the user's. A type that names such a
    // constant keeps it, and `EntryPoint::parameter` gives way.
    let hiding = ["input", "tokens"].into_iter().filter(|word| !is_in_signatures(model, word));
    let hiding = hiding.map(|word| format_ident!("{word}"));
    quote! {
        const _: () = {
            #(fn #hiding() {})*
            #[cfg(doc)]
            macro_rules! __llk_pinned { ($written:ty, $pinned:ty) => { $written } }
            #[cfg(not(doc))]
            macro_rules! __llk_pinned { ($written:ty, $pinned:ty) => { $pinned } }
            #(#aliases)*
            impl #name { #functions }
            #uses
        };
    }
}

/// Whether the public functions' types may hold the word.
fn is_in_signatures(model: &Model, word: &str) -> bool {
    let results =
        model.rules.values().filter(|rule| rule.visibility.is_some()).filter_map(|rule| rule.ty.as_ref());
    let (state, generics) = (model.header.state.iter().map(|state| &state.ty), &model.header.generics);
    let tokens = match &model.lexer {
        LexerKind::Own(_) => None,
        LexerKind::Extern(lexer) => Some(lexer.error.iter().chain([&lexer.ty])),
    };
    let types = results.chain(state).chain(tokens.into_iter().flatten());
    let (declared, bounds) = (generics.declared(), generics.where_clause());
    signature::mentions(quote!(#(#types)* #declared #bounds), word, false)
}

/// The user's types in public signatures, where they may hide a lifetime as in [`signature::pinned`].
/// rustdoc sees them as they were written.
struct PublicTypes<'a> {
    generics: &'a Generics,
    aliases: RefCell<Vec<TokenStream>>,
}

impl PublicTypes<'_> {
    fn of(&self, ty: &TokenStream) -> TokenStream {
        if !signature::may_hide_lifetime(ty) {
            return ty.clone();
        }
        let pinned = quote!(__llk::OutputOf<fn(&'input ()) -> #ty>);
        if self.generics.parameters.iter().any(|generic| generic.is_in(ty)) {
            return quote!(__llk_pinned!(#ty, #pinned));
        }
        // rustc warns of a hidden lifetime in a signature, but not in an alias.
        let mut aliases = self.aliases.borrow_mut();
        let alias = format_ident!("__LlkPublic{}", aliases.len());
        aliases.push(quote!(type #alias<'input> = #pinned;));
        quote!(__llk_pinned!(#ty, #alias<'input>))
    }
}

struct EntryPoint<'a> {
    model: &'a Model,
    types: &'a PublicTypes<'a>,
    rule: RuleId,
    /// Its place among the entry points.
    number: usize,
    bodies: Bodies,
}

impl EntryPoint<'_> {
    fn parse(&self) -> TokenStream {
        let docs = self.docs(
            "Parses the whole of `input` as {}, and runs the actions.",
            self.model.rules[self.rule].variant.map(|variant| &self.model.variants[variant].docs),
            &[
                "# Errors",
                "",
                "The first syntax error, nesting past the grammar's limit, or the error of an action.",
            ],
        );
        let runtime = &self.model.runtime;
        self.with_actions("parse", &docs, |ty| quote!(::core::result::Result<#ty, #runtime::Error>))
    }

    fn prefix(&self) -> TokenStream {
        let docs = self.docs(
            "Parses as much of `input` as can begin {}, and gives its value and the end of its last token.",
            None,
            &[
                "# Errors",
                "",
                "Where that much is not a whole one, the error that parsing all of `input` gives.",
            ],
        );
        let runtime = &self.model.runtime;
        self.with_actions(
            "prefix",
            &docs,
            |ty| quote!(::core::result::Result<(#ty, __llk::usize), #runtime::Error>),
        )
    }

    fn recover(&self) -> TokenStream {
        if signature::is_state_lent_once(self.model) {
            return TokenStream::new();
        }
        let docs = self.docs(
            "Repairs `input` as {}, and runs the actions over what it then is.",
            None,
            &["Where a value is missing, the nearest rule with an `@error` alternative gives one in its place."],
        );
        let runtime = &self.model.runtime;
        self.with_actions("recover", &quote!(#docs #[must_use]), |ty| quote!(#runtime::Recovered<#ty>))
    }

    /// A function that takes the state. `result` makes its type from that of the rule.
    fn with_actions(
        &self,
        verb: &str,
        docs: &TokenStream,
        result: impl Fn(TokenStream) -> TokenStream,
    ) -> TokenStream {
        let (header, name, visibility) = (&self.model.header, self.name(verb), self.visibility());
        if header.is_state_unknown {
            // Any call of this passes.
            let unknown = unknown_type();
            return quote!(#visibility const #name: #unknown = loop {};);
        }
        let result = result(self.types.of(&values::written_type(self.model, Symbol::Rule(self.rule))));
        // State may be called `input` or `tokens`; this keeps the two apart.
        let state: Vec<Ident> =
            header.state.iter().map(|state| with_hygiene(&state.name, Span::mixed_site())).collect();
        let state_types = header.state.iter().map(|state| &state.ty);
        let (parser, tokens_parameter) =
            (format_ident!("__llk_{verb}_{}", self.number), self.tokens_parameter());
        let (input, tokens) =
            (self.parameter("input"), tokens_parameter.is_some().then(|| self.parameter("tokens")));
        let generics = &header.generics;
        let (declared, bounds, passed, tokens) =
            (generics.declared(), generics.where_clause(), generics.passed(), tokens.iter());
        let body = self.body(quote!(#parser #passed(#input, #(#tokens,)* #(#state),*)));
        let text = self.model.text_type();
        quote! {
            #docs
            #[inline]
            #visibility fn #name #declared(#input: #text, #tokens_parameter #(#state: #state_types),*)
                -> #result #bounds { #body }
        }
    }

    /// A call that never runs. In a program that only builds trees, it keeps rustc from calling the
    /// helpers of actions dead code. A generic function cannot be called so.
    fn use_of_parse(&self) -> Option<TokenStream> {
        let header = &self.model.header;
        let is_generic = !header.generics.parameters.is_empty()
            || header.state.iter().any(|state| signature::mentions(state.ty.clone(), "impl", false));
        if is_generic || self.bodies == Bodies::Stubs {
            return None;
        }
        let tokens = match &self.model.lexer {
            LexerKind::Own(_) => None,
            LexerKind::Extern(lexer) if lexer.error.is_some() => Some(quote!([],)),
            LexerKind::Extern(_) => Some(quote!([(::core::result::Result::Err(()), 0..0)],)),
        };
        let (kinds, name, state) =
            (&header.name, self.name("parse"), header.state.iter().map(|_| quote!(__llk::never())));
        Some(quote!(let _ = || { let _ = #kinds::#name(__llk::never(), #tokens #(#state),*); };))
    }

    fn tree(&self) -> TokenStream {
        let Model { runtime, header: Header { name: kinds, .. }, .. } = self.model;
        let (name, visibility) = (self.name("tree"), self.visibility());
        let docs = self.docs(
            "Builds the lossless tree of `input` as {}, and runs no action.",
            None,
            &["Any input gives a tree: syntax errors are repaired, and the tree lists them."],
        );
        let (number, tokens_parameter) = (self.number, self.tokens_parameter());
        if self.model.header.is_state_unknown && tokens_parameter.is_some() {
            let unknown = unknown_type();
            return quote!(#visibility const #name: #unknown = loop {};);
        }
        let (input, tokens, generics) =
            (self.parameter("input"), self.parameter("tokens"), Generics::of_tokens(self.model));
        let (declared, bounds, passed) = (generics.declared(), generics.where_clause(), generics.passed());
        let source = match self.model.lexer {
            LexerKind::Own(_) => quote!(__llk::TokenSource::Own(__LLK_LEXER)),
            LexerKind::Extern(_) => {
                quote!(__llk::TokenSource::Recorded(&__llk_record #passed(#input, #tokens)))
            }
        };
        let body = self.body(quote!(__llk::tree(&__LLK_TABLES, __LLK_KINDS, #number, #input, #source)));
        let (text, bytes) =
            (self.model.text_type(), (self.model.unit == Unit::Byte).then(|| self.model.input_type()));
        quote! {
            #docs
            #[inline]
            #[must_use]
            #visibility fn #name #declared(#input: #text, #tokens_parameter)
                -> #runtime::Tree<'input, #kinds, #bytes> #bounds { #body }
        }
    }

    fn visibility(&self) -> Option<TokenStream> {
        self.model.rules[self.rule].visibility.as_ref().map(generated_visibility)
    }

    fn parameter(&self, word: &str) -> Ident {
        if is_in_signatures(self.model, word) { format_ident!("__{word}") } else { format_ident!("{word}") }
    }

    fn name(&self, verb: &str) -> Ident {
        let span = self.model.rules[self.rule].span.resolved_at(Span::call_site());
        Ident::new(&format!("{verb}_{}", self.model.grammar.rules[self.rule].name), span)
    }

    /// `summary` with the rule's name for its `{}`, the user's docs, and `closing`.
    fn docs(&self, summary: &str, users: Option<&TokenStream>, closing: &[&str]) -> TokenStream {
        let rule = format!("the rule `{}`", self.model.grammar.rules[self.rule].name);
        let line = |text: &str| {
            let text = format!(" {text}");
            quote!(#[doc = #text])
        };
        let mut docs = TokenStream::from_iter([line(&summary.replace("{}", &rule)), line("")]);
        if let Some(users) = users {
            docs.extend([users.clone(), line("")]);
        }
        if matches!(self.model.lexer, LexerKind::Extern(_)) {
            docs.extend([
                line("`tokens` are the tokens of `input`, each with its range of bytes."),
                line(""),
            ]);
        }
        docs.extend(closing.iter().map(|text| line(text)));
        docs
    }

    fn tokens_parameter(&self) -> Option<TokenStream> {
        let LexerKind::Extern(lexer) = &self.model.lexer else { return None };
        let (name, ty) = (self.parameter("tokens"), self.types.of(&lexer.ty));
        let error =
            lexer.error.as_ref().map_or_else(|| quote!(impl ::core::fmt::Debug), |ty| self.types.of(ty));
        Some(quote! {
            #name: impl ::core::iter::IntoIterator<
                Item = (::core::result::Result<#ty, #error>, ::core::ops::Range<__llk::usize>),
            >,
        })
    }

    fn body(&self, call: TokenStream) -> TokenStream {
        match self.bodies {
            Bodies::Parser => call,
            Bodies::Stubs => quote!(loop {}),
        }
    }
}

fn trait_path(name: &str) -> TokenStream {
    let module = match name {
        "Clone" => "clone",
        "Copy" => "marker",
        "Debug" => "fmt",
        "Hash" => "hash",
        _ => "cmp",
    };
    let (module, name) = (format_ident!("{module}"), format_ident!("{name}"));
    quote!(::core::#module::#name)
}

fn has_docs(attributes: &TokenStream) -> bool {
    attributes.clone().into_iter().any(|tree| match tree {
        proc_macro2::TokenTree::Group(brackets) => match crate::syntax::flatten(brackets.stream()).as_slice()
        {
            [name, equals, ..] => name.to_string() == "doc" && crate::syntax::is_sign(equals, '='),
            _ => false,
        },
        _ => false,
    })
}
