//! Finds rules whose `#[inline]` settles conflicts. A choice is forced where a rule ends in one reading
//! and not in the other. Making that rule `#[inline]` moves the choice to the next such end, so this goes
//! on for as long as the rule there can be `#[inline]` too.

use super::Advice;
use super::trial::Adviser;
use crate::check::{Defect, check};
use crate::counterexample::causes::Case;
use crate::counterexample::example::Evidence;
use crate::grammar::{Grammar, RuleId};
use llk_support::Sort;

/// Each rule that might be spared costs a trial.
const MOST_TO_PRUNE: usize = 4;

impl Adviser<'_> {
    /// The advice, and for each case whether it settles it.
    pub fn inlining(&mut self, cases: &[Case]) -> Option<(Advice, Vec<bool>)> {
        let ended = |case: &Case| match &case.evidence {
            Evidence::Alike { example, .. } if !self.settings.strict => example.ended_at_fork(self.grammar),
            _ => Vec::new(),
        };
        let mut wanted: Vec<Vec<RuleId>> = cases.iter().map(ended).collect();
        let (mut changed, mut is_settled) = (self.grammar.clone(), Vec::new());
        while self.add_inline(&mut changed, &wanted.concat()) {
            let trial = self.attempt(&changed, self.settings, None)?;
            is_settled = cases
                .iter()
                .zip(&wanted)
                .map(|(case, rules)| !rules.is_empty() && self.settles(&trial, case))
                .collect();
            for (case, rules) in cases.iter().zip(&mut wanted).filter(|(_, rules)| !rules.is_empty()) {
                rules.extend(trial.examples_of(case).flat_map(|it| it.ended_at_fork(&changed)));
            }
        }
        let useful = wanted.iter().zip(&is_settled).filter(|&(_, &is_settled)| is_settled);
        let mut rules: Vec<RuleId> = useful
            .flat_map(|(rules, _)| rules)
            .copied()
            .filter(|&rule| changed.rules[rule].is_inline)
            .collect();
        rules.order();
        rules.dedup();
        let is_alone = is_settled.iter().all(|&it| it) && self.defects == 0;
        let mut compiles_with = |rules: &[RuleId]| {
            let mut changed = self.grammar.clone();
            rules.iter().for_each(|&rule| changed.rules[rule].is_inline = true);
            let trial =
                self.attempt(&changed, self.settings, None).filter(|trial| trial.compiles || !is_alone)?;
            let mut settled = cases.iter().zip(&is_settled).filter(|&(_, &is_settled)| is_settled);
            settled.all(|(case, _)| self.settles(&trial, case)).then_some(trial.compiles)
        };
        let mut compiles = compiles_with(Some(&rules).filter(|rules| !rules.is_empty())?)?;
        for spared in
            rules.clone().into_iter().rev().filter(|_| rules.len() <= MOST_TO_PRUNE).collect::<Vec<_>>()
        {
            let fewer: Vec<RuleId> = rules.iter().copied().filter(|&rule| rule != spared).collect();
            if let Some(still_compiles) =
                Some(&fewer).filter(|it| !it.is_empty()).and_then(|it| compiles_with(it))
            {
                (rules, compiles) = (fewer, still_compiles);
            }
        }
        Some((Advice::Inline { rules, compiles }, is_settled))
    }

    /// Makes those of the rules `#[inline]` that can be. Says whether there was a new one.
    fn add_inline(&self, grammar: &mut Grammar, rules: &[RuleId]) -> bool {
        let mut has_added = false;
        for &rule in rules {
            if !std::mem::replace(&mut grammar.rules[rule].is_inline, true) {
                let is_recursive = check(grammar, self.settings)
                    .iter()
                    .any(|it| matches!(it, Defect::RecursiveInline { .. }));
                grammar.rules[rule].is_inline = !is_recursive;
                has_added |= !is_recursive;
            }
        }
        has_added
    }
}
