//! Tries the usual cures on a copy of the grammar, and passes on only those that worked.

use super::causes::{Case, Explained};
use super::mend::{Mended, fresh_precedence};
use super::survey::{Explorer, Group, Subject, overlap};
use super::{Advice, Cause, Evidence, Example, Reading};
use crate::analysis::{DEFAULT_K, MAX_K, Settings, WORK_LIMIT, analyze_within};
use crate::check::check;
use crate::grammar::{AltId, Fixity, Grammar, Symbol};
use crate::operators::members;
use crate::support::{Budget, FastMap};

/// For all trials together, beside what a few analyses like the first one take.
const TRIAL_STEPS: usize = 6_000_000;
const FULL_TRIALS: usize = 8;
const MAX_TRIAL_STEPS: usize = WORK_LIMIT / 2;
/// For copying and checking the grammar, and for the table of shortest strings.
const STEPS_PER_SYMBOL: usize = 30;
/// For running the inputs of one trial.
const RUN_STEPS: usize = 100_000;

pub struct Adviser<'g> {
    pub(super) grammar: &'g Grammar,
    pub(super) settings: Settings,
    pub(super) defects: usize,
    budget: Budget,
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
    defects: usize,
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
    /// The analysis of the grammar as it is took `steps`.
    pub fn new(grammar: &'g Grammar, settings: Settings, defects: usize, steps: usize) -> Self {
        let budget = Budget::new((TRIAL_STEPS + FULL_TRIALS * steps).min(MAX_TRIAL_STEPS));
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

    pub fn compiles_unless_strict(&mut self) -> Option<bool> {
        self.with_settings(Settings { strict: false, ..self.settings }).map(|trial| trial.compiles)
    }

    pub fn advise(
        &mut self,
        Explained { cases, is_cut_short }: Explained,
        has_written_k: bool,
    ) -> Vec<Cause> {
        let is_alone = cases.len() == 1 && self.defects == 0 && !is_cut_short;
        let whole_cures = self.whole_cures(&cases);
        let may_scan = has_written_k && whole_cures.is_empty() && self.defects == 0 && !has_ambiguity(&cases);
        let (mut causes, mut told): (Vec<Cause>, _) = (Vec::new(), Vec::new());
        // For each cause, what is still in conflict after the `#[prefer]` advised for an ambiguity.
        let mut remains: Vec<Option<Vec<Subject>>> = Vec::new();
        let share = self.budget.narrow(self.budget.left() / 2);
        let (inline, is_inlined) = whole_cures
            .is_empty()
            .then(|| self.inlining(&cases))
            .flatten()
            .map_or((None, Vec::new()), |(advice, cases)| (Some(advice), cases));
        _ = self.budget.widen(share);
        if let Some(Advice::Inline { rules, .. }) = &inline {
            rules.iter().for_each(|&rule| self.advised.rules[rule].is_inline = true);
        }
        for (at, case) in cases.iter().enumerate() {
            // All that one `#[inline]` advice settles is told once.
            let inline = inline.as_ref().filter(|_| is_inlined[at]);
            if let Some(earlier) =
                causes.iter_mut().find(|cause| inline.is_some_and(|it| cause.advice.contains(it)))
            {
                earlier
                    .also_settled
                    .extend(case.evidence.example().map(|example| example.choices[0].clone()));
                continue;
            }
            // Ambiguities come first. A conflict that no `k` settles, but their cure does, is one with them.
            let is_gone =
                |left: &Option<Vec<Subject>>| left.as_ref().is_some_and(|it| !overlap(it, &case.subjects));
            if let Evidence::Alike { example, beyond_any_k: true, .. } | Evidence::Ambiguous(example) =
                &case.evidence
                && let Some(earlier) = remains.iter().position(is_gone)
            {
                causes[earlier].also_settled.push(example.choices[0].clone());
                continue;
            }
            let (advice, left) = match &case.evidence {
                _ if !whole_cures.is_empty() || inline.is_some() => {
                    (whole_cures.iter().chain(inline).cloned().collect(), None)
                }
                Evidence::Ambiguous(example) => match self.precedence(case) {
                    Some(advice) => (vec![advice], None),
                    None => self.prefer(case, example, &cases[at + 1..], is_alone),
                },
                Evidence::Alike { example, .. } => match if is_alone { None } else { self.setting(case) } {
                    Some(advice) => (vec![advice], None),
                    None => (self.prefer(case, example, &[], is_alone).0, None),
                },
                Evidence::Unshown { .. } => (Vec::new(), None),
            };
            let is_untried = advice.is_empty() && self.budget.left() == 0;
            let (evidence, others) = (case.evidence.clone(), case.others.clone());
            causes.push(Cause { evidence, others, also_settled: Vec::new(), advice, is_untried });
            remains.push(left);
            told.push(case);
        }
        // These are second ways out, so they get the steps that are left.
        let unlimited = Settings { k: DEFAULT_K, strict: false, scans: true };
        if may_scan && self.with_settings(unlimited).is_some_and(|trial| trial.compiles) {
            causes.iter_mut().for_each(|cause| cause.advice.push(Advice::DropK));
        }
        for (cause, case) in causes.iter_mut().zip(told) {
            let exclusion = self.exclusion(case, &cause.advice, is_alone);
            cause.advice.extend(exclusion);
            cause.is_untried &= cause.advice.is_empty();
        }
        causes
    }

    /// The settings with which the whole grammar compiles.
    fn whole_cures(&mut self, cases: &[Case]) -> Vec<Advice> {
        let mut cures = Vec::new();
        if cases.is_empty() || has_ambiguity(cases) {
            return cures;
        }
        let least = cases.iter().map(|case| case.least_k).max().filter(|_| self.defects == 0);
        if self.settings.strict && self.compiles_unless_strict() == Some(true) {
            cures.push(Advice::DropStrict { compiles: true });
        }
        for k in least.unwrap_or(usize::MAX)..=MAX_K {
            let Some(trial) = self.with_settings(Settings { k, scans: false, ..self.settings }) else {
                break;
            };
            if trial.compiles {
                cures.insert(0, Advice::RaiseK { k, compiles: true });
                break;
            }
        }
        cures
    }

    /// A setting that settles this case, though other errors remain.
    fn setting(&mut self, case: &Case) -> Option<Advice> {
        let (k, settings) = (case.least_k, self.settings);
        let mut settles = |settings| self.with_settings(settings).is_some_and(|it| self.settles(&it, case));
        if k <= MAX_K && settles(Settings { k, scans: false, ..settings }) {
            return Some(Advice::RaiseK { k, compiles: false });
        }
        (settings.strict && settles(Settings { strict: false, ..settings }))
            .then_some(Advice::DropStrict { compiles: false })
    }

    fn precedence(&mut self, case: &Case) -> Option<Advice> {
        let &Subject::Operators(rule) = case.subjects.first()? else { return None };
        let (mut changed, siblings) = (self.advised.clone(), members(self.grammar, rule, |_| true));
        let is_bare = |&alt: &AltId| {
            changed.fixity(alt, rule) != Fixity::Primary && changed.alts[alt].precedence.is_none()
        };
        let bare: Vec<AltId> = siblings.iter().map(|member| member.alt).filter(is_bare).collect();
        let operators = Some(fresh_precedence(&changed, rule, &bare)).filter(|it| !it.is_empty())?;
        operators.iter().for_each(|&(alt, precedence)| changed.alts[alt].precedence = Some(precedence));
        let trial = self.attempt(&changed, self.settings, None)?;
        let is_settled = trial.subjects.is_some_and(|left| !left.contains(&Subject::Operators(rule)));
        (is_settled && trial.defects <= self.defects).then(|| {
            self.advised = changed;
            Advice::Precedence { rule, operators }
        })
    }

    pub(super) fn settles(&self, trial: &Trial, case: &Case) -> bool {
        trial.defects <= self.defects
            && trial.subjects.as_ref().is_some_and(|left| !overlap(left, &case.subjects))
    }

    fn with_settings(&mut self, settings: Settings) -> Option<Trial> {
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
        self.budget.spend(STEPS_PER_SYMBOL * grammar.size()).ok()?;
        let defects = check(grammar, settings);
        let mended = Mended::new(grammar, settings, &defects)?;
        let analysis = analyze_within(&mended.grammar, settings, &mut self.budget)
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
        Explorer::with(grammar, &mended, &analysis, |explorer| {
            let mut ruled_out = None;
            if let Some(Inputs { kept, probes }) = inputs.filter(|_| !mended.has_added_tokens()) {
                let mut budget = Budget::new(RUN_STEPS);
                let mut accepts = |it: &Reading| explorer.stacks.accepts(it.entry, &it.tokens(), &mut budget);
                accepts(kept).ok().filter(|&is_valid| is_valid)?;
                ruled_out =
                    probes.iter().find(|probe| accepts(probe) == Ok(false)).map(|it| it.input.clone());
            }
            let survey = explorer.survey(settings.k, &mut self.budget);
            let is_known = survey.is_complete && (analysis.conflicts.is_empty() || !survey.groups.is_empty());
            let groups = survey.groups;
            let subjects = is_known.then(|| groups.iter().flat_map(|it| &it.subjects).copied().collect());
            Some(Trial { compiles, defects: defects.len(), subjects, groups, ruled_out })
        })?
    }
}

fn has_ambiguity(cases: &[Case]) -> bool {
    cases.iter().any(|case| case.ambiguity().is_some())
}
