//! The verdict on a grammar and, if it is rejected, the reasons: one for each cause, in terms of the
//! rules as written, with whole inputs that show it and advice that has been tried.
//!
//! Every search counts its steps, so the same grammar always gets the same answer.

mod advice;
mod causes;
mod exclusions;
mod inlining;
mod inputs;
mod marks;
mod mend;
mod preferring;
mod probes;
mod readings;
mod survey;
mod witness;

use std::cmp::Reverse;

pub use exclusions::with_exclusion;
pub use marks::{Mark, is_star};
pub use readings::{Action, Brackets, Choice, Commitment, ReadBy, Reading};

use crate::analysis::{Analysis, DEFAULT_K, Overrun, Settings, WORK_LIMIT, analyze_within};
use crate::check::{Defect, Use, check};
use crate::grammar::{AltId, Grammar, Precedence, RuleId, Symbol, TokenId};
use crate::support::Budget;
use advice::Adviser;
use mend::Mended;
use survey::Explorer;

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

/// One mistake behind one or more conflicts.
pub struct Cause {
    pub evidence: Evidence,
    /// The choices of its other conflicts.
    pub others: Vec<Choice>,
    /// A choice of each further conflict that the advised attribute settles.
    pub also_settled: Vec<Choice>,
    pub advice: Vec<Advice>,
    /// The steps for trying advice ran out before any was found.
    pub is_untried: bool,
}

#[derive(Clone)]
pub enum Evidence {
    /// One input with two readings.
    Ambiguous(Example),
    /// Two inputs that agree for `k` tokens past the fork.
    Alike {
        example: Example,
        /// The search for one input with two readings ran out of steps.
        gave_up: bool,
        /// Other such inputs agree for [`MAX_K`](crate::analysis::MAX_K) tokens.
        beyond_any_k: bool,
    },
    /// No valid input was found on which these tokens leave a choice in `rule` open.
    Unshown { rule: RuleId, lookahead: Vec<TokenId> },
}

/// Two readings that are alike up to a choice. If only one choice is greedy, it is the first, and so is
/// the longer of two operators.
#[derive(Clone, Debug)]
pub struct Example {
    pub readings: [Reading; 2],
    /// How much of each input comes before a parser has to choose.
    pub fork: usize,
    pub choices: [Choice; 2],
    /// How much comes before the choices as they are written. Rewriting can put the fork later.
    chosen_at: usize,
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

/// Checks and analyses a grammar.
pub fn judge(grammar: &Grammar, settings: Settings) -> Result<Analysis, Diagnosis> {
    let defects = check(grammar, settings);
    let mut diagnosis = Diagnosis::default();
    let mended = Mended::new(grammar, settings, &defects);
    let (mut budget, mut tried) = (Budget::new(WORK_LIMIT), settings);
    let mut analysis = match mended.as_ref().map(|it| analyze_within(&it.grammar, settings, &mut budget)) {
        Some(Ok(analysis)) if defects.is_empty() && analysis.conflicts.is_empty() => return Ok(analysis),
        Some(Ok(analysis)) => {
            diagnosis.overrun = analysis.overrun;
            Some(analysis)
        }
        Some(Err(overrun)) => {
            diagnosis.overrun = Some(overrun);
            None
        }
        None => None,
    };
    // Conflicts make a high `k` and scans costly. A cheaper analysis finds them, and inputs show which remain.
    let cheaper = Settings { k: settings.k.min(DEFAULT_K), scans: false, ..settings };
    let is_stuck = diagnosis.overrun.is_some() && (analysis.is_none() || settings.scans);
    if let Some(mended) = mended.as_ref().filter(|_| is_stuck && cheaper != settings) {
        let mut own = Budget::new(WORK_LIMIT / if settings.scans { 2 } else { 4 });
        let found = analyze_within(&mended.grammar, cheaper, &mut own).ok();
        if found.as_ref().is_some_and(|it| it.overrun.is_none() || analysis.is_none()) {
            (analysis, budget, tried) = (found, own, cheaper);
        }
    }
    diagnosis.overrun = diagnosis.overrun.filter(|_| defects.is_empty());

    let mut adviser = Adviser::new(grammar, tried, defects.len(), WORK_LIMIT - budget.left());
    if defects.iter().any(|defect| matches!(defect, Defect::LeftRecursion { .. })) {
        diagnosis.compiles_unless_strict = adviser.compiles_unless_strict();
    }
    diagnosis.defects = defects.into_iter().map(|defect| (defect, None)).collect();
    let (Some(mended), Some(analysis)) = (mended, analysis) else { return Err(diagnosis) };

    let explained = Explorer::with(grammar, &mended, &analysis, |explorer| {
        witness::add_examples(explorer, settings.k, &mut diagnosis.defects);
        causes::explain(explorer, settings.k)
    });
    let mut explained = explained.unwrap_or_default();
    if analysis.overrun.is_some() {
        // No amount of work settles an ambiguity.
        explained.cases.retain(|case| matches!(case.evidence, Evidence::Ambiguous(_)));
    }
    if !explained.cases.is_empty() {
        diagnosis.overrun = None;
    } else if diagnosis.defects.is_empty() && diagnosis.overrun.is_none() {
        explained = causes::unshown(&analysis, settings.k);
    }
    diagnosis.is_cut_short = explained.is_cut_short;
    diagnosis.causes = adviser.advise(explained, !settings.scans && !settings.strict);
    Err(diagnosis)
}

impl Example {
    fn new(
        grammar: &Grammar,
        mut readings: [Reading; 2],
        fork: usize,
        (mut choices, chosen_at): ([Choice; 2], usize),
    ) -> Self {
        let rank = |choice: &Choice| {
            (
                !choice.is_greedy(grammar),
                choice.action == Action::Ends,
                Reverse(choice.operator_length(grammar)),
                choice.alt,
            )
        };
        if rank(&choices[1]) < rank(&choices[0]) {
            readings.reverse();
            choices.reverse();
        }
        Self { readings, fork, choices, chosen_at }
    }

