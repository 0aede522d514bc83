//! A program as a plain grammar, which is what lookahead sets and searches for inputs work on.
//!
//! What may follow a procedure depends on the exit that it takes. So each exit becomes a procedure of
//! its own, and each way through a path's cases a *production* of the exit that it ends in:
//!
//! ```text
//! p -> a | b = "(" p [")" {a.1} => 0 | "]" {b.1} => 1]        p/a = "(" p/a ")" {a.1}
//!                                                             p/b = "(" p/b "]" {b.1}
//! ```

use super::{End, ExitId, Path, PathId, Proc, ProcId, Program, Site, Step};
use llk_support::IdVec;

pub struct Productions {
    /// Has no cases. The first exit of each procedure keeps that procedure's id.
    pub program: Program,
    /// For each procedure of the parser, what each of its exits has become.
    pub of_exits: IdVec<ProcId, IdVec<ExitId, ProcId>>,
    /// For each path of the parser, its productions.
    pub of_paths: IdVec<ProcId, IdVec<PathId, Vec<(ProcId, PathId)>>>,
    /// For each production, the parser's call at each of its steps.
    sources: IdVec<ProcId, IdVec<PathId, Provenance>>,
}

/// A step of the parser's program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CallSite {
    pub proc: ProcId,
    pub path: PathId,
    /// An index into [`Path::all_steps`].
    pub step: u32,
}

#[derive(Clone)]
struct Provenance {
    proc: ProcId,
    path: PathId,
    steps: Vec<u32>,
}

impl Productions {
    pub fn new(parser: &Program) -> Self {
        let bare = |proc: &Proc, exit: ExitId| {
            Proc::new(proc.kind, proc.inputs[proc.exits[exit].kept..].to_vec(), proc.exits[exit].rule, [])
        };
        let mut procs: IdVec<ProcId, Proc> =
            parser.procs.values().map(|it| bare(it, ExitId::first())).collect();
        let mut split = |(id, proc): (ProcId, &Proc)| {
            std::iter::once(id)
                .chain(proc.exits.ids().skip(1).map(|exit| procs.push(bare(proc, exit))))
                .collect()
        };
        let of_exits = parser.procs.iter().map(&mut split).collect();
        let mut productions = Self {
            sources: IdVec::filled(IdVec::new(), procs.len()),
            program: Program {
                procs,
                starts: parser.starts.clone(),
                after_operands: parser.after_operands.clone(),
                token_count: parser.token_count,
            },
            of_exits,
            of_paths: parser.procs.values().map(|proc| IdVec::filled(Vec::new(), proc.paths.len())).collect(),
        };
        for (proc, body) in parser.procs.iter() {
            for (path, whole) in body.paths.iter() {
                let before = Path { power: whole.power, ..Path::new(Vec::new()) };
                productions.add(whole, before, Provenance { proc, path, steps: Vec::new() }, &mut 0);
            }
        }
        productions
    }

    /// For each production of a parser's path: the procedure that its exit has become, and its steps.
    pub fn steps_of(&self, proc: ProcId, path: PathId) -> impl Iterator<Item = (ProcId, &[Step])> {
        self.of_paths[proc][path]
            .iter()
            .map(|&(exit, path)| (exit, &self.program.procs[exit].paths[path].steps[..]))
    }

    /// The parser's procedure and path that a production comes from.
    pub fn source(&self, proc: ProcId, path: PathId) -> (ProcId, PathId) {
        let source = &self.sources[proc][path];
        (source.proc, source.path)
    }

    /// The parser's call that returns to `site`. Two readings that have not parted share it.
    pub fn call_before(&self, site: Site) -> CallSite {
        let Provenance { proc, path, steps } = &self.sources[site.proc][site.path];
        CallSite { proc: *proc, path: *path, step: steps[site.step as usize - 1] }
    }

    /// Adds the productions that go on from `production` with `rest`. `counted` steps come before that.
    fn add(&mut self, rest: &Path, mut production: Path, mut source: Provenance, counted: &mut u32) {
        production.steps.extend_from_slice(&rest.steps);
        source.steps.extend(*counted..*counted + rest.steps.len() as u32);
        *counted += rest.steps.len() as u32;
        match (&rest.end, rest.steps.last()) {
            (&End::Return(exit), _) => {
                let proc = self.of_exits[source.proc][exit];
                let path = self.program.procs[proc].paths.push(production);
                self.of_paths[source.proc][source.path].push((proc, path));
                self.sources[proc].push(source);
            }
            (End::Cases(cases), Some(&Step::Call(callee))) => {
                production.steps.pop();
                for (exit, case) in cases.iter() {
                    let mut production = production.clone();
                    production.steps.push(Step::Call(self.of_exits[callee][exit]));
                    self.add(case, production, source.clone(), counted);
                }
            }
            (End::Cases(_), _) => unreachable!("cases follow a call"),
        }
    }
}
