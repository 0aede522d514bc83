//! What `#[prefer]` says of two readings of one input.

use super::earley::Tree;
use super::grammar::{Grammar, Symbol};

/// Whether, at the first choice where the two differ, only `one` takes a `marked` production. This
/// leaves out left-recursive rules, whose choices are not made in the order of a leftmost derivation.
pub fn outranks(grammar: &Grammar, marked: &[usize], one: &Tree, other: &Tree) -> bool {
    let [one, other] = [one, other].map(|tree| tree.left_parse(grammar.productions.len()));
    let Some((one, other)) = one.into_iter().zip(other).find(|(one, other)| one != other) else {
        return false;
    };
    marked.contains(&(one - 1))
        && !marked.contains(&(other - 1))
        && !is_left_recursive(grammar, grammar.productions[one - 1].rule)
}

fn is_left_recursive(grammar: &Grammar, rule: usize) -> bool {
    let mut corners = grammar.clone();
    corners.productions.iter_mut().for_each(|production| production.symbols.truncate(1));
    corners.productions.retain(|production| matches!(production.symbols[..], [Symbol::Rule(_)]));
    corners.uses(rule)[rule]
}
