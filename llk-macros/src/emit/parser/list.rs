//! A list as one loop: an item, and then a separator or the end.

use llk_core::program::PathId;
use llk_support::Id;
use proc_macro2::TokenStream;
use quote::quote;

use super::body::Body;
use super::{Context, choice, function};
use crate::plan::RoutineId;

pub(super) fn function(context: &Context, list: RoutineId, rest: RoutineId) -> TokenStream {
    let first = PathId::new(0);
    let (routine, mut body) = (&context.plan.routines[list], Body::new(context, list));
    body.run(&routine.path(first)[..1], false);
    let (item, read) = (body.result(true), body.code);
    let go_on = choice::dispatch(context, rest, |path, is_known| {
        let mut separator = Body::new(context, list);
        separator.run(context.plan.routines[rest].path(path), is_known);
        if path == first { separator.code } else { quote!(break) }
    });
    let (begin, push, result) = match routine.has_value() {
        true => (
            quote!(let mut __list = __llk::Vec::new();),
            quote!(__llk::push(&mut __list, #item);),
            quote!(__list),
        ),
        false => (quote!(), quote!(), quote!(())),
    };
    // A `#[prefer]` can leave the loop without a way out, and rustc would warn of what follows.
    let body = quote!(#begin loop { if false { break; } #read #push #go_on } __LlkRead(#result));
    function::define_own(context, list, body)
}
