//! Brings the common prefix of clashing paths to light by opening the calls that they begin with.

use super::parts::{Frame, Rewriter};
use super::specialize::specialize_callers;
use super::steps::{lead, lead_first};
use crate::lookahead::TokenSet;
use crate::program::{Path, PathId, ProcId, ProcKind, Step};
use crate::support::{Exhausted, FastMap, FastSet};

/// Paths of one procedure that clash with each other, and the next tokens on which they do.
pub(crate) struct Tangle {
    pub paths: Vec<PathId>,
    pub tokens: TokenSet,
}

/// One way through a path of a tangle.
struct Strand {
    origin: PathId,
    steps: Vec<Step>,
}

const STEP_COST: usize = 10;

/// Takes one step against each tangle. Returns the procedures whose paths changed, or else the one
/// at which the budget ran out.
pub(crate) fn untangle(
    rewriter: &mut Rewriter,
    all: &[(ProcId, Vec<Tangle>)],
) -> Result<FastSet<ProcId>, ProcId> {
    let mut changed = FastSet::default();
    let mut stuck = Vec::new();
    for &(proc, ref tangles) in all {
        for tangle in tangles {
            let cause = rewriter.causes.of_clash(proc, &tangle.tokens);
            match rewriter.work_on(cause, |rewriter| open(rewriter, proc, tangle)).map_err(|_| proc)? {
                // Factoring renumbers the paths, so any other tangle here waits for the next round.
                Some(true) => {
                    changed.insert(proc);
                    break;
                }
                Some(false) => {
                    let paths = &rewriter.program.procs[proc].paths;
                    let steps: Vec<_> = tangle.paths.iter().map(|&path| paths[path].steps.clone()).collect();
                    stuck.push((cause, proc, steps, &tangle.tokens));
                }
                None => {}
            }
        }
    }
    for (cause, proc, paths, tokens) in stuck {
        let specialize =
            |rewriter: &mut Rewriter| specialize_callers(rewriter, proc, &paths, tokens, &mut changed);
        rewriter.work_on(cause, specialize).map_err(|Exhausted| proc)?;
    }
    Ok(changed)
}

/// Opens and factors the paths of a tangle. False if that brings no common prefix to light.
fn open(rewriter: &mut Rewriter, proc: ProcId, tangle: &Tangle) -> Result<bool, Exhausted> {
    let mut replacements: FastMap<PathId, Vec<Path>> = FastMap::default();
    for strand in open_until_shared(rewriter, proc, tangle)? {
        replacements.entry(strand.origin).or_default().push(Path::new(strand.steps));
    }
    if replacements.is_empty() {
        return Ok(false);
    }
    let paths = &mut rewriter.program.procs[proc].paths;
    let replace =
        |(id, path): (PathId, &Path)| replacements.get(&id).cloned().unwrap_or_else(|| vec![path.clone()]);
    *paths = paths.iter().flat_map(replace).collect();
    rewriter.factor_proc(proc);
    Ok(true)
}

/// Strands to stand for some of the tangle's paths, of which two or more begin with one step.
/// There are none if no opening brings that about.
fn open_until_shared(
    rewriter: &mut Rewriter,
    proc: ProcId,
    tangle: &Tangle,
) -> Result<Vec<Strand>, Exhausted> {
    let paths = &rewriter.program.procs[proc].paths;
    let mut strands: Vec<_> =
        tangle.paths.iter().map(|&origin| Strand { origin, steps: paths[origin].steps.clone() }).collect();
    // The ways through an opened call that do not clash, with the steps before and after the call.
    let mut aside = Vec::new();
    loop {
        rewriter.budget.spend(strands.iter().map(|strand| STEP_COST * (5 + strand.steps.len())).sum())?;
        let joined = align(rewriter, &mut strands);
        if !joined.is_empty() {
            strands.retain(|strand| joined.contains(&strand.origin));
            aside.retain(|rest: &Remainder| joined.contains(&rest.around.origin));
            strands.extend(aside.into_iter().map(|rest| rest.into_strand(rewriter)));
            return Ok(strands);
        }
        let calls: Vec<_> = strands.iter().map(|strand| leading_call(rewriter, &strand.steps)).collect();
        let inner = left_corners(rewriter, calls.iter().flatten().map(|&(_, callee)| callee))?;
        // A call that another one begins with may be the common prefix, so it is opened last.
        let is_outermost =
            |call: &Option<(usize, ProcId)>| call.is_some_and(|(_, callee)| !inner.contains(&callee));
        if !calls.iter().any(is_outermost) {
            return Ok(Vec::new());
        }
        for (strand, call) in std::mem::take(&mut strands).into_iter().zip(calls) {
            let Some((at, callee)) = call.filter(|_| is_outermost(&call)) else {
                strands.push(strand);
                continue;
            };
            let mut others = Vec::new();
            for path in rewriter.program.procs[callee].paths.values() {
                rewriter.budget.spend(STEP_COST)?;
                let steps = strand.with(at, &path.steps);
                if rewriter.sets.lookahead_of(proc, &steps).intersects(&tangle.tokens) {
                    strands.push(Strand { origin: strand.origin, steps });
                } else {
                    others.push(path.steps.clone());
                }
            }
            if !others.is_empty() {
                aside.push(Remainder { around: strand, at, callee, paths: others });
            }
        }
    }
}

