//! Decides each choice of the finished program: by k tokens, else by `#[prefer]`, else by a scan. What is
//! left is a conflict.

use super::{Analysis, Conflict, Overrun, Preference, Summary};
use crate::ascent::Ascent;
use crate::decide::{Clash, Copies, Decider, PartialChoice, Preferences};
use crate::grammar::{Grammar, PreferId, RuleId, TokenId};
use crate::lookahead::{Sets, Terms, TokenSet};
use crate::program::{Path, PathId, Proc, ProcId, Productions, Program, Step};
use crate::scan::{ScanProver, Scans};
use llk_support::{Budget, Exhausted, FastMap, IdVec, graph};

pub(super) fn conclude(
    grammar: &Grammar,
    ascent: &Ascent,
    k: usize,
    scanner: Option<&ScanProver>,
    budget: &mut Budget,
) -> Result<Analysis, Overrun> {
    let (program, productions) = (ascent.program.clone(), Productions::new(&ascent.program));
    let sets = Sets::new(&productions.program);
    let mut judge = Judge {
        ascent,
        scanner,
        marks: Preferences { grammar, productions: &productions, sets: &sets, claims: &ascent.claims },
        decider: Decider::new(&productions, Terms::new(&productions.program, &sets, budget), k),
        conflicts: Vec::new(),
        preferences: Vec::new(),
        used_marks: ascent.used_marks.clone(),
        scans: Scans::none(program.token_count),
        summaries: ascent
            .sharing
            .values()
            .map(|&sharing| Summary { sharing, ..Summary::default() })
            .collect(),
    };
    let overrun_in = |proc: ProcId| Overrun { rule: program.procs[proc].output() };
    let mut drafts = IdVec::new();
    let outcome = program.procs.iter().try_for_each(|(id, proc)| {
        let is_choice = sets.reachable[id] && proc.paths.len() > 1;
        drafts.push(is_choice.then(|| judge.decide(id)).transpose().map_err(|Exhausted| overrun_in(id))?);
        Ok(())
    });
    let Judge { marks, mut decider, mut conflicts, preferences, used_marks, scans, summaries, .. } = judge;
    if !conflicts.is_empty() && !preferences.is_empty() {
        let is_live = live_procedures(&program, &marks, &preferences);
        conflicts.retain(|conflict| is_live[conflict.proc]);
    }
    let mut copies = Copies::default();
    if conflicts.is_empty() {
        outcome?;
        copies = Copies::new(&program, &mut decider, &drafts).map_err(overrun_in)?;
    }
    let overrun = outcome.err();
    Ok(Analysis {
        program,
        productions,
        sets,
        conflicts,
        overrun,
        preferences,
        used_marks,
        copies,
        scans,
        summaries,
    })
}

struct Judge<'a> {
    ascent: &'a Ascent,
    scanner: Option<&'a ScanProver<'a>>,
    marks: Preferences<'a>,
    decider: Decider<'a>,
    conflicts: Vec<Conflict>,
    preferences: Vec<Preference>,
    used_marks: Vec<PreferId>,
    scans: Scans,
    summaries: IdVec<RuleId, Summary>,
}

impl Judge<'_> {
    fn decide(&mut self, proc: ProcId) -> Result<PartialChoice, Exhausted> {
        let mut draft = self.decider.decide(proc)?;
        let (mut clashes, mut open) = (Vec::new(), Vec::new());
        for clash in std::mem::take(&mut draft.clashes) {
            if let Some((clash, paths)) = self.prefer(proc, &mut draft, clash)? {
                open.push((clash.string[0], paths));
                clashes.push(clash);
            }
        }
        let scans = !clashes.is_empty() && self.scan(proc, &mut draft, &open)?;
        clashes.into_iter().filter(|_| !scans).for_each(|clash| record(&mut self.conflicts, proc, clash));
        let summary = &mut self.summaries[self.ascent.program.procs[proc].output()];
        summary.lookahead = summary.lookahead.max(draft.lookahead);
        summary.needs_context |= draft.needs_context();
        summary.scans |= scans;
        Ok(draft)
    }

    /// Rules paths out for as long as there is a clash. Gives the one that is left, and the paths still open.
    fn prefer(
        &mut self,
        proc: ProcId,
        draft: &mut PartialChoice,
        clash: Clash,
    ) -> Result<Option<(Clash, Vec<PathId>)>, Exhausted> {
        let token = clash.string[0];
        let (mut left, mut paths) = (Some(clash), self.marks.open_paths(proc, token));
        let (open, mut by) = (paths.len(), Vec::new());
        while let Some(narrowed) = left.as_ref().and_then(|_| self.marks.narrow(proc, token, &paths)) {
            paths = narrowed.paths;
            by.extend(narrowed.by);
            left = self.decider.decide_among(draft, proc, token, &paths)?;
        }
        if paths.len() < open {
            self.used_marks.extend(&by);
            self.preferences.push(Preference { proc, token, paths: paths.clone(), by });
        }
        Ok(left.map(|clash| (clash, paths)))
    }

    /// Says whether a scan makes the choice on these tokens.
    fn scan(
        &mut self,
        proc: ProcId,
        draft: &mut PartialChoice,
        open: &[(TokenId, Vec<PathId>)],
    ) -> Result<bool, Exhausted> {
        let Some(scanner) = self.scanner else { return Ok(false) };
        let readings = self.ascent.history.readings(proc);
        let Some(scan) = scanner.add(&mut self.scans, &readings, open, self.decider.terms.budget)? else {
            return Ok(false);
        };
        open.iter()
            .for_each(|&(token, _)| draft.scan(scan, TokenSet::of(token, self.ascent.program.token_count)));
        Ok(true)
    }
}

/// Those that a parser can still come to run. A path is dead if it is ruled out on all its tokens.
fn live_procedures(
    program: &Program,
    marks: &Preferences,
    preferences: &[Preference],
) -> IdVec<ProcId, bool> {
    let left: FastMap<_, _> = preferences.iter().map(|it| ((it.proc, it.token), &it.paths)).collect();
    let callees = |(id, proc): (ProcId, &Proc)| {
        let is_live = |&(path, _): &(PathId, &Path)| {
            let tokens = marks.sets.lookahead_of_path(marks.productions, id, path).to_vec();
            tokens.into_iter().any(|token| left.get(&(id, token)).is_none_or(|paths| paths.contains(&path)))
        };
        proc.paths
            .iter()
            .filter(is_live)
            .flat_map(|(_, path)| path.all_steps())
            .filter_map(Step::runs)
            .collect()
    };
    graph::reachable(&program.procs.iter().map(callees).collect(), program.starts.iter().copied())
}

/// Two paths make one conflict, on however many tokens.
fn record(conflicts: &mut Vec<Conflict>, proc: ProcId, Clash { string, paths }: Clash) {
    let mut here = conflicts.iter_mut().rev().take_while(|conflict| conflict.proc == proc);
    match here.find(|conflict| conflict.paths == paths) {
        Some(conflict) => conflict.tokens.push(string[0]),
        None => conflicts.push(Conflict { proc, paths, tokens: vec![string[0]], lookahead: string }),
    }
}
