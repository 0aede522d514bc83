//! A loop whose routines have put a choice off. Whether one of its calls is in last position may depend
//! on what the callee turns out to read, so the rest of the caller waits in a frame on the heap, and
//! may go on reading when it is taken up again.
//!
//! Each path and each frame is a closure, which returns the next state or a routine's result.

use llk_support::{Id, Sort};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::blocks::{self, Continuation, PendingCall};
use super::body::Body;
use super::looping::frame_maker;
use super::slot::Slot;
use super::{Context, choice, fail, function};
use crate::plan::{BlockId, LoopId, RoutineId};

/// The loop's function, and one for each state at which it can be entered.
pub(super) fn functions(context: &Context, id: LoopId) -> TokenStream {
    let mut code = AscendingLoop::new(context, &context.plan.loops[id].states);
    let (name, state_names, generics) =
        (format_ident!("__llk_loop_{}", id.index()), &context.state, &context.generics);
    let (mut functions, mut arms) = (TokenStream::new(), TokenStream::new());
    for &state in code.states {
        let names = function::input_parameters(context, state).0;
        let body = choice::dispatch(context, state, |path, is_known| {
            let path =
                blocks::block(Body::new(context, state), state, BlockId::of(path), is_known, &mut code);
            code.closure(path)
        });
        let pattern = code.state(state, quote!((#(mut #names,)*)));
        arms.extend(quote!(#pattern => { #body }));
        if context.plan.loops[id].entries.contains(&state) {
            let (at, result) =
                (code.state(state, quote!((#(#names,)*))), code.result(state, quote!(__value)));
            let call = quote!(#name #generics(__p, #(#state_names,)* #at));
            let body = quote!(match #call { __LlkRead(#result) => __LlkRead(__value), _ => __LlkFailed });
            functions.extend(function::define_own(context, state, body));
        }
    }
    let (at, result) = (&code.state_type, context.sums.ty(&code.result_types));
    functions.extend(function::define_with(context, &name, quote!(mut __at: #at), &result, code.run(arms)));
    functions
}

struct AscendingLoop<'a> {
    context: &'a Context<'a>,
    states: &'a [RoutineId],
    /// The different types of the states' results, and for each state the index of its own.
    result_types: Vec<TokenStream>,
    result_of: Vec<usize>,
    /// The type of `__at`, which holds a state with its inputs.
    state_type: TokenStream,
    /// The locals that each kind of frame saves, and the code that takes it up with `__result`.
    frames: Vec<(Vec<Ident>, TokenStream)>,
}

impl<'a> AscendingLoop<'a> {
    fn new(context: &'a Context<'a>, states: &'a [RoutineId]) -> Self {
        let (state_type, result_types, result_of) = function::loop_types(context, states);
        Self { context, states, result_types, result_of, state_type, frames: Vec::new() }
    }

    fn index(&self, state: RoutineId) -> usize {
        self.states.partition_point(|&other| other < state)
    }

    fn state(&self, state: RoutineId, inputs: TokenStream) -> TokenStream {
        self.context.sums.case(self.index(state), self.states.len(), inputs)
    }

    /// The state's result as the loop's.
    fn result(&self, state: RoutineId, value: TokenStream) -> TokenStream {
        self.context.sums.case(self.result_of[self.index(state)], self.result_types.len(), value)
    }

    fn go_to(&self, at: TokenStream) -> TokenStream {
        let step = self.context.sums.case(0, 2, at);
        quote!(__LlkRead(#step))
    }

    fn end_with(&self, result: TokenStream) -> TokenStream {
        let step = self.context.sums.case(1, 2, result);
        quote!(__LlkRead(#step))
    }

    fn closure(&self, code: TokenStream) -> TokenStream {
        let sums = &self.context.sums;
        let step = sums.ty(&[self.state_type.clone(), sums.ty(&self.result_types)]);
        quote!((|| -> __LlkParsed<#step> { #code })())
    }

    fn run(&self, states: TokenStream) -> TokenStream {
        let (next, done, fail) = (self.go_to(quote!(__next)), self.end_with(quote!(__result)), fail());
        if self.frames.is_empty() {
            return quote! {
                loop {
                    match match __at { #states } { #next => __at = __next, #done => return __LlkRead(__result), __LlkFailed => { #fail } }
                }
            };
        }
        let (mut makers, mut frames) = (TokenStream::new(), TokenStream::new());
        for (index, (saved, code)) in self.frames.iter().enumerate() {
            let case = |inner| self.context.sums.case(index, self.frames.len(), inner);
            let (maker, frame, pattern) =
                (frame_maker(index), case(quote!(__saved)), case(quote!((#(mut #saved,)*))));
            makers.extend(quote!(let #maker = |__saved| #frame;));
            frames.extend(quote!(#pattern => #code,));
        }
        quote! {
            #makers
            let (mut __pending, mut __height) = (__llk::Pending::EMPTY, 0);
            loop {
                let mut __step = match __at { #states };
                __at = loop {
                    let __result = match __step { #next => break __next, #done => __result, __LlkFailed => { #fail } };
                    let __LlkSome(__frame) = __pending.pop() else { return __LlkRead(__result) };
                    __step = match __frame { #frames };
                };
            }
        }
    }
}

impl<'a> Continuation<'a> for AscendingLoop<'a> {
    fn leave(&mut self, routine: RoutineId, result: TokenStream) -> TokenStream {
        self.end_with(self.result(routine, result))
    }

    fn jump(&mut self, pending: &PendingCall<'a>, body: &Body<'a>) -> Option<TokenStream> {
        let call = Some(pending.call).filter(|call| call.is_jump)?;
        let arguments = body.arguments(call, &pending.inputs);
        let go_on = self.go_to(self.state(call.callee, quote!((#(#arguments,)*))));
        let is_same_type =
            self.result_of[self.index(pending.caller)] == self.result_of[self.index(call.callee)];
        if is_same_type && pending.hands_result_on(self.context) {
            return Some(go_on);
        }
        let offsets = pending.offsets.iter().flat_map(|offsets| offsets.locals());
        let mut saved: Vec<Ident> = body.stack.iter().flat_map(Slot::locals).chain(offsets).collect();
        saved.order();
        saved.dedup();
        // Its place is taken first, so that rustc has seen each frame pushed before it is taken up.
        let (index, fail) = (self.frames.len(), fail());
        self.frames.push((saved.clone(), TokenStream::new()));
        // A frame that reads on was no last position after all. Those in a row are levels of nesting.
        let mut count = |reads: bool| {
            if reads { quote!(__height += 1; if !__p.has_levels(__height) { #fail }) } else { quote!() }
        };
        let cases = pending.cases(body, quote!(__returned), &mut count, self);
        let pattern = self.result(call.callee, quote!(__returned));
        let otherwise = (self.result_types.len() > 1).then(|| quote!(else { #fail }));
        self.frames[index].1 = self.closure(quote!(let #pattern = __result #otherwise; #cases));
        let maker = frame_maker(index);
        Some(quote!(__pending.push(#maker((#(#saved,)*))); __height = 0; #go_on))
    }
}
