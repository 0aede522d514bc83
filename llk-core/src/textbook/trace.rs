//! The record of a stack machine's run. Tables and automata all give the same kind.

use super::limit::{TooLarge, Work};
use super::{Production, Rule, Symbol, Terminal};

const MAX_STEPS: usize = 1_000_000;

/// What a stack holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StackSymbol {
    /// A terminal to be matched.
    Terminal(Terminal),
    /// A rule to be expanded.
    Rule(Rule),
    /// The full LL(k) table T<sub>n</sub>, which is row n of its [`Table`](super::Table).
    Table(usize),
}

impl From<Symbol> for StackSymbol {
    fn from(symbol: Symbol) -> Self {
        match symbol {
            Symbol::Terminal(terminal) => Self::Terminal(terminal),
            Symbol::Rule(rule) => Self::Rule(rule),
        }
    }
}

/// What a machine does in one step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Action {
    /// Replaces the top of the stack with the production's body.
    Expand(Production),
    /// Pops the terminal and reads it.
    Match(Terminal),
    /// Expands by a production that begins with the terminal, and matches that at once.
    ExpandAndMatch(Production, Terminal),
    /// The stack and the input are both empty.
    Accept,
    /// No move fits.
    Reject,
    /// The table's cell holds several productions, so the run cannot go on.
    Conflict,
}

/// The steps of a run. The last one accepts, rejects or meets a conflict.
#[derive(Clone, Debug)]
pub struct Trace {
    /// All stacks as one tree: each symbol with the index of the one below it.
    cells: Vec<(StackSymbol, Option<usize>)>,
    steps: Vec<Record>,
}

#[derive(Clone, Copy, Debug)]
struct Record {
    top: Option<usize>,
    position: usize,
    action: Action,
}

/// A configuration, and the action taken in it.
#[derive(Clone, Copy, Debug)]
pub struct Step<'t> {
    trace: &'t Trace,
    record: Record,
}

impl Trace {
    /// The steps in order.
    pub fn steps(&self) -> impl ExactSizeIterator<Item = Step<'_>> + DoubleEndedIterator {
        self.steps.iter().map(|&record| Step { trace: self, record })
    }

    /// Whether the last step accepts.
    pub fn is_accepted(&self) -> bool {
        self.steps.last().is_some_and(|step| step.action == Action::Accept)
    }

    /// The productions applied, in order: a leftmost derivation, as far as the run came.
    pub fn left_parse(&self) -> impl Iterator<Item = Production> {
        self.steps.iter().filter_map(|step| match step.action {
            Action::Expand(production) | Action::ExpandAndMatch(production, _) => Some(production),
            _ => None,
        })
    }
}

impl<'t> Step<'t> {
    /// The stack before the action, top first.
    pub fn stack(self) -> impl Iterator<Item = StackSymbol> + 't {
        let cells = &self.trace.cells;
        std::iter::successors(self.record.top, |&cell| cells[cell].1).map(|cell| cells[cell].0)
    }

    /// How many terminals of the input were read before the action.
    pub fn position(self) -> usize {
        self.record.position
    }

    /// The action.
    pub fn action(self) -> Action {
        self.record.action
    }
}

/// A stack and a place in the input, which record each move.
pub(super) struct Machine {
    trace: Trace,
    top: Option<usize>,
    pub position: usize,
    work: Work,
}

impl Machine {
    pub fn new(start: StackSymbol) -> Self {
        let trace = Trace { cells: vec![(start, None)], steps: Vec::new() };
        Self { trace, top: Some(0), position: 0, work: Work::new("the trace", MAX_STEPS) }
    }

    pub fn top(&self) -> Option<StackSymbol> {
        self.top.map(|cell| self.trace.cells[cell].0)
    }

    /// Pops, then pushes so that the first of `push` is on top, and reads if the action does.
    pub fn step<S>(&mut self, action: Action, push: &[S]) -> Result<(), TooLarge>
    where
        S: Copy + Into<StackSymbol>,
    {
        self.work.spend(1 + push.len())?;
        self.record(action);
        self.top = self.top.and_then(|cell| self.trace.cells[cell].1);
        for &symbol in push.iter().rev() {
            self.trace.cells.push((symbol.into(), self.top));
            self.top = Some(self.trace.cells.len() - 1);
        }
        self.position += usize::from(matches!(action, Action::Match(_) | Action::ExpandAndMatch(..)));
        Ok(())
    }

    pub fn stop(mut self, action: Action) -> Trace {
        self.record(action);
        self.trace
    }

    fn record(&mut self, action: Action) {
        self.trace.steps.push(Record { top: self.top, position: self.position, action });
    }
}
