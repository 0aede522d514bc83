//! Picks the calls that count against the nesting limit: at least one on every cycle of calls, and
//! for one bracket in the input about one, however many rules lie between.
//!
//! Calls join a graph that must stay free of cycles, those inside brackets last. One that would
//! close a cycle counts instead.

use llk_core::analysis::Analysis;
use llk_core::grammar::{Associativity, Fixity};
use llk_core::program::{PathId, ProcKind, Step};
use llk_core::support::{FastMap, IdVec, Sort, graph};

use super::{Bound, Op, Plan, RoutineId};
use crate::model::Model;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    /// Nothing is read before it.
    Leading,
    /// Nothing need be read after it.
    Trailing,
    Bracketed,
    /// A prefix or right-associative operator waits for it.
    Waiting,
}

struct Edge {
    rank: Rank,
    from: RoutineId,
    to: RoutineId,
    op: (RoutineId, PathId, usize),
}

pub(super) fn mark(plan: &mut Plan, model: &Model, analysis: &Analysis) {
    let mut edges = edges(plan, model, analysis);
    edges.order_by(|edge| edge.rank);
    let mut calls = IdVec::filled(Vec::new(), plan.routines.len());
    for edge in &edges {
        calls[edge.from].push(edge.to);
    }
    let component = graph::components(&calls).of;
    let mut free = IdVec::filled(Vec::new(), plan.routines.len());
    let mut closes_cycle = FastMap::default();
    for Edge { rank, from, to, op: (routine, path, at) } in edges {
        let nests = rank == Rank::Waiting
            || component[from] == component[to]
                && *closes_cycle.entry((from, to)).or_insert_with(|| {
                    let closes = graph::reachable(&free, [to])[from];
                    free[from].extend((!closes).then_some(to));
                    closes
                });
        if let Op::Call(call) = &mut plan.routines[routine].paths[path][at] {
            call.nests = nests;
        }
    }
}

fn edges(plan: &Plan, model: &Model, analysis: &Analysis) -> Vec<Edge> {
    // A loop is one function.
    let node = |id: RoutineId| plan.routines[id].home.in_loop().map_or(id, |id| plan.loops[id].states[0]);
    let mut edges = Vec::new();
    for (id, routine) in plan.routines.iter() {
        let proc = &analysis.program.procs[routine.proc];
        for (path, ops) in routine.paths.iter() {
            let steps = &proc.paths[path].steps;
            for (at, op) in ops.iter().enumerate() {
                let Op::Call(call) = op else { continue };
                let mut to = call.callee;
                let rank = if call.is_jump {
                    continue;
                } else if matches!(call.bound, Bound::Operand(_)) {
                    // The operand of a left-associative operator can hold only tighter ones, so that
                    // recursion ends by itself. What is left is the call of the operand's head.
                    to = plan.routines[to].calls().next().map_or(to, |head| head.callee);
                    if waits(model, &steps[at..]) { Rank::Waiting } else { Rank::Leading }
                } else if proc.kind == ProcKind::Tail
                    || (proc.inputs.is_empty() && analysis.sets.is_nullable(&steps[..at]))
                {
                    Rank::Leading
                } else if analysis.sets.is_nullable(&steps[at + 1..]) {
                    Rank::Trailing
                } else {
                    Rank::Bracketed
                };
                edges.push(Edge { rank, from: node(id), to: node(to), op: (id, path, at) });
            }
        }
    }
    edges
}

/// Whether the operator whose operand these steps begin with can wait for one of its own level.
fn waits(model: &Model, steps: &[Step]) -> bool {
    let operator = steps.iter().find_map(|step| match *step {
        Step::Reduce { alt, .. } if model.grammar.is_written(alt) => Some(&model.grammar.alts[alt]),
        _ => None,
    });
    operator.is_none_or(|alt| {
        alt.fixity() != Fixity::Infix
            || alt.precedence.is_none_or(|precedence| precedence.associativity == Some(Associativity::Right))
    })
}
