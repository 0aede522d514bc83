//! Does a run's reduces, which builds the derivation as written.
//!
//! Inputs are found in the rewritten program, whose procedures would mean nothing to a user. But rewriting keeps the
//! reduces of the written alternatives, so doing them on a stack of trees gives the user's own derivation. A run
//! reads operators in their flat form, and they are grouped here by their precedence.

use super::{Node, Reading};
use crate::counterexample::inputs::{Flat, Run};
use crate::grammar::{AltId, Symbol, TokenId};
use crate::program::{PathId, Power, ProcId, ProcKind, Step};

pub struct ReplayedReading {
    pub reading: Reading,
    /// The input as the program reads it, with guards and the end.
    pub tokens: Vec<TokenId>,
    /// For each path of the run, how much of the reading's input comes before it.
    pub offsets: Vec<usize>,
}

/// `None` if `#[prefer]` or `#[nonassoc]` rules the run out.
pub fn replay(flat: &Flat, run: &Run) -> Option<ReplayedReading> {
    let mut builder = ReadingBuilder { flat, trees: Vec::new(), values: Vec::new(), input: Vec::new() };
    let mut operands = OpenOperands::default();
    let (mut tokens, mut offsets) = (Vec::new(), Vec::new());
    let mut undecided: Vec<(ProcId, PathId)> = Vec::new();
    let mut tasks = vec![Task::Step(Step::Call(run.start))];
    while let Some(task) = tasks.pop() {
        let (proc, floor) = match task {
            Task::Step(Step::Match(token)) => {
                undecided.drain(..).all(|(proc, path)| flat.allows(proc, path, token)).then_some(())?;
                tokens.push(token);
                builder.shift(token);
                continue;
            }
            Task::Step(Step::Reduce { alt, under }) => {
                match operands.fresh.last_mut() {
                    Some(operand) => operand.reduces.push((alt, under)),
                    None => builder.reduce(alt, under)?,
                }
                continue;
            }
            Task::Step(Step::Operand { head, bound, .. }) => {
                tasks.extend([Task::AfterOperand(bound), Task::Step(Step::Call(head))]);
                continue;
            }
            Task::AfterOperand(bound) => {
                operands.fresh.push(Operand { bound, reduces: Vec::new() });
                continue;
            }
            Task::Step(Step::Call(proc)) => (proc, operands.open.len()),
            Task::Loop { tail, floor } => (tail, floor),
        };
        let id = *run.paths.get(offsets.len())?;
        offsets.push(builder.input.len());
        undecided.push((proc, id));
        let path = &flat.program.procs[proc].paths[id];
        let is_tail = flat.program.procs[proc].kind == ProcKind::Tail;
        if is_tail {
            operands.close(floor, path.power, &mut builder)?;
        }
        tasks.extend(path.steps.iter().rev().map(|&step| match step {
            Step::Call(tail) if is_tail && tail == proc => Task::Loop { tail, floor },
            _ => Task::Step(step),
        }));
    }
    let root = builder.values.pop()??;
    let nodes = builder.in_preorder(root);
    let reading = Reading { entry: flat.program.procs[run.start].output(), input: builder.input, nodes };
    Some(ReplayedReading { reading, tokens, offsets })
}

enum Task {
    Step(Step),
    /// The head of an operand has been read. Its operators are yet to come.
    AfterOperand(Power),
    /// The next round of an operator loop, which owns the open operands from `floor` on.
    Loop {
        tail: ProcId,
        floor: usize,
    },
}

/// A run follows the flat form, so the reduces after an operand wait until precedence ends it.
#[derive(Default)]
struct OpenOperands {
    /// Outermost first.
    open: Vec<Operand>,
    /// Those met since the last round of a loop, innermost first.
    fresh: Vec<Operand>,
}

struct Operand {
    bound: Power,
    reduces: Vec<(AltId, u32)>,
}

impl OpenOperands {
    /// Ends the operands that do not take an operator of this power, or all if none comes.
    fn close(&mut self, floor: usize, power: Option<Power>, builder: &mut ReadingBuilder) -> Option<()> {
        self.open.extend(self.fresh.drain(..).rev());
        while self.open.len() > floor && power <= Some(self.open.last()?.bound) {
            let operand = self.open.pop().filter(|operand| power != Some(operand.bound))?;
            operand.reduces.into_iter().try_for_each(|(alt, under)| builder.reduce(alt, under))?;
        }
        Some(())
    }
}

struct ReadingBuilder<'a> {
    flat: &'a Flat<'a>,
    /// An alternative with its children, or a leaf.
    trees: Vec<(Option<AltId>, Vec<usize>)>,
    /// Indices into `trees`; `None` for a guard.
    values: Vec<Option<usize>>,
    input: Vec<Symbol>,
}

impl ReadingBuilder<'_> {
    fn shift(&mut self, token: TokenId) {
        if let Some(symbol) = self.flat.guarded.shown(token) {
            self.input.push(symbol);
            self.values.push(Some(self.trees.len()));
            self.trees.push((None, Vec::new()));
        } else if token != TokenId::END {
            self.values.push(None);
        }
    }

    fn reduce(&mut self, alt: AltId, under: u32) -> Option<()> {
        if !self.flat.guarded.is_placeholder(alt) {
            let end = self.values.len().checked_sub(under as usize)?;
            let start = end.checked_sub(self.flat.guarded.grammar.alts[alt].symbols.len())?;
            let children = self.values.splice(start..end, [Some(self.trees.len())]).flatten().collect();
            self.trees.push((Some(alt), children));
        }
        Some(())
    }

    fn in_preorder(&self, root: usize) -> Vec<Node> {
        let (mut nodes, mut offset) = (Vec::<Node>::new(), 0);
        let mut waiting = vec![(root, None)];
        while let Some((tree, parent)) = waiting.pop() {
            let (index, (alt, children)) = (nodes.len(), &self.trees[tree]);
            let start = offset;
            offset += usize::from(alt.is_none());
            nodes.push(Node { alt: *alt, parent, tokens: start..offset, end: index + 1 });
            waiting.extend(children.iter().enumerate().rev().map(|(at, &child)| (child, Some((index, at)))));
        }
        for index in (0..nodes.len()).rev() {
            if let Some((parent, _)) = nodes[index].parent {
                nodes[parent].end = nodes[parent].end.max(nodes[index].end);
                nodes[parent].tokens.end = nodes[parent].tokens.end.max(nodes[index].tokens.end);
            }
        }
        nodes
    }
}
