//! Left factoring: `α β | α γ` becomes `α part`, with `part → β | γ`. The part takes α's values.

use super::parts::{Frame, Rewriter};
use super::steps::stack_after;
use crate::program::{Path, ProcId, ProcKind, Step};
use crate::support::FastMap;

/// Factors the prefixes that are plainly shared. That never costs lookahead and often saves it.
pub(crate) fn factor_all(rewriter: &mut Rewriter) {
    for proc in rewriter.program.procs.ids() {
        if rewriter.sets.reachable[proc] && rewriter.program.procs[proc].kind != ProcKind::Tail {
            rewriter.factor_proc(proc);
        }
    }
    rewriter.refresh();
}

impl Rewriter<'_> {
    pub(super) fn factor_proc(&mut self, proc: ProcId) {
        let paths = &self.program.procs[proc].paths;
        if paths.len() < 2 {
            return;
        }
        let mut places = FastMap::default();
        let mut bundles: Vec<Vec<&[Step]>> = Vec::new();
        for path in paths.values() {
            let place =
                path.steps.first().map_or(bundles.len(), |step| *places.entry(step).or_insert(bundles.len()));
            if place == bundles.len() {
                bundles.push(Vec::new());
            }
            bundles[place].push(&path.steps);
        }
        if bundles.len() == paths.len() {
            return;
        }
        let owned = |bundle: Vec<&[Step]>| bundle.into_iter().map(<[Step]>::to_vec).collect();
        let bundles: Vec<Vec<Vec<Step>>> = bundles.into_iter().map(owned).collect();
        let factored = bundles.into_iter().map(|bundle| Path::new(self.join(proc, bundle))).collect();
        self.program.procs[proc].paths = factored;
    }

    /// One path for paths of `proc` that begin alike.
    fn join(&mut self, proc: ProcId, mut bundle: Vec<Vec<Step>>) -> Vec<Step> {
        if bundle.len() == 1 {
            return bundle.remove(0);
        }
        let is_shared = |&(at, step): &(usize, &Step)| bundle.iter().all(|other| other.get(at) == Some(step));
        let mut prefix: Vec<Step> =
            bundle[0].iter().enumerate().take_while(is_shared).map(|(_, &step)| step).collect();
        for steps in &mut bundle {
            steps.drain(..prefix.len());
        }
        let proc = &self.program.procs[proc];
        let (stack, output) = (stack_after(self.grammar, &self.program, &proc.inputs, &prefix), proc.output);
        self.factored[output] = true;
        prefix.push(Step::Call(self.part(Frame { stack: &stack, output }, bundle)));
        prefix
    }
}
