//! Removes left recursion by the left-corner transform, within each set of rules that begin with
//! each other. For A, B and C in such a set, `A/B` is the rest of an A once a B has been read:
//!
//! ```text
//! A   → β A/B    for each B → β that begins outside the set
//! A/C → β A/B    for each B → C β
//! A/A → ε
//! ```

use crate::grammar::{RuleId, Symbol};
use crate::program::{Path, Proc, ProcId, ProcKind, Program, Step};
use crate::support::{Budget, Id, IdVec, graph};

/// Each step that the transform writes becomes code that rustc must compile.
const STEP_COST: usize = 100;

/// Returns the rules that were left-recursive, or else the rule at which the budget ran out.
pub(crate) fn remove_left_recursion(
    program: &mut Program,
    budget: &mut Budget,
) -> Result<Vec<RuleId>, RuleId> {
    let corners = |proc: &Proc| proc.paths.values().filter_map(|path| path.steps.first()?.callee()).collect();
    let components = graph::components(&program.procs.values().map(corners).collect());
    let is_goal = goals(program, &components.of);
    let mut recursive = Vec::new();
    for members in components.members.iter().filter(|members| components.cyclic[members[0]]) {
        let written: Vec<Proc> = members.iter().map(|&member| program.procs[member].clone()).collect();
        let size: usize = written.iter().map(|proc| proc.steps().count()).sum();
        recursive.extend(written.iter().map(|proc| proc.output));
        for &goal in members.iter().filter(|&&member| is_goal[member]) {
            budget.spend(STEP_COST * size).map_err(|_| program.procs[goal].output)?;
            transform(program, goal, members, &written);
        }
    }
    Ok(recursive)
}

/// The procedures that are called other than as a left corner within their own set.
fn goals(program: &Program, component: &IdVec<ProcId, usize>) -> IdVec<ProcId, bool> {
    let mut is_goal = IdVec::filled(false, program.procs.len());
    for (caller, proc) in program.procs.iter() {
        for (at, step) in proc.paths.values().flat_map(|path| path.steps.iter().enumerate()) {
            if let Some(callee) = step.runs() {
                is_goal[callee] |= at > 0 || component[callee] != component[caller];
            }
        }
    }
    is_goal
}

fn transform(program: &mut Program, goal: ProcId, members: &[ProcId], written: &[Proc]) {
    let first_rest = program.procs.len();
    let rest_after = |member| members.binary_search(&member).ok().map(|at| ProcId::new(first_rest + at));
    let output = program.procs[goal].output;
    program.procs[goal].paths = IdVec::new();
    for proc in written {
        program.procs.push(Proc::new(ProcKind::Part, vec![Symbol::Rule(proc.output)], output, []));
    }
    for (at, proc) in written.iter().enumerate() {
        let go_on = Step::Call(ProcId::new(first_rest + at));
        for path in proc.paths.values() {
            let (owner, steps) = match path.steps[0].callee().and_then(rest_after) {
                Some(rest) => (rest, &path.steps[1..]),
                None => (goal, &path.steps[..]),
            };
            program.procs[owner].paths.push(Path::new([steps, &[go_on]].concat()));
        }
    }
    if let Some(done) = rest_after(goal) {
        program.procs[done].paths.push(Path::new(Vec::new()));
    }
}
