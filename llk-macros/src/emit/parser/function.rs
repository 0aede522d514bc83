//! The signatures of the parser's functions.

use llk_core::program::{ExitId, ProcKind};
use llk_support::{FastMap, Id};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::slot::{Offsets, Slot};
use super::{Context, fail, tokens, tuple};
use crate::emit::{inline_when_optimized, signature, values};
use crate::plan::{Inlining, Need, RoutineId};

pub(super) fn name(routine: RoutineId) -> Ident {
    format_ident!("__llk_rule_{}", routine.index())
}

/// What the routine returns: for each exit a tuple of its values, or the one value.
pub(super) fn value_type(context: &Context, routine: RoutineId) -> TokenStream {
    let routine = &context.plan.routines[routine];
    let proc = &context.analysis.program.procs[routine.proc];
    let exit_type = |(exit, is_returned): (ExitId, &Vec<bool>)| {
        let returned =
            proc.results(exit).into_iter().zip(is_returned).filter(|&(_, &is_returned)| is_returned);
        tuple(returned.map(|(symbol, _)| values::type_of(context.model, symbol)).collect())
    };
    context.sums.ty(&routine.results.iter().map(exit_type).collect::<Vec<_>>())
}

pub(super) fn takes_bound(context: &Context, routine: RoutineId) -> bool {
    let kind = context.analysis.program.procs[context.plan.routines[routine].proc].kind;
    matches!(kind, ProcKind::Climb { .. } | ProcKind::Tail)
}

pub(super) fn state_parameters(context: &Context) -> TokenStream {
    let (names, types) = (&context.state, &context.state_types);
    quote!(#(#names: #types,)*)
}

/// The routine's inputs, under the names that its own code knows them by.
pub(super) fn inputs(context: &Context, routine: RoutineId) -> Vec<Slot> {
    let slot = |(index, need): (usize, &Need)| Slot {
        value: need.value.then(|| format_ident!("__input{index}")),
        offsets: Offsets {
            start: need.start.then(|| format_ident!("__from{index}")),
            before: need.before.then(|| format_ident!("__past{index}")),
        },
    };
    context.plan.routines[routine].inputs.iter().enumerate().map(slot).collect()
}

/// The names and types of what the routine needs of its inputs.
pub(super) fn input_parameters(context: &Context, routine: RoutineId) -> (Vec<Ident>, Vec<TokenStream>) {
    let symbols = &context.analysis.program.procs[context.plan.routines[routine].proc].inputs;
    let parameters = inputs(context, routine).into_iter().zip(symbols).flat_map(|(slot, &symbol)| {
        let value = slot.value.map(|name| (name, values::type_of(context.model, symbol)));
        value.into_iter().chain(slot.offsets.locals().map(|name| (name, quote!(__llk::usize))))
    });
    parameters.unzip()
}

/// A function with the routine's parameters and result.
pub(super) fn define(context: &Context, routine: RoutineId, name: &Ident, body: TokenStream) -> TokenStream {
    let (names, types) = input_parameters(context, routine);
    let bound = takes_bound(context, routine).then(|| quote!(__bound: __llk::u16));
    define_with(context, name, quote!(#(mut #names: #types,)* #bound), &value_type(context, routine), body)
}

pub(super) fn define_with(
    context: &Context,
    name: &Ident,
    parameters: TokenStream,
    ty: &TokenStream,
    body: TokenStream,
) -> TokenStream {
    let state = state_parameters(context);
    let (generics, parser) = (&context.model.header.generics, tokens::parser_type(context));
    let (generics, bounds) = (generics.declared(), generics.where_clause());
    let checks = signature::state_checks(context.model, &context.state);
    quote! {
        fn #name #generics(__p: &mut #parser, #state #parameters) -> __LlkParsed<#ty> #bounds { #checks #body }
    }
}

/// The function by which the routine is called.
pub(super) fn define_own(context: &Context, routine: RoutineId, body: TokenStream) -> TokenStream {
    let attribute = match context.plan.routines[routine].inlining {
        Inlining::Always => inline_when_optimized(),
        Inlining::Never => quote!(#[inline(never)]),
        Inlining::Open => TokenStream::new(),
    };
    let plan = &context.plan.routines[routine];
    let ty = (plan.results.values().flatten().any(|&it| it) && plan.calls().next().is_some())
        .then(|| value_type(context, routine))
        .into_iter();
    let fail = fail();
    let body = quote!(#(if !__p.has_room_for::<#ty>() { #fail })* #body);
    let function = define(context, routine, &name(routine), body);
    quote!(#attribute #function)
}

/// For the states of a loop: the type that holds one of them with its inputs, the different types of
/// their results, and for each state the index of its own.
pub(super) fn loop_types(
    context: &Context,
    states: &[RoutineId],
) -> (TokenStream, Vec<TokenStream>, Vec<usize>) {
    let (mut indices, mut result_types) = (FastMap::default(), Vec::new());
    let index = |&state: &RoutineId| {
        let ty = value_type(context, state);
        *indices.entry(ty.to_string()).or_insert_with(|| {
            result_types.push(ty);
            result_types.len() - 1
        })
    };
    let result_of = states.iter().map(index).collect();
    let inputs = |&state: &RoutineId| {
        let types = input_parameters(context, state).1;
        quote!((#(#types,)*))
    };
    (context.sums.ty(&states.iter().map(inputs).collect::<Vec<_>>()), result_types, result_of)
}
