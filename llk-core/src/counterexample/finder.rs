//! Finds whole inputs with two readings, or two inputs that begin alike, for the conflicts of one analysis.

use super::example::Example;
use super::guarded::Guarded;
use super::inputs::{Flat, Goal, Manner, Run, Search, SearchResult, Seed, Shortest, Stacks};
use super::readings::{Contrast, replay};
use crate::analysis::Analysis;
use crate::check::nullable;
use crate::grammar::{Grammar, RuleId};
use crate::limits::steps;
use llk_support::{Budget, IdVec};

pub struct Finder<'a> {
    /// As written.
    pub grammar: &'a Grammar,
    pub analysis: &'a Analysis,
    pub stacks: Stacks<'a>,
    pub contrast: Contrast<'a>,
    pub nullable: IdVec<RuleId, bool>,
}

impl Finder<'_> {
    /// `None` if even the shortest strings take too long to find.
    pub fn with<T>(
        grammar: &Grammar,
        guarded: &Guarded,
        analysis: &Analysis,
        work: impl FnOnce(&mut Finder) -> T,
    ) -> Option<T> {
        let flat = Flat::new(guarded, &analysis.productions, &analysis.sets, &analysis.preferences);
        let shortest = Shortest::new(&flat, &mut Budget::new(steps::SHORTEST_STRINGS)).ok()?;
        let stacks = Stacks::new(&flat, &shortest);
        Some(work(&mut Finder {
            grammar,
            analysis,
            stacks,
            contrast: Contrast::new(grammar),
            nullable: nullable(grammar),
        }))
    }

    /// Takes at most `steps` from `budget`. Also gives the most tokens on which two runs agreed.
    pub fn search(
        &mut self,
        seeds: &[Seed],
        (goal, manner): (Goal, Manner),
        steps: usize,
        budget: &mut Budget,
    ) -> (SearchResult<Example>, usize) {
        let flat = self.stacks.flat;
        let mut search = Search::new(&mut self.stacks, seeds, goal, manner);
        let example = |runs: &[Run; 2], fork: usize| {
            let (first, second) = (replay(flat, &runs[0])?, replay(flat, &runs[1])?);
            let (fork, readings) = (first.offsets[fork], [first.reading, second.reading]);
            let choices = self.contrast.choices(&readings, Some(fork))?;
            Some(Example::new(self.grammar, readings, fork, choices))
        };
        let outcome = budget.lend(steps, |own| search.run(own, example));
        (outcome, search.furthest)
    }
}
