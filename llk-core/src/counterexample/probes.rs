//! Short valid inputs that pass through a conflict, to learn what a `#[prefer]` there would cost.

use super::Example;
use super::finder::Finder;
use super::inputs::{Goal, Manner, Run, Search, Seed};
use super::readings::{Reading, ReplayedReading, replay};
use crate::limits::steps;
use llk_support::{Budget, FastSet, Sort};

/// Probes differ in the first token past the fork, in the second, and so on up to this.
const DEPTH: usize = 5;
/// For each such number of tokens.
const OFFERS: usize = 24;
/// A cause can have many more conflicts, but they are much alike.
const MAX_SEEDS: usize = 8;

/// Each goes on from the fork with the token that the example has there. Shortest first.
pub fn probes(finder: &mut Finder, seeds: &[Seed], example: &Example, budget: &mut Budget) -> Vec<Reading> {
    let alone = |seed: &Seed| seed.paths.map(|path| Seed { paths: [path; 2], ..*seed });
    let seeds: Vec<Seed> = seeds.iter().take(MAX_SEEDS).flat_map(alone).collect();
    let (flat, next) = (finder.stacks.flat, example.readings[0].tokens().get(example.fork).copied());
    let (mut found, mut seen) = (Vec::new(), FastSet::default());
    for tokens in 1..=DEPTH {
        let mut search = Search::new(&mut finder.stacks, &seeds, Goal::Agreement(tokens), Manner::Shortest);
        search.opening = next;
        let mut offers = 0;
        let mut collect = |[run, _]: &[Run; 2], _| {
            if let Some(ReplayedReading { reading, tokens, .. }) = replay(flat, run)
                && seen.insert((reading.entry, tokens))
            {
                found.push(reading);
            }
            offers += 1;
            (offers == OFFERS).then_some(())
        };
        budget.lend(steps::PROBE, |own| search.run(own, &mut collect));
    }
    found.order_by(|reading| reading.input.len());
    found
}
