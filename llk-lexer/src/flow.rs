//! The hot DFA as structured control flow, since Rust has no `goto`.
//!
//! A cycle becomes a loop, copied for each state by which it is entered. That makes the graph
//! reducible, and its dominator tree then nests the code (Ramsey, *Beyond Relooper*, 2022). Whatever
//! is rare or would take too much code is left to the table, which starts the token again. So the
//! code never has to remember a match to fall back to.

use super::{Alphabet, Automata, ByteSet, Hot, PatternId, StateId};
use llk_support::define_id;
use llk_support::{Budget, FastMap, FastSet, Id, IdVec, graph};

/// Limits on the code of one function, and of a whole lexer.
const MAX_NODES: usize = 200;
const MAX_NODES_IN_ALL: usize = 600;
const MAX_DEPTH: usize = 24;
const MAX_TEXT: usize = 32;
/// The steps for finding which loops the states lie in.
const WORK: usize = 200_000;

define_id!(pub NodeId);

pub struct Flow {
    /// The first is the root, which reads the token's first byte.
    pub nodes: IdVec<NodeId, Node>,
}

pub struct Node {
    pub step: Step,
    /// Whether some jump goes `Back` to it.
    pub is_loop: bool,
    /// Whether several jumps go `Forward` to it. Otherwise its code stands in place of the one jump.
    pub is_join: bool,
    /// The joins whose code follows this node's. Each may jump to the later ones.
    pub joins: Vec<NodeId>,
}

pub enum Step {
    /// Reads these bytes, or else asks the table.
    Text(Vec<u8>, Jump),
    /// Passes over the bytes of `run`, then reads one character and takes its edge. Without an edge
    /// the token ends here if `accept` has a winner, and otherwise the table is asked.
    Branch { run: ByteSet, edges: Vec<(ByteSet, Jump)>, accept: Option<PatternId> },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Jump {
    Forward(NodeId),
    Back(NodeId),
    Table,
}

pub struct FlowBuilder<'a> {
    hot: &'a Hot,
    alphabet: &'a Alphabet,
    successors: IdVec<StateId, Vec<StateId>>,
    component: IdVec<StateId, usize>,
    nodes_left: usize,
    budget: Budget,
}

/// A copy of a state.
#[derive(Clone)]
struct StateCopy {
    state: StateId,
    /// The loops around it, outermost first.
    loops: Vec<NodeId>,
    depth: usize,
}

#[derive(Default)]
struct StateCopies {
    all: IdVec<NodeId, StateCopy>,
    ids: FastMap<(StateId, Vec<NodeId>), NodeId>,
}

impl<'a> FlowBuilder<'a> {
    pub fn new(automata: &'a Automata) -> Self {
        let successors = automata.hot.dfa.successors();
        let component = graph::components(&successors).of;
        let (hot, alphabet) = (&automata.hot, &automata.alphabet);
        Self { hot, alphabet, successors, component, nodes_left: MAX_NODES_IN_ALL, budget: Budget::new(WORK) }
    }

    /// The flow for the tokens of `mode` that begin with a byte of `first`.
    pub fn flow(&mut self, mode: usize, first: ByteSet) -> Flow {
        let mut sites = StateCopies::default();
        // The root is no loop, even where the start state lies on a cycle.
        let root = sites.all.push(StateCopy { state: StateId::DEAD, loops: Vec::new(), depth: 0 });
        let mut exits = self.exits(self.hot.dfa.starts[mode]);
        for (bytes, _) in &mut exits {
            *bytes = bytes.intersection(first);
        }
        exits.retain(|(bytes, _)| !bytes.is_empty());
        let edges = self.edges(&mut sites, root, &exits);
        let mut steps = vec![Step::Branch { run: ByteSet::default(), edges, accept: None }];
        while steps.len() < sites.all.len() {
            steps.push(self.step(&mut sites, NodeId::new(steps.len())));
        }
        nest(steps)
    }

    fn step(&mut self, sites: &mut StateCopies, node: NodeId) -> Step {
        let state = sites.all[node].state;
        let is_loop = |state| sites.all[node].loops.iter().any(|&head| sites.all[head].state == state);
        let (mut text, mut end) = (Vec::new(), state);
        while let Some((byte, next)) = self.only_exit(end) {
            text.push(byte);
            end = next;
            if text.len() == MAX_TEXT || end == state || is_loop(end) {
                break;
            }
        }
        if text.len() > 1 {
            return Step::Text(text, self.jump(sites, node, end));
        }
        let mut exits = self.exits(state);
        let own = exits.iter().position(|&(_, target)| target == Some(state));
        let run = own.map_or(ByteSet::default(), |index| exits.remove(index).0);
        Step::Branch { run, edges: self.edges(sites, node, &exits), accept: self.hot.dfa.accepts[state] }
    }

    fn edges(&mut self, sites: &mut StateCopies, from: NodeId, exits: &[Transition]) -> Vec<(ByteSet, Jump)> {
        let edge =
            |&(bytes, to): &Transition| (bytes, to.map_or(Jump::Table, |to| self.jump(sites, from, to)));
        exits.iter().map(edge).collect()
    }

