//! Finds where in the code each exclusion stands, for a lexer whose contextual tokens compete there.
//!
//! ```text
//! s = !"let" NAME "=" | NAME ";"      becomes      s = NAME ("=" {!"let" under 2} … | ";" …)
//! ```
//!
//! The program only obeys an exclusion, and has no step for its place. But its reduce is still there, if late, and
//! tells above which value it belongs. So the place is traced back to the step at which that value began.

use crate::analysis::Analysis;
use crate::grammar::{Grammar, TokenId};
use crate::program::{End, Path, PathId, ProcId, Program, Step};
use llk_support::{FastMap, FastSet};

/// A step, by its index among [`Path::all_steps`].
pub type StepId = (ProcId, PathId, usize);

/// Where a value on the stack began.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Start {
    Step(StepId),
    /// Wherever the callers began this input.
    Input(ProcId, usize),
}

/// For each step that has exclusions before it, the indices of their sequences among `tested`.
pub fn places(grammar: &Grammar, analysis: &Analysis, tested: &[Vec<TokenId>]) -> FastMap<StepId, Vec<u32>> {
    let program = &analysis.program;
    let mut tracer = Tracer { grammar, program, tested, found: Vec::new(), passed: FastMap::default() };
    for (id, proc) in
        program.procs.iter().filter(|&(id, _)| !tested.is_empty() && analysis.sets.reachable[id])
    {
        for (path, body) in proc.paths.iter() {
            let inputs = (0..proc.inputs.len()).map(|index| Start::Input(id, index)).collect();
            tracer.trace(body, inputs, &mut (id, path, 0));
        }
    }
    let (mut places, mut seen) = (FastMap::<_, Vec<_>>::default(), FastSet::default());
    while let Some((start, sequence)) = tracer.found.pop() {
        match start {
            _ if !seen.insert((start, sequence)) => {}
            Start::Step(step) => places.entry(step).or_default().push(sequence),
            Start::Input(..) => {
                tracer
                    .found
                    .extend(tracer.passed.get(&start).into_iter().flatten().map(|&it| (it, sequence)));
            }
        }
    }
    places
}

struct Tracer<'a> {
    grammar: &'a Grammar,
    program: &'a Program,
    tested: &'a [Vec<TokenId>],
    found: Vec<(Start, u32)>,
    /// For each input, what its callers pass.
    passed: FastMap<Start, Vec<Start>>,
}

impl Tracer<'_> {
    fn trace(&mut self, path: &Path, mut stack: Vec<Start>, next: &mut StepId) {
        // Those of the last step's inputs, and then its own.
        let mut starts = Vec::new();
        for &step in &path.steps {
            let (taken, under, _) = self.program.effect(self.grammar, step);
            let first = stack.len() - under - taken.len();
            starts = [&stack[first..], &[Start::Step(*next)]].concat();
            stack.splice(first..first + taken.len(), [starts[0]]);
            next.2 += 1;
            if let Some(callee) = step.runs() {
                for (index, &start) in starts[..taken.len()].iter().enumerate() {
                    self.passed.entry(Start::Input(callee, index)).or_default().push(start);
                }
            } else if let Step::Reduce { alt, .. } = step {
                let excluded = &self.grammar.rules[self.grammar.alts[alt].rule].excluded;
                let own = (0..).zip(self.tested).filter(|(_, sequence)| excluded.contains(sequence));
                self.found.extend(own.map(|(number, _)| (starts[0], number)));
            }
        }
        if let (End::Cases(cases), Some(&Step::Call(callee))) = (&path.end, path.steps.last()) {
            debug_assert_eq!(cases.len(), self.program.procs[callee].exits.len());
            stack.pop();
            for (exit, case) in cases.iter() {
                let kept = self.program.procs[callee].exits[exit].kept;
                self.trace(case, [&stack, &starts[..=kept]].concat(), next);
            }
        }
    }
}
