//! Tries the usual cures on a copy of the grammar, and passes on only those that worked.

use super::causes::{Case, Explained};
use super::mend::{Mended, fresh_precedence};
use super::survey::{Explorer, Subject, overlap};
use super::{Advice, Cause, Evidence, Example, MAX_K, Mark, Reading};
use crate::analysis::{Settings, WORK_LIMIT, analyze_within};
use crate::check::check;
use crate::grammar::{AltId, Fixity, Grammar, PreferId, RuleId, RuleKind, Symbol};
use crate::support::{Budget, FastMap, Id};

/// For all trials together, beside what a few analyses like the first one take.
const TRIAL_STEPS: usize = 3_000_000;
const FULL_TRIALS: usize = 4;
const MAX_TRIAL_STEPS: usize = WORK_LIMIT / 2;
/// For copying and checking the grammar, and for the table of shortest strings.
const STEPS_PER_SYMBOL: usize = 30;
/// For running the inputs of one trial.
const RUN_STEPS: usize = 100_000;

pub struct Adviser<'g> {
    grammar: &'g Grammar,
    settings: Settings,
    defects: usize,
    budget: Budget,
    /// By `k` and `strict`.
    other_settings: FastMap<(usize, bool), Option<Trial>>,
}

/// What is left wrong with a changed grammar.
#[derive(Clone)]
struct Trial {
    compiles: bool,
    defects: usize,
    /// `None` where it is not known what the conflicts are about.
    subjects: Option<Vec<Subject>>,
    /// The first probe that the changed grammar rejects.
    ruled_out: Option<Vec<Symbol>>,
}

/// What to run through a changed grammar.
#[derive(Clone, Copy)]
struct Inputs<'a> {
    /// It must stay valid.
    kept: &'a Reading,
    probes: &'a [Reading],
}

impl<'g> Adviser<'g> {
    /// The analysis of the grammar as it is took `steps`.
    pub fn new(grammar: &'g Grammar, settings: Settings, defects: usize, steps: usize) -> Self {
        let budget = Budget::new((TRIAL_STEPS + FULL_TRIALS * steps).min(MAX_TRIAL_STEPS));
        Self { grammar, settings, defects, budget, other_settings: FastMap::default() }
    }

    pub fn compiles_unless_strict(&mut self) -> Option<bool> {
        self.with_settings(Settings { strict: false, ..self.settings }).map(|trial| trial.compiles)
    }

    pub fn advise(&mut self, Explained { cases, is_cut_short }: Explained) -> Vec<Cause> {
        let is_alone = cases.len() == 1 && self.defects == 0 && !is_cut_short;
        let whole_cures = self.whole_cures(&cases);
        let mut causes: Vec<Cause> = Vec::new();
        // For each cause, what is still in conflict after the `#[prefer]` advised for an ambiguity.
        let mut remains: Vec<Option<Vec<Subject>>> = Vec::new();
        for case in cases {
            // Ambiguities come first. A conflict that no `k` settles, but their cure does, is one with them.
            let is_gone =
                |left: &Option<Vec<Subject>>| left.as_ref().is_some_and(|it| !overlap(it, &case.subjects));
            if let Evidence::Alike { example, beyond_any_k: true, .. } = &case.evidence
                && let Some(earlier) = remains.iter().position(is_gone)
            {
                causes[earlier].also_settled.push(example.choices[0].clone());
                continue;
            }
            let mut left = None;
            let advice: Vec<Advice> = match &case.evidence {
                _ if !whole_cures.is_empty() => whole_cures.clone(),
                Evidence::Ambiguous(example) => self
                    .precedence(&case)
                    .or_else(|| {
                        let advice;
                        (advice, left) = self.prefer(&case, example, is_alone)?;
                        Some(advice)
                    })
                    .into_iter()
                    .collect(),
                Evidence::Alike { example, .. } => {
                    let setting = if is_alone { None } else { self.setting(&case) };
                    setting.or_else(|| Some(self.prefer(&case, example, is_alone)?.0)).into_iter().collect()
                }
                Evidence::Unshown { .. } => Vec::new(),
            };
            let is_untried = advice.is_empty() && self.budget.left() == 0;
            let Case { evidence, others, .. } = case;
            causes.push(Cause { evidence, others, also_settled: Vec::new(), advice, is_untried });
            remains.push(left);
        }
        causes
    }

