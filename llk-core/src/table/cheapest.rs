//! For each procedure, the path that finishes with the fewest tokens. Repair follows these paths to
//! close what an input leaves open.
//!
//! A procedure with several exits has a cheapest way to each. Its caller may need another than the cheapest
//! of all, as `s = p "," s | q` does where `p` and `q` read the same. Such a way is *aimed*: it gets code of its
//! own, without choices.

use crate::program::{PathId, ProcId, Productions, Step};
use llk_support::IdVec;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Shortest inputs can double in length with each rule, so past this one token stands for them.
const LONGEST: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cheapest {
    Path(PathId),
    /// The aimed way to this exit.
    Aimed(ProcId),
    TooLong,
}

/// The cheapest way to an exit. Exits are named as in [`Productions`].
#[derive(Clone, Copy)]
pub struct CheapestWay {
    pub production: PathId,
    /// The parser's procedure.
    pub proc: ProcId,
    /// It is the way that the procedure takes by itself.
    pub is_own: bool,
}

pub struct CheapestWays {
    pub of_procs: IdVec<ProcId, Cheapest>,
    pub to_exits: IdVec<ProcId, Option<CheapestWay>>,
}

/// Knuth's form of Dijkstra's algorithm. A way calls only exits that were settled before its own, so
/// following cheapest ways ends.
pub fn find(productions: &Productions, reachable: &IdVec<ProcId, bool>) -> CheapestWays {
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

    let mut of_procs = IdVec::filled(Cheapest::TooLong, program.procs.len());
    let mut to_exits: IdVec<ProcId, Option<CheapestWay>> = IdVec::filled(None, program.procs.len());
    while let Some(Reverse((tokens, index))) = ready.pop() {
        let Candidate { proc: exit, path: production, .. } = candidates[index];
        if tokens > LONGEST || to_exits[exit].is_some() {
            continue;
        }
        let (proc, path) = productions.source(exit, production);
        let is_own = of_procs[proc] == Cheapest::TooLong;
        if is_own {
            let mut callees =
                program.procs[exit].paths[production].steps.iter().filter_map(|step| step.runs());
            let needs_no_aim = callees.all(|callee| to_exits[callee].is_some_and(|way| way.is_own));
            of_procs[proc] = if needs_no_aim { Cheapest::Path(path) } else { Cheapest::Aimed(exit) };
        }
        to_exits[exit] = Some(CheapestWay { production, proc, is_own });
        for &index in &callers[exit] {
            let caller = &mut candidates[index];
            caller.tokens += tokens;
            caller.unsettled_calls -= 1;
            if caller.unsettled_calls == 0 {
                ready.push(Reverse((caller.tokens, index)));
            }
        }
    }
    CheapestWays { of_procs, to_exits }
}