    /// For one input with two readings: how they differ, and where they part. That is the fork,
    /// unless rewriting has put it off until the difference is past.
    pub fn contrast(&self, grammar: &Grammar) -> (Brackets, usize) {
        let brackets = Brackets::new(grammar, &self.readings);
        let parting = match brackets.extent() {
            Some(extent) if brackets.read_by.is_some() => extent.start,
            Some(extent) if self.fork < extent.end => self.fork,
            _ => self.chosen_at,
        };
        (brackets, parting)
    }

    /// For two inputs: the rule that ends at the fork in only one of them, and so forces the choice.
    pub fn commitment(&self, grammar: &Grammar) -> Option<Commitment> {
        Commitment::find(grammar, &self.readings, self.chosen_at..self.fork)
    }

    /// For each reading, the first rule whose action must run at the fork, unless it does in both.
    fn ended_at_fork(&self, grammar: &Grammar) -> Vec<RuleId> {
        let [one, other] = self.readings.each_ref().map(|reading| reading.actions_at(grammar, self.fork));
        let shared = one.iter().zip(&other).take_while(|(one, other)| one == other).count();
        [one, other].iter().filter_map(|actions| Some(grammar.alts[actions.get(shared)?.0].rule)).collect()
    }

    /// For two inputs: the different lists with which they read the `k` tokens past the fork.
    pub fn rival_lists(&self, grammar: &Grammar, k: usize) -> Option<[RuleId; 2]> {
        let list = |side: usize| self.readings[side].list_at(grammar, self.fork..self.fork + k);
        let (one, other) = (list(0)?, list(1)?);
        // `x*` and `x+` are one list.
        let inner = |(list, start): (RuleId, usize)| match is_star(grammar, list) {
            true => (grammar.alts[grammar.rules[list].alts[0]].symbols[0], start),
            false => (Symbol::Rule(list), start),
        };
        (inner(one) != inner(other) && one.1.min(other.1) >= self.chosen_at).then_some([one.0, other.0])
    }

    /// Whether the second choice reads further than the first, as `"is" "not"` does beside `"is"`.
    fn is_second_longer(&self) -> bool {
        let end = |side: usize| self.readings[side].end_of(self.choices[side].alt, self.chosen_at);
        end(1) > end(0)
    }

    pub fn is_ambiguous(&self) -> bool {
        self.readings[0].input == self.readings[1].input
    }
}

impl Evidence {
    pub fn example(&self) -> Option<&Example> {
        match self {
            Self::Ambiguous(example) | Self::Alike { example, .. } => Some(example),
            Self::Unshown { .. } => None,
        }
    }
}
