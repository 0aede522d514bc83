//! Recursion in last position as a loop. The reduces that wait after such a call become a frame on
//! the heap, and run, last first, when the loop has ended.
//!
//! An unoptimised stack frame holds the locals of all arms at once, so a large loop is *split*: each
//! arm is a closure that returns the next state or the result.

use llk_core::program::PathId;
use llk_support::{Id, Sort};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::body::Body;
use super::function;
use super::plain::MOST_OPS_TOGETHER;
use super::slot::{Offsets, Slot};
use super::{Context, choice, fail};
use crate::plan::{Call, Home, LoopId, Op, RoutineId};

/// In a split loop, a longer path of a spliced routine is a closure too.
const MOST_SPLICED_OPS: usize = 6;

/// The loop's function, and one for each state at which it can be entered.
pub(super) fn functions(context: &Context, id: LoopId) -> TokenStream {
    let states = &context.plan.loops[id].states;
    let mut code = LoopCode::new(context, id);
    let bodies: Vec<_> =
        states.iter().map(|&state| code.routine(state, state, &Body::new(context, state), &[])).collect();
    if let ([state], [body], false) = (&states[..], &bodies[..], code.is_split) {
        return function::define_own(context, *state, code.run(body.clone()));
    }
    let mut functions = TokenStream::new();
    let (name, sums, state_names) =
        (format_ident!("__llk_loop_{}", id.index()), &context.sums, &context.state);
    let (mut arms, generics) = (TokenStream::new(), &context.generics);
    for (index, (&state, body)) in states.iter().zip(bodies).enumerate() {
        let names = function::input_parameters(context, state).0;
        let pattern = sums.case(index, states.len(), quote!((#(mut #names,)*)));
        arms.extend(quote!(#pattern => { #body }));
        if context.plan.loops[id].entries.contains(&state) {
            let at = sums.case(index, states.len(), quote!((#(#names,)*)));
            let (result, call) =
                (code.result(state, quote!(__value)), quote!(#name #generics(__p, #(#state_names,)* #at)));
            let body = match code.result_types.len() {
                1 => call,
                _ => quote!(match #call { __LlkRead(#result) => __LlkRead(__value), _ => __LlkFailed }),
            };
            functions.extend(function::define_own(context, state, body));
        }
    }
    let (at, result) = (&code.state_type, sums.ty(&code.result_types));
    let mut round = quote!(match __at { #arms });
    if code.is_split {
        let (next, done, fail) = (code.go_to(quote!(__next)), code.end_with(quote!(__value)), fail());
        round =
            quote!(match #round { #next => __at = __next, #done => break __value, __LlkFailed => { #fail } });
    }
    let body = code.run(round);
    functions.extend(function::define_with(context, &name, quote!(mut __at: #at), &result, body));
    functions
}

struct LoopCode<'a> {
    context: &'a Context<'a>,
    states: &'a [RoutineId],
    /// The different types of the states' values, and for each state the index of its own.
    result_types: Vec<TokenStream>,
    result_of: Vec<usize>,
    frames: Vec<SavedFrame>,
    /// The type of `__at`, which holds a state with its inputs.
    state_type: TokenStream,
    is_split: bool,
}

/// What is left to do after one jump.
struct SavedFrame {
    saved: Vec<Ident>,
    /// Turns `__result` into the next one.
    code: TokenStream,
}

/// What follows a spliced call.
#[derive(Clone)]
struct AfterSplice<'a> {
    stack: Vec<Slot>,
    offsets: Offsets,
    is_wanted: bool,
    reduces: &'a [Op],
}

impl<'a> LoopCode<'a> {
    fn new(context: &'a Context<'a>, id: LoopId) -> Self {
        let states = &context.plan.loops[id].states;
        let (state_type, result_types, result_of) = function::loop_types(context, states);
        let is_split =
            context.plan.loops[id].ops > MOST_OPS_TOGETHER && !function::takes_bound(context, states[0]);
        Self { context, states, result_types, result_of, frames: Vec::new(), state_type, is_split }
    }

    fn index(&self, state: RoutineId) -> usize {
        self.states.partition_point(|&other| other < state)
    }

    /// The state's value as the loop's result.
    fn result(&self, state: RoutineId, value: TokenStream) -> TokenStream {
        self.context.sums.case(self.result_of[self.index(state)], self.result_types.len(), value)
    }

    /// Ends a round by going to the state `at`.
    fn go_to(&self, at: TokenStream) -> TokenStream {
        if self.is_split { self.step(0, at) } else { quote!(__at = #at;) }
    }

    /// Ends a round and the loop.
    fn end_with(&self, result: TokenStream) -> TokenStream {
        if self.is_split { self.step(1, result) } else { quote!(break #result;) }
    }

    /// What an arm of a split loop returns.
    fn step(&self, case: usize, inner: TokenStream) -> TokenStream {
        let step = self.context.sums.case(case, 2, inner);
        quote!(__LlkRead(#step))
    }

    /// The loop around `body`, and the unwinding of its frames.
    fn run(&self, body: TokenStream) -> TokenStream {
        // A `#[prefer]` can leave a loop without a way out, and rustc would warn of what follows.
        let (body, done) = (quote!(if false { break __llk::never(); } #body), quote!(__LlkRead(__result)));
        if self.frames.is_empty() {
            return quote!(let __result = loop { #body }; #done);
        }
        let (count, sums) = (self.frames.len(), &self.context.sums);
        let (mut makers, mut arms) = (TokenStream::new(), TokenStream::new());
        for (index, SavedFrame { saved, code }) in self.frames.iter().enumerate() {
            let (maker, frame) = (frame_maker(index), sums.case(index, count, quote!(__saved)));
            makers.extend(quote!(let #maker = |__saved| #frame;));
            let pattern = sums.case(index, count, quote!((#(mut #saved,)*)));
            arms.extend(quote!(#pattern => { #code }));
        }
        let mut unwind = quote! {
            while let __LlkSome(__frame) = __pending.pop() {
                __result = match __frame { #arms };
            }
            #done
        };
        if self.is_split {
            unwind = quote!((|| { #unwind })());
        }
        quote! {
            #makers
            let mut __pending = __llk::Pending::EMPTY;
            let mut __result = loop { #body };
            #unwind
        }
    }

    /// The code of `routine`, which is `state` or is spliced into it.
    fn routine(
        &mut self,
        state: RoutineId,
        routine: RoutineId,
        body: &Body<'a>,
        waiting: &[AfterSplice<'a>],
    ) -> TokenStream {
        let context = self.context;
        choice::dispatch(context, routine, |path, is_known| {
            let (guard, ops) = (self.guard(routine, path, body), context.plan.routines[routine].path(path));
            let code = self.path(state, ops, is_known, body.clone(), waiting);
            if self.is_split && (routine == state || ops.len() > MOST_SPLICED_OPS) {
                let step = context.sums.ty(&[self.state_type.clone(), context.sums.ty(&self.result_types)]);
                return quote!((|| -> __LlkParsed<#step> { #code })());
            }
            quote!(#guard #code)
        })
    }

    /// In the tail of a rule with precedence: leaves the operator to an outer tail, or refuses it.
    fn guard(&self, routine: RoutineId, path: PathId, body: &Body) -> Option<TokenStream> {
        let routine = &self.context.plan.routines[routine];
        let power =
            Literal::u16_unsuffixed(self.context.analysis.program.procs[routine.proc].paths[path].power?.0);
        let (operand, fail) = (body.clone().result(routine.has_value()), fail());
        Some(
            quote!(if __bound >= #power { if __bound == #power && !__p.ends_here() { #fail } break #operand; }),
        )
    }

    fn path(
        &mut self,
        state: RoutineId,
        ops: &'a [Op],
        is_known: bool,
        mut body: Body<'a>,
        waiting: &[AfterSplice<'a>],
    ) -> TokenStream {
        let jump = ops.iter().enumerate().find_map(|(at, op)| match op {
            Op::Call(call) if call.is_jump => Some((at, call)),
            _ => None,
        });
        let Some((at, call)) = jump else {
            body.run(ops, is_known);
            let value = self.finish(state, &mut body, waiting);
            let (code, end) = (body.code, self.end_with(self.result(state, value)));
            return quote!(#code #end);
        };
        body.run(&ops[..at], is_known);
        let inputs = body.take_inputs(call);
        let offsets = body.offsets_of(inputs.first(), call.need);
        let stack = std::mem::replace(&mut body.stack, inputs);
        let waiting =
            [waiting, &[AfterSplice { stack, offsets, is_wanted: call.need.value, reduces: &ops[at + 1..] }]]
                .concat();
        let before = std::mem::take(&mut body.code);
        let after = match self.context.plan.routines[call.callee].home {
            Home::Spliced(_) => self.routine(state, call.callee, &body, &waiting),
            _ => self.jump(state, call, body, &waiting),
        };
        quote!(#before #after)
    }

    /// Runs what waits for the value on the stack, and gives the state's own value.
    fn finish(&self, state: RoutineId, body: &mut Body<'a>, waiting: &[AfterSplice<'a>]) -> TokenStream {
        for AfterSplice { stack, offsets, is_wanted, reduces } in waiting.iter().rev() {
            let value = body.stack.pop().and_then(|slot| slot.value).filter(|_| *is_wanted);
            body.stack = [stack, &[Slot { value, offsets: offsets.clone() }][..]].concat();
            body.run(reduces, false);
        }
        body.result(self.context.plan.routines[state].has_value())
    }

    fn jump(
        &mut self,
        state: RoutineId,
        call: &Call,
        mut body: Body<'a>,
        waiting: &[AfterSplice<'a>],
    ) -> TokenStream {
        let arguments = body.arguments(call, &body.stack);
        let returned = Slot {
            value: self.context.plan.routines[call.callee].has_value().then(|| body.local("__value")),
            offsets: Offsets::default(),
        };
        body.stack = vec![returned.clone()];
        let value = self.finish(state, &mut body, waiting);
        let is_same_type = self.result_of[self.index(state)] == self.result_of[self.index(call.callee)];
        let mut code = TokenStream::new();
        if !(body.code.is_empty() && is_same_type && value.to_string() == returned.expression().to_string()) {
            let slots = waiting.iter().flat_map(|waiting| &waiting.stack);
            let offsets = waiting.iter().flat_map(|waiting| waiting.offsets.locals());
            let mut saved: Vec<Ident> = slots.flat_map(Slot::locals).chain(offsets).collect();
            saved.order();
            saved.dedup();
            let maker = frame_maker(self.frames.len());
            code.extend(quote!(__pending.push(#maker((#(#saved,)*)));));
            let binding = returned.value.map_or_else(|| quote!(_), |value| quote!(mut #value));
            let (pattern, result, reduces, fail) =
                (self.result(call.callee, binding), self.result(state, value), body.code, fail());
            let otherwise = (self.result_types.len() > 1).then(|| quote!(else { #fail }));
            self.frames.push(SavedFrame {
                saved,
                code: quote!(let #pattern = __result #otherwise; #reduces #result),
            });
        }
        if self.states.len() > 1 || self.is_split {
            let at =
                self.context.sums.case(self.index(call.callee), self.states.len(), quote!((#(#arguments,)*)));
            code.extend(self.go_to(at));
            return code;
        }
        let parameters = function::input_parameters(self.context, call.callee).0;
        let (names, arguments): (Vec<_>, Vec<_>) =
            parameters.into_iter().zip(arguments).filter(|(name, argument)| name != argument).unzip();
        match &names[..] {
            [] => code,
            [name] => quote!(#code #name = #(#arguments)*;),
            _ => quote!(#code (#(#names),*) = (#(#arguments),*);),
        }
    }
}

/// A closure that makes a frame. It is defined later, when the number of frames is known.
pub(super) fn frame_maker(index: usize) -> Ident {
    format_ident!("__frame{index}")
}
