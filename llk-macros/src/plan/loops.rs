//! A cycle of calls in last position is a loop. A call is in last position if only reduces follow it,
//! at least after one of its callee's exits.
//!
//! Rust promises no tail calls, and `chain = "if" e "else" chain | "x"` must take any length of input. A routine of the
//! cycle that is entered from several places is a *state* of the loop. One that is entered by a single jump is written
//! out in its place.

use llk_support::{IdVec, graph};

use super::{BlockEnd, Bound, Call, Home, Loop, Op, Plan, Routine, RoutineId};

/// How deep the code of one state may nest.
const MOST_SPLICES: usize = 8;

pub(super) fn find(plan: &mut Plan) {
    let callees =
        plan.routines.values_mut().map(|routine| last_calls(routine).map(|call| call.callee).collect());
    let components = graph::components(&callees.collect());
    let mut is_called = IdVec::filled(false, plan.routines.len());
    let mut jumps_to: IdVec<RoutineId, usize> = IdVec::filled(0, plan.routines.len());
    for id in plan.routines.ids() {
        for call in last_calls(&mut plan.routines[id]) {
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
        let has_cases = members.iter().any(|&member| plan.routines[member].has_cases());
        let is_shared = |member: RoutineId| has_cases || is_called[member] || jumps_to[member] > 1;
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
        let ops = members.iter().flat_map(|&member| plan.routines[member].ops()).count();
        plan.loops.push(Loop { states, entries, ops, has_cases });
    }
}

fn last_calls(routine: &mut Routine) -> impl Iterator<Item = &mut Call> {
    let only_reduces: IdVec<_, bool> = routine.blocks.values().map(|block| block.only_reduces()).collect();
    routine.blocks.values_mut().filter_map(move |block| {
        let can_end = match &block.end {
            BlockEnd::Return(_) => true,
            BlockEnd::Cases(cases) => cases.values().any(|&case| only_reduces[case]),
        };
        match block.ops.iter_mut().rev().find(|op| !matches!(op, Op::Reduce { .. })) {
            Some(Op::Call(call)) if can_end && !matches!(call.bound, Bound::Operand(_)) => Some(call),
            _ => None,
        }
    })
}
