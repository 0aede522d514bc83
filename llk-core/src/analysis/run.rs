//! Rounds of deciding and rewriting, until rewriting has nothing more to offer.

use super::verdict::conclude;
use super::{Analysis, Overrun, Settings};
use crate::decide::{Clash, Decider};
use crate::grammar::Grammar;
use crate::lookahead::{Terms, TokenSet};
use crate::program::{ProcId, ProcKind, Program};
use crate::rewrite::{
    Causes, Rewriter, Tangle, factor_all, flatten_precedence, remove_left_recursion, untangle,
};
use crate::support::{Budget, Exhausted};

/// The steps that one analysis may take: a few seconds in an unoptimised macro.
const WORK_LIMIT: usize = 40_000_000;
/// What a round costs for each step of the program, however little it changes.
const ROUND_COST: usize = 10;

pub(super) fn run(grammar: &Grammar, settings: Settings) -> Result<Analysis, Overrun> {
    let mut budget = Budget::new(WORK_LIMIT);
    let mut program = Program::as_written(grammar);
    flatten_precedence(grammar, &mut program);
    let recursive = remove_left_recursion(&mut program, &mut budget).map_err(|rule| Overrun { rule })?;
    let mut causes = Causes::default();
    let mut rewriter = loop {
        let mut rewriter = Rewriter::new(grammar, program.clone(), budget);
        if settings.strict {
            break rewriter;
        }
        factor_all(&mut rewriter);
        rewrite(&mut rewriter, settings.k, &causes)
            .map_err(|proc| Overrun { rule: rewriter.program.procs[proc].output })?;
        // Where rewriting does not end, start again without it: the clash is then judged where it began.
        if !rewriter.abandon_diverged(&mut causes) {
            break rewriter;
        }
        budget = Budget::new(rewriter.lend().2.left());
    };
    let mut budget = Budget::new(rewriter.lend().2.left());
    let mut analysis = conclude(grammar, rewriter.program, rewriter.sets, settings.k, &mut budget)?;
    for (rule, &factored) in rewriter.factored.iter() {
        analysis.summaries[rule].factored = factored;
    }
    for rule in recursive {
        analysis.summaries[rule].left_recursion_removed = true;
    }
    Ok(analysis)
}

/// On failure, the procedure at which the budget ran out.
fn rewrite(rewriter: &mut Rewriter, k: usize, causes: &Causes) -> Result<(), ProcId> {
    let mut suspects: Vec<ProcId> = rewriter.program.procs.ids().collect();
    let mut looks_at_all = true;
    loop {
        suspects.retain(|&proc| rewriter.sets.reachable[proc] && !rewriter.is_lost(proc));
        let tangles = find_tangles(rewriter, &suspects, k, causes)?;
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
            suspects.sort_unstable();
            suspects.dedup();
            let (program, _, budget) = rewriter.lend();
            let size: usize = program
                .procs
                .values()
                .flat_map(|proc| proc.paths.values())
                .map(|path| path.steps.len())
                .sum();
            budget.spend(ROUND_COST * size).map_err(|Exhausted| culprit)?;
            rewriter.refresh();
        }
    }
}

fn find_tangles(
    rewriter: &mut Rewriter,
    suspects: &[ProcId],
    k: usize,
    causes: &Causes,
) -> Result<Vec<(ProcId, Vec<Tangle>)>, ProcId> {
    let (program, sets, budget) = rewriter.lend();
    let mut decider = Decider::new(Terms::new(program, sets, budget), k);
    let mut found = Vec::new();
    for &proc in suspects {
        if program.procs[proc].paths.len() < 2 || program.procs[proc].kind == ProcKind::Tail {
            continue;
        }
        let mut clashes = decider.decide(proc).map_err(|Exhausted| proc)?.clashes;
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
        joined.paths.sort_unstable();
        joined.paths.dedup();
        tangles.push(joined);
    }
    tangles
}