    fn exits(&self, state: StateId) -> Vec<Transition> {
        let row = self.hot.dfa.row(state);
        let mut exits: Vec<Transition> = Vec::new();
        let mut add =
            |target: Option<StateId>, more: ByteSet| match exits.iter_mut().find(|exit| exit.1 == target) {
                Some((bytes, _)) => *bytes = bytes.union(more),
                None => exits.push((more, target)),
            };
        for (byte, class) in self.alphabet.narrow().iter().enumerate() {
            if row[class.index()] != StateId::DEAD {
                add(Some(row[class.index()]), ByteSet::of(byte as u8));
            }
        }
        let wide = &row[self.alphabet.first_wide_class()..];
        if self.hot.hides_wide[state] || wide.iter().any(|&target| target != wide[0]) {
            add(None, ByteSet::WIDE);
        } else if wide[0] != StateId::DEAD {
            add(Some(wide[0]), ByteSet::WIDE);
        }
        exits
    }

    /// The one byte that a state must read, unless it is to ask the table.
    fn only_exit(&self, state: StateId) -> Option<(u8, StateId)> {
        if self.hot.dfa.accepts[state].is_some() || self.successors[state].len() != 1 {
            return None;
        }
        match self.exits(state)[..] {
            [(bytes, Some(next))] => Some((bytes.only()?, next)),
            _ => None,
        }
    }

    fn jump(&mut self, sites: &mut StateCopies, from: NodeId, to: StateId) -> Jump {
        let StateCopy { mut loops, depth, .. } = sites.all[from].clone();
        loops.push(from);
        if let Some(&head) = loops.iter().find(|&&head| sites.all[head].state == to) {
            return Jump::Back(head);
        }
        let mut outer = Vec::new();
        loops.retain(|&head| {
            let is_around = self.returns(to, sites.all[head].state, &outer);
            outer.extend(is_around.then_some(sites.all[head].state));
            is_around
        });
        if self.budget.left() == 0 {
            return Jump::Table;
        }
        let key = (to, loops);
        if let Some(&node) = sites.ids.get(&key) {
            return Jump::Forward(node);
        }
        if self.nodes_left == 0 || sites.all.len() == MAX_NODES || depth == MAX_DEPTH {
            return Jump::Table;
        }
        self.nodes_left -= 1;
        let node = sites.all.push(StateCopy { state: to, loops: key.1.clone(), depth: depth + 1 });
        sites.ids.insert(key, node);
        Jump::Forward(node)
    }

    /// Whether a path leads from `from` back to `head` and meets none of `avoided`.
    fn returns(&mut self, from: StateId, head: StateId, avoided: &[StateId]) -> bool {
        let mut seen = FastSet::default();
        let mut waiting = vec![from];
        while let Some(state) = waiting.pop() {
            if state == head {
                return true;
            }
            if self.component[state] == self.component[head]
                && !avoided.contains(&state)
                && seen.insert(state)
            {
                if self.budget.spend(self.successors[state].len()).is_err() {
                    break;
                }
                waiting.extend_from_slice(&self.successors[state]);
            }
        }
        false
    }
}

/// Bytes and the state that they lead to. `None` is for wide characters that need decoding.
type Transition = (ByteSet, Option<StateId>);

impl Step {
    fn jumps(&self) -> Vec<Jump> {
        match self {
            Self::Text(_, jump) => vec![*jump],
            Self::Branch { edges, .. } => edges.iter().map(|&(_, jump)| jump).collect(),
        }
    }
}

/// Gives each join to its immediate dominator. The forward jumps form no cycle.
fn nest(steps: Vec<Step>) -> Flow {
    let node = |step| Node { step, is_loop: false, is_join: false, joins: Vec::new() };
    let mut nodes: IdVec<NodeId, Node> = steps.into_iter().map(node).collect();
    let mut forward: IdVec<NodeId, Vec<NodeId>> = IdVec::filled(Vec::new(), nodes.len());
    for from in nodes.ids() {
        for jump in nodes[from].step.jumps() {
            match jump {
                Jump::Forward(to) => forward[from].push(to),
                Jump::Back(head) => nodes[head].is_loop = true,
                Jump::Table => {}
            }
        }
    }
    // For each node, its strict dominators from the root down.
    let mut dominators: IdVec<NodeId, Vec<NodeId>> = IdVec::filled(Vec::new(), nodes.len());
    for from in graph::components(&forward).members.into_iter().rev().flatten() {
        let mut path = dominators[from].clone();
        if let (true, Some(&dominator)) = (nodes[from].is_join, path.last()) {
            nodes[dominator].joins.push(from);
        }
        path.push(from);
        for &to in &forward[from] {
            if dominators[to].is_empty() {
                dominators[to] = path.clone();
            } else {
                let shared = dominators[to].iter().zip(&path).take_while(|(a, b)| a == b).count();
                dominators[to].truncate(shared);
                nodes[to].is_join = true;
            }
        }
    }
    Flow { nodes }
}
