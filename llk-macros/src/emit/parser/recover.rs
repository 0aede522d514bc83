//! The code behind `recover_…`: one step for each alternative, which the runtime's `replay` calls.
//!
//! Every function is `#[inline]`, so that it is compiled only in a program that calls it.

use llk_core::grammar::{AltId, RuleId, Symbol};
use llk_format::replay::alternative::{CATCHES, HAS_CODE, WRITTEN};
use llk_format::replay::symbol::{KNOWN, NESTS, USED};
use llk_support::{FastMap, Id, IdVec};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::{Context, entry, function, number, tokens};
use crate::emit::{signature, values};
use crate::model::{AltInfo, LexerKind, Model, Part, Value};
use crate::plan::value_depth::nesting_symbols;

/// The time to check borrows grows faster than a function.
const STEPS_PER_FUNCTION: usize = 16;

/// Defines `__llk_recover_n` for each entry point.
pub(super) fn functions(context: &Context) -> TokenStream {
    let model = context.model;
    if signature::is_state_lent_once(model) {
        return TokenStream::new();
    }
    let steps = StepCode::new(context);
    let code: IdVec<AltId, Option<TokenStream>> = model.alts.ids().map(|alt| steps.of_alt(alt)).collect();
    let arms = code.iter().filter_map(|(alt, code)| Some((vec![2 * alt.index()], code.clone()?)));
    let error_arms = model.rules.iter().filter_map(|(rule, info)| {
        let numbers = model.grammar.rules[rule].alts.iter().map(|alt| 2 * alt.index() + 1).collect();
        Some((numbers, steps.of_error(rule, info.on_error.as_ref()?)))
    });
    let arms: Vec<_> = arms.chain(error_arms).collect();
    let (batches, calls): (Vec<_>, Vec<_>) =
        arms.chunks(STEPS_PER_FUNCTION).enumerate().map(|(number, arms)| steps.batch(number, arms)).unzip();
    let (pools, types): (Vec<_>, Vec<_>) = steps.pools.iter().cloned().unzip();
    let (values_parameter, plan) = (steps.values_parameter(), plan(model, &code));
    let (state, generics) = (function::state_parameters(context), &model.header.generics);
    let (declared, bounds, checks) =
        (generics.declared(), generics.where_clause(), signature::state_checks(model, &context.state));
    let results = steps.result_pools();
    let result_types = results.iter().map(|&pool| &types[pool]);
    let result_pools = results.iter().map(|&pool| &pools[pool]);
    let entries = model.grammar.entries().enumerate().map(|(number, rule)| steps.entry(number, rule));
    quote! {
        #[inline]
        fn __llk_replay #declared(
            __entry: __llk::usize, __input: __llk::Input<'input>, __source: __llk::TokenSource<'_>, #values_parameter #state
        ) -> (__llk::Replayed, (#(__llk::Pool<#result_types>,)*)) #bounds {
            #checks
            #(let mut #pools = __llk::Pool::<#types>::EMPTY;)*
            let __replayed = __llk::replay(&__LLK_TABLES, &#plan, __entry, __input, __source, &mut |__step, __o| {
                match __step {
                    #(#calls)*
                    _ => ::core::result::Result::Ok(__llk::Handle::NONE),
                }
            });
            (__replayed, (#(#result_pools,)*))
        }
        #(#batches)*
        #(#entries)*
    }
}

fn plan(model: &Model, code: &IdVec<AltId, Option<TokenStream>>) -> TokenStream {
    let (grammar, nesting) = (&model.grammar, nesting_symbols(&model.grammar));
    let (mut offsets, mut records) = (Vec::new(), Vec::new());
    let flag = |flag: u8, is_set: bool| if is_set { flag } else { 0 };
    for (id, alt) in grammar.alts.iter() {
        offsets.extend(((4 * grammar.alts.len() + records.len()) as u32).to_le_bytes());
        let catches = model.rules[alt.rule].on_error.is_some();
        records.push(
            flag(WRITTEN, grammar.is_written(id))
                | flag(HAS_CODE, code[id].is_some())
                | flag(CATCHES, catches),
        );
        let parts = model.alts[id].value.parts(alt.symbols.len());
        for (at, symbol) in alt.symbols.iter().enumerate() {
            let is_known = matches!(*symbol, Symbol::Token(token) if model.tokens[token].is_value_known());
            let is_used = parts.contains(&Part::Symbol(at));
            records
                .push(flag(USED, is_used) | flag(NESTS, nesting.contains(&(id, at))) | flag(KNOWN, is_known));
        }
    }
    let entries = grammar.entries().map(|rule| {
        let alts = grammar.rules[rule].alts.iter().map(|&alt| number(alt));
        quote!(&[#(#alts),*])
    });
    let (bytes, max_depth) =
        (Literal::byte_string(&[offsets, records].concat()), Literal::usize_unsuffixed(model.max_depth));
    quote!(__llk::ReplayPlan { bytes: #bytes, entries: &[#(#entries),*], max_depth: #max_depth })
}

struct StepCode<'a> {
    context: &'a Context<'a>,
    /// A variable and a type, for each type of values.
    pools: Vec<(Ident, TokenStream)>,
    /// `None` for a rule whose value is `()`, or is never read.
    pool_of: IdVec<RuleId, Option<usize>>,
}

impl<'a> StepCode<'a> {
    fn new(context: &'a Context<'a>) -> Self {
        let (model, is_used) = (context.model, values::used_values(context.model));
        let (mut pools, mut by_spelling) = (Vec::new(), FastMap::default());
        let pool_of = model.rules.iter().map(|(rule, info)| {
            let spelling = info.ty.as_ref().filter(|_| is_used[rule])?.to_string();
            Some(*by_spelling.entry(spelling).or_insert_with(|| {
                pools.push((
                    format_ident!("__pool{}", pools.len()),
                    values::type_of(model, Symbol::Rule(rule)),
                ));
                pools.len() - 1
            }))
        });
        let pool_of = pool_of.collect();
        Self { context, pools, pool_of }
    }

    /// `None` if the runtime can do without code: there is no value, or that of a symbol is passed on.
    fn of_alt(&self, id: AltId) -> Option<TokenStream> {
        let model = self.context.model;
        let (alt, info) = (&model.grammar.alts[id], &model.alts[id]);
        let pool = self.pool_of[alt.rule];
        let runs = pool.is_some() || matches!(info.value, Value::Action(_));
        let parts = if runs { info.value.parts(alt.symbols.len()) } else { Vec::new() };
        let pool_at = |at: usize| match alt.symbols[at] {
            Symbol::Rule(rule) => self.pool_of[rule],
            Symbol::Token(_) => None,
        };
        let discard = |at: usize| {
            let (pool, at) = (&self.pools[pool_at(at)?].0, Literal::usize_unsuffixed(at));
            Some(quote!(#pool.discard(__o, #at);))
        };
        let unused: TokenStream = (0..alt.symbols.len())
            .filter(|&at| !parts.contains(&Part::Symbol(at)))
            .filter_map(discard)
            .collect();
        let is_passed_on = matches!((&info.value, &parts[..]), (Value::Default(_), &[Part::Symbol(at)]) if pool_at(at) == pool);
        if unused.is_empty() && (!runs || is_passed_on) {
            return None;
        }
        let mut parts: Vec<_> = parts.iter().map(|&part| self.part(&alt.symbols, part)).collect();
        let value = match &info.value {
            _ if !runs => quote!(()),
            Value::NextItem => {
                let list = std::mem::replace(&mut parts[0], quote!(__list));
                let push = values::reduce(model, id, parts);
                quote!({ let mut __list = #list; #push; __list })
            }
            _ => values::reduce(model, id, parts),
        };
        let put = self.put(alt.rule, info, &value);
        Some(quote!(#unused #put))
    }

    fn of_error(&self, rule: RuleId, info: &AltInfo) -> TokenStream {
        let parts = info.value.parts(0).into_iter().map(|part| self.part(&[], part)).collect();
        self.put(rule, info, &values::reduce_error(self.context.model, rule, info, parts))
    }

    /// Evaluates the value, and gives its handle.
    fn put(&self, rule: RuleId, info: &AltInfo, value: &TokenStream) -> TokenStream {
        let can_fail = matches!(&info.value, Value::Action(action) if action.can_fail).then(|| quote!(?));
        match self.pool_of[rule].map(|pool| &self.pools[pool].0) {
            Some(pool) => quote!(let __value = #value #can_fail; #pool.put(__value)),
            None => quote!(let _ = #value #can_fail; __llk::Handle::NONE),
        }
    }

    fn part(&self, symbols: &[Symbol], part: Part) -> TokenStream {
        let input = self.context.model.input_type();
        let at = match part {
            Part::Symbol(at) => at,
            Part::Unit => return quote!(()),
            Part::Span => return quote!(__o.span()),
            Part::Text => return quote!(__o.text::<#input>()),
        };
        let index = Literal::usize_unsuffixed(at);
        match symbols[at] {
            Symbol::Rule(rule) => match self.pool_of[rule].map(|pool| &self.pools[pool].0) {
                Some(pool) => quote!(#pool.operand(__o, #index)),
                None => quote!(()),
            },
            Symbol::Token(token) => match tokens::payload(self.context, token, &format_ident!("__value")) {
                Some(payload) => {
                    quote!(match __o.take(#index, __values) { __LlkSome(#payload) => __value, _ => __llk::never() })
                }
                None => quote!(__o.token::<#input>(#index)),
            },
        }
    }

    /// A function for some steps, each with its numbers, and the arm that calls it.
    fn batch(&self, number: usize, steps: &[(Vec<usize>, TokenStream)]) -> (TokenStream, TokenStream) {
        let (context, name) = (self.context, format_ident!("__llk_steps_{number}"));
        let pattern = |numbers: &[usize]| {
            let numbers = numbers.iter().copied().map(Literal::usize_unsuffixed);
            quote!(#(#numbers)|*)
        };
        let (patterns, code): (Vec<_>, Vec<_>) =
            steps.iter().map(|(numbers, code)| (pattern(numbers), code)).unzip();
        let words = signature::words(quote!(#(#code)*));
        let (pools, types): (Vec<_>, Vec<_>) =
            self.pools.iter().filter(|(pool, _)| words.contains(&pool.to_string())).cloned().unzip();
        let (generics, values) = (&context.model.header.generics, self.values_parameter());
        let (declared, bounds, passed) = (generics.declared(), generics.where_clause(), &context.generics);
        let (state, parameters) = (&context.state, function::state_parameters(context));
        let checks = signature::state_checks(context.model, state);
        let function = quote! {
            #[inline]
            fn #name #declared(
                __step: __llk::usize, __o: &__llk::Operands<'_, 'input>, #values #parameters #(#pools: &mut __llk::Pool<#types>),*
            ) -> ::core::result::Result<__llk::Handle, __llk::ActionError> #bounds {
                #checks
                ::core::result::Result::Ok(match __step { #(#patterns => { #code })* _ => __llk::Handle::NONE })
            }
        };
        let values = values.map(|_| quote!(__values,));
        (
            function,
            quote!(#(#patterns)|* => #name #passed(__step, __o, #values #(#state,)* #(&mut #pools),*),),
        )
    }

    fn values_parameter(&self) -> Option<TokenStream> {
        let LexerKind::Extern(_) = self.context.model.lexer else { return None };
        let ty = tokens::value_type(self.context);
        Some(quote!(__values: &mut [__LlkOption<#ty>],))
    }

    /// Those that may hold the value of an entry point.
    fn result_pools(&self) -> Vec<usize> {
        let is_result =
            |pool: &usize| self.context.model.grammar.entries().any(|rule| self.pool_of[rule] == Some(*pool));
        (0..self.pools.len()).filter(is_result).collect()
    }

    fn entry(&self, number: usize, rule: RuleId) -> TokenStream {
        let (context, model) = (self.context, self.context.model);
        let (name, parse) = (format_ident!("__llk_recover_{number}"), format_ident!("__llk_parse_{number}"));
        let (state, passed) = (&context.state, &context.generics);
        let (input, text) = (model.untyped_input(), model.text_type());
        let is_fallible = |info: &AltInfo| matches!(&info.value, Value::Action(action) if action.is_fallible);
        let (tokens, setup, values) = match &model.lexer {
            LexerKind::Own(_) => {
                // Direct code is faster, but cannot go on after an action has failed.
                let direct = (!model.alts.values().any(is_fallible)).then(|| {
                    quote! {
                        if __llk::is_valid(&__LLK_TABLES, #number, #input, __source) {
                            return __llk::recovered(#parse #passed(__input, #(#state),*));
                        }
                    }
                });
                (None, quote!(let __source = __llk::TokenSource::Own(__LLK_LEXER); #direct), None)
            }
            LexerKind::Extern(lexer) => {
                let classified = entry::classified(context, lexer);
                let setup = quote! {
                    let (__recording, mut __values) = __llk::record_with_values(#input, #classified);
                    let __source = __llk::TokenSource::Recorded(&__recording);
                };
                (Some(entry::tokens_parameter(lexer)), setup, Some(quote!(&mut __values,)))
            }
        };
        let take = match self.result_pools().iter().position(|&pool| Some(pool) == self.pool_of[rule]) {
            Some(place) => {
                let place = Literal::usize_unsuffixed(place);
                quote!(|__root| __pools.#place.take(__root))
            }
            None => quote!(|_| ()),
        };
        let (runtime, generics, ty) =
            (&model.runtime, &model.header.generics, values::type_of(model, Symbol::Rule(rule)));
        let (declared, bounds) = (generics.declared(), generics.where_clause());
        let (parameters, checks) =
            (function::state_parameters(context), signature::state_checks(model, state));
        quote! {
            #[inline]
            fn #name #declared(__input: #text, #tokens #parameters) -> #runtime::Recovered<#ty> #bounds {
                #checks
                #setup
                let (__replayed, mut __pools) = __llk_replay #passed(#number, #input, __source, #values #(#state),*);
                __replayed.finish(#take)
            }
        }
    }
}
