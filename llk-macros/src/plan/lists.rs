//! Gives a list the shape of a loop that tests at its end, `item (separator, and again)?`.
//!
//! The analysis needs a list as `item rest`, with `rest = separator item rest | ()`, since another alternative may share
//! just the first item. That form holds the item's code twice. Only now is it known whether the two were decided
//! alike and are wanted alike, and so can be one.

use llk_support::IdVec;

use super::{Block, Home, Op, Plan, RoutineId};
use crate::model::{Model, Value};

pub(super) fn join(plan: &mut Plan, model: &Model) {
    let mut sites = IdVec::filled(0, plan.routines.len());
    for call in plan.routines.values().flat_map(|routine| routine.calls()) {
        sites[call.callee] += 1;
    }
    for id in plan.routines.ids() {
        // The rest is called by the list and by itself.
        let Some(rest) = rest_of(plan, model, id).filter(|&rest| sites[rest] == 2) else { continue };
        if let Home::State(own_loop) = plan.routines[rest].home {
            plan.loops[own_loop].states.clear();
        }
        (plan.routines[id].home, plan.routines[rest].home) = (Home::List { rest }, Home::Separator);
        plan.routines[id].blocks.values_mut().for_each(|block| _ = block.ops.remove(1));
        for ops in
            plan.routines[rest].blocks.values_mut().map(|block| &mut block.ops).filter(|ops| !ops.is_empty())
        {
            ops.truncate(ops.len() - 3);
        }
    }
}

fn rest_of(plan: &Plan, model: &Model, list: RoutineId) -> Option<RoutineId> {
    let list = &plan.routines[list];
    let [Block { ops, .. }] = list.blocks.values().as_slice() else { return None };
    let [first, Op::Reduce { alt: begin, under: 0, .. }, Op::Call(call)] = ops[..] else { return None };
    let rest = &plan.routines[call.callee];
    let [Block { ops: more, .. }, Block { ops: done, .. }] = rest.blocks.values().as_slice() else {
        return None;
    };
    let ([next, Op::Reduce { alt: extend, under: 0, .. }, Op::Call(again)]
    | [_, next, Op::Reduce { alt: extend, under: 0, .. }, Op::Call(again)]) = more[..]
    else {
        return None;
    };
    let is_list =
        matches!((&model.alts[begin].value, &model.alts[extend].value), (Value::FirstItem, Value::NextItem))
            && list.inputs.is_empty()
            && list.home == Home::Function
            && done.is_empty()
            && again.callee == call.callee
            && rest.results == list.results
            && !list.has_cases();
    // The two items may be copies for different contexts, or count differently against the limit.
    (is_list && first == next && !call.nests).then_some(call.callee)
}
