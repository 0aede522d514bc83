//! The whole DFA as the runtime's `LexTable`, which describes the format.

use llk_format::lexer::{CONTEXTUAL, MOST_EXCEPTIONS};
use llk_lexer::{Dfa, PatternId, StateId};
use llk_support::{Id, IdVec};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::numbering::Numbering;
use super::{number, push_word};
use crate::model::{ModeSwitch, PatternInfo};

const NO_CLASS: usize = 0xffff;
pub fn emit(numbering: &Numbering<'_>) -> TokenStream {
    let (alphabet, dfa) = (&numbering.automata.alphabet, &numbering.automata.full);
    let narrow: Vec<u8> = alphabet.narrow().iter().map(|class| class.index() as u8).collect();
    let mut wide = Vec::new();
    for (first, class) in alphabet.wide() {
        wide.extend_from_slice(&first.to_le_bytes());
        push_word(&mut wide, class.index());
    }
    let mut starts = Vec::new();
    for mode in numbering.modes() {
        push_word(&mut starts, dfa.starts[mode].index());
    }
    let (states, rows) = states_and_rows(numbering);
    let [narrow, wide, starts, states, rows] =
        [narrow, wide, starts, states, rows].map(|table| Literal::byte_string(&table));
    let [class_count, watched_count, first_effect] =
        [alphabet.class_count(), numbering.automata.watched.len(), numbering.model.tokens.len()].map(number);
    let overlaps = Literal::byte_string(&overlaps(numbering));
    let contextual = numbering.contextual.to_vec().into_iter().map(|token| number(token.index()));
    let with_effects = numbering.lexer.patterns.iter().filter(|pattern| numbering.lexer.has_effect(pattern));
    let effects = with_effects.map(|pattern| effect(numbering, pattern));
    quote! {
        static __LLK_DFA: __llk::LexTable = __llk::LexTable {
            narrow_classes: #narrow,
            wide_classes: #wide,
            class_count: #class_count,
            starts: #starts,
            states: #states,
            rows: #rows,
            overlaps: #overlaps,
            contextual: &[#(#contextual),*],
            watched_count: #watched_count,
            first_effect: #first_effect,
            effects: &[#(#effects),*],
        };
    }
}

fn overlaps(numbering: &Numbering<'_>) -> Vec<u8> {
    let is_contextual = |pattern: &PatternId| numbering.lexer.patterns[pattern.index()].is_contextual;
    let mut table = Vec::new();
    for (state, matches) in numbering.automata.full.matches.iter() {
        for pattern in matches.iter().filter(|pattern| matches.len() > 1 || is_contextual(pattern)) {
            push_word(&mut table, state.index());
            push_word(
                &mut table,
                numbering.outcomes[*pattern]
                    | if is_contextual(pattern) { usize::from(CONTEXTUAL) } else { 0 },
            );
        }
    }
    table
}

fn effect(numbering: &Numbering<'_>, pattern: &PatternInfo) -> TokenStream {
    let (kind, mode) = (number(pattern.token.index()), number(numbering.mode_number(pattern.mode)));
    let scanner = match &pattern.scanner {
        // The `let` has a function of the wrong type reported at the user's path alone.
        Some(path) => {
            let (input, variant) = (numbering.model.input_type(), numbering.model.input_variant());
            quote!(::core::option::Option::Some({
                let __scanner: __llk::ScannerOf<#input> = #path;
                __llk::Scanner::#variant(__scanner)
            }))
        }
        None => quote!(::core::option::Option::None),
    };
    let switch = match pattern.switch {
        Some(ModeSwitch::Push(mode)) => {
            let mode = number(numbering.mode_number(mode));
            quote!(Push(#mode))
        }
        Some(ModeSwitch::To(mode)) => {
            let mode = number(numbering.mode_number(mode));
            quote!(To(#mode))
        }
        Some(ModeSwitch::Pop) => quote!(Pop),
        None => quote!(Stay),
    };
    let brackets = pattern.brackets;
    quote!(__llk::Effect { kind: #kind, mode: #mode, scanner: #scanner, switch: __llk::Switch::#switch, brackets: #brackets })
}

/// Each state borrows the row of its commonest target, or of the dead state, if that is nearly its own.
fn states_and_rows(numbering: &Numbering<'_>) -> (Vec<u8>, Vec<u8>) {
    let (dfa, watched) = (&numbering.automata.full, &numbering.automata.watched);
    let (mut states, mut rows) = (Vec::new(), Vec::new());
    let mut row_numbers: IdVec<StateId, Option<usize>> = IdVec::filled(None, dfa.accepts.len());
    let mut row_count = 0;
    for (state, accept) in dfa.accepts.iter() {
        let borrow = |lender| Some((lender, differences(dfa, state, lender)?));
        let borrowed = borrow(StateId::DEAD).or_else(|| borrow(commonest(dfa.row(state))));
        let (lender, exceptions) = borrowed.unwrap_or((state, Vec::new()));
        let row = *row_numbers[lender].get_or_insert_with(|| {
            dfa.row(lender).iter().for_each(|target| push_word(&mut rows, target.index()));
            row_count += 1;
            row_count - 1
        });
        push_word(&mut states, accept.map_or(0, |pattern| numbering.outcomes[pattern]));
        push_word(&mut states, watched.binary_search(&state).map_or(0, |index| index + 1));
        push_word(&mut states, row);
        for slot in 0..MOST_EXCEPTIONS {
            let class = exceptions.get(slot).copied();
            push_word(&mut states, class.unwrap_or(NO_CLASS));
            push_word(&mut states, class.map_or(0, |class| dfa.row(state)[class].index()));
        }
    }
    (states, rows)
}

/// The classes on which two states differ, unless there are too many.
fn differences(dfa: &Dfa, state: StateId, other: StateId) -> Option<Vec<usize>> {
    let (row, other) = (dfa.row(state), dfa.row(other));
    let (mut classes, mut class) = (Vec::new(), 0);
    while class < row.len() {
        if row[class].index() != other[class].index() {
            if classes.len() == MOST_EXCEPTIONS {
                return None;
            }
            classes.push(class);
        }
        class += 1;
    }
    Some(classes)
}

/// The target of most live edges, if one has a majority (Boyer and Moore's vote).
fn commonest(mut row: &[StateId]) -> StateId {
    let (mut leader, mut lead) = (StateId::DEAD, 0);
    while let [target, rest @ ..] = row {
        match target.index() {
            0 => {}
            _ if lead == 0 => (leader, lead) = (*target, 1),
            index if index == leader.index() => lead += 1,
            _ => lead -= 1,
        }
        row = rest;
    }
    leader
}
