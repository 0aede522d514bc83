//! The whole analysis: from a grammar to a program whose choices are made, or to its conflicts.

mod dead_ends;
mod verdict;

pub use dead_ends::DeadEnd;

use crate::ascent::{Blame, Lineages, Policy, Sharing, put_choices_off};
use crate::check::{Defect, check};
use crate::decide::Copies;
use crate::grammar::{Grammar, PreferId, RuleId, TokenId};
use crate::limits::WORK_LIMIT;
use crate::lookahead::{Sets, TokenSet};
use crate::program::{PathId, ProcId, Productions, Program, Site};
use crate::rewrite::rewrite;
use crate::scan::{ScanProver, Scans};
use crate::settings::Settings;
use llk_support::{Budget, FastSet, IdVec};

pub struct Analysis {
    /// Has no left recursion. Without conflicts, of any two paths open to a parser one fails
    /// within `k` tokens, unless a preference rules it out or the choice scans.
    pub program: Program,
    pub productions: Productions,
    /// Of the productions.
    pub sets: Sets,
    pub conflicts: Vec<Conflict>,
    /// The work limit was reached after those had been found. More work might have settled some of them.
    pub overrun: Option<Overrun>,
    pub preferences: Vec<Preference>,
    /// The marks that settle something.
    pub used_marks: Vec<PreferId>,
    /// Empty if there are conflicts.
    pub copies: Copies,
    pub scans: Scans,
    /// For each rule and piece.
    pub summaries: IdVec<RuleId, Summary>,
}

/// Two paths of one procedure that `k` tokens cannot tell apart, in one and the same context.
#[derive(Clone, Debug)]
pub struct Conflict {
    pub proc: ProcId,
    pub paths: [PathId; 2],
    /// What can come next on both: `k` tokens, or fewer that finish with the end of the input.
    pub lookahead: Vec<TokenId>,
    /// Every next token on which these two paths conflict.
    pub tokens: Vec<TokenId>,
}

/// A conflict that `#[prefer]` settled: in any context, `proc` takes one of `paths` when `token` is next.
#[derive(Clone, Debug)]
pub struct Preference {
    pub proc: ProcId,
    pub token: TokenId,
    pub paths: Vec<PathId>,
    /// The marks that made the difference.
    pub by: Vec<PreferId>,
}

/// What the analysis found for one rule.
#[derive(Clone, Copy, Debug, Default)]
pub struct Summary {
    /// The most tokens that one of its choices needs; 0 if it has none.
    pub lookahead: usize,
    /// One of its choices depends on the local follow set.
    pub needs_context: bool,
    /// One of its choices looks any distance ahead.
    pub scans: bool,
    pub left_recursion_removed: bool,
    pub sharing: Sharing,
}

/// The analysis ran out of steps while it worked on this rule or piece.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Overrun {
    pub rule: RuleId,
}

impl Analysis {
    /// FIRST of a path of the program, and whether it can match nothing.
    pub fn first_of(&self, proc: ProcId, path: PathId) -> (TokenSet, bool) {
        self.sets.first_of_path(&self.productions, proc, path)
    }

    /// The tokens that can come next when `path` is the one to take.
    pub fn lookahead_of(&self, proc: ProcId, path: PathId) -> TokenSet {
        self.sets.lookahead_of_path(&self.productions, proc, path)
    }
}

/// Why there is no parser.
pub enum Refusal {
    /// The grammar was not fit to be analysed.
    Defects(Vec<Defect>),
    /// The analysis left conflicts, or ran out of steps.
    Undecided(Box<Attempt>),
}

/// One run of the analysis.
pub struct Attempt {
    pub settings: Settings,
    pub outcome: Result<Analysis, Overrun>,
    /// The steps that it took.
    pub spent: usize,
}

impl Attempt {
    pub fn new(grammar: &Grammar, settings: Settings, steps: usize) -> Self {
        let mut budget = Budget::new(steps);
        let outcome = analyze_within(grammar, settings, &mut budget);
        Self { settings, outcome, spent: steps - budget.left() }
    }

    pub fn overrun(&self) -> Option<Overrun> {
        self.outcome.as_ref().map_or_else(|&overrun| Some(overrun), |analysis| analysis.overrun)
    }
}

/// Checks and analyses a grammar. Success is proof that a parser can make each of its choices.
pub fn prove(grammar: &Grammar, settings: Settings) -> Result<Analysis, Refusal> {
    let defects = check(grammar, settings);
    if !defects.is_empty() {
        return Err(Refusal::Defects(defects));
    }
    match Attempt::new(grammar, settings, WORK_LIMIT) {
        Attempt { outcome: Ok(analysis), .. } if analysis.conflicts.is_empty() => Ok(analysis),
        attempt => Err(Refusal::Undecided(Box::new(attempt))),
    }
}

