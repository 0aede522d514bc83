//! Seeded one-token edits.

use fastrand::Rng;
use std::ops::Range;

pub fn token_spans<K: Copy>(tree: &llk::Tree<'_, K>) -> Vec<Range<usize>> {
    let leaves = tree.root().leaves();
    leaves.filter(|leaf| !leaf.is_skipped() && !leaf.text().is_empty()).map(|leaf| leaf.span()).collect()
}

pub fn pick<'a, T>(rng: &mut Rng, items: &'a [T]) -> &'a T {
    &items[rng.usize(..items.len())]
}

/// Deletes one of the tokens, or puts `other` in its place, before it or after it.
pub fn edit(rng: &mut Rng, text: &str, tokens: &[Range<usize>], other: &str) -> String {
    let Range { start, end } = *pick(rng, tokens);
    let (before, token, after) = (&text[..start], &text[start..end], &text[end..]);
    match rng.u8(..6) {
        0 | 1 => format!("{before} {after}"),
        2 | 3 => format!("{before} {other} {after}"),
        4 => format!("{before} {other} {token}{after}"),
        _ => format!("{before}{token} {other} {after}"),
    }
}

/// A number from the environment, for a wider sweep than the usual one.
pub fn setting(variable: &str, default: u64) -> u64 {
    std::env::var(variable).map_or(default, |value| value.parse().unwrap())
}
