//! Finds the values and offsets that are used, by running each path backwards over the value
//! stack. What nothing uses is neither built nor passed.

use llk_core::analysis::Analysis;
use llk_core::decide::CopyId;
use llk_core::grammar::{AltId, RuleKind, Symbol};
use llk_core::program::{PathId, ProcKind, Step};
use llk_core::support::{FastMap, IdVec};

use super::{Bound, Call, Home, Inlining, Need, Op, Plan, Routine, RoutineId};
use crate::model::{Model, Part, Value};

pub(super) fn routines(model: &Model, analysis: &Analysis) -> Plan {
    let mut inputs = FastMap::default();
    // What a routine needs of its inputs only grows, so this comes to rest.
    loop {
        let mut pass =
            Pass { model, analysis, inputs, ids: FastMap::default(), routines: IdVec::new(), stale: false };
        let rule_of = |&start: &CopyId| analysis.copies.all[start].callees.values().flatten().next().copied();
        let entries =
            analysis.copies.starts.iter().filter_map(rule_of).map(|rule| pass.routine(rule, true)).collect();
        pass.run();
        if !pass.stale {
            return Plan { routines: pass.routines, entries, loops: IdVec::new() };
        }
        inputs = pass.inputs;
    }
}

/// A copy, and whether it builds its value.
type Key = (CopyId, bool);

struct Pass<'a> {
    model: &'a Model,
    analysis: &'a Analysis,
    /// What is known so far of each routine's needs.
    inputs: FastMap<Key, Vec<Need>>,
    ids: FastMap<Key, RoutineId>,
    routines: IdVec<RoutineId, Routine>,
    /// Some needs grew after a caller had read them.
    stale: bool,
}

impl Pass<'_> {
    fn run(&mut self) {
        let mut found = 0;
        while let Some(id) = self.routines.ids().nth(found) {
            self.visit(id);
            found += 1;
        }
        // Needs flow from callees to callers, so this order carries them along a whole chain at once.
        if self.stale {
            self.routines.ids().rev().for_each(|id| self.visit(id));
        }
    }

    fn routine(&mut self, copy: CopyId, is_wanted: bool) -> RoutineId {
        let proc = self.analysis.copies.all[copy].proc;
        let body = &self.analysis.program.procs[proc];
        // A rule's declared type is a use, and one function for it is less code than two.
        let is_written = self.model.grammar.rules[body.output].kind == RuleKind::Written;
        let has_value = (is_wanted || is_written) && self.model.rules[body.output].ty.is_some();
        *self.ids.entry((copy, has_value)).or_insert_with(|| {
            let inputs = self.inputs.get(&(copy, has_value)).cloned();
            let inputs = inputs.unwrap_or_else(|| vec![Need::default(); body.inputs.len()]);
            self.routines.push(Routine {
                copy,
                proc,
                has_value,
                inputs,
                paths: IdVec::new(),
                home: Home::Function,
                inlining: Inlining::Open,
            })
        })
    }

    fn visit(&mut self, id: RoutineId) {
        let mut inputs = self.routines[id].inputs.clone();
        let mut paths = IdVec::new();
        for path in self.analysis.program.procs[self.routines[id].proc].paths.ids() {
            let (ops, needs) = self.path(id, path);
            for (input, need) in inputs.iter_mut().zip(needs) {
                *input = Need { value: input.value | need.value, start: input.start | need.start };
            }
            paths.push(ops);
        }
        let routine = &mut self.routines[id];
        if routine.inputs != inputs {
            self.stale = true;
            self.inputs.insert((routine.copy, routine.has_value), inputs.clone());
        }
        (routine.inputs, routine.paths) = (inputs, paths);
    }

    /// The path's ops, and what they need of the routine's inputs.
    fn path(&mut self, id: RoutineId, path: PathId) -> (Vec<Op>, Vec<Need>) {
        let (program, copy) = (&self.analysis.program, &self.analysis.copies.all[self.routines[id].copy]);
        let proc = &program.procs[copy.proc];
        let mut callees = copy.callees[path].iter().rev();
        let mut stack = vec![Need { value: self.routines[id].has_value, start: false }];
        let mut ops = Vec::new();
        for &step in proc.paths[path].steps.iter().rev() {
            let op = match step {
                Step::Match(token) => Op::Match { token, need: stack.pop().unwrap_or_default() },
                Step::Reduce { alt, under } => self.reduce(&mut stack, alt, under as usize),
                Step::Call(called) | Step::Operand { climb: called, .. } => {
                    let need = stack.pop().unwrap_or_default();
                    let callee = self.routine(*callees.next().expect("a copy for each call"), need.value);
                    let first = stack.len();
                    stack.extend_from_slice(&self.routines[callee].inputs);
                    if let Some(first) = stack.get_mut(first) {
                        first.start |= need.start;
                    }
                    let bound = match (step, program.procs[called].kind, proc.kind) {
                        (Step::Operand { bound, .. }, ..) => Bound::Operand(bound),
                        (_, ProcKind::Tail, ProcKind::Climb { .. } | ProcKind::Tail) => Bound::Inherited,
                        (_, ProcKind::Climb { .. } | ProcKind::Tail, _) => Bound::Lowest,
                        _ => Bound::None,
                    };
                    Op::Call(Call { callee, bound, need, is_jump: false, nests: false })
                }
            };
            ops.push(op);
        }
        ops.reverse();
        (ops, stack)
    }

    fn reduce(&self, stack: &mut Vec<Need>, alt: AltId, under: usize) -> Op {
        let (symbols, value) = (&self.model.grammar.alts[alt].symbols, &self.model.alts[alt].value);
        let at = stack.len() - 1 - under;
        let need = stack[at];
        let runs = need.value || matches!(value, Value::Action(_));
        let mut needs = vec![Need::default(); symbols.len()];
        let mut needs_start = need.start || matches!(value, Value::Action(action) if action.can_fail);
        for part in if runs { value.parts(symbols.len()) } else { Vec::new() } {
            match part {
                Part::Symbol(index) => needs[index].value = self.has_value(symbols[index]),
                Part::Span | Part::Text => needs_start = true,
                Part::Unit => {}
            }
        }
        stack.splice(at..=at, needs);
        // It starts where its first symbol does. Without one, that is where the value above starts.
        if let Some(first) = stack.get_mut(at) {
            first.start |= needs_start;
        }
        Op::Reduce { alt, under, need, runs }
    }

    fn has_value(&self, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Token(_) => true,
            Symbol::Rule(rule) => self.model.rules[rule].ty.is_some(),
        }
    }
}
