//! Why a grammar was refused: one reason for each cause, in terms of the rules as written, with whole
//! inputs that show it and advice that has been tried. A grammar that compiles never comes here.
//!
//! Every search counts its steps, so the same grammar always gets the same answer.

mod advice;
mod causes;
mod example;
mod finder;
mod grouping;
mod guarded;
mod inputs;
mod probes;
mod readings;
mod witness;

pub use advice::{Advice, Cause, Mark, with_exclusion};
pub use example::{Evidence, Example};
pub use readings::{Brackets, Commitment, ParserAction, ReadBy, Reading, WayTaken};

use crate::analysis::{Analysis, Attempt, Overrun, Refusal};
use crate::check::Defect;
use crate::grammar::Grammar;
use crate::limits::WORK_LIMIT;
use crate::settings::{DEFAULT_K, Settings};
use advice::Adviser;
use finder::Finder;
use guarded::Guarded;

#[derive(Default)]
pub struct Diagnosis {
    /// Each with a conflict that it causes, if there is one to show.
    pub defects: Vec<(Defect, Option<Example>)>,
    pub causes: Vec<Cause>,
    /// There are conflicts beyond those that `causes` explains.
    pub is_cut_short: bool,
    pub overrun: Option<Overrun>,
    /// Under `strict`, where that has been tried: whether the grammar compiles without.
    pub compiles_unless_strict: Option<bool>,
}

pub fn explain(grammar: &Grammar, settings: Settings, refusal: Refusal) -> Diagnosis {
    let (defects, first) = match refusal {
        Refusal::Defects(defects) => (defects, None),
        Refusal::Undecided(attempt) => (Vec::new(), Some(*attempt)),
    };
    let mut diagnosis =
        Diagnosis { overrun: first.as_ref().and_then(Attempt::overrun), ..Diagnosis::default() };
    let guarded = Guarded::new(grammar, settings, &defects);
    let attempt = guarded.as_ref().map(|Guarded { grammar, .. }| {
        cheaper_if_stuck(grammar, first.unwrap_or_else(|| Attempt::new(grammar, settings, WORK_LIMIT)))
    });

    let (tried, spent) = attempt.as_ref().map_or((settings, 0), |it| (it.settings, it.spent));
    let mut adviser = Adviser::new(grammar, tried, defects.len(), spent);
    if defects.iter().any(|defect| matches!(defect, Defect::LeftRecursion { .. })) {
        diagnosis.compiles_unless_strict = adviser.compiles_unless_strict();
    }
    diagnosis.defects = defects.into_iter().map(|defect| (defect, None)).collect();
    if let (Some(guarded), Some(Attempt { outcome: Ok(analysis), .. })) = (guarded, attempt) {
        let explained = find_examples(grammar, &guarded, &analysis, settings.k, &mut diagnosis);
        diagnosis.is_cut_short = explained.is_cut_short;
        diagnosis.causes = adviser.advise(explained, !settings.scans && !settings.strict);
    }
    diagnosis
}

/// Conflicts make a high `k` and scans costly. An analysis without those finds them, and inputs show which remain.
fn cheaper_if_stuck(grammar: &Grammar, first: Attempt) -> Attempt {
    let settings = first.settings;
    let cheaper = Settings { k: settings.k.min(DEFAULT_K), scans: false, ..settings };
    let is_stuck = first.outcome.is_err() || (first.overrun().is_some() && settings.scans);
    if !is_stuck || cheaper == settings {
        return first;
    }
    let second = Attempt::new(grammar, cheaper, WORK_LIMIT / if settings.scans { 2 } else { 4 });
    if first.outcome.is_err() || second.overrun().is_none() { second } else { first }
}

fn find_examples(
    grammar: &Grammar,
    guarded: &Guarded,
    analysis: &Analysis,
    k: usize,
    diagnosis: &mut Diagnosis,
) -> causes::Explained {
    let explained = Finder::with(grammar, guarded, analysis, |finder| {
        witness::add_examples(finder, k, &mut diagnosis.defects);
        causes::explain(finder, k)
    });
    let mut explained = explained.unwrap_or_default();
    if analysis.overrun.is_some() {
        // No amount of work settles an ambiguity.
        explained.cases.retain(|case| case.ambiguity().is_some());
    }
    if !explained.cases.is_empty() {
        diagnosis.overrun = None;
    } else if diagnosis.defects.is_empty() && diagnosis.overrun.is_none() {
        return causes::unshown(analysis, k);
    }
    explained
}
