//! A cycle of calls in last position is a loop. A call is in last position if only reduces follow it.

use llk_core::support::{IdVec, graph};

use super::{Bound, Call, Home, Loop, Op, Plan, RoutineId};

/// How deep the code of one state may nest.
const MOST_SPLICES: usize = 8;

pub(super) fn find(plan: &mut Plan) {
    let last_calls = (plan.routines.values_mut())
        .map(|routine| routine.paths.values_mut().filter_map(|ops| Some(last_call(ops)?.callee)).collect());
    let components = graph::components(&last_calls.collect());
    let mut is_called = IdVec::filled(false, plan.routines.len());
    let mut jumps_to: IdVec<RoutineId, usize> = IdVec::filled(0, plan.routines.len());
    for id in plan.routines.ids() {
        for call in plan.routines[id].paths.values_mut().filter_map(|ops| last_call(ops)) {
            call.is_jump = components.of[call.callee] == components.of[id];
        }
        for call in plan.routines[id].calls() {
            is_called[call.callee] |= !call.is_jump;
            jumps_to[call.callee] += usize::from(call.is_jump);
        }
    }
    for &entry in &plan.entries {
        is_called[entry] = true;
    }
    for members in components.members.iter().filter(|members| components.cyclic[members[0]]) {
        let id = plan.loops.next_id();
        let is_shared = |member: RoutineId| is_called[member] || jumps_to[member] > 1;
        let mut waiting: Vec<_> =
            members.iter().filter(|&&member| is_shared(member)).map(|&member| (member, 0)).collect();
        while let Some((member, depth)) = waiting.pop() {
            plan.routines[member].home = if depth == 0 { Home::State(id) } else { Home::Spliced(id) };
            let jumps = plan.routines[member].calls().filter(|call| call.is_jump && !is_shared(call.callee));
            waiting.extend(jumps.map(|call| (call.callee, (depth + 1) % MOST_SPLICES)));
        }
        let states: Vec<_> =
            members.iter().copied().filter(|&member| plan.routines[member].home == Home::State(id)).collect();
        let entries = states.iter().copied().filter(|&state| is_called[state]).collect();
        let ops = members.iter().flat_map(|&member| plan.routines[member].paths.values()).map(Vec::len).sum();
        plan.loops.push(Loop { states, entries, ops });
    }
}

fn last_call(ops: &mut [Op]) -> Option<&mut Call> {
    match ops.iter_mut().rev().find(|op| !matches!(op, Op::Reduce { .. })) {
        Some(Op::Call(call)) if !matches!(call.bound, Bound::Operand(_)) => Some(call),
        _ => None,
    }
}
