//! A clash between going on and returning, as in `x* x y`, cannot be mended inside the procedure.
//! Its callers get a copy of their own, followed by what they do next, where it can be factored.

use super::parts::{Frame, Rewriter};
use super::steps::{is_silent, stack_after};
use crate::lookahead::TokenSet;
use crate::program::{ProcId, ProcKind, Step};
use crate::support::{Exhausted, FastMap, FastSet, Sort};

const SITE_COST: usize = 30;

/// The first matches and written reduces that some steps can do with a disputed token next. Two
/// ways that share none have nothing to factor.
#[derive(Clone, Default)]
struct Leads {
    steps: FastSet<Step>,
    /// The steps can finish without either.
    passes: bool,
}

/// Opens the calls of `proc` after which its caller does what one of `paths` begins with. Callers
/// that `changed` in this round wait for the next.
pub(super) fn specialize_callers(
    rewriter: &mut Rewriter,
    proc: ProcId,
    paths: &[Vec<Step>],
    tokens: &TokenSet,
    changed: &mut FastSet<ProcId>,
) -> Result<(), Exhausted> {
    if rewriter.program.procs[proc].kind == ProcKind::Tail
        || !paths.iter().any(|steps| rewriter.sets.is_nullable(steps))
    {
        return Ok(());
    }
    let mut known = FastMap::default();
    let mut wanted = Leads::default();
    for steps in paths {
        wanted.add(leads(rewriter, steps, tokens, &mut known));
    }
    let mut seen = FastSet::from_iter([proc]);
    let mut waiting = if wanted.passes { vec![proc] } else { Vec::new() };
    let mut sites = Vec::new();
    while let Some(callee) = waiting.pop() {
        for &site in &rewriter.sets.returns[callee] {
            rewriter.budget.spend(SITE_COST)?;
            let caller = rewriter.program.procs[site.proc].kind;
            if changed.contains(&site.proc) || !matches!(caller, ProcKind::Rule | ProcKind::Part) {
                continue;
            }
            let after = leads(rewriter, rewriter.program.steps_from(site), tokens, &mut known);
            if after.steps.iter().any(|step| wanted.steps.contains(step)) {
                sites.push((site, callee));
            } else if after.passes && seen.insert(site.proc) {
                waiting.push(site.proc);
            }
        }
    }
    // Later sites first, so that the earlier ones of the same path stay where they are.
    sites.order();
    for (site, callee) in sites.into_iter().rev() {
        let caller = &rewriter.program.procs[site.proc];
        let (steps, output) = (caller.paths[site.path].steps.clone(), caller.output);
        let (before, rest) = (&steps[..site.step as usize - 1], &steps[site.step as usize..]);
        let stack = stack_after(rewriter.grammar, &rewriter.program, &caller.inputs, before);
        let part = rewriter.opened_part(Frame { stack: &stack, output }, callee, rest);
        rewriter.program.procs[site.proc].paths[site.path].steps = [before, &[Step::Call(part)]].concat();
        rewriter.factored[output] = true;
        changed.insert(site.proc);
    }
    Ok(())
}

fn leads(
    rewriter: &Rewriter,
    steps: &[Step],
    tokens: &TokenSet,
    known: &mut FastMap<ProcId, Leads>,
) -> Leads {
    let mut found = Leads::default();
    for &step in steps.iter().filter(|&&step| !is_silent(rewriter.grammar, step)) {
        match step {
            Step::Match(token) if !tokens.contains(token) => {}
            Step::Match(_) | Step::Reduce { .. } => _ = found.steps.insert(step),
            Step::Call(callee) if rewriter.program.procs[callee].kind != ProcKind::Tail => {
                if !known.contains_key(&callee) {
                    let mut inside = Leads::default();
                    for path in rewriter.program.procs[callee].paths.values() {
                        inside.add(leads(rewriter, &path.steps, tokens, known));
                    }
                    known.insert(callee, inside);
                }
                found.steps.extend(known[&callee].steps.iter().copied());
                if known[&callee].passes {
                    continue;
                }
            }
            Step::Call(_) | Step::Operand { .. } => {}
        }
        return found;
    }
    found.passes = true;
    found
}

impl Leads {
    fn add(&mut self, other: Self) {
        self.steps.extend(other.steps.iter().copied());
        self.passes |= other.passes;
    }
}
