//! The values of alternatives. Each action is emitted once, as a typed function at the user's
//! spans, so that rustc reports a mistake in it once and in place.

use llk_core::grammar::{AltId, RuleId, RuleKind, Symbol};
use llk_support::{Id, IdVec, graph};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};

use super::signature::{self, pinned};
use super::template::{self, Instantiated};
use crate::model::{Action, AltInfo, Label, Model, Part, Value, span_type};
use crate::spelling::unraw;

pub fn type_of(model: &Model, symbol: Symbol) -> TokenStream {
    pinned(&written_type(model, symbol))
}

/// It may hide a lifetime.
pub fn written_type(model: &Model, symbol: Symbol) -> TokenStream {
    match symbol {
        Symbol::Token(token) => model.tokens[token].ty.clone().unwrap_or_else(|| model.text_type()),
        Symbol::Rule(rule) => model.rules[rule].ty.clone().unwrap_or_else(|| quote!(())),
    }
}

/// The variables from which [`reduce`] reads the state.
pub fn state_names(model: &Model) -> Vec<Ident> {
    (0..model.header.state.len()).map(|index| format_ident!("__state{index}")).collect()
}

/// The value of an alternative, given an expression for each of [`Value::parts`]. It is a `Result`
/// if the alternative's action can fail. One more item for a list has no value: it changes the list.
pub fn reduce(model: &Model, alt: AltId, parts: Vec<TokenStream>) -> TokenStream {
    value_of(model, &model.alts[alt], &function_name(alt), parts)
}

/// The same for a rule's `@error` alternative.
pub fn reduce_error(model: &Model, rule: RuleId, info: &AltInfo, parts: Vec<TokenStream>) -> TokenStream {
    value_of(model, info, &error_function_name(rule), parts)
}

