//! Tries the usual cures on a copy of the grammar, and passes on only those that worked.
//!
//! Advice that is guessed from the shape of a conflict is often wrong: a `#[prefer]` can uncover another
//! conflict, and a higher `k` may never be enough. So each cure is a *trial*: the change is made, and the whole
//! analysis runs again. Settings come first, since they change no rule, then `#[inline]`, which changes no
//! input, and last what rules inputs out.

mod exclusions;
mod inlining;
mod marks;
mod preferring;
mod trial;

pub use exclusions::with_exclusion;
pub use marks::Mark;
pub(super) use trial::Adviser;

use super::causes::{Case, Explained};
use super::example::Evidence;
use super::grouping::{Subject, overlap};
use super::guarded::fresh_precedence;
use super::readings::WayTaken;
use crate::check::Use;
use crate::grammar::{AltId, Fixity, Precedence, RuleId, Symbol, TokenId};
use crate::limits::MAX_K;
use crate::operators::members;
use crate::settings::{DEFAULT_K, Settings};

/// One mistake behind one or more conflicts.
pub struct Cause {
    pub evidence: Evidence,
    /// The choices of its other conflicts.
    pub others: Vec<WayTaken>,
    /// A choice of each further conflict that the advised attribute settles.
    pub also_settled: Vec<WayTaken>,
    pub advice: Vec<Advice>,
    /// The steps for trying advice ran out before any was found.
    pub is_untried: bool,
}

/// A change that was tried, and that settled the cause. `compiles` says that no error was left.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Advice {
    RaiseK {
        k: usize,
        compiles: bool,
    },
    DropStrict {
        compiles: bool,
    },
    /// Without its `#![k]`, which forbids scans, the grammar compiles.
    DropK,
    /// `#[inline]` on each of these.
    Inline {
        rules: Vec<RuleId>,
        compiles: bool,
    },
    /// Attributes for the operators of `rule`, which may stand in rules of their own.
    Precedence {
        rule: RuleId,
        operators: Vec<(AltId, Precedence)>,
    },
    /// A `#[prefer]` at each mark makes the parser take the reading with this index.
    Prefer {
        marks: Vec<Mark>,
        reading: usize,
        /// A valid input that the marks rule out, if one was found.
        ruled_out: Option<Vec<Symbol>>,
    },
    /// An exclusion of these sequences leaves only the reading with this index.
    Exclude {
        /// It goes before this symbol, or last.
        at: Use,
        excluded: Vec<Vec<TokenId>>,
        reading: usize,
        ruled_out: Option<Vec<Symbol>>,
    },
}

impl Adviser<'_> {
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
}

fn has_ambiguity(cases: &[Case]) -> bool {
    cases.iter().any(|case| case.ambiguity().is_some())
}
