//! What the construction needs to know of each procedure of the program that it starts from.

use super::Policy;
use crate::grammar::{AltId, Grammar, PreferId, RuleKind, Symbol};
use crate::lookahead::Sets;
use crate::program::{PathId, ProcId, ProcKind, Program, Site, Step};
use llk_support::IdVec;
use llk_support::graph::{self, Components};

pub(super) struct Rules<'a> {
    pub grammar: &'a Grammar,
    pub program: &'a Program,
    pub sets: &'a Sets,
    pub policy: Policy<'a>,
    pub has_marks: bool,
    /// Several procedures reduce by the same alternative.
    pub has_variants: bool,
    pub roles: IdVec<ProcId, CallRole>,
    /// For each procedure, those that it can call before it has read a token.
    pub left_calls: IdVec<ProcId, Vec<ProcId>>,
    pub left_recursion: Components<ProcId>,
    /// Whether it runs an `#[inline]` rule's action that could wait for that of its caller.
    pub holds_inline: IdVec<ProcId, bool>,
}

/// What opening a call of a procedure does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum CallRole {
    /// The caller's item goes on inside it. No action marks its end, so that needs no choice: a
    /// piece, an `#[inline]` rule or a wrapper.
    Embedded,
    /// It gets items of its own, which the caller's item waits for. Its end runs an action.
    Nested,
    /// It is never opened: it goes on from an operand, and its choices depend on a bound.
    Closed,
}

impl<'a> Rules<'a> {
    pub fn new(grammar: &'a Grammar, program: &'a Program, sets: &'a Sets, policy: Policy<'a>) -> Self {
        let left_recursion = graph::components(&program.left_corners());
        let role = |id: ProcId| {
            let proc = &program.procs[id];
            let is_wrapper = proc.paths.values().any(|path| {
                matches!(path.steps[..], [Step::Call(body)] if left_recursion.cyclic[body] && !left_recursion.cyclic[id])
            });
            if grammar.may_end_late(proc.output()) || is_wrapper || proc.kind == ProcKind::Start {
                CallRole::Embedded
            } else if proc.inputs.is_empty() {
                CallRole::Nested
            } else {
                CallRole::Closed
            }
        };
        let roles: IdVec<ProcId, CallRole> = program.procs.ids().map(role).collect();
        let left_calls = |id: ProcId| {
            let mut callees = Vec::new();
            for path in program.procs[id].paths.values() {
                let solid = path.steps.iter().position(|&step| !sets.is_nullable(&[step]));
                callees.extend(
                    path.steps
                        .iter()
                        .take(solid.map_or(usize::MAX, |at| at + 1))
                        .filter_map(|step| step.callee()),
                );
            }
            callees
        };
        Self {
            grammar,
            program,
            sets,
            policy,
            has_marks: grammar.alts.values().any(|alt| alt.prefer.is_some()),
            has_variants: has_variants(grammar, program, sets),
            left_calls: program.procs.ids().map(left_calls).collect(),
            holds_inline: holds_inline(grammar, program, &roles),
            roles,
            left_recursion,
        }
    }

    #[inline(always)]
    pub fn step_at(&self, site: Site) -> Option<Step> {
        self.program.procs[site.proc].paths[site.path].steps.get(site.step as usize).copied()
    }

    /// The number of values that the step takes from the stack.
    pub fn taken_by(&self, step: Step) -> usize {
        self.program.effect(self.grammar, step).0.len()
    }

    pub fn made_by(&self, step: Step) -> Symbol {
        self.program.effect(self.grammar, step).2
    }

    pub fn arity(&self, alt: AltId) -> usize {
        self.grammar.alts[alt].symbols.len()
    }

    pub fn may_wait(&self, alt: AltId) -> bool {
        self.grammar.may_end_late(self.grammar.alts[alt].rule)
    }

    pub fn is_inline(&self, alt: AltId) -> bool {
        self.grammar.rules[self.grammar.alts[alt].rule].is_inline
    }

    pub fn is_list_item(&self, alt: AltId) -> bool {
        self.grammar.rules[self.grammar.alts[alt].rule].kind == RuleKind::List
    }

    /// Whether the procedure is the part of a list that reads more items.
    pub fn is_list_loop(&self, proc: ProcId) -> bool {
        self.roles[proc] == CallRole::Embedded && !self.program.procs[proc].inputs.is_empty()
    }

    pub fn has_marked_path(&self, proc: ProcId) -> bool {
        self.has_marks && self.program.procs[proc].paths.ids().any(|path| self.mark_of(proc, path).is_some())
    }

    /// The `#[prefer]` of the alternative that a path reads.
    pub fn mark_of(&self, proc: ProcId, path: PathId) -> Option<PreferId> {
        let steps = self.program.procs[proc].paths[path].steps.iter().filter(|_| self.has_marks);
        steps.copied().find_map(|step| match step {
            Step::Reduce { alt, .. } => self.grammar.alts[alt].prefer,
            _ => None,
        })
    }
}

fn has_variants(grammar: &Grammar, program: &Program, sets: &Sets) -> bool {
    let mut reducers = IdVec::filled(None, grammar.alts.len());
    program.procs.iter().filter(|&(id, _)| sets.reachable[id]).any(|(id, proc)| {
        let mut lasts = proc.paths.values().filter_map(|path| path.steps.last());
        lasts.any(|step| matches!(*step, Step::Reduce { alt, .. } if *reducers[alt].get_or_insert(id) != id))
    })
}

fn holds_inline(
    grammar: &Grammar,
    program: &Program,
    roles: &IdVec<ProcId, CallRole>,
) -> IdVec<ProcId, bool> {
    let (mut users, mut holders) = (IdVec::filled(Vec::new(), program.procs.len()), Vec::new());
    // The items of a list cannot wait for its end, so nothing is gained by opening it.
    let can_wait = |id: ProcId| {
        roles[id] == CallRole::Embedded && grammar.rules[program.procs[id].output()].kind != RuleKind::List
    };
    for id in program.procs.ids().filter(|&id| can_wait(id)) {
        for step in program.procs[id].steps() {
            match step {
                Step::Call(callee) => users[callee].push(id),
                Step::Reduce { alt, .. } if grammar.rules[grammar.alts[alt].rule].is_inline => {
                    holders.push(id)
                }
                _ => {}
            }
        }
    }
    graph::reachable(&users, holders)
}
