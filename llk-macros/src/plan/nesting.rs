//! Picks the calls that count against the nesting limit: at least one on every cycle of calls, and
//! for one bracket in the input about one, however many rules lie between.
//!
//! Calls join a graph that must stay free of cycles, those inside brackets last. One that would
//! close a cycle counts instead.

use llk_core::analysis::Analysis;
use llk_core::grammar::Associativity;
use llk_core::program::{ProcKind, Step};
use llk_support::{FastMap, Id, IdVec, Sort, graph};

use super::{BlockEnd, BlockId, Bound, Op, Plan, RoutineId};
use crate::model::Model;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum EdgeRank {
    /// Nothing is read before it.
    Leading,
    /// Nothing need be read after it.
    Trailing,
    Bracketed,
    /// A prefix or right-associative operator waits for it.
    Waiting,
}

struct CallEdge {
    rank: EdgeRank,
    from: RoutineId,
    to: RoutineId,
    op: (RoutineId, BlockId, usize),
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
    for CallEdge { rank, from, to, op: (routine, block, at) } in edges {
        let nests = rank == EdgeRank::Waiting
            || component[from] == component[to]
                && *closes_cycle.entry((from, to)).or_insert_with(|| {
                    let closes = graph::reachable(&free, [to])[from];
                    free[from].extend((!closes).then_some(to));
                    closes
                });
        if let Op::Call(call) = &mut plan.routines[routine].blocks[block].ops[at] {
            call.nests = nests;
        }
    }
}

fn edges(plan: &Plan, model: &Model, analysis: &Analysis) -> Vec<CallEdge> {
    // A loop is one function.
    let node = |id: RoutineId| plan.routines[id].home.in_loop().map_or(id, |id| plan.loops[id].states[0]);
    let mut edges = Vec::new();
    for (id, routine) in plan.routines.iter() {
        let proc = &analysis.program.procs[routine.proc];
        for (block, body) in routine.blocks.iter() {
            let (steps, is_path) = (&body.steps, block.index() < proc.paths.len());
            let can_end = match &body.end {
                BlockEnd::Return(_) => true,
                BlockEnd::Cases(cases) => {
                    cases.values().any(|&case| analysis.sets.is_nullable(&routine.blocks[case].steps))
                }
            };
            for (at, op) in body.ops.iter().enumerate() {
                let Op::Call(call) = op else { continue };
                let mut to = call.callee;
                let rank = if call.is_jump {
                    continue;
                } else if matches!(call.bound, Bound::Operand(_)) {
                    // The operand of a left-associative operator can hold only tighter ones, so that
                    // recursion ends by itself. What is left is the call of the operand's head.
                    to = plan.routines[to].calls().next().map_or(to, |head| head.callee);
                    if waits(model, &steps[at..]) { EdgeRank::Waiting } else { EdgeRank::Leading }
                } else if proc.kind == ProcKind::Tail
                    || (is_path && proc.inputs.is_empty() && analysis.sets.is_nullable(&steps[..at]))
                {
                    EdgeRank::Leading
                } else if can_end && analysis.sets.is_nullable(&steps[at + 1..]) {
                    EdgeRank::Trailing
                } else {
                    EdgeRank::Bracketed
                };
                edges.push(CallEdge { rank, from: node(id), to: node(to), op: (id, block, at) });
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
    // Only infix operators have an associativity.
    let associativity = operator.and_then(|alt| alt.precedence?.associativity);
    matches!(associativity, None | Some(Associativity::Right))
}
