//! Pushdown automata with one state, which accept by empty stack.

use super::trace::Machine;
use super::{Action, Grammar, Production, Symbol, Terminal, TooLarge, Trace, search};

/// A nondeterministic pushdown automaton with one state. It begins with its grammar's start rule
/// on the stack, and accepts when the stack and the input are both empty.
#[derive(Clone, Debug)]
pub struct Automaton {
    grammar: Grammar,
    transitions: Vec<Transition>,
}

/// δ(q, `read`, `pop`) holds (q, `push`).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Transition {
    /// The terminal to read, or `None` for a move on ε.
    pub read: Option<Terminal>,
    /// The top of the stack.
    pub pop: Symbol,
    /// What takes its place, the new top first.
    pub push: Vec<Symbol>,
    /// The move in terms of the grammar.
    pub action: Action,
}

impl Automaton {
    /// The automaton that expands a rule on top of the stack by any production, and matches a
    /// terminal there against the input.
    pub fn expand_and_match(grammar: &Grammar) -> Self {
        let expand = |production| Transition::expand(grammar, production);
        let matching = |terminal: Terminal| Transition {
            read: Some(terminal),
            pop: terminal.into(),
            push: Vec::new(),
            action: Action::Match(terminal),
        };
        let transitions =
            grammar.productions().map(expand).chain(grammar.terminals().map(matching)).collect();
        Self { grammar: grammar.clone(), transitions }
    }

    /// The automaton of the grammar's [Greibach normal form](Grammar::greibach). Each move reads a
    /// terminal, but for one that accepts the empty input.
    pub fn greibach(grammar: &Grammar) -> Result<Self, TooLarge> {
        let grammar = grammar.greibach()?;
        let transition = |production| match grammar.body(production) {
            [Symbol::Terminal(first), rest @ ..] => Transition {
                read: Some(*first),
                pop: grammar.head(production).into(),
                push: rest.to_vec(),
                action: Action::ExpandAndMatch(production, *first),
            },
            _ => Transition::expand(&grammar, production),
        };
        let transitions = grammar.productions().map(transition).collect();
        Ok(Self { grammar, transitions })
    }

    /// The grammar whose symbols and productions the transitions name. Its terminals are those of
    /// the grammar that the automaton was made from.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// The transitions.
    pub fn transitions(&self) -> &[Transition] {
        &self.transitions
    }

    /// The accepting paths: none, the only one, or two of several. Two mean that the input is
    /// ambiguous. The search ends on any grammar, left-recursive or cyclic.
    pub fn run(&self, input: &[Terminal]) -> Result<Vec<Trace>, TooLarge> {
        let replay = |path: Vec<usize>| {
            let mut machine = Machine::new(Symbol::from(self.grammar.start()).into());
            for transition in path.into_iter().map(|index| &self.transitions[index]) {
                machine.step(transition.action, &transition.push)?;
            }
            Ok(machine.stop(Action::Accept))
        };
        search::accepting_paths(self, input)?.into_iter().map(replay).collect()
    }
}

impl Transition {
    fn expand(grammar: &Grammar, production: Production) -> Self {
        let (pop, push) = (grammar.head(production).into(), grammar.body(production).to_vec());
        Self { read: None, pop, push, action: Action::Expand(production) }
    }
}
