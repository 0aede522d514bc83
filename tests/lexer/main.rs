//! Generated lexers, through the real macro.

#[macro_use]
mod reference;

#[path = "../support/allocations.rs"]
mod allocations;
mod cases;
mod contextual;
mod cost;
mod excluded;
mod fragments;
mod inheritance;
mod modes;
mod random;
mod random_bytes;
mod random_sets;
mod scanners;
#[path = "../support/mod.rs"]
mod support;
mod token_sets;

use std::fmt::Debug;

/// The tree's leaves as `KIND:text`, with `!` for the kind of an error and nothing for no kind.
fn leaves<K: Copy + Debug>(tree: &llk::Tree<'_, K>) -> Vec<String> {
    let shown = |(kind, text): (String, &str)| format!("{kind}:{text}");
    reference::leaves(tree).into_iter().map(shown).collect()
}