    /// The settings with which the whole grammar compiles.
    fn whole_cures(&mut self, cases: &[Case]) -> Vec<Advice> {
        let mut cures = Vec::new();
        if cases.is_empty() || cases.iter().any(|case| matches!(case.evidence, Evidence::Ambiguous(_))) {
            return cures;
        }
        let least = cases.iter().map(|case| case.least_k).max().filter(|_| self.defects == 0);
        if self.settings.strict && self.compiles_unless_strict() == Some(true) {
            cures.push(Advice::DropStrict { compiles: true });
        }
        for k in least.unwrap_or(usize::MAX)..=MAX_K {
            let Some(trial) = self.with_settings(Settings { k, ..self.settings }) else { break };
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
        if k <= MAX_K && settles(Settings { k, ..settings }) {
            return Some(Advice::RaiseK { k, compiles: false });
        }
        (settings.strict && settles(Settings { strict: false, ..settings }))
            .then_some(Advice::DropStrict { compiles: false })
    }

    fn precedence(&mut self, case: &Case) -> Option<Advice> {
        let &Subject::Operators(rule) = case.subjects.first()? else { return None };
        if self.grammar.uses_precedence(rule) {
            return None;
        }
        let mut changed = self.grammar.clone();
        let sources = gather_operators(&mut changed, rule);
        let is_operator = |&alt: &AltId| changed.alts[alt].fixity() != Fixity::Primary;
        let operators: Vec<AltId> = changed.rules[rule].alts.iter().copied().filter(is_operator).collect();
        let mut operators = fresh_precedence(&changed, &operators);
        for (alt, precedence) in &mut operators {
            changed.alts[*alt].precedence = Some(*precedence);
            *alt = sources.get(alt).copied().unwrap_or(*alt);
        }
        let trial = self.attempt(&changed, self.settings, None)?;
        let is_settled = trial.subjects.is_some_and(|left| !left.contains(&Subject::Operators(rule)));
        (is_settled && trial.defects <= self.defects).then_some(Advice::Precedence { rule, operators })
    }

    /// If the case `is_alone`, the marks must not bring a new conflict. Also gives what is left in conflict.
    fn prefer(
        &mut self,
        case: &Case,
        example: &Example,
        is_alone: bool,
    ) -> Option<(Advice, Option<Vec<Subject>>)> {
        let mark = |choice| Mark::preferring(self.grammar, choice);
        // Between two inputs that both read on, a preference would only give one of them up.
        if !example.is_ambiguous() && example.choices[1].is_greedy(self.grammar) {
            return None;
        }
        let mut candidates = vec![(0, vec![mark(&example.choices[0])?])];
        if example.is_ambiguous() {
            candidates.extend(mark(&example.choices[1]).map(|mark| (1, vec![mark])));
            if example.is_second_longer() {
                candidates.reverse();
            }
        }
        if (2..=4).contains(&case.firsts.len()) {
            candidates.push((0, case.firsts.iter().filter_map(mark).collect()));
        }
        let in_use = self.grammar.alts.values().filter_map(|alt| alt.prefer).max();
        let fresh = PreferId::new(in_use.map_or(0, |prefer| prefer.index() + 1));
        let mut lossy = None;
        for (reading, marks) in candidates {
            let mut changed = self.grammar.clone();
            marks.iter().for_each(|mark| mark.apply(self.grammar, &mut changed, fresh));
            let inputs = Inputs { kept: &example.readings[reading], probes: &case.probes };
            let trial = self.attempt(&changed, self.settings, Some(inputs));
            let Some(Trial { ruled_out, subjects, .. }) =
                trial.filter(|trial| self.settles(trial, case) && (trial.compiles || !is_alone))
            else {
                continue;
            };
            if ruled_out.is_none() {
                return Some((Advice::Prefer { marks, reading, ruled_out }, subjects));
            }
            // What it rules out may depend on how the defects are mended.
            if self.defects == 0 {
                lossy.get_or_insert((Advice::Prefer { marks, reading, ruled_out }, subjects));
            }
        }
        lossy
    }

    fn settles(&self, trial: &Trial, case: &Case) -> bool {
        trial.defects <= self.defects
            && trial.subjects.as_ref().is_some_and(|left| !overlap(left, &case.subjects))
    }

    fn with_settings(&mut self, settings: Settings) -> Option<Trial> {
        let key = (settings.k, settings.strict);
        if !self.other_settings.contains_key(&key) {
            let trial = self.attempt(self.grammar, settings, None);
            self.other_settings.insert(key, trial);
        }
        self.other_settings[&key].clone()
    }

    /// `None` if there is no verdict, or if the change rules out the input that is to be kept.
    fn attempt(&mut self, grammar: &Grammar, settings: Settings, inputs: Option<Inputs>) -> Option<Trial> {
        self.budget.spend(STEPS_PER_SYMBOL * grammar.size()).ok()?;
        let defects = check(grammar, settings);
        let mended = Mended::new(grammar, settings, &defects)?;
        let analysis = analyze_within(&mended.grammar, settings, &mut self.budget).ok()?;
        let compiles = defects.is_empty() && analysis.conflicts.is_empty();
        if compiles && inputs.is_none() {
            return Some(Trial { compiles, defects: 0, subjects: Some(Vec::new()), ruled_out: None });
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
            let subjects = is_known.then(|| survey.groups.into_iter().flat_map(|it| it.subjects).collect());
            Some(Trial { compiles, defects: defects.len(), subjects, ruled_out })
        })?
    }
}

/// Moves operators that have a rule of their own, as in `e = sum | …; sum = e "+" e`, into `rule`.
/// Gives the alternative that each moved one comes from.
fn gather_operators(grammar: &mut Grammar, rule: RuleId) -> FastMap<AltId, AltId> {
    let own = [Symbol::Rule(rule)];
    let mut sources = FastMap::default();
    for alt in grammar.rules[rule].alts.clone() {
        let [Symbol::Rule(inner)] = grammar.alts[alt].symbols[..] else { continue };
        let inner = grammar.rules[inner].clone();
        let is_operator = |&alt: &AltId| {
            let symbols = &grammar.alts[alt].symbols;
            symbols.starts_with(&own) || symbols.ends_with(&own)
        };
        if inner.kind == RuleKind::Written && inner.alts.iter().any(is_operator) {
            for (index, &source) in inner.alts.iter().enumerate() {
                let target = if index == 0 { alt } else { grammar.add_alt(rule, Vec::new()) };
                grammar.alts[target].symbols = grammar.alts[source].symbols.clone();
                grammar.alts[target].prefer = grammar.alts[source].prefer;
                sources.insert(target, source);
            }
        }
    }
    sources
}
