//! LL(k), read straight from the definition, on explicit sets of strings.
//!
//! A reduced grammar is LL(k) when, for each rule A and each local follow set L that A can have, the
//! sets FIRST_k(α L) of its productions A → α are disjoint. A string shorter than k ends the input.

use std::collections::BTreeSet;

use super::grammar::{Grammar, Symbol, Token};

pub type Strings = BTreeSet<Vec<Token>>;

pub fn is_ll(grammar: &Grammar, k: usize) -> bool {
    is_ll_from(grammar, &[0], k)
}

/// The least k from 1 to `max_k` for which the grammar is LL(k).
pub fn least_k(grammar: &Grammar, max_k: usize) -> Option<usize> {
    (1..=max_k).find(|&k| is_ll(grammar, k))
}

/// Whether the grammar is LL(k) from each of these start rules.
pub fn is_ll_from(grammar: &Grammar, starts: &[usize], k: usize) -> bool {
    let first = first(grammar, k);
    let mut pending: Vec<_> = starts.iter().map(|&start| (start, only_empty())).collect();
    let mut seen: BTreeSet<_> = pending.iter().cloned().collect();
    while let Some((rule, follow)) = pending.pop() {
        let mut taken = Strings::new();
        for (_, production) in grammar.productions_of(rule) {
            let mut after = follow.clone();
            for &symbol in production.symbols.iter().rev() {
                if let Symbol::Rule(inner) = symbol
                    && seen.insert((inner, after.clone()))
                {
                    pending.push((inner, after.clone()));
                }
                after = prepend(symbol, &after, &first, k);
            }
            if !after.into_iter().all(|lookahead| taken.insert(lookahead)) {
                return false;
            }
        }
    }
    true
}

/// FIRST_k of each rule.
pub fn first(grammar: &Grammar, k: usize) -> Vec<Strings> {
    let mut first = vec![Strings::new(); grammar.rules.len()];
    loop {
        let before = first.clone();
        for production in &grammar.productions {
            let symbols = production.symbols.iter().rev();
            let strings = symbols.fold(only_empty(), |after, &symbol| prepend(symbol, &after, &first, k));
            first[production.rule].extend(strings);
        }
        if first == before {
            return first;
        }
    }
}

fn only_empty() -> Strings {
    Strings::from([Vec::new()])
}

/// FIRST_k of `symbol` followed by one of `after`.
fn prepend(symbol: Symbol, after: &Strings, first: &[Strings], k: usize) -> Strings {
    let heads = match symbol {
        Symbol::Token(token) => &Strings::from([vec![token]]),
        Symbol::Rule(rule) => &first[rule],
    };
    let mut joined = Strings::new();
    for head in heads {
        let tails = if head.len() < k { after.len() } else { 1 };
        for tail in after.iter().take(tails) {
            joined.insert(head.iter().chain(tail).take(k).copied().collect());
        }
    }
    joined
}
