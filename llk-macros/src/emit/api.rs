//! What the user sees: the enum, and `parse_…` and `tree_…` for each `pub` rule.

use llk_core::grammar::{RuleId, Symbol};
use llk_core::support::FastSet;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

use super::page::Page;
use super::values;
use crate::model::{Header, LexerKind, Model, VariantId, unknown_type};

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
    let overview = &page.overview;
    quote! {
        #[derive(#(#traits),*)]
        #attributes
        #summary
        #overview
        #[non_exhaustive]
        #[allow(dead_code, non_camel_case_types, clippy::enum_variant_names)]
        #visibility enum #name { #(#variants),* }
    }
}

pub fn functions(model: &Model, bodies: Bodies) -> TokenStream {
    let public = model.rules.iter().filter(|(_, info)| info.visibility.is_some());
    let functions = public.enumerate().map(|(number, (rule, _))| {
        let entry = Entry { model, rule, number, bodies };
        TokenStream::from_iter([entry.parse(), entry.tree()])
    });
    let name = &model.header.name;
    quote! {
        #[allow(dead_code, non_snake_case)]
        impl #name { #(#functions)* }
    }
}

struct Entry<'a> {
    model: &'a Model,
    rule: RuleId,
    /// Its place among the entry points.
    number: usize,
    bodies: Bodies,
}

impl Entry<'_> {
    fn parse(&self) -> TokenStream {
        let Model { runtime, header, .. } = self.model;
        let (name, visibility) = (self.name("parse"), &self.model.rules[self.rule].visibility);
        if header.is_state_unknown {
            // Any call of this passes.
            let unknown = unknown_type();
            return quote!(#visibility const #name: #unknown = loop {};);
        }
        let docs = self.docs(
            "Parses the whole of `input` as {}, and runs the actions.",
            self.model.rules[self.rule].variant.map(|variant| &self.model.variants[variant].docs),
            &[
                "# Errors",
                "",
                "The first syntax error, nesting past the grammar's limit, or the error of an action.",
            ],
        );
        let ty = values::type_of(self.model, Symbol::Rule(self.rule));
        // State may be called `input` or `tokens`; this keeps the two apart.
        let state: Vec<Ident> =
            header.state.iter().map(|state| with_hygiene(&state.name, Span::mixed_site())).collect();
        let state_types = header.state.iter().map(|state| &state.ty);
        let (parser, tokens_parameter) =
            (format_ident!("__llk_parse_{}", self.number), self.tokens_parameter());
        let tokens = tokens_parameter.is_some().then(|| quote!(tokens,));
        let body = self.body(quote!(#parser(input, #tokens #(#state),*)));
        quote! {
            #docs
            #[inline]
            #visibility fn #name<'input>(input: &'input str, #tokens_parameter #(#state: #state_types),*)
                -> ::core::result::Result<#ty, #runtime::Error> { #body }
        }
    }

    fn tree(&self) -> TokenStream {
        let Model { runtime, header: Header { name: kinds, .. }, .. } = self.model;
        let (name, visibility) = (self.name("tree"), &self.model.rules[self.rule].visibility);
        let docs = self.docs(
            "Builds the lossless tree of `input` as {}, and runs no action.",
            None,
            &["Any input gives a tree: syntax errors are repaired, and the tree lists them."],
        );
        let (number, tokens_parameter) = (self.number, self.tokens_parameter());
        let source = match self.model.lexer {
            LexerKind::Own(_) => quote!(__llk::Source::Own(__LLK_LEXER)),
            LexerKind::Extern(_) => quote!(__llk::Source::Recorded(&__llk_record(input, tokens))),
        };
        let body = self.body(quote!(__llk::tree(&__LLK_TABLES, __LLK_KINDS, #number, input, #source)));
        quote! {
            #docs
            #[inline]
            #[must_use]
            #visibility fn #name<'input>(input: &'input str, #tokens_parameter)
                -> #runtime::Tree<'input, #kinds> { #body }
        }
    }

    fn name(&self, prefix: &str) -> Ident {
        let span = self.model.rules[self.rule].span.resolved_at(Span::call_site());
        Ident::new(&format!("{prefix}_{}", self.model.grammar.rules[self.rule].name), span)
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
        let ty = &lexer.ty;
        Some(quote! {
            tokens: impl ::core::iter::IntoIterator<
                Item = (::core::result::Result<#ty, impl ::core::fmt::Debug>, ::core::ops::Range<usize>),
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

/// The name at the user's place, but as the macro's own, which spares it the lints on naming.
fn generated(name: &Ident) -> Ident {
    with_hygiene(name, Span::call_site())
}

fn with_hygiene(name: &Ident, hygiene: Span) -> Ident {
    let mut name = name.clone();
    name.set_span(name.span().resolved_at(hygiene));
    name
}
