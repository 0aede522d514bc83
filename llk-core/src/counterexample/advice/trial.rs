//! Analyses a changed copy of the grammar, and says what is still wrong with it.

use crate::analysis::analyze_within;
use crate::check::check;
use crate::counterexample::causes::Case;
use crate::counterexample::example::Example;
use crate::counterexample::finder::Finder;
use crate::counterexample::grouping::{Group, Subject, overlap};
use crate::counterexample::guarded::Guarded;
use crate::counterexample::readings::Reading;
use crate::grammar::{Grammar, Symbol};
use crate::limits::steps;
use crate::settings::Settings;
use llk_support::{Budget, FastMap};

/// Beyond its fixed steps, a grammar gets those of so many analyses like its first.
const FULL_TRIALS: usize = 8;

pub struct Adviser<'g> {
    pub(super) grammar: &'g Grammar,
    pub(super) settings: Settings,
    pub(super) defects: usize,
    pub(super) budget: Budget,
    /// With the attributes that have been advised so far, so that all the advice of a build holds together.
    pub(super) advised: Grammar,
    /// What that has settled.
    pub(super) settled: Vec<Subject>,
    other_settings: FastMap<Settings, Option<Trial>>,
}

/// What is left wrong with a changed grammar.
#[derive(Clone)]
pub(super) struct Trial {
    pub compiles: bool,
    pub defects: usize,
    /// `None` where it is not known what the conflicts are about.
    pub subjects: Option<Vec<Subject>>,
    /// The causes that are left.
    pub groups: Vec<Group>,
    /// The first probe that the changed grammar rejects.
    pub ruled_out: Option<Vec<Symbol>>,
}

impl Trial {
    /// The conflicts that are left of the case.
    pub fn examples_of(&self, case: &Case) -> impl Iterator<Item = &Example> {
        self.groups.iter().filter(|it| overlap(&it.subjects, &case.subjects)).flat_map(|it| &it.examples)
    }
}

/// What to run through a changed grammar.
#[derive(Clone, Copy)]
pub(super) struct Inputs<'a> {
    /// It must stay valid.
    pub kept: &'a Reading,
    pub probes: &'a [Reading],
}

impl<'g> Adviser<'g> {
    /// The analysis of the grammar as it is took `spent` steps.
    pub fn new(grammar: &'g Grammar, settings: Settings, defects: usize, spent: usize) -> Self {
        let budget = Budget::new((steps::TRIALS + FULL_TRIALS * spent).min(steps::MOST_FOR_TRIALS));
        Self {
            grammar,
            settings,
            defects,
            budget,
            advised: grammar.clone(),
            settled: Vec::new(),
            other_settings: FastMap::default(),
        }
    }

    pub(super) fn settles(&self, trial: &Trial, case: &Case) -> bool {
        trial.defects <= self.defects
            && trial.subjects.as_ref().is_some_and(|left| !overlap(left, &case.subjects))
    }

    pub(super) fn with_settings(&mut self, settings: Settings) -> Option<Trial> {
        if !self.other_settings.contains_key(&settings) {
            let trial = self.attempt(self.grammar, settings, None);
            self.other_settings.insert(settings, trial);
        }
        self.other_settings[&settings].clone()
    }

    /// `None` if there is no verdict, or if the change rules out the input that is to be kept.
    pub(super) fn attempt(
        &mut self,
        grammar: &Grammar,
        settings: Settings,
        inputs: Option<Inputs>,
    ) -> Option<Trial> {
        self.budget.spend(steps::TRIAL_PER_SYMBOL * grammar.size()).ok()?;
        let defects = check(grammar, settings);
        let guarded = Guarded::new(grammar, settings, &defects)?;
        let analysis = analyze_within(&guarded.grammar, settings, &mut self.budget)
            .ok()
            .filter(|it| it.overrun.is_none())?;
        let compiles = defects.is_empty() && analysis.conflicts.is_empty();
        if compiles && inputs.is_none() {
            return Some(Trial {
                compiles,
                defects: 0,
                subjects: Some(Vec::new()),
                groups: Vec::new(),
                ruled_out: None,
            });
        }
        Finder::with(grammar, &guarded, &analysis, |finder| {
            let mut ruled_out = None;
            if let Some(Inputs { kept, probes }) = inputs.filter(|_| !guarded.has_added_tokens()) {
                let mut budget = Budget::new(steps::TRIAL_RUNS);
                let mut accepts = |it: &Reading| finder.stacks.accepts(it.entry, &it.tokens(), &mut budget);
                accepts(kept).ok().filter(|&is_valid| is_valid)?;
                ruled_out =
                    probes.iter().find(|probe| accepts(probe) == Ok(false)).map(|it| it.input.clone());
            }
            let grouping = finder.group_conflicts(settings.k, &mut self.budget);
            let is_known =
                grouping.is_complete && (analysis.conflicts.is_empty() || !grouping.groups.is_empty());
            let groups = grouping.groups;
            let subjects = is_known.then(|| groups.iter().flat_map(|it| &it.subjects).copied().collect());
            Some(Trial { compiles, defects: defects.len(), subjects, groups, ruled_out })
        })?
    }
}
