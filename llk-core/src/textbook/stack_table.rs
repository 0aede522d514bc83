//! The LL(1) parser as a table of stack operations. On its selection set, `A -> b α` is "pop, push
//! α, advance", and any other `A -> α` is "pop, push α".

use std::collections::{BTreeMap, BTreeSet};

use super::limit::Work;
use super::trace::Machine;
use super::{Action, Grammar, Production, Sets, Symbol, Terminal, TooLarge, Trace};

const MAX_STEPS: usize = 1_000_000;

/// For each top of the stack and next terminal, what an LL(1) parser does.
#[derive(Clone, Debug)]
pub struct StackTable {
    start: Symbol,
    tops: Vec<Symbol>,
    cells: BTreeMap<(Option<Symbol>, Option<Terminal>), Vec<StackCell>>,
}

/// One way to go on. Two in one place are a conflict.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct StackCell {
    /// What the operations come to.
    pub action: Action,
    /// The operations in order.
    pub operations: Vec<Operation>,
}

/// An operation on the stack or the input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operation {
    /// Removes the top of the stack.
    Pop,
    /// Pushes the symbols so that the first is on top.
    Push(Vec<Symbol>),
    /// Reads the next terminal.
    Advance,
    /// Ends the run with success.
    Accept,
}

impl StackTable {
    /// Builds the table from the selection sets, which are the lookahead sets for k = 1.
    pub fn new(grammar: &Grammar) -> Result<Self, TooLarge> {
        let sets = Sets::new(grammar, 1)?;
        let mut work = Work::new("the table of stack operations", MAX_STEPS);
        let mut cells: BTreeMap<_, Vec<StackCell>> = BTreeMap::new();
        let mut pushed = BTreeSet::new();
        for production in grammar.productions().filter(|&production| grammar.is_useful(production)) {
            let cell = StackCell::expand(grammar, production);
            pushed.extend(cell.pushed().iter().filter(|symbol| symbol.rule().is_none()));
            for word in sets.lookahead(production).iter() {
                work.spend(cell.pushed().len() + 5)?;
                let place = (Some(grammar.head(production).into()), word.terminals().next());
                cells.entry(place).or_default().push(cell.clone());
            }
        }
        for terminal in grammar.terminals().filter(|&terminal| pushed.contains(&Symbol::from(terminal))) {
            let operations = vec![Operation::Pop, Operation::Advance];
            let cell = StackCell { action: Action::Match(terminal), operations };
            cells.insert((Some(terminal.into()), Some(terminal)), vec![cell]);
        }
        let accept = StackCell { action: Action::Accept, operations: vec![Operation::Accept] };
        cells.insert((None, None), vec![accept]);
        let tops = grammar.rules().map(Symbol::Rule).chain(pushed).collect();
        Ok(Self { start: grammar.start().into(), tops, cells })
    }

    /// The symbols that can be on the stack: the rules, then the terminals that get pushed.
    pub fn tops(&self) -> &[Symbol] {
        &self.tops
    }

    /// What to do. `None` is the empty stack or the end of the input, and no way at all rejects.
    pub fn get(&self, top: Option<Symbol>, next: Option<Terminal>) -> &[StackCell] {
        self.cells.get(&(top, next)).map_or(&[], Vec::as_slice)
    }

    /// Parses an input. The run stops at an empty cell, or at one with a conflict.
    pub fn run(&self, input: &[Terminal]) -> Result<Trace, TooLarge> {
        let mut machine = Machine::new(self.start.into());
        let mut stack = vec![self.start];
        loop {
            let cell = match self.get(stack.pop(), input.get(machine.position).copied()) {
                [] => return Ok(machine.stop(Action::Reject)),
                [cell] if cell.action == Action::Accept => return Ok(machine.stop(Action::Accept)),
                [cell] => cell,
                _ => return Ok(machine.stop(Action::Conflict)),
            };
            machine.step(cell.action, cell.pushed())?;
            stack.extend(cell.pushed().iter().rev());
        }
    }
}

impl StackCell {
    fn expand(grammar: &Grammar, production: Production) -> Self {
        let (action, rest, advance) = match grammar.body(production) {
            [Symbol::Terminal(first), rest @ ..] => {
                (Action::ExpandAndMatch(production, *first), rest, Some(Operation::Advance))
            }
            body => (Action::Expand(production), body, None),
        };
        let push = (!rest.is_empty()).then(|| Operation::Push(rest.to_vec()));
        Self { action, operations: [Some(Operation::Pop), push, advance].into_iter().flatten().collect() }
    }

    fn pushed(&self) -> &[Symbol] {
        match self.operations.get(1) {
            Some(Operation::Push(symbols)) => symbols,
            _ => &[],
        }
    }
}
