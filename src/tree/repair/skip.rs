//! The fallback, which always succeeds: finish what is open in the shortest way, and drop tokens until one
//! fits somewhere along that way (Röhrich's method).

use super::edit::Edit;
use super::{Parser, Repair, State};
use crate::lex::{Kind, kind};
use crate::machine::{HOLE, Role, Thread};
use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

/// The most tokens that are assumed before the end of the input.
const MOST_HOLES: usize = 32;

/// After this many steps, a token that fits needs no others to confirm it.
const CONFIRMING_STEPS: u64 = 20_000;

/// The repair with the fewest tokens assumed and dropped.
pub(super) fn to_a_fit(parser: &mut Parser, stuck: &State) -> Repair {
    let (mut holes, mut ways) = (Vec::new(), vec![stuck.threads.clone()]);
    while let Some((hole, after)) =
        fill(parser, &ways[holes.len()], stuck.leaf).filter(|_| holes.len() < MOST_HOLES)
    {
        holes.push(hole);
        ways.push(after);
    }

    let limit = parser.steps + CONFIRMING_STEPS;
    let (_, error) = parser.leaves.token_from(stuck.leaf);
    // For each kind of token, after how many holes it can be read.
    let mut fits: BTreeMap<Kind, Vec<usize>> = BTreeMap::new();
    let mut best: Option<(usize, usize, usize)> = None;
    let (mut dropped, mut resume) = (0, stuck.leaf);
    while resume <= parser.leaves.end() && best.is_none_or(|(cost, ..)| dropped < cost) {
        let (token, leaf) = parser.leaves.token_from(resume);
        let fitting = fits.entry(token).or_insert_with(|| {
            (0..ways.len()).filter(|&count| parser.explorer.accepts(&ways[count], token)).collect()
        });
        let confirmed = fitting.iter().find(|&&count| {
            parser.steps > limit
                || parser.confirm(State { threads: ways[count].clone(), leaf }, error).is_some()
        });
        if let Some(&count) = confirmed.filter(|&count| best.is_none_or(|(cost, ..)| dropped + count < cost))
        {
            best = Some((dropped + count, count, resume));
        }
        (dropped, resume) = (dropped + 1, leaf + 1);
    }

    let Some((_, count, resume)) = best else { return to_the_end(parser, stuck) };
    holes.truncate(count);
    holes.extend((resume > error).then(|| Edit::drop(error..resume)));
    Repair { edits: holes, state: State { threads: ways.swap_remove(count), leaf: resume } }
}

/// Finishes all that is open, and drops the rest of the input.
pub(super) fn to_the_end(parser: &mut Parser, stuck: &State) -> Repair {
    let (mut edits, mut threads) = (Vec::new(), stuck.threads.clone());
    while !parser.explorer.accepts(&threads, kind::END) {
        let (hole, after) = fill(parser, &threads, stuck.leaf).expect("the cheapest paths lead to the end");
        edits.push(hole);
        threads = after;
    }
    let ((_, error), end) = (parser.leaves.token_from(stuck.leaf), parser.leaves.end());
    edits.extend((error < end).then(|| Edit::drop(error..end)));
    Repair { edits, state: State { threads, leaf: end } }
}

/// Assumes, before `leaf`, the next token on the shortest way to the end.
fn fill(parser: &mut Parser, threads: &[Thread], leaf: usize) -> Option<(Edit, Vec<Thread>)> {
    let after = parser.after(threads, HOLE)?;
    Some((Edit { leaves: leaf..leaf, role: Role::Hole, kind: parser.explorer.last_token(after[0]) }, after))
}
