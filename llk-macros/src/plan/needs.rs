//! Finds the values and offsets that are used, by running each path backwards over the value
//! stack. What nothing uses is neither built nor passed.
//!
//! In `call = name:ID _:args { name }`, nothing wants the value of `args`, so the list inside it is not collected
//! there, though it may be for another caller. A procedure therefore gets one *routine* for each set of results that
//! its callers want. Actions always run, so what they name is always needed.

use llk_core::analysis::Analysis;
use llk_core::decide::CopyId;
use llk_core::grammar::{AltId, RuleKind, Symbol};
use llk_core::program::{End, Path, ProcKind, Step};
use llk_support::{FastMap, Id, IdVec};

use super::{
    Block, BlockEnd, BlockId, Bound, Call, Home, Inlining, Need, Op, Plan, Results, Routine, RoutineId,
};
use crate::model::{Model, Part, Value};

pub(super) fn routines(model: &Model, analysis: &Analysis) -> Plan {
    let mut inputs = FastMap::default();
    // What a routine needs of its inputs only grows, so this comes to rest.
    loop {
        let mut pass =
            Pass { model, analysis, inputs, ids: FastMap::default(), routines: IdVec::new(), stale: false };
        let rule_of = |&start: &CopyId| analysis.copies.all[start].callees.values().flatten().next().copied();
        let entries = analysis
            .copies
            .starts
            .iter()
            .filter_map(rule_of)
            .map(|rule| pass.routine(rule, vec![vec![true]].into()))
            .collect();
        pass.run();
        if !pass.stale {
            return Plan {
                routines: pass.routines,
                entries,
                loops: IdVec::new(),
                expectations: Default::default(),
            };
        }
        inputs = pass.inputs;
    }
}

type Key = (CopyId, Results);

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

/// The blocks of a routine's cases, which come after those of its paths.
struct Cases {
    first: usize,
    blocks: Vec<Block>,
}

impl Cases {
    fn push(&mut self, block: Block) -> BlockId {
        self.blocks.push(block);
        BlockId::new(self.first + self.blocks.len() - 1)
    }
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

    fn routine(&mut self, copy: CopyId, mut results: Results) -> RoutineId {
        let proc = self.analysis.copies.all[copy].proc;
        let body = &self.analysis.program.procs[proc];
        for (exit, wanted) in body.exits.values().zip(results.values_mut()) {
            // A rule's declared type is a use, and one function for it is less code than two.
            let is_written = self.model.grammar.rules[exit.rule].kind == RuleKind::Written;
            wanted[exit.kept] = (wanted[exit.kept] || is_written) && self.model.rules[exit.rule].ty.is_some();
        }
        *self.ids.entry((copy, results)).or_insert_with_key(|key| {
            let inputs =
                self.inputs.get(key).cloned().unwrap_or_else(|| vec![Need::default(); body.inputs.len()]);
            self.routines.push(Routine {
                copy,
                proc,
                results: key.1.clone(),
                inputs,
                blocks: IdVec::new(),
                home: Home::Function,
                inlining: Inlining::Open,
            })
        })
    }

    fn visit(&mut self, id: RoutineId) {
        let (routine, analysis) = (&self.routines[id], self.analysis);
        let (paths, callees) =
            (&analysis.program.procs[routine.proc].paths, &analysis.copies.all[routine.copy].callees);
        let mut inputs = routine.inputs.clone();
        let (mut blocks, mut cases) = (Vec::new(), Cases { first: paths.len(), blocks: Vec::new() });
        for (path, body) in paths.iter() {
            let (block, needs) = self.block(id, body, &mut &callees[path][..], &mut cases);
            inputs.iter_mut().zip(needs).for_each(|(input, need)| input.add(need));
            blocks.push(block);
        }
        let routine = &mut self.routines[id];
        if routine.inputs != inputs {
            self.stale = true;
            self.inputs.insert((routine.copy, routine.results.clone()), inputs.clone());
        }
        (routine.inputs, routine.blocks) = (inputs, blocks.into_iter().chain(cases.blocks).collect());
    }

