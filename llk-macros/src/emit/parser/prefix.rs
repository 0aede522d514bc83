//! What `prefix_…` adds to a choice: it must take the first token that goes on no valid input for the end.
//!
//! The path for the end is each choice's default, so a token without an arm needs nothing. One with another arm is
//! *sure* to go on if it lies inside a path. Otherwise it may have its arm only for the sake of another caller:
//!
//! ```text
//! pub s = a | "b" a "x" "y";      After `x`, a `y` calls for the empty path,
//!     a = "x" | ();               but goes on only if there was a `b`.
//! ```
//!
//! Such a token is *unsure*, and the table machine is asked about it.

use std::cell::LazyCell;

use llk_core::analysis::Analysis;
use llk_core::decide::{Choice, ChoiceId, CopyId, Outcome};
use llk_core::grammar::TokenId;
use llk_core::lookahead::TokenSet;
use llk_core::program::{PathId, ProcId, Step};
use llk_support::{FastMap, FastSet, IdVec};
use proc_macro2::TokenStream;
use quote::quote;

use super::{Context, number, tokens};
use crate::emit::lexer::Finish;
use crate::model::LexerKind;

/// Each round gives a better lower bound on the lengths of procedures.
const ROUNDS: usize = 8;

#[derive(Default)]
pub(super) struct UnsureTokens {
    of_copies: FastMap<CopyId, TokenSet>,
    /// Procedures share their looks, so these are unsure in any of them.
    of_looks: FastMap<ChoiceId, TokenSet>,
}

impl UnsureTokens {
    pub fn new(analysis: &Analysis) -> Self {
        let (mut unsure, shortest) = (Self::default(), LazyCell::new(|| shortest_inputs(analysis)));
        let (productions, none) = (&analysis.productions, TokenSet::new(analysis.program.token_count));
        for (id, copy) in analysis.copies.all.iter() {
            let Some(root) = &copy.choice else { continue };
            let paths = &analysis.program.procs[copy.proc].paths;
            let mut asked = none.clone();
            rivals_of_the_end(root).for_each(|(_, tokens)| _ = asked.insert_all(tokens));
            for path in paths.ids() {
                if !asked.is_empty() {
                    asked.remove_all(&analysis.sets.first_of_path(productions, copy.proc, path).0);
                }
            }
            unsure.of_copies.insert(id, asked);

            for look in looks_from(analysis, root) {
                let choice = &analysis.copies.choices.all[look];
                // An operator may yet be refused, for not being associative.
                let holds_the_token = |path: PathId| {
                    let mut ways = productions.steps_of(copy.proc, path);
                    paths[path].power.is_none()
                        && ways.all(|(_, steps)| length(steps, &shortest) > choice.depth)
                };
                for (outcome, tokens) in rivals_of_the_end(choice) {
                    if !paths_after(analysis, *outcome).into_iter().any(holds_the_token) {
                        unsure.of_looks.entry(look).or_insert_with(|| none.clone()).insert_all(tokens);
                    }
                }
            }
        }
        unsure
    }

    pub fn of_copy(&self, copy: CopyId) -> Option<&TokenSet> {
        self.of_copies.get(&copy).filter(|tokens| !tokens.is_empty())
    }

    pub fn of_look(&self, look: ChoiceId) -> Option<&TokenSet> {
        self.of_looks.get(&look)
    }
}

/// An expression for what the choice is to match on, given that for the token's kind.
pub(super) fn kind_or_end(
    context: &Context,
    choice: &Choice<PathId>,
    asked: Option<&TokenSet>,
    kind: TokenStream,
) -> TokenStream {
    let depth = choice.depth;
    let goes_on = match context.model.lexer {
        LexerKind::Own(_) => quote!(goes_on),
        LexerKind::Extern(_) => quote!(recorded_goes_on),
    };
    let mut arms: TokenStream =
        asked.map(tokens::pattern).map(|asked| quote!(#asked => !__p.#goes_on(#depth),)).unwrap_or_default();
    // Of some tokens only the first byte has been seen, and the rest may be no token at all.
    for (lexer, &token) in
        context.lexer.iter().flat_map(|lexer| lexer.fallible.iter().map(move |it| (lexer, it)))
    {
        if rivals_of_the_end(choice).any(|(_, tokens)| tokens.contains(token))
            && asked.is_none_or(|asked| !asked.contains(token))
            && let Finish::Call(finish) = lexer.finish(token)
        {
            let token = number(token);
            arms.extend(quote!(#token => #finish(__p.cursor.bytes(), __p.start_at(#depth)).is_none(),));
        }
    }
    if arms.is_empty() {
        return kind;
    }
    quote!({
        let __kind = #kind;
        if __p.is_prefix() && match __kind { #arms _ => false } { __llk::kind::END } else { __kind }
    })
}

/// The other arms of a choice that has one for the end.
fn rivals_of_the_end(choice: &Choice<PathId>) -> impl Iterator<Item = &(Outcome<PathId>, TokenSet)> {
    let can_end = choice.arms.iter().any(|(_, tokens)| tokens.contains(TokenId::END));
    choice.arms.iter().filter(move |(_, tokens)| can_end && !tokens.contains(TokenId::END))
}

/// The looks that can come after a choice, at any distance.
fn looks_from(analysis: &Analysis, choice: &Choice<PathId>) -> Vec<ChoiceId> {
    let (mut looks, mut seen, mut waiting) = (Vec::new(), FastSet::default(), vec![choice]);
    while let Some(choice) = waiting.pop() {
        for (outcome, _) in &choice.arms {
            if let Outcome::Look(next) = *outcome
                && seen.insert(next)
            {
                looks.push(next);
                waiting.push(&analysis.copies.choices.all[next]);
            }
        }
    }
    looks
}

/// The paths that can be taken in the end, with repeats.
fn paths_after(analysis: &Analysis, outcome: Outcome<PathId>) -> Vec<PathId> {
    let mut outcomes = vec![outcome];
    if let Outcome::Look(look) = outcome {
        let all = &analysis.copies.choices.all;
        for look in looks_from(analysis, &all[look]).into_iter().chain([look]) {
            outcomes.extend(all[look].arms.iter().map(|(outcome, _)| *outcome));
        }
    }
    outcomes
        .into_iter()
        .filter_map(|outcome| if let Outcome::Take(path) = outcome { Some(path) } else { None })
        .collect()
}

/// For each procedure of the productions, a number of tokens that it reads at least.
fn shortest_inputs(analysis: &Analysis) -> IdVec<ProcId, usize> {
    let procs = &analysis.productions.program.procs;
    let mut shortest = IdVec::filled(0, procs.len());
    for _ in 0..ROUNDS {
        for proc in procs.ids().rev().filter(|&proc| analysis.sets.reachable[proc]) {
            let least = procs[proc].paths.values().map(|path| length(&path.steps, &shortest)).min();
            shortest[proc] = least.unwrap_or(0);
        }
    }
    shortest
}

fn length(steps: &[Step], shortest: &IdVec<ProcId, usize>) -> usize {
    let of_step = |step: &Step| {
        step.callee().map_or(usize::from(matches!(step, Step::Match(_))), |callee| shortest[callee])
    };
    steps.iter().map(of_step).fold(0, usize::saturating_add)
}
