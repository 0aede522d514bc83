//! Choices as `match`. Each has a default arm and no arm for errors: a wrong token fails at the
//! next match, and the table machine finds the exact error afterwards.

use llk_core::decide::{Choice, ChoiceId, Outcome};
use llk_core::grammar::TokenId;
use llk_core::lookahead::TokenSet;
use llk_core::program::PathId;
use llk_support::{FastMap, FastSet, Id, Sort};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::{Context, fail, number, prefix, scans, tokens};
use crate::plan::RoutineId;

/// Chooses among the routine's paths. `path` gives the code of one, and learns whether the next
/// token is sure to be one that the path can begin with.
pub(super) fn dispatch(
    context: &Context,
    routine: RoutineId,
    mut path: impl FnMut(PathId, bool) -> TokenStream,
) -> TokenStream {
    let (id, routine) = (routine, &context.plan.routines[routine]);
    let Some(choice) = &context.analysis.copies.all[routine.copy].choice else {
        return path(PathId::new(0), false);
    };
    let productions = |id: PathId| context.analysis.productions.steps_of(routine.proc, id);
    let is_empty = |id: PathId| productions(id).any(|(_, steps)| context.analysis.sets.is_nullable(steps));
    let default = default_path(choice, is_empty);
    let looks = choice.arms.iter().any(|(outcome, _)| !matches!(outcome, Outcome::Take(_)));
    let kind =
        prefix::kind_or_end(context, choice, context.unsure.of_copy(routine.copy), quote!(__llk_kind(__p)));
    if !looks {
        let otherwise = default.map_or_else(fail, |default| path(default, false));
        let mut arms = Arms::default();
        for (outcome, tokens) in &choice.arms {
            if let Outcome::Take(taken) = *outcome
                && Some(taken) != default
            {
                arms.add(tokens, path(taken, true), routine.path(taken).len() <= 2 && !routine.has_cases());
            }
        }
        let arms = arms.finish();
        return quote!(match #kind { #arms _ => { #otherwise } });
    }
    let chosen = numbered(context, Some(id), choice, kind, default);
    let arms = reached(context, choice).into_iter().filter(|&id| Some(id) != default).map(|id| {
        let (number, code) = (number(id), path(id, true));
        quote!(#number => { #code })
    });
    let arms: TokenStream = arms.collect();
    let otherwise = default.map_or_else(fail, |default| path(default, false));
    quote!(match #chosen { #arms _ => { #otherwise } })
}

/// For each look past the next token, a function that returns the number of a path.
pub(super) fn look_functions(context: &Context) -> TokenStream {
    let parser = tokens::any_parser_type(context);
    let function = |(id, choice): (ChoiceId, &Choice<PathId>)| {
        let (name, depth) = (look_name(id), choice.depth);
        let kind =
            prefix::kind_or_end(context, choice, context.unsure.of_look(id), quote!(__llk_peek(__p, #depth)));
        let body = numbered(context, None, choice, kind, default_path(choice, |_| false));
        quote!(#[inline] fn #name(__p: &mut #parser) -> __llk::u32 { #body })
    };
    context.analysis.copies.choices.all.iter().map(function).collect()
}

fn look_name(id: ChoiceId) -> Ident {
    format_ident!("__llk_look_{}", id.index())
}

/// The path for the end of the input, which `prefix_…` needs. Else one that can be empty, whose tokens say least,
/// or else the one with the most tokens.
fn default_path(choice: &Choice<PathId>, is_empty: impl Fn(PathId) -> bool) -> Option<PathId> {
    let taken = choice.arms.iter().filter_map(|(outcome, tokens)| match *outcome {
        Outcome::Take(path) => Some((path, tokens)),
        Outcome::Look(_) | Outcome::Scan(_) => None,
    });
    taken
        .max_by_key(|&(path, tokens)| (tokens.contains(TokenId::END), is_empty(path), tokens.len()))
        .map(|(path, _)| path)
}

/// An expression for the number of the path to take. `u32::MAX` is none. `routine` is the one whose choice
/// begins with this one.
fn numbered(
    context: &Context,
    routine: Option<RoutineId>,
    choice: &Choice<PathId>,
    kind: TokenStream,
    default: Option<PathId>,
) -> TokenStream {
    let arms = choice.arms.iter().filter(|(outcome, _)| Some(*outcome) != default.map(Outcome::Take));
    let arms = arms.map(|(outcome, tokens)| {
        let pattern = tokens::pattern(tokens);
        match *outcome {
            Outcome::Take(path) => {
                let path = number(path);
                quote!(#pattern => #path,)
            }
            Outcome::Scan(state) => {
                let scan = scans::call(state);
                quote!(#pattern => #scan,)
            }
            Outcome::Look(next) => {
                let look = look_name(next);
                let expectation =
                    routine.and_then(|routine| context.plan.expectations.looks.get(&(routine, next)));
                match context.contexts.as_ref().zip(expectation) {
                    Some((contexts, &expectation)) => {
                        let number = Literal::usize_unsuffixed(contexts.numbers[expectation]);
                        quote!(#pattern => { __p.cursor.context = #number; #look(__p) })
                    }
                    None => quote!(#pattern => #look(__p),),
                }
            }
        }
    });
    let default = Literal::u32_suffixed(default.map_or(u32::MAX, |path| path.index() as u32));
    quote!(match #kind { #(#arms)* _ => #default })
}

/// The paths that the choice can end in, in order.
fn reached(context: &Context, choice: &Choice<PathId>) -> Vec<PathId> {
    let (mut paths, mut seen, mut waiting) = (Vec::new(), FastSet::default(), vec![choice]);
    while let Some(choice) = waiting.pop() {
        for (outcome, _) in &choice.arms {
            match *outcome {
                Outcome::Take(path) => paths.push(path),
                Outcome::Look(next) if seen.insert(next) => {
                    waiting.push(&context.analysis.copies.choices.all[next])
                }
                Outcome::Look(_) => {}
                Outcome::Scan(state) => paths.extend(scans::paths(context, state)),
            }
        }
    }
    paths.order();
    paths.dedup();
    paths
}

/// Arms, where short ones with the same code are one. A list of keywords comes to a few.
#[derive(Default)]
struct Arms {
    arms: Vec<(TokenSet, TokenStream)>,
    by_code: FastMap<String, usize>,
}

impl Arms {
    fn add(&mut self, tokens: &TokenSet, code: TokenStream, is_short: bool) {
        let next = self.arms.len();
        let at = if is_short { *self.by_code.entry(code.to_string()).or_insert(next) } else { next };
        match self.arms.get_mut(at) {
            Some((known, _)) => _ = known.insert_all(tokens),
            None => self.arms.push((tokens.clone(), code)),
        }
    }

    fn finish(self) -> TokenStream {
        let arm = |(tokens, code): (TokenSet, TokenStream)| {
            let pattern = tokens::pattern(&tokens);
            quote!(#pattern => { #code })
        };
        self.arms.into_iter().map(arm).collect()
    }
}