/// Rewrites and decides the rules that an entry point reaches. The grammar must pass `check`: every
/// rule can finish; no cycle, repetition of something empty or hidden left recursion; under `strict`,
/// no left recursion but that of lists; and in a rule with precedence, a fitting attribute on every
/// operator, one associativity for each level, and no left recursion through other rules.
pub fn analyze(grammar: &Grammar, settings: Settings) -> Result<Analysis, Overrun> {
    let analysis = analyze_within(grammar, settings, &mut Budget::new(WORK_LIMIT))?;
    analysis.overrun.map_or(Ok(analysis), Err)
}

/// Like [`analyze`], for several analyses that share a budget. It keeps the conflicts that it has found
/// when that runs out.
pub fn analyze_within(
    grammar: &Grammar,
    settings: Settings,
    budget: &mut Budget,
) -> Result<Analysis, Overrun> {
    // The walks recurse once for each rule of a chain, which the compiler's own stack may not hold.
    const STACK: usize = 256 << 20;
    let outcome = std::thread::scope(|scope| {
        let builder = std::thread::Builder::new().stack_size(STACK);
        let thread = builder.spawn_scoped(scope, || run(grammar, settings, budget)).ok()?;
        Some(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    });
    outcome.unwrap_or_else(|| run(grammar, settings, budget))
}

fn run(grammar: &Grammar, settings: Settings, budget: &mut Budget) -> Result<Analysis, Overrun> {
    let (program, left_recursive) = rewrite(grammar, budget).map_err(|rule| Overrun { rule })?;
    let mut analysis = settle(grammar, &program, settings, budget)?;
    debug_assert_eq!(
        analysis.conflicts.is_empty(),
        !analysis.copies.all.is_empty() || analysis.program.starts.is_empty()
    );
    for rule in left_recursive {
        analysis.summaries[rule].left_recursion_removed = true;
    }
    Ok(analysis)
}

/// Puts choices off and decides them. Where that leaves a conflict, it was no use to put the choice off
/// so far: it is made where it stands, by a scan if that can be proved to decide, or else by its marks.
/// Each round adds to the calls or the marks that this holds for, so the rounds end.
fn settle(
    grammar: &Grammar,
    program: &Program,
    settings: Settings,
    budget: &mut Budget,
) -> Result<Analysis, Overrun> {
    let scanner = &ScanProver::new(program);
    let mut round =
        |strict: bool, lineages: &[Lineages], scanned_calls: &FastSet<Site>, early_marks: &[PreferId]| {
            let policy = Policy { k: settings.k, strict, early_marks, lineages, scanned_calls, scanner };
            let ascent =
                put_choices_off(grammar, program, policy, budget).map_err(|rule| Overrun { rule })?;
            let scanner = Some(scanner).filter(|_| settings.scans && !strict);
            Ok((verdict::conclude(grammar, &ascent, settings.k, scanner, budget)?, ascent.history))
        };
    let (mut lineages, mut scanned_calls, mut early_marks) = (Vec::new(), FastSet::default(), Vec::new());
    let (mut analysis, mut history) = round(settings.strict, &lineages, &scanned_calls, &early_marks)?;
    while !analysis.conflicts.is_empty() && !settings.strict && analysis.overrun.is_none() {
        let Blame { calls, marks } = history.blame(analysis.conflicts.iter().map(|conflict| conflict.proc));
        let known = lineages.len();
        for conflict in analysis.conflicts.iter().filter(|_| settings.scans && !calls.is_empty()) {
            lineages
                .extend(history.lineages(conflict.proc, conflict.paths).filter(|it| !lineages.contains(it)));
        }
        if lineages.len() > known {
            // Those are tried first, since they cost the fewest scans.
        } else if settings.scans && calls.iter().any(|call| !scanned_calls.contains(call)) {
            scanned_calls.extend(calls.iter().copied());
        } else if marks.iter().any(|mark| !early_marks.contains(mark)) {
            early_marks.extend(marks.iter().copied());
        } else {
            break;
        }
        match round(false, &lineages, &scanned_calls, &early_marks) {
            Ok(next) => (analysis, history) = next,
            Err(overrun) => analysis.overrun = Some(overrun),
        }
    }
    // Whatever compiles under `strict` compiles without, though a mark may hide a conflict there.
    let may_be_strict = || {
        grammar.alts.values().any(|alt| alt.prefer.is_some())
            && check(grammar, Settings { strict: true, ..settings }).is_empty()
    };
    if !analysis.conflicts.is_empty() && !settings.strict && may_be_strict() {
        let as_written = round(true, &[], &FastSet::default(), &[]).map(|(as_written, _)| as_written);
        return Ok(as_written.ok().filter(|it| it.conflicts.is_empty()).unwrap_or(analysis));
    }
    Ok(analysis)
}
