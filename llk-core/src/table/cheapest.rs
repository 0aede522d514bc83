//! For each procedure, the path that finishes with the fewest tokens. Repair follows these paths to
//! close what an input leaves open.

use crate::program::{PathId, ProcId, Productions, Step};
use crate::support::IdVec;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Shortest inputs can double in length with each rule, so past this one token stands for them.
const LONGEST: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cheapest {
    Path(PathId),
    TooLong,
}

/// Knuth's form of Dijkstra's algorithm. A path calls only procedures that were settled before its
/// own, and counts on the exits that their cheapest paths take. So following cheapest paths ends.
pub fn find(productions: &Productions, reachable: &IdVec<ProcId, bool>) -> IdVec<ProcId, Cheapest> {
    let program = &productions.program;
    struct Candidate {
        proc: ProcId,
        path: PathId,
        tokens: usize,
        unsettled_calls: usize,
    }

    let mut candidates = Vec::new();
    let mut callers: IdVec<ProcId, Vec<usize>> = IdVec::filled(Vec::new(), program.procs.len());
    let mut ready = BinaryHeap::new();
    for (proc, body) in program.procs.iter().filter(|&(proc, _)| reachable[proc]) {
        for (path, steps) in body.paths.iter() {
            let mut candidate = Candidate { proc, path, tokens: 0, unsettled_calls: 0 };
            for &step in &steps.steps {
                if let Step::Match(_) = step {
                    candidate.tokens += 1;
                } else if let Some(callee) = step.runs() {
                    candidate.unsettled_calls += 1;
                    callers[callee].push(candidates.len());
                }
            }
            if candidate.unsettled_calls == 0 {
                ready.push(Reverse((candidate.tokens, candidates.len())));
            }
            candidates.push(candidate);
        }
    }

    let mut cheapest = IdVec::filled(Cheapest::TooLong, program.procs.len());
    while let Some(Reverse((tokens, index))) = ready.pop() {
        let Candidate { proc: exit, path, .. } = candidates[index];
        let (proc, path) = productions.source(exit, path);
        if tokens > LONGEST || cheapest[proc] != Cheapest::TooLong {
            continue;
        }
        cheapest[proc] = Cheapest::Path(path);
        for &index in &callers[exit] {
            let caller = &mut candidates[index];
            caller.tokens += tokens;
            caller.unsettled_calls -= 1;
            if caller.unsettled_calls == 0 {
                ready.push(Reverse((caller.tokens, index)));
            }
        }
    }
    cheapest
}
