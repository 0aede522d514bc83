//! Joins the drafts into a program. A draft with one path is written out where it is jumped to,
//! unless that would repeat code that reads.

use super::build::{Built, Draft, DraftId, DraftPath, Ended, Next};
use super::rules::Rules;
use super::{Ascent, History};
use crate::program::{End, Exit, ExitId, Path, Proc, ProcId, ProcKind, Program, Step};
use llk_support::{FastMap, Id, IdVec, Sort};

/// Cases inside cases multiply a path's productions, and indent its code.
const MOST_NESTED_CASES: usize = 2;

pub(super) fn assemble(rules: &Rules, built: Built) -> Ascent {
    let mut program = rules.program.clone();
    program.procs.values_mut().for_each(|proc| proc.paths = IdVec::new());
    let mut assembler = Assembler {
        rules,
        drafts: &built.drafts,
        uses: uses(&built.drafts),
        program,
        ids: IdVec::filled(None, built.drafts.len()),
        unfilled: Vec::new(),
    };
    for (proc, root) in built.roots.iter().filter_map(|(proc, &root)| Some((proc, root?))) {
        assembler.ids[root] = Some(proc);
        assembler.unfilled.push((proc, root));
    }
    let (mut claims, mut filled) = (FastMap::default(), 0);
    while let Some(&(proc, draft)) = assembler.unfilled.get(filled) {
        let drafted = assembler.fill(proc, draft);
        if drafted.iter().any(|path| !path.claims.is_empty()) {
            claims.insert(proc, drafted.iter().map(|path| path.claims.clone()).collect());
        }
        filled += 1;
    }
    let program = assembler.program;
    let mut of_procs = IdVec::filled(None, program.procs.len());
    assembler.unfilled.into_iter().for_each(|(proc, draft)| of_procs[proc] = Some(draft));
    let Built { drafts, used_marks, sharing, .. } = built;
    Ascent {
        program,
        claims,
        used_marks: used_marks.iter().copied().collect(),
        sharing,
        history: History { drafts, of_procs },
    }
}

fn uses(drafts: &IdVec<DraftId, Draft>) -> IdVec<DraftId, usize> {
    let mut uses = IdVec::filled(0, drafts.len());
    drafts
        .values()
        .flat_map(|draft| &draft.paths)
        .flat_map(|path| path.next.drafts())
        .for_each(|used| uses[used] += 1);
    uses
}

struct Assembler<'a> {
    rules: &'a Rules<'a>,
    drafts: &'a IdVec<DraftId, Draft>,
    uses: IdVec<DraftId, usize>,
    program: Program,
    ids: IdVec<DraftId, Option<ProcId>>,
    unfilled: Vec<(ProcId, DraftId)>,
}

impl<'a> Assembler<'a> {
    /// Returns the drafts of the procedure's paths.
    fn fill(&mut self, proc: ProcId, draft: DraftId) -> &'a [DraftPath] {
        let (exits, drafted) = (self.exits(draft), &self.drafts[draft].paths);
        let mut paths: IdVec<_, Path> = drafted.iter().map(|path| self.path(path, &exits, 0)).collect();
        if self.program.procs[proc].kind == ProcKind::Tail {
            paths
                .values_mut()
                .zip(self.rules.program.procs[proc].paths.values())
                .for_each(|(path, written)| path.power = written.power);
        }
        self.program.procs[proc].paths = paths;
        drafted
    }

    /// In an order that a draft shares with those that it loops with.
    fn exits(&self, draft: DraftId) -> Vec<Ended> {
        let mut exits = self.drafts[draft].exits.clone();
        exits.order();
        exits
    }

    fn proc_of(&mut self, draft: DraftId) -> ProcId {
        if let Some(known) = self.ids[draft] {
            return known;
        }
        // The values below those of all its exits stay with the caller.
        let exits = self.exits(draft);
        let base = exits.first().map_or(0, |exit| exit[0].depth);
        let exit = |ending: &Ended| Exit {
            kept: ending[0].depth - base,
            rule: self.rules.program.procs[ending[0].proc].output(),
        };
        let inputs = self.drafts[draft].inputs[base..].to_vec();
        let proc = self.program.procs.push(Proc {
            kind: ProcKind::Part,
            inputs,
            exits: exits.iter().map(exit).collect(),
            paths: IdVec::new(),
        });
        self.ids[draft] = Some(proc);
        self.unfilled.push((proc, draft));
        proc
    }

    /// `exits` are those of the procedure that the path goes into.
    fn path(&mut self, mut drafted: &'a DraftPath, exits: &[Ended], nesting: usize) -> Path {
        let mut steps = Vec::new();
        loop {
            steps.extend_from_slice(&drafted.steps);
            let target = match &drafted.next {
                Next::Return(exit) => return returning(steps, exits, exit),
                Next::Jump(target) => *target,
                Next::Call { callee, cases } => {
                    steps.push(Step::Call(self.proc_of(*callee)));
                    if let [only] = cases[..] {
                        only
                    } else {
                        let found = &self.drafts[*callee].exits;
                        let ordered = self
                            .exits(*callee)
                            .into_iter()
                            .filter_map(|exit| Some(cases[found.iter().position(|it| *it == exit)?]));
                        let cases = ordered
                            .collect::<Vec<_>>()
                            .into_iter()
                            .map(|case| self.case(case, exits, nesting + 1))
                            .collect();
                        return Path { end: End::Cases(cases), ..Path::new(steps) };
                    }
                }
            };
            match self.written_out(target, nesting) {
                Some(only) => drafted = only,
                None => return self.jump(steps, target, exits),
            }
        }
    }

    fn case(&mut self, draft: DraftId, exits: &[Ended], nesting: usize) -> Path {
        match self.written_out(draft, nesting) {
            Some(only) => self.path(only, exits, nesting),
            None => self.jump(Vec::new(), draft, exits),
        }
    }

    /// The draft's one path, if it goes in place of a jump. Reduces always do, so that a call before
    /// them is seen to be in last position.
    fn written_out(&self, draft: DraftId, nesting: usize) -> Option<&'a DraftPath> {
        let [only] = &self.drafts[draft].paths[..] else { return None };
        let is_small = only.steps.iter().all(|step| matches!(step, Step::Reduce { .. }));
        let fits = match &only.next {
            Next::Call { cases, .. } => {
                self.uses[draft] == 1 && (cases.len() == 1 || nesting < MOST_NESTED_CASES)
            }
            _ => self.uses[draft] == 1 || is_small,
        };
        fits.then_some(only)
    }

    fn jump(&mut self, mut steps: Vec<Step>, target: DraftId, exits: &[Ended]) -> Path {
        steps.push(Step::Call(self.proc_of(target)));
        match &self.exits(target)[..] {
            [only] => returning(steps, exits, only),
            several => {
                let cases = several.iter().map(|exit| returning(Vec::new(), exits, exit)).collect();
                Path { end: End::Cases(cases), ..Path::new(steps) }
            }
        }
    }
}

fn returning(steps: Vec<Step>, exits: &[Ended], exit: &Ended) -> Path {
    Path { end: End::Return(ExitId::new(exits.partition_point(|other| other < exit))), ..Path::new(steps) }
}