    /// The path's block, and what that needs of the stack before it. Takes its callees off the end of `callees`.
    fn block(
        &mut self,
        id: RoutineId,
        path: &Path,
        callees: &mut &[CopyId],
        cases: &mut Cases,
    ) -> (Block, Vec<Need>) {
        let (mut after, end) = match &path.end {
            &End::Return(exit) => {
                let need = |&value: &bool| Need { value, ..Need::default() };
                (vec![self.routines[id].results[exit].iter().map(need).collect()], BlockEnd::Return(exit))
            }
            End::Cases(paths) => {
                let mut case = |path| {
                    let (block, needs) = self.block(id, path, callees, cases);
                    (cases.push(block), needs)
                };
                let (blocks, stacks): (Vec<BlockId>, Vec<Vec<Need>>) =
                    paths.values().rev().map(&mut case).unzip();
                (stacks.into_iter().rev().collect(), BlockEnd::Cases(blocks.into_iter().rev().collect()))
            }
        };
        let mut ops = Vec::new();
        for &step in path.steps.iter().rev() {
            ops.push(match step {
                Step::Match(token) => {
                    Op::Match { token, after: None, need: after[0].pop().unwrap_or_default() }
                }
                Step::Reduce { alt, under } => self.reduce(&mut after[0], alt, under as usize),
                Step::Call(_) | Step::Operand { .. } => {
                    let callee = *callees.split_off_last().expect("a copy for each call");
                    self.call(id, step, callee, &mut after)
                }
            });
        }
        ops.reverse();
        (Block { ops, steps: path.steps.clone(), end }, after.swap_remove(0))
    }

    /// Turns the stack after each of the callee's exits into the one stack before the call.
    fn call(&mut self, id: RoutineId, step: Step, copy: CopyId, stacks: &mut Vec<Vec<Need>>) -> Op {
        let program = &self.analysis.program;
        let called = &program.procs[self.analysis.copies.all[copy].proc];
        let results: Vec<Vec<Need>> = (stacks.iter_mut().zip(called.exits.values()))
            .map(|(stack, exit)| stack.split_off(stack.len() - exit.kept - 1))
            .collect();
        let callee = self.routine(
            copy,
            results.iter().map(|needs| needs.iter().map(|need| need.value).collect()).collect(),
        );
        // Each result begins where the input in its place did, or else where the call begins to read.
        let mut places = [&self.routines[callee].inputs[..], &[Need::default()]].concat();
        for needs in &results {
            places.iter_mut().zip(needs).for_each(|(place, &need)| place.add_offsets(need));
        }
        let reading = places.pop().unwrap_or_default();
        let mut stack = stacks.swap_remove(0);
        for other in stacks.drain(..) {
            stack.iter_mut().zip(other).for_each(|(need, other)| need.add(other));
        }
        stack.extend(places);
        stacks.push(stack);
        let bound = match (step, called.kind, program.procs[self.routines[id].proc].kind) {
            (Step::Operand { bound, .. }, ..) => Bound::Operand(bound),
            (_, ProcKind::Tail, ProcKind::Climb { .. } | ProcKind::Tail) => Bound::Inherited,
            (_, ProcKind::Climb { .. } | ProcKind::Tail, _) => Bound::Lowest,
            _ => Bound::None,
        };
        let need = if let [only] = &results[..] { only[0] } else { reading };
        Op::Call(Call { callee, bound, need, is_jump: false, nests: false })
    }

    fn reduce(&self, stack: &mut Vec<Need>, alt: AltId, under: usize) -> Op {
        let (symbols, value) = (&self.model.grammar.alts[alt].symbols, &self.model.alts[alt].value);
        let at = stack.len() - 1 - under;
        let need = stack[at];
        let runs = need.value || matches!(value, Value::Action(_));
        let mut needs = vec![Need::default(); symbols.len()];
        let mut needs_span = matches!(value, Value::Action(action) if action.can_fail);
        for part in if runs { value.parts(symbols.len()) } else { Vec::new() } {
            match part {
                Part::Symbol(index) => needs[index].value = self.has_value(symbols[index]),
                Part::Span | Part::Text => needs_span = true,
                Part::Unit => {}
            }
        }
        if let Some(above) = stack.get_mut(at + 1) {
            above.before |= needs_span;
        }
        stack.splice(at..=at, needs);
        // It starts where its first symbol does. Without one, that is where the value above starts.
        if let Some(first) = stack.get_mut(at) {
            first.add_offsets(Need { start: need.start || needs_span, ..need });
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
