//! The code of a path from its first op to its exits, with a `match` after each call of a routine
//! that reads one of several things.

use llk_core::program::{ExitId, PathId};
use llk_support::Id;
use proc_macro2::TokenStream;
use quote::quote;

use super::body::Body;
use super::slot::{Offsets, Slot};
use super::{Context, function, tuple};
use crate::plan::{BlockEnd, BlockId, Call, Op, Routine, RoutineId};

/// How a function or a loop goes on from the end of a path.
pub(super) trait Continuation<'a> {
    /// Leaves the routine with `result`.
    fn leave(&mut self, routine: RoutineId, result: TokenStream) -> TokenStream;

    /// Goes on in another routine of the loop. `None` if the call is not made that way.
    fn jump(&mut self, call: &PendingCall<'a>, body: &Body<'a>) -> Option<TokenStream>;
}

/// A block's last call, once its inputs are off the stack.
pub(super) struct PendingCall<'a> {
    pub caller: RoutineId,
    pub call: &'a Call,
    pub inputs: Vec<Slot>,
    /// Those of each input, and then of the place where the call begins to read.
    pub offsets: Vec<Offsets>,
    /// What follows it in its block.
    reduces: &'a [Op],
    end: &'a BlockEnd,
}

/// A whole path without jumps, as the body of its routine's function.
pub(super) fn returning<'a>(
    context: &'a Context<'a>,
    routine: RoutineId,
    path: PathId,
    is_known: bool,
) -> TokenStream {
    struct Function;
    impl<'a> Continuation<'a> for Function {
        fn leave(&mut self, _: RoutineId, result: TokenStream) -> TokenStream {
            quote!(__LlkRead(#result))
        }

        // A last call whose result is the routine's own needs no local.
        fn jump(&mut self, call: &PendingCall<'a>, body: &Body<'a>) -> Option<TokenStream> {
            (!call.call.nests && call.hands_result_on(body.context))
                .then(|| body.call_expression(call.call, &call.inputs))
        }
    }
    block(Body::new(context, routine), routine, BlockId::of(path), is_known, &mut Function)
}

pub(super) fn block<'a>(
    mut body: Body<'a>,
    routine: RoutineId,
    id: BlockId,
    is_known: bool,
    frame: &mut dyn Continuation<'a>,
) -> TokenStream {
    let block = &body.context.plan.routines[routine].blocks[id];
    let last_read = block.ops.iter().rposition(|op| !matches!(op, Op::Reduce { .. }));
    let Some((at, Op::Call(call))) = last_read.map(|at| (at, &block.ops[at])) else {
        return finish(body, routine, &block.ops, &block.end, is_known, frame);
    };
    body.run(&block.ops[..at], is_known);
    let inputs = body.take_inputs(call);
    let mut offsets: Vec<Offsets> = inputs.iter().map(|input| input.offsets.clone()).collect();
    if inputs.is_empty() || matches!(block.end, BlockEnd::Cases(_)) {
        offsets.push(body.offsets_of(None, call.need));
    }
    let pending = PendingCall {
        caller: routine,
        call,
        inputs,
        offsets,
        reduces: &block.ops[at + 1..],
        end: &block.end,
    };
    let before = std::mem::take(&mut body.code);
    let after = frame.jump(&pending, &body).unwrap_or_else(|| {
        let result = body.local("__result");
        body.call_into(quote!(#result), call, &pending.inputs);
        let call = std::mem::take(&mut body.code);
        let cases = pending.cases(&body, quote!(#result), &mut |_| TokenStream::new(), frame);
        quote!(#call #cases)
    });
    quote!(#before #after)
}

/// Ops that end in no call, and the return.
fn finish<'a>(
    mut body: Body<'a>,
    routine: RoutineId,
    ops: &[Op],
    end: &BlockEnd,
    is_known: bool,
    frame: &mut dyn Continuation<'a>,
) -> TokenStream {
    let (&BlockEnd::Return(exit), results) = (end, &body.context.plan.routines[routine].results) else {
        unreachable!("cases follow a call");
    };
    body.run(ops, is_known);
    let returned = body.stack.iter().zip(&results[exit]).filter(|&(_, &is_returned)| is_returned);
    let values = tuple(returned.map(|(slot, _)| slot.expression()).collect());
    let (code, leave) =
        (body.code, frame.leave(routine, body.context.sums.case(exit.index(), results.len(), values)));
    quote!(#code #leave)
}

impl<'a> PendingCall<'a> {
    /// Whether the caller returns just what the callee does.
    pub fn hands_result_on(&self, context: &Context) -> bool {
        let (caller, callee) =
            (&context.plan.routines[self.caller], &context.plan.routines[self.call.callee]);
        let is_same = |(exit, &case): (ExitId, &BlockId)| {
            caller.blocks[case].ops.is_empty() && caller.blocks[case].end == BlockEnd::Return(exit)
        };
        let spelling = |routine| function::value_type(context, routine).to_string();
        let is_same_type = || spelling(self.caller) == spelling(self.call.callee);
        // That of an alternative such as `atom = name`, for which no code is written.
        let is_identity = |op: &Op| {
            let Op::Reduce { alt, under: 0, .. } = *op else { return false };
            context.model.grammar.alts[alt].symbols.len() == 1
                && context.model.alts[alt].passed_symbol().is_some()
        };
        caller.results == callee.results
            && match self.end {
                BlockEnd::Return(_) => {
                    self.reduces.is_empty() || self.reduces.iter().all(is_identity) && is_same_type()
                }
                BlockEnd::Cases(cases) => cases.iter().all(is_same) && is_same_type(),
            }
    }

    /// What the caller does with the callee's `result`. `lead` gives the code before a case, and learns
    /// whether that reads more.
    pub fn cases(
        &self,
        body: &Body<'a>,
        result: TokenStream,
        lead: &mut dyn FnMut(bool) -> TokenStream,
        frame: &mut dyn Continuation<'a>,
    ) -> TokenStream {
        let (caller, callee) =
            (&body.context.plan.routines[self.caller], &body.context.plan.routines[self.call.callee]);
        let BlockEnd::Cases(cases) = self.end else {
            let (pattern, body) = self.returned(body, callee, ExitId::first());
            let rest = finish(body, self.caller, self.reduces, self.end, false, frame);
            return quote!(let #pattern = #result; #rest);
        };
        let arm = |(exit, &case): (ExitId, &BlockId)| {
            let ((pattern, body), lead) =
                (self.returned(body, callee, exit), lead(!caller.blocks[case].only_reduces()));
            let code = block(body, self.caller, case, false, frame);
            quote!(#pattern => { #lead #code })
        };
        let arms: TokenStream = cases.iter().map(arm).collect();
        quote!(match #result { #arms })
    }

    /// A pattern for the result by one exit, and the stack with the values that it binds.
    fn returned(&self, body: &Body<'a>, callee: &Routine, exit: ExitId) -> (TokenStream, Body<'a>) {
        let (mut body, mut bindings) = (body.clone(), Vec::new());
        for (&is_returned, offsets) in callee.results[exit].iter().zip(&self.offsets) {
            let value = is_returned.then(|| body.local("__value"));
            bindings.extend(value.iter().map(|value| quote!(mut #value)));
            body.stack.push(Slot { value, offsets: offsets.clone() });
        }
        (body.context.sums.case(exit.index(), callee.results.len(), tuple(bindings)), body)
    }
}
