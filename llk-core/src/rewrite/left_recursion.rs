//! Tells a left-recursive rule's calls of itself from all other calls of it.
//!
//! After a `sum` has been read, a parser must choose between making it the start of a longer one and
//! returning it. So the rule gets a wrapper, whose end is the second way:
//!
//! ```text
//! sum = sum "+" n {sum.1} | n {sum.2}        sum   = sum'1
//!                                            sum'1 = sum'1 "+" n {sum.1} | n {sum.2}
//! ```

use crate::grammar::{Grammar, RuleId, Symbol};
use crate::program::{Path, Proc, ProcId, ProcKind, Program, Step};
use llk_support::{FastMap, graph};

/// Returns the rules and pieces that are left-recursive.
pub fn wrap_left_recursion(grammar: &Grammar, program: &mut Program) -> Vec<RuleId> {
    write_out_markers(grammar, program);
    let components = graph::components(&program.left_corners());
    let mut recursive = Vec::new();
    for members in components.members.iter().filter(|members| components.cyclic[members[0]]) {
        let mut bodies = FastMap::default();
        for &member in members {
            let rule = program.procs[member].output();
            let wrapper = Proc::new(
                ProcKind::Rule,
                Vec::new(),
                rule,
                [Path::new(vec![Step::Call(program.procs.next_id())])],
            );
            let body = std::mem::replace(&mut program.procs[member], wrapper);
            bodies.insert(member, program.procs.push(Proc { kind: ProcKind::Part, ..body }));
            recursive.push(rule);
        }
        for member in members {
            for path in program.procs[bodies[member]].paths.values_mut() {
                if let Some((at, &body)) =
                    path.corner().and_then(|(at, corner)| Some((at, bodies.get(&corner)?)))
                {
                    path.steps[at] = Step::Call(body);
                }
            }
        }
    }
    recursive
}

/// A call of a [marker](Grammar::marker) would hide the left corner behind it.
fn write_out_markers(grammar: &Grammar, program: &mut Program) {
    let markers: FastMap<Step, Step> = (grammar.rules.ids())
        .filter_map(|rule| {
            let alt = grammar.marker(Symbol::Rule(rule))?;
            Some((Step::Call(ProcId::of(rule)), Step::Reduce { alt, under: 0 }))
        })
        .collect();
    let paths = program.procs.values_mut().flat_map(|proc| proc.paths.values_mut());
    for step in paths.filter(|_| !markers.is_empty()).flat_map(|path| &mut path.steps) {
        *step = markers.get(step).copied().unwrap_or(*step);
    }
}
