//! Finds the best example of each cause: an ambiguity if there is one, and the shortest.
//!
//! Whether a grammar is ambiguous is undecidable, so the search for one input with two readings has a limit. If it
//! finds none, the example is two inputs that agree for `k` tokens. A further search, for two that agree for as
//! long as any `k`, tells whether more lookahead is worth a trial.

use super::finder::Finder;
use super::grouping::{Group, Subject, overlap};
use super::inputs::{Goal, Manner, SearchResult};
use super::probes::probes;
use super::{Evidence, Example, Reading, WayTaken};
use crate::analysis::Analysis;
use crate::limits::MAX_K;
use crate::limits::steps;
use llk_support::{Budget, Sort};

/// The most causes that one build explains.
const MAX_CAUSES: usize = 20;

/// A cause that is yet to get its advice.
pub struct Case {
    pub evidence: Evidence,
    pub subjects: Vec<Subject>,
    /// The first choice of each of its conflicts, the example's first.
    pub firsts: Vec<WayTaken>,
    pub others: Vec<WayTaken>,
    /// No smaller `k` can settle it.
    pub least_k: usize,
    /// Valid inputs that a `#[prefer]` at this choice might rule out.
    pub probes: Vec<Reading>,
}

impl Case {
    pub fn ambiguity(&self) -> Option<&Example> {
        if let Evidence::Ambiguous(example) = &self.evidence { Some(example) } else { None }
    }
}

#[derive(Default)]
pub struct Explained {
    pub cases: Vec<Case>,
    pub is_cut_short: bool,
}

pub fn explain(finder: &mut Finder, k: usize) -> Explained {
    let mut budget = Budget::new(steps::ALL_CAUSES);
    let grouping = finder.group_conflicts(k, &mut budget);
    let mut groups = grouping.groups;
    let is_cut_short = groups.len() > MAX_CAUSES || (!grouping.is_complete && !groups.is_empty());
    groups.order_by(|group| group.examples.iter().map(|example| example.choices[0].written()).min());
    groups.truncate(MAX_CAUSES);

    let (mut cases, mut probing) = (Vec::new(), Budget::new(steps::ALL_PROBES));
    for (done, group) in groups.iter().enumerate() {
        let share = budget.left() / (groups.len() - done);
        cases.extend(budget.lend(share, |own| case(finder, group, k, [own, &mut probing])));
    }
    Explained { cases: distinct(cases), is_cut_short }
}

fn case(finder: &mut Finder, group: &Group, k: usize, [budget, probing]: [&mut Budget; 2]) -> Option<Case> {
    let mut search = |goal, manner, steps: usize| {
        finder.search(&group.seeds, (goal, manner), steps.min(budget.left() / 2), budget)
    };
    let ambiguity = match search(Goal::OneInput, Manner::Shortest, steps::AMBIGUITY).0 {
        SearchResult::GaveUp => search(Goal::OneInput, Manner::Hasty, steps::AMBIGUITY).0,
        outcome => outcome,
    };
    let gave_up = matches!(ambiguity, SearchResult::GaveUp);
    let length = |example: &&Example| example.readings[0].input.len() + example.readings[1].input.len();
    let quick = group.examples.iter().min_by_key(|example| (!example.is_ambiguous(), length(example)))?;
    let example = (ambiguity.found())
        .or_else(|| quick.is_ambiguous().then(|| quick.clone()))
        .or_else(|| search(Goal::Agreement(k), Manner::Shortest, steps::AGREEMENT).0.found())
        .unwrap_or_else(|| quick.clone());
    let furthest = if example.is_ambiguous() {
        MAX_K
    } else {
        search(Goal::Agreement(MAX_K), Manner::Hasty, steps::AGREEMENT).1
    };

    let mut subjects = finder.subjects(&example.choices);
    subjects.extend(&group.subjects);
    let all = || std::iter::once(&example).chain(&group.examples);
    let firsts = unique(all().map(|example| &example.choices[0]), &[]);
    let is_rival = |choice: &&WayTaken| choice.route.is_empty() && choice.action != super::ParserAction::Ends;
    let rivals = all().map(|example| &example.choices[1]).filter(is_rival);
    let others = unique(firsts.iter().chain(rivals), &example.choices);
    let probes =
        if example.is_ambiguous() { probes(finder, &group.seeds, &example, probing) } else { Vec::new() };
    let evidence = if example.is_ambiguous() {
        Evidence::Ambiguous(example)
    } else {
        Evidence::Alike { example, gave_up, beyond_any_k: furthest >= MAX_K }
    };
    Some(Case { evidence, subjects, firsts, others, least_k: furthest.max(k) + 1, probes })
}

/// One choice for each written alternative, or element of one, that `known` does not hold.
fn unique<'a>(choices: impl Iterator<Item = &'a WayTaken>, known: &[WayTaken]) -> Vec<WayTaken> {
    let place = |choice: &WayTaken| (choice.written(), choice.route.first().copied());
    let mut found: Vec<WayTaken> = Vec::new();
    for choice in choices {
        if !known.iter().chain(&found).any(|other| place(other) == place(choice)) {
            found.push(choice.clone());
        }
    }
    found
}

/// Leaves out each case that only repeats another. Ambiguities come first, as the surer cause,
/// and of those the shortest.
fn distinct(mut cases: Vec<Case>) -> Vec<Case> {
    cases.order_by(|case| match &case.evidence {
        Evidence::Ambiguous(example) => example.readings[0].input.len(),
        _ => usize::MAX,
    });
    let mut kept: Vec<Case> = Vec::new();
    for case in cases {
        if !kept.iter().any(|earlier| overlap(&earlier.subjects, &case.subjects)) {
            kept.push(case);
        }
    }
    kept
}

/// For conflicts that no input was found for: one case for each rule.
pub fn unshown(analysis: &Analysis, k: usize) -> Explained {
    let rule_of = |proc| analysis.program.procs[proc].output();
    let mut conflicts: Vec<_> = analysis.conflicts.iter().collect();
    conflicts.order_by(|conflict| rule_of(conflict.proc));
    conflicts.dedup_by_key(|conflict| rule_of(conflict.proc));
    let cases = conflicts.iter().take(MAX_CAUSES).map(|conflict| Case {
        evidence: Evidence::Unshown { rule: rule_of(conflict.proc), lookahead: conflict.lookahead.clone() },
        subjects: Vec::new(),
        firsts: Vec::new(),
        others: Vec::new(),
        least_k: k + 1,
        probes: Vec::new(),
    });
    Explained { cases: cases.collect(), is_cut_short: conflicts.len() > MAX_CAUSES }
}
