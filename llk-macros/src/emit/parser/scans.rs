//! The runtime's `Scans`: the automata of the choices that look far ahead.

use llk_core::grammar::TokenId;
use llk_core::program::PathId;
use llk_core::scan::{ScanId, ScanStep};
use llk_format::scan::{CLOSES, OPENS};
use llk_support::{FastMap, FastSet, Id, IdVec};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::{Context, number};
use crate::model::LexerKind;

/// Defines `__llk_scan_ahead`, if some choice scans.
pub(super) fn items(context: &Context) -> Option<TokenStream> {
    let scans = Some(&context.analysis.scans).filter(|scans| !scans.states.is_empty())?;
    let mut steps_of: IdVec<TokenId, Vec<(ScanId, usize)>> =
        IdVec::filled(Vec::new(), context.model.tokens.len());
    for (state, arms) in scans.states.iter() {
        for (step, tokens) in arms {
            let step = match *step {
                ScanStep::Take(path) => 2 * path.index() + 1,
                ScanStep::Go(next) => 2 * next.index() + 2,
            };
            tokens.to_vec().into_iter().for_each(|token| steps_of[token].push((state, step)));
        }
    }
    // Tokens that all states treat alike share a column.
    let (mut columns, mut numbers, mut tokens) = (Vec::new(), FastMap::default(), Vec::new());
    for (token, steps) in steps_of.iter() {
        let column = *numbers.entry(steps).or_insert(columns.len());
        columns.extend((column == columns.len()).then_some(steps));
        let bracket = if scans.openers.contains(token) {
            OPENS
        } else {
            CLOSES * u16::from(scans.closers.contains(token))
        };
        tokens.push(4 * column + usize::from(bracket));
    }
    let mut steps = vec![0; scans.states.len() * columns.len()];
    for (column, cells) in columns.iter().enumerate() {
        cells.iter().for_each(|&(state, step)| steps[state.index() * columns.len() + column] = step);
    }
    let tokens: Vec<u8> = tokens.into_iter().flat_map(|token| (token as u16).to_le_bytes()).collect();
    let steps: Vec<u8> = steps.into_iter().flat_map(|step| (step as u32).to_le_bytes()).collect();
    let (tokens, steps) = (Literal::byte_string(&tokens), Literal::byte_string(&steps));
    let meet_the_end = !steps_of[TokenId::END].is_empty();
    let width = Literal::usize_unsuffixed(columns.len());
    let (parser, next) = (
        super::tokens::any_parser_type(context),
        matches!(context.model.lexer, LexerKind::Own(_)).then(|| quote!(__llk_next)),
    );
    Some(quote! {
        #[inline(never)]
        fn __llk_scan_ahead(__p: &mut #parser, __state: __llk::u32) -> __llk::u32 {
            __p.scan(&__llk::Scans { tokens: #tokens, width: #width, steps: #steps, meet_the_end: #meet_the_end }, __state, #next)
        }
    })
}

/// An expression for the number of the path that a scan from this state chooses.
pub(super) fn call(state: ScanId) -> TokenStream {
    let state = number(state);
    quote!(__llk_scan_ahead(__p, #state))
}

/// The paths that a scan from this state can end in.
pub(super) fn paths(context: &Context, start: ScanId) -> Vec<PathId> {
    let (mut paths, mut seen, mut waiting) = (Vec::new(), FastSet::default(), vec![start]);
    while let Some(state) = waiting.pop() {
        for &(step, _) in &context.analysis.scans.states[state] {
            match step {
                ScanStep::Take(path) => paths.push(path),
                ScanStep::Go(next) => waiting.extend(seen.insert(next).then_some(next)),
            }
        }
    }
    paths
}
