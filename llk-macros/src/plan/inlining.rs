//! Picks the routines that an optimised build must inline.
//!
//! A returned value goes through memory. For the items of a list that can cost more than scanning
//! them, and LLVM will not inline within a cycle of calls by itself. So cycles are cut where the input
//! nests, and the small routines between a list and its tokens are inlined while the budget lasts.

use llk_support::{IdVec, graph};

use super::{Bound, Home, Inlining, Op, Plan, RoutineId};

/// Sizes count the matches of a routine and of all that is inlined into it.
const LARGEST_COPIED: usize = 16;
const LARGEST_MOVED: usize = 64;
const BUDGET: usize = 96;

pub(super) fn choose(plan: &mut Plan) {
    let count = plan.routines.len();
    let (mut sites, mut is_cut) = (IdVec::filled(0, count), IdVec::filled(false, count));
    for call in plan.routines.values().flat_map(|routine| routine.calls()).filter(|call| !call.is_jump) {
        sites[call.callee] += 1;
        is_cut[call.callee] |= call.nests || matches!(call.bound, Bound::Operand(_));
    }
    let uncut = |id: RoutineId| {
        plan.routines[id]
            .calls()
            .filter(|call| call.is_jump || !is_cut[call.callee])
            .map(|call| call.callee)
            .collect()
    };
    let calls: IdVec<RoutineId, Vec<RoutineId>> = plan.routines.ids().map(uncut).collect();
    let is_repeated =
        graph::reachable(&calls, plan.routines.ids().filter(|&id| plan.routines[id].home != Home::Function));

    let (mut sizes, mut budget) = (IdVec::filled(0, count), BUDGET);
    // Callees come first, and the routines of a loop together.
    for members in graph::components(&calls).members {
        let ops = members.iter().flat_map(|&member| plan.routines[member].ops());
        let size_of = |op: &Op| match op {
            Op::Match { .. } => 1,
            Op::Call(call) if plan.routines[call.callee].inlining == Inlining::Always => sizes[call.callee],
            Op::Call(_) | Op::Reduce { .. } => 0,
        };
        let size: usize = ops.map(size_of).sum();
        let growth = size * members.iter().map(|&member| sites[member]).sum::<usize>().saturating_sub(1);
        let fits = size <= LARGEST_COPIED && growth <= budget || growth == 0 && size <= LARGEST_MOVED;
        let inlining = if members.iter().any(|&member| is_cut[member]) {
            Inlining::Never
        } else if fits && (growth == 0 || is_repeated[members[0]]) {
            budget -= growth;
            Inlining::Always
        } else {
            Inlining::Open
        };
        for member in members {
            (plan.routines[member].inlining, sizes[member]) = (inlining, size);
        }
    }
}
