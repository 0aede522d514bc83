//! The function of a routine that is part of no loop.

use llk_core::program::PathId;
use llk_support::Id;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::blocks::returning;
use super::function::{define, define_own, input_parameters, takes_bound};
use super::{Context, choice};
use crate::plan::{BlockEnd, BlockId, RoutineId};

/// In a routine with more ops than this, each longer path is a function of its own. An unoptimised
/// frame holds the locals of all arms at once, and rustc is slow on huge functions.
pub(super) const MOST_OPS_TOGETHER: usize = 24;
const MOST_OPS_IN_PLACE: usize = 2;

pub(super) fn function(context: &Context, routine: RoutineId) -> TokenStream {
    let mut functions = TokenStream::new();
    let is_large = is_large(context, routine);
    let body = choice::dispatch(context, routine, |path, is_known| {
        if is_large && let Some((function, call)) = outlined(context, routine, path, is_known) {
            functions.extend(function);
            return call;
        }
        returning(context, routine, path, is_known)
    });
    functions.extend(define_own(context, routine, body));
    functions
}

fn is_large(context: &Context, routine: RoutineId) -> bool {
    let plan = &context.plan.routines[routine];
    context.analysis.program.procs[plan.proc].paths.len() > 1
        && !takes_bound(context, routine)
        && plan.ops().count() > MOST_OPS_TOGETHER
}

/// A function for one path and a call of it, unless the path is short.
fn outlined(
    context: &Context,
    routine: RoutineId,
    path: PathId,
    is_known: bool,
) -> Option<(TokenStream, TokenStream)> {
    let block = &context.plan.routines[routine].blocks[BlockId::of(path)];
    if block.ops.len() <= MOST_OPS_IN_PLACE && matches!(block.end, BlockEnd::Return(_)) {
        return None;
    }
    let name = format_ident!("__llk_rule_{}_{}", routine.index(), path.index());
    let (state, arguments) = (&context.state, input_parameters(context, routine).0);
    let function = define(context, routine, &name, returning(context, routine, path, is_known));
    let generics = &context.generics;
    Some((function, quote!(#name #generics(__p, #(#state,)* #(#arguments),*))))
}
