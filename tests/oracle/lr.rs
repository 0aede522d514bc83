//! Knuth's canonical LR(1) test: no state of the automaton has two actions for one token.

use std::collections::{BTreeMap, BTreeSet};

use super::grammar::{Grammar, Production, Symbol, Token};
use super::ll::{self, Strings};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Item {
    production: usize,
    dot: usize,
    /// `None` is the end of the input.
    lookahead: Option<Token>,
}

type State = BTreeSet<Item>;

pub fn is_lr1(grammar: &Grammar) -> bool {
    let mut grammar = grammar.clone();
    let start = State::from([Item { production: grammar.productions.len(), dot: 0, lookahead: None }]);
    grammar.productions.push(Production { rule: grammar.rules.len(), symbols: vec![Symbol::Rule(0)] });
    grammar.rules.push("start".to_owned());
    let first = ll::first(&grammar, 1);

    let mut seen = BTreeSet::from([start.clone()]);
    let mut pending = vec![start];
    while let Some(kernel) = pending.pop() {
        let mut successors = BTreeMap::<Symbol, State>::new();
        let mut reduce_on = BTreeSet::new();
        for item in closure(&grammar, &first, kernel) {
            if let Some(&symbol) = grammar.productions[item.production].symbols.get(item.dot) {
                successors.entry(symbol).or_default().insert(Item { dot: item.dot + 1, ..item });
            } else if !reduce_on.insert(item.lookahead) {
                return false;
            }
        }
        if reduce_on.iter().flatten().any(|&token| successors.contains_key(&Symbol::Token(token))) {
            return false;
        }
        pending.extend(successors.into_values().filter(|state| seen.insert(state.clone())));
    }
    true
}

fn closure(grammar: &Grammar, first: &[Strings], mut state: State) -> State {
    let mut pending: Vec<_> = state.iter().copied().collect();
    while let Some(item) = pending.pop() {
        let [Symbol::Rule(rule), rest @ ..] = &grammar.productions[item.production].symbols[item.dot..]
        else {
            continue;
        };
        for lookahead in next_tokens(first, rest, item.lookahead) {
            let predicted =
                grammar.productions_of(*rule).map(|(production, _)| Item { production, dot: 0, lookahead });
            pending.extend(predicted.filter(|&item| state.insert(item)));
        }
    }
    state
}

/// What can come first in `symbols` followed by `then`.
fn next_tokens(first: &[Strings], symbols: &[Symbol], then: Option<Token>) -> Vec<Option<Token>> {
    match *symbols {
        [] => vec![then],
        [Symbol::Token(token), ..] => vec![Some(token)],
        [Symbol::Rule(rule), ref rest @ ..] => (first[rule].iter())
            .flat_map(|string| match string[..] {
                [] => next_tokens(first, rest, then),
                [token, ..] => vec![Some(token)],
            })
            .collect(),
    }
}
