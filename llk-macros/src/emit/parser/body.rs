//! Straight-line code for ops, and the value stack that it runs at compile time.

use llk_core::grammar::AltId;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::slot::{Offsets, Slot};
use super::{Context, contexts, fail, function, tokens};
use crate::emit::values;
use crate::model::{Part, Value};
use crate::plan::{Bound, Call, Need, Op, RoutineId};

#[derive(Clone)]
pub(super) struct Body<'a> {
    pub context: &'a Context<'a>,
    pub stack: Vec<Slot>,
    pub code: TokenStream,
    locals: usize,
}

impl<'a> Body<'a> {
    /// At the start of a routine.
    pub fn new(context: &'a Context<'a>, routine: RoutineId) -> Self {
        Self { context, stack: function::inputs(context, routine), code: TokenStream::new(), locals: 0 }
    }

    /// The value that a finished routine leaves.
    pub fn result(&mut self, has_value: bool) -> TokenStream {
        self.stack.pop().filter(|_| has_value).unwrap_or_default().expression()
    }

    /// `is_known` says that a match at the very start need not check its token.
    pub fn run(&mut self, ops: &[Op], mut is_known: bool) {
        for op in ops {
            match *op {
                Op::Match { token, need, after } => {
                    let is_text = need.value && self.context.model.tokens[token].ty.is_none();
                    let before = self.offsets_of(None, Need { start: false, ..need }).before;
                    let start = (need.start || is_text).then(|| self.local("__start"));
                    let value = need.value.then(|| self.local("__value"));
                    let consume =
                        tokens::consume(self.context, token, is_known, start.as_ref(), value.as_ref());
                    self.code.extend(contexts::within(self.context, after, consume));
                    self.stack.push(Slot { value, offsets: Offsets { start, before }.only(need) });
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
        let passed = |(slot, need): (&Slot, &Need)| Slot {
            value: slot.value.clone().filter(|_| need.value),
            offsets: slot.offsets.clone().only(*need),
        };
        needs.flat_map(|pair| passed(pair).locals()).collect()
    }

    /// Those of a value whose first symbol is `first`, or which has none yet.
    pub fn offsets_of(&mut self, first: Option<&Slot>, need: Need) -> Offsets {
        if let Some(first) = first {
            return first.offsets.clone().only(need);
        }
        let (start, before) =
            (need.start.then(|| self.local("__start")), need.before.then(|| self.local("__before")));
        self.code.extend(start.iter().map(|start| quote!(__llk_kind(__p); let #start = __p.cursor.start;)));
        self.code.extend(before.iter().map(|before| quote!(let #before = __p.last_end;)));
        Offsets { start, before }
    }

    pub fn call_expression(&self, call: &Call, inputs: &[Slot]) -> TokenStream {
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
        let offsets = self.offsets_of(inputs.first(), call.need);
        let value = call.need.value.then(|| self.local("__value"));
        self.call_into(value.as_ref().map_or_else(|| quote!(_), |value| quote!(mut #value)), call, &inputs);
        self.stack.push(Slot { value, offsets });
    }

    /// Makes the call, and binds its result to `pattern`.
    pub fn call_into(&mut self, pattern: TokenStream, call: &Call, inputs: &[Slot]) {
        let (expression, fail) = (self.call_expression(call, inputs), fail());
        let statement = quote!(let __LlkRead(#pattern) = #expression else { #fail };);
        self.code.extend(if call.nests {
            quote!(if !__p.enter() { #fail } #statement __p.leave();)
        } else {
            statement
        });
    }

    fn reduce(&mut self, alt: AltId, under: usize, need: Need, runs: bool) {
        let model = self.context.model;
        let (info, count) = (&model.alts[alt], model.grammar.alts[alt].symbols.len());
        debug_assert!(under == 0 || model.grammar.may_end_late(model.grammar.alts[alt].rule));
        let at = self.stack.len() - under - count;
        let parts = if runs { info.value.parts(count) } else { Vec::new() };
        let can_fail = matches!(&info.value, Value::Action(action) if action.can_fail);
        let needs_start =
            need.start || can_fail || parts.iter().any(|part| matches!(part, Part::Span | Part::Text));
        let offsets =
            self.offsets_of(self.stack.get(at).cloned().as_ref(), Need { start: needs_start, ..need });
        let end = self.stack.get(at + count).and_then(|above| above.offsets.before.clone());
        let (start, end) = (&offsets.start, end.map_or_else(|| quote!(__p.last_end), |end| quote!(#end)));
        let symbols: Vec<Slot> = self.stack.drain(at..at + count).collect();
        let expressions = parts.iter().map(|part| match *part {
            Part::Symbol(index) => symbols[index].expression(),
            Part::Unit => quote!(()),
            Part::Span => quote!(__llk::span(#start, #end)),
            Part::Text => quote!(__p.text_between(#start, #end)),
        });
        let expressions: Vec<TokenStream> = expressions.collect();
        let value = match (&info.value, info.passed_symbol()) {
            _ if !runs => None,
            (_, Some(index)) => symbols[index].value.clone(),
            (Value::NextItem, _) => {
                self.bind(values::reduce(model, alt, expressions), false, None);
                symbols[0].value.clone()
            }
            _ => self.bind(
                values::reduce(model, alt, expressions),
                need.value,
                can_fail.then(|| quote!(__llk::span(#start, #end))),
            ),
        };
        self.stack.insert(at, Slot { value, offsets: offsets.only(need) });
    }

    /// Evaluates a reduce. If it can fail, `span` is that of its alternative.
    fn bind(&mut self, expression: TokenStream, is_wanted: bool, span: Option<TokenStream>) -> Option<Ident> {
        let value = is_wanted.then(|| self.local("__value"));
        let pattern = value.as_ref().map_or_else(|| quote!(_), |value| quote!(mut #value));
        self.code.extend(match span {
            Some(span) => {
                let fail = fail();
                quote! {
                    let #pattern = match #expression {
                        ::core::result::Result::Ok(__value) => __value,
                        ::core::result::Result::Err(__error) => { __p.refuse(#span, __error); #fail }
                    };
                }
            }
            None => quote!(let #pattern = #expression;),
        });
        value
    }
}