/// Finds strands of different paths that can begin with the same step, makes them do so, and
/// returns those paths.
fn align(rewriter: &Rewriter, strands: &mut [Strand]) -> FastSet<PathId> {
    let joined = |firsts: &[Option<(Step, PathId)>]| {
        let mut origin_of = FastMap::default();
        let is_shared =
            |&&(step, origin): &&(Step, PathId)| *origin_of.entry(step).or_insert(origin) != origin;
        firsts.iter().flatten().filter(is_shared).map(|&(step, _)| step).collect::<FastSet<Step>>()
    };
    let first = |strand: &Strand, steps: &[Step]| steps.first().map(|&step| (step, strand.origin));
    let mut firsts: Vec<_> = strands.iter().map(|strand| first(strand, &strand.steps)).collect();
    let mut shared = joined(&firsts);
    // Reduces are put off only when nothing else helps, or they would pile up in a loop.
    if shared.is_empty() {
        let moved: Vec<_> = strands
            .iter()
            .map(|strand| lead_first(rewriter.grammar, &rewriter.program, &strand.steps))
            .collect();
        firsts = strands.iter().zip(&moved).map(|(strand, steps)| first(strand, steps.as_ref()?)).collect();
        shared = joined(&firsts);
        for (strand, steps) in strands.iter_mut().zip(moved) {
            if let Some(steps) = steps.filter(|steps| shared.contains(&steps[0])) {
                strand.steps = steps;
            }
        }
    }
    firsts.into_iter().flatten().filter(|(step, _)| shared.contains(step)).map(|(_, origin)| origin).collect()
}

/// The place and the callee of the call that the steps begin with, if it can be opened. The choices
/// of a tail depend on its bound, so it stays whole.
fn leading_call(rewriter: &Rewriter, steps: &[Step]) -> Option<(usize, ProcId)> {
    let at = lead(rewriter.grammar, steps)?;
    match steps[at] {
        Step::Call(callee) if rewriter.program.procs[callee].kind != ProcKind::Tail => Some((at, callee)),
        _ => None,
    }
}

/// The calls that opening `procs`, once or more, puts at the head of a path.
fn left_corners(
    rewriter: &mut Rewriter,
    procs: impl Iterator<Item = ProcId>,
) -> Result<FastSet<ProcId>, Exhausted> {
    let mut corners = FastSet::default();
    let mut waiting: Vec<_> = procs.collect();
    while let Some(proc) = waiting.pop() {
        rewriter.budget.spend(STEP_COST * rewriter.program.procs[proc].paths.len())?;
        for path in rewriter.program.procs[proc].paths.values() {
            let corner = leading_call(rewriter, &path.steps).map(|(_, callee)| callee);
            waiting.extend(corner.filter(|&corner| corners.insert(corner)));
        }
    }
    Ok(corners)
}

impl Strand {
    /// Its steps, with `inner` in place of the one at `at`.
    fn with(&self, at: usize, inner: &[Step]) -> Vec<Step> {
        [&self.steps[..at], inner, &self.steps[at + 1..]].concat()
    }
}

/// The paths of an opened call that take no part in the clash. They stay one call.
struct Remainder {
    around: Strand,
    at: usize,
    callee: ProcId,
    paths: Vec<Vec<Step>>,
}

impl Remainder {
    fn into_strand(mut self, rewriter: &mut Rewriter) -> Strand {
        let callee = &rewriter.program.procs[self.callee];
        let (stack, output) = (callee.inputs.clone(), callee.output);
        let inner = match self.paths.len() {
            1 => self.paths.remove(0),
            _ => vec![Step::Call(rewriter.part(Frame { stack: &stack, output }, self.paths))],
        };
        Strand { origin: self.around.origin, steps: self.around.with(self.at, &inner) }
    }
}