fn value_of(model: &Model, info: &AltInfo, name: &Ident, parts: Vec<TokenStream>) -> TokenStream {
    let generics = model.header.generics.passed();
    match (&info.value, parts.as_slice()) {
        (Value::Action(_), _) => {
            let state = state_names(model);
            quote!(#name #generics(#(#state,)* #(#parts),*))
        }
        (Value::Default(_), _) if info.type_check.is_some() => {
            quote!(#name #generics(#(#parts),*))
        }
        (Value::Default(_), [only]) => only.clone(),
        (Value::Default(_), _) => quote!((#(#parts),*)),
        (Value::None, _) => quote!(::core::option::Option::None),
        (Value::Some, _) => quote!(::core::option::Option::Some(#(#parts)*)),
        (Value::EmptyList, _) => quote!(__llk::Vec::new()),
        (Value::FirstItem, _) => quote!(__llk::list_of(#(#parts)*)),
        // The list grows in place, where a move in and out would cost a copy for each item.
        (Value::NextItem, _) => quote!(__llk::push(&mut #(#parts),*)),
    }
}

/// The user wrote an action's block, but not the function around it. Unlike rustc, clippy looks at
/// what a macro makes.
pub fn allowed_lints() -> TokenStream {
    quote! {
        #[allow(
            clippy::ptr_arg, clippy::too_many_arguments, clippy::needless_pass_by_value,
            clippy::trivially_copy_pass_by_ref, clippy::unnecessary_wraps, clippy::unnecessary_box_returns,
            clippy::type_complexity, clippy::fn_params_excessive_bools, clippy::ref_option,
            clippy::needless_lifetimes, clippy::elidable_lifetime_names, clippy::extra_unused_lifetimes,
            clippy::let_and_return, clippy::let_unit_value, clippy::diverging_sub_expression,
            clippy::boxed_local, clippy::large_types_passed_by_value, clippy::missing_const_for_fn,
            clippy::multiple_bound_locations,
        )]
    }
}

/// The functions that [`reduce`] calls.
pub fn functions(model: &Model) -> TokenStream {
    let mut code = TokenStream::new();
    if model.header.is_state_unknown {
        return code;
    }
    let (is_used, state_types) = (used_values(model), signature::state_types(model));
    let of_alts = model.grammar.alts.iter().map(|(id, alt)| {
        (Function { name: function_name(id), rule: alt.rule, symbols: &alt.symbols }, &model.alts[id])
    });
    let of_errors = model.rules.iter().filter_map(|(rule, info)| {
        Some((Function { name: error_function_name(rule), rule, symbols: &[] }, info.on_error.as_ref()?))
    });
    for (function, info) in of_alts.chain(of_errors) {
        match (&info.value, info.type_check) {
            (Value::Action(action), _) => code.extend(action_function(model, function, action, &state_types)),
            (Value::Default(parts), Some(span)) if is_used[function.rule] => {
                code.extend(default_function(model, function, parts, span));
            }
            _ => {}
        }
    }
    code
}

/// For each rule, whether anything reads its value. A group's alternatives need only agree in type then.
pub fn used_values(model: &Model) -> IdVec<RuleId, bool> {
    let mut reads = IdVec::filled(Vec::new(), model.rules.len());
    for (id, alt) in model.grammar.alts.iter() {
        for part in model.alts[id].value.parts(alt.symbols.len()) {
            if let Part::Symbol(index) = part
                && let Symbol::Rule(read) = alt.symbols[index]
            {
                reads[alt.rule].push(read);
            }
        }
    }
    let written = model.grammar.rules.iter().filter(|(_, rule)| rule.kind == RuleKind::Written);
    graph::reachable(&reads, written.map(|(id, _)| id))
}

fn function_name(alt: AltId) -> Ident {
    format_ident!("__llk_value_{}", alt.index())
}

fn error_function_name(rule: RuleId) -> Ident {
    format_ident!("__llk_error_value_{}", rule.index())
}

/// An alternative's function: its name, and the symbols that it makes a value of the rule from.
struct Function<'a> {
    name: Ident,
    rule: RuleId,
    symbols: &'a [Symbol],
}

fn part_type(model: &Model, symbols: &[Symbol], part: Part) -> TokenStream {
    match part {
        Part::Symbol(index) => type_of(model, symbols[index]),
        Part::Unit => quote!(()),
        Part::Span => span_type(),
        Part::Text => model.text_type(),
    }
}

/// rustc points at it as the reason for a type that it expected. One that nobody wrote is placed at
/// its source: the name of a rule without `->`, or a group's first alternative.
fn return_type(model: &Model, rule: RuleId) -> TokenStream {
    let (ty, info) = (type_of(model, Symbol::Rule(rule)), &model.rules[rule]);
    let place = match model.grammar.rules[rule].kind {
        RuleKind::Written if info.ty.is_some() => return ty,
        RuleKind::Written => info.span,
        _ => model.alts[model.grammar.rules[rule].alts[0]].span,
    };
    let moved = |mut tree: TokenTree| {
        tree.set_span(tree.span().located_at(place));
        tree
    };
    ty.into_iter().map(moved).collect()
}

fn default_function(
    model: &Model,
    Function { name, rule, symbols }: Function,
    parts: &[Part],
    place: Span,
) -> TokenStream {
    // Errors point at the user's element, but rustc offers no edits to code that is not there.
    let span = place.resolved_at(Span::call_site());
    let ty = return_type(model, rule);
    let names: Vec<Ident> =
        (0..parts.len()).map(|index| format_ident!("__part{index}", span = span)).collect();
    let types = parts.iter().map(|&part| part_type(model, symbols, part));
    let value = match names.as_slice() {
        [only] => quote!(#only),
        _ => quote_spanned!(span=> (#(#names),*)),
    };
    let (generics, bounds) = (model.header.generics.declared(), model.header.generics.where_clause());
    quote! {
        #[inline]
        fn #name #generics(#(#names: #types),*) -> #ty #bounds { #value }
    }
}

fn action_function(
    model: &Model,
    Function { name, rule, symbols }: Function,
    action: &Action,
    state_types: &[TokenStream],
) -> TokenStream {
    let (lints, ty) = (&model.rules[rule].lints, return_type(model, rule));
    let state: Vec<&Ident> = model.header.state.iter().map(|state| &state.name).collect();
    // State that an action leaves alone is not unused.
    let mut prologue = quote!(#(let _ = &#state;)*);
    // A label that shadows state cannot be a parameter beside it, so the body binds it.
    let mut parameters = Vec::new();
    for (index, Label { name, mutability, part }) in action.labels.iter().enumerate() {
        let ty = part_type(model, symbols, *part);
        if model.header.state.iter().any(|state| unraw(&state.name) == unraw(name)) {
            let parameter = format_ident!("__part{index}");
            parameters.push(quote!(#parameter: #ty));
            prologue.extend(quote!(let #mutability #name = #parameter;));
        } else {
            parameters.push(quote!(#mutability #name: #ty));
        }
    }
    let Instantiated { outer_aliases, inner_aliases, block } =
        template::instantiate(model, &model.rules[rule], action);
    prologue.extend(inner_aliases);
    // Were the block the only way on, one that returns would make rustc call our code unreachable.
    let value = quote!(if true #block else { __llk::never() });
    let (result, mut body) = if action.can_fail {
        (
            quote!(::core::result::Result<#ty, __llk::ActionError>),
            quote!({ #prologue let __value: #ty = #value; ::core::result::Result::Ok(__value) }),
        )
    } else if prologue.is_empty() {
        (ty, quote!(#block))
    } else {
        (ty, quote!({ #prologue #value }))
    };
    if !outer_aliases.is_empty() {
        body = quote!({ #outer_aliases #body });
    }
    let (generics, bounds) = (model.header.generics.declared(), model.header.generics.where_clause());
    quote! {
        #lints
        #[inline]
        fn #name #generics(#(#state: #state_types,)* #(#parameters),*) -> #result #bounds #body
    }
}
