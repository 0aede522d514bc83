//! Rounds of deciding and rewriting, until rewriting has nothing more to offer.

use super::verdict::conclude;
use super::{Analysis, Overrun, Settings};
use crate::decide::{Clash, Decider};
use crate::grammar::{Grammar, RuleKind};
use crate::lookahead::{Terms, TokenSet};
use crate::program::{ProcId, ProcKind, Program};
use crate::rewrite::{
    Causes, Rewriter, Tangle, factor_all, flatten_precedence, remove_left_recursion, untangle,
};
use crate::support::{Budget, Exhausted, Sort};

/// What a round costs for each step of the program, however little it changes.
const ROUND_COST: usize = 10;
const MOST_RETREATS: usize = 3;

pub(super) fn run(grammar: &Grammar, settings: Settings, budget: &mut Budget) -> Result<Analysis, Overrun> {
    let mut program = Program::as_written(grammar);
    flatten_precedence(grammar, &mut program);
    let recursive = remove_left_recursion(&mut program, budget).map_err(|rule| Overrun { rule })?;
    let mut causes = Causes::new(grammar);
    let mut analysis = attempt(grammar, &program, settings, budget, &mut causes)?;
    // Rewriting can bring two marks face to face, where as written one of them settles the clash.
    let mut conflicts = analysis.conflicts.clone();
    for _ in 0..MOST_RETREATS {
        conflicts.iter().filter(|it| it.is_tie).for_each(|tie| causes.blame(tie.proc, &tie.tokens));
        if !causes.abandon_diverged() {
            break;
        }
        let Ok(plainer) = attempt(grammar, &program, settings, budget, &mut causes) else { break };
        conflicts = plainer.conflicts.clone();
        if conflicts.len() < analysis.conflicts.len() {
            analysis = plainer;
        }
    }
    // Whatever compiles under `strict` must compile without it.
    let is_marked = grammar.alts.values().any(|alt| alt.prefer.is_some());
    let may_be_strict = recursive.iter().all(|&rule| grammar.rules[rule].kind != RuleKind::Written)
        && program.procs.values().all(|proc| proc.kind != ProcKind::Tail || proc.paths.len() == 1);
    if is_marked && may_be_strict && !settings.strict && !analysis.conflicts.is_empty() {
        let as_written =
            attempt(grammar, &program, Settings { strict: true, ..settings }, budget, &mut causes);
        analysis = as_written.ok().filter(|it| it.conflicts.is_empty()).unwrap_or(analysis);
    }
    for rule in recursive {
        analysis.summaries[rule].left_recursion_removed = true;
    }
    Ok(analysis)
}

/// Rewrites the program, but for the clashes that `causes` has abandoned, and decides it.
fn attempt(
    grammar: &Grammar,
    program: &Program,
    settings: Settings,
    budget: &mut Budget,
    causes: &mut Causes,
) -> Result<Analysis, Overrun> {
    let Rewriter { program, sets, factored, .. } = loop {
        let mut rewriter = Rewriter::new(grammar, program.clone(), budget, causes);
        if settings.strict {
            break rewriter;
        }
        factor_all(&mut rewriter);
        rewrite(&mut rewriter, settings.k)
            .map_err(|proc| Overrun { rule: rewriter.program.procs[proc].output })?;
        // Where rewriting does not end, start again without it: the clash is then judged where it began.
        if !rewriter.causes.abandon_diverged() {
            break rewriter;
        }
    };
    let mut analysis = conclude(grammar, program, sets, settings.k, budget)?;
    for (rule, &factored) in factored.iter() {
        analysis.summaries[rule].factored = factored;
    }
    Ok(analysis)
}

/// On failure, the procedure at which the budget ran out.
fn rewrite(rewriter: &mut Rewriter, k: usize) -> Result<(), ProcId> {
    let mut suspects: Vec<ProcId> = rewriter.program.procs.ids().collect();
    let mut looks_at_all = true;
    loop {
        suspects.retain(|&proc| rewriter.sets.reachable[proc]);
        let tangles = find_tangles(rewriter, &suspects, k)?;
        let known = rewriter.program.procs.len();
        let changed = untangle(rewriter, &tangles)?;
        if changed.is_empty() && looks_at_all {
            return Ok(());
        }
        // A shared part may have gained a context, so the last round looks at everything.
        looks_at_all = changed.is_empty();
        suspects = rewriter.program.procs.ids().skip(if looks_at_all { 0 } else { known }).collect();
        if let Some(&culprit) = changed.iter().min() {
            suspects.extend(changed.iter().chain(tangles.iter().map(|(proc, _)| proc)));
            suspects.order();
            suspects.dedup();
            pay_for_round(rewriter, &tangles).map_err(|Exhausted| culprit)?;
            rewriter.refresh();
        }
    }
}

/// The causes that kept the round going share its cost.
fn pay_for_round(rewriter: &mut Rewriter, tangles: &[(ProcId, Vec<Tangle>)]) -> Result<(), Exhausted> {
    let paths = rewriter.program.procs.values().flat_map(|proc| proc.paths.values());
    let cost = ROUND_COST * paths.map(|path| path.steps.len()).sum::<usize>();
    for (proc, tangles_here) in tangles {
        let cause = rewriter.causes.of_clash(*proc, &tangles_here[0].tokens);
        rewriter.causes.bill(cause, cost / tangles.len());
    }
    rewriter.budget.spend(cost)
}

fn find_tangles(
    rewriter: &mut Rewriter,
    suspects: &[ProcId],
    k: usize,
) -> Result<Vec<(ProcId, Vec<Tangle>)>, ProcId> {
    let Rewriter { program, sets, budget, causes, .. } = rewriter;
    let mut decider = Decider::new(Terms::new(program, sets, budget), k);
    let mut found = Vec::new();
    for &proc in suspects {
        let cause = causes.of_part(proc);
        let is_lost = cause.is_some_and(|cause| causes.has_diverged(cause));
        if is_lost || program.procs[proc].paths.len() < 2 || program.procs[proc].kind == ProcKind::Tail {
            continue;
        }
        let share = decider.terms.budget.narrow(cause.map_or(usize::MAX, |cause| causes.allowance(cause)));
        let mut clashes = decider.decide(proc).map(|draft| draft.clashes).unwrap_or_default();
        let spent = decider.terms.budget.widen(share).map_err(|Exhausted| proc)?;
        if let Some(cause) = cause {
            causes.bill(cause, spent);
        }
        if let Some(abandoned) = causes.abandoned(proc) {
            clashes.retain(|clash| !abandoned.contains(clash.string[0]));
        }
        if !clashes.is_empty() {
            found.push((proc, tangles(clashes, program.token_count)));
        }
    }
    Ok(found)
}

/// Joins the clashes that have a path in common.
fn tangles(clashes: Vec<Clash>, token_count: usize) -> Vec<Tangle> {
    let mut tangles: Vec<Tangle> = Vec::new();
    for clash in clashes {
        let mut joined = Tangle { paths: clash.rivals, tokens: TokenSet::of(clash.string[0], token_count) };
        let rivals = joined.paths.clone();
        for other in
            tangles.extract_if(.., |other| rivals.iter().any(|path| other.paths.binary_search(path).is_ok()))
        {
            joined.paths.extend(other.paths);
            joined.tokens.insert_all(&other.tokens);
        }
        joined.paths.order();
        joined.paths.dedup();
        tangles.push(joined);
    }
    tangles
}
