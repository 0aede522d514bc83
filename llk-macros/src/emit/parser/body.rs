//! Straight-line code for ops, and the value stack that it runs at compile time.

use llk_core::grammar::AltId;
use llk_core::program::PathId;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::{Context, fail, function, tokens};
use crate::emit::values;
use crate::model::{Part, Value};
use crate::plan::{Bound, Call, Need, Op, RoutineId};

/// The locals that hold one place of the value stack. A value without one is `()` or unused.
#[derive(Clone, Default)]
pub(super) struct Slot {
    pub value: Option<Ident>,
    pub start: Option<Ident>,
}

#[derive(Clone)]
pub(super) struct Body<'a> {
    context: &'a Context<'a>,
    pub stack: Vec<Slot>,
    pub code: TokenStream,
    locals: usize,
}

impl Slot {
    pub fn expression(&self) -> TokenStream {
        self.value.as_ref().map_or_else(|| quote!(()), |value| quote!(#value))
    }
}

impl<'a> Body<'a> {
    /// At the start of a routine.
    pub fn new(context: &'a Context<'a>, routine: RoutineId) -> Self {
        Self { context, stack: function::inputs(context, routine), code: TokenStream::new(), locals: 0 }
    }

    /// A whole path without jumps, as the body of its routine's function.
    pub fn returning(mut self, routine: RoutineId, path: PathId, is_known: bool) -> TokenStream {
        let routine = &self.context.plan.routines[routine];
        let ops = &routine.paths[path];
        // A last call whose result is the routine's own needs no local.
        if let Some((Op::Call(call), before)) = ops.split_last()
            && !call.nests
            && self.context.plan.routines[call.callee].has_value == routine.has_value
        {
            self.run(before, is_known);
            let inputs = self.take_inputs(call);
            let (call, code) = (self.call_expression(call, &inputs), self.code);
            return quote!(#code #call);
        }
        self.run(ops, is_known);
        let (value, code) = (self.result(routine.has_value), self.code);
        quote!(#code __LlkSome(#value))
    }

    /// The value that a finished routine leaves.
    pub fn result(&mut self, has_value: bool) -> TokenStream {
        self.stack.pop().filter(|_| has_value).unwrap_or_default().expression()
    }

    /// `is_known` says that a match at the very start need not check its token.
    pub fn run(&mut self, ops: &[Op], mut is_known: bool) {
        for op in ops {
            match *op {
                Op::Match { token, need } => {
                    let is_text = need.value && self.context.model.tokens[token].ty.is_none();
                    let start = (need.start || is_text).then(|| self.local("__start"));
                    let value = need.value.then(|| self.local("__value"));
                    self.code.extend(tokens::consume(
                        self.context,
                        token,
                        is_known,
                        start.as_ref(),
                        value.as_ref(),
                    ));
                    self.stack.push(Slot { value, start: start.filter(|_| need.start) });
                }
                Op::Call(call) => self.call(&call),
                Op::Reduce { alt, under, need, runs } => self.reduce(alt, under, need, runs),
            }
            is_known &= matches!(op, Op::Reduce { .. });
        }
    }

    pub fn local(&mut self, stem: &str) -> Ident {
        self.locals += 1;
        format_ident!("{stem}{}", self.locals)
    }

    pub fn take_inputs(&mut self, call: &Call) -> Vec<Slot> {
        self.stack.split_off(self.stack.len() - self.context.plan.routines[call.callee].inputs.len())
    }

    /// The locals to pass for the callee's parameters.
    pub fn arguments(&self, call: &Call, inputs: &[Slot]) -> Vec<Ident> {
        let needs = inputs.iter().zip(&self.context.plan.routines[call.callee].inputs);
        let passed = needs.flat_map(|(slot, need)| {
            [slot.value.clone().filter(|_| need.value), slot.start.clone().filter(|_| need.start)]
        });
        passed.flatten().collect()
    }

    /// Where a value starts whose first symbol is `first`, or which has none yet.
    pub fn start_of(&mut self, first: Option<&Slot>) -> Option<Ident> {
        if let Some(first) = first {
            return first.start.clone();
        }
        let start = self.local("__start");
        self.code.extend(quote!(let #start = __p.cursor.start;));
        Some(start)
    }

    fn call_expression(&self, call: &Call, inputs: &[Slot]) -> TokenStream {
        let (name, state, arguments) =
            (function::name(call.callee), &self.context.state, self.arguments(call, inputs));
        let bound = match call.bound {
            Bound::None => TokenStream::new(),
            Bound::Lowest => quote!(0),
            Bound::Inherited => quote!(__bound),
            Bound::Operand(power) => {
                let power = Literal::u16_unsuffixed(power.0);
                quote!(#power)
            }
        };
        let generics = &self.context.generics;
        quote!(#name #generics(__p, #(#state,)* #(#arguments,)* #bound))
    }

    fn call(&mut self, call: &Call) {
        let inputs = self.take_inputs(call);
        let start = if call.need.start { self.start_of(inputs.first()) } else { None };
        let value = call.need.value.then(|| self.local("__value"));
        let pattern = value.as_ref().map_or_else(|| quote!(_), |value| quote!(mut #value));
        let (expression, fail) = (self.call_expression(call, &inputs), fail());
        let statement = quote!(let __LlkSome(#pattern) = #expression else { #fail };);
        self.code.extend(if call.nests {
            quote!(if !__p.enter() { #fail } #statement __p.leave();)
        } else {
            statement
        });
        self.stack.push(Slot { value, start });
    }

    fn reduce(&mut self, alt: AltId, under: usize, need: Need, runs: bool) {
        let model = self.context.model;
        let (info, count) = (&model.alts[alt], model.grammar.alts[alt].symbols.len());
        let at = self.stack.len() - under - count;
        let parts = if runs { info.value.parts(count) } else { Vec::new() };
        let can_fail = matches!(&info.value, Value::Action(action) if action.can_fail);
        let needs_start =
            need.start || can_fail || parts.iter().any(|part| matches!(part, Part::Span | Part::Text));
        let start = if needs_start { self.start_of(self.stack.get(at).cloned().as_ref()) } else { None };
        let symbols: Vec<Slot> = self.stack.drain(at..at + count).collect();
        // A piece's reduce may have been put off, but a piece holds no `@span` or `@text`.
        let expressions = parts.iter().map(|part| match *part {
            Part::Symbol(index) => symbols[index].expression(),
            Part::Unit => quote!(()),
            Part::Span => quote!(__p.span(#start)),
            Part::Text => quote!(__p.text(#start)),
        });
        let expressions: Vec<TokenStream> = expressions.collect();
        let value = match (&info.value, &parts[..]) {
            _ if !runs => None,
            (Value::Default(_), [Part::Symbol(index)]) if info.type_check.is_none() => {
                symbols[*index].value.clone()
            }
            (Value::NextItem, _) => {
                self.bind(values::reduce(model, alt, expressions), false, None);
                symbols[0].value.clone()
            }
            _ => self.bind(
                values::reduce(model, alt, expressions),
                need.value,
                start.as_ref().filter(|_| can_fail),
            ),
        };
        self.stack.insert(at, Slot { value, start: start.filter(|_| need.start) });
    }

    /// Evaluates a reduce. If it can fail, `failing_from` is the start of its alternative.
    fn bind(
        &mut self,
        expression: TokenStream,
        is_wanted: bool,
        failing_from: Option<&Ident>,
    ) -> Option<Ident> {
        let value = is_wanted.then(|| self.local("__value"));
        let pattern = value.as_ref().map_or_else(|| quote!(_), |value| quote!(mut #value));
        self.code.extend(match failing_from {
            Some(start) => {
                let fail = fail();
                quote! {
                    let #pattern = match #expression {
                        ::core::result::Result::Ok(__value) => __value,
                        ::core::result::Result::Err(__error) => { __p.refuse(#start, __error); #fail }
                    };
                }
            }
            None => quote!(let #pattern = #expression;),
        });
        value
    }
}
