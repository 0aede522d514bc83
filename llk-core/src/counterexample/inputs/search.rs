//! An A* search for two runs that part at a conflict and then read the same tokens.
//!
//! It starts at the fork, with one stack for each path, and knows nothing of the callers. Only when
//! a stack runs empty does it choose one, which adds to the bottom of both stacks and to the input
//! before the fork. Once the stacks are equal the two runs can finish alike: that is an ambiguity.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::flat::{Call, Class, Flat, Item};
use super::stacks::{StackId, StackMove, Stacks, TrailId};
use super::{MAX_INPUT, Run};
use crate::grammar::TokenId;
use crate::lookahead::TokenSet;
use crate::program::{CallSite, PathId, ProcId};
use llk_support::define_id;
use llk_support::{Budget, Exhausted, FastMap, IdVec};

define_id!(NodeId);

/// What a hasty search would add to the two inputs to get one more token of agreement.
const HASTE: u32 = 12;

/// A conflict to start from.
#[derive(Clone, Copy)]
pub struct Seed {
    /// A procedure of the parser.
    pub proc: ProcId,
    pub paths: [PathId; 2],
    /// For a piece that is used in several places, the one to explain.
    pub used_at: Option<CallSite>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    OneInput,
    /// Two inputs that agree on this many tokens past the fork, or up to their end.
    Agreement(usize),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Manner {
    Shortest,
    /// Gets further within a budget. Its inputs may be longer, and it can miss an ambiguity.
    Hasty,
}

pub enum SearchResult<T> {
    Found(T),
    /// The search saw all that there is.
    Impossible,
    GaveUp,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct PairState {
    stacks: [StackId; 2],
    /// The stacks are what these have left to do. They are exits of one procedure of the parser.
    outermost: [ProcId; 2],
    /// The class of its first token.
    first: Class,
    /// A stack ran empty on this token, so it must come next.
    pending: Option<TokenId>,
    agreed: usize,
    used_at: Option<CallSite>,
    /// Two `nonassoc` operators can make an input invalid, which shows only once it is whole.
    /// Counting them keeps such an input from hiding a valid one.
    nonassoc: u8,
}

#[derive(Clone, Copy)]
enum SearchEdge {
    Fork([PathId; 2]),
    Read([Option<TrailId>; 2]),
    Widen([Call; 2]),
    /// Each stack is spelled from a token of this class on.
    Finish([Class; 2]),
}

#[derive(Clone, Copy)]
struct SearchNode {
    state: PairState,
    /// The tokens so far, of both inputs together.
    cost: u32,
    parent: Option<NodeId>,
    edge: SearchEdge,
}

pub struct Search<'s, 'a> {
    stacks: &'s mut Stacks<'a>,
    flat: &'a Flat<'a>,
    goal: Goal,
    manner: Manner,
    nodes: IdVec<NodeId, SearchNode>,
    cheapest: FastMap<PairState, u32>,
    /// By estimated total, then by estimated rest.
    waiting: BinaryHeap<Reverse<(u64, NodeId)>>,
    is_exhaustive: bool,
    /// The most tokens on which two runs have agreed so far.
    pub furthest: usize,
    /// The only token that may come right after the fork.
    pub opening: Option<TokenId>,
}

impl<T> SearchResult<T> {
    pub fn found(self) -> Option<T> {
        if let Self::Found(found) = self { Some(found) } else { None }
    }
}

impl<'s, 'a> Search<'s, 'a> {
    pub fn new(stacks: &'s mut Stacks<'a>, seeds: &[Seed], goal: Goal, manner: Manner) -> Self {
        let mut search = Self {
            flat: stacks.flat,
            stacks,
            goal,
            manner,
            nodes: IdVec::new(),
            cheapest: FastMap::default(),
            waiting: BinaryHeap::new(),
            is_exhaustive: true,
            furthest: 0,
            opening: None,
        };
        for &Seed { proc, paths, used_at } in seeds {
            let [lefts, rights] = paths.map(|path| &search.flat.productions.of_paths[proc][path]);
            for pair in lefts.iter().flat_map(|&left| rights.iter().map(move |&right| [left, right])) {
                // A seed that names one path twice asks for any input that takes it.
                if paths[0] == paths[1] && pair[0] != pair[1] {
                    continue;
                }
                let stacks = pair
                    .map(|(exit, path)| search.stacks.push(&search.flat.paths[exit][path], StackId::empty()));
                let (outermost, first) = (pair.map(|(exit, _)| exit), Class::plain());
                let state =
                    PairState { stacks, outermost, first, pending: None, agreed: 0, used_at, nonassoc: 0 };
                search.add(SearchNode {
                    state,
                    cost: 0,
                    parent: None,
                    edge: SearchEdge::Fork(pair.map(|(_, path)| path)),
                });
            }
        }
        search
    }

    /// Offers pairs of runs, with the number of paths before their fork, until `accept` takes one.
    pub fn run<T>(
        &mut self,
        budget: &mut Budget,
        mut accept: impl FnMut(&[Run; 2], usize) -> Option<T>,
    ) -> SearchResult<T> {
        while let Some(Reverse((_, id))) = self.waiting.pop() {
            let SearchNode { state, cost, edge, .. } = self.nodes[id];
            let expanded = match edge {
                SearchEdge::Finish(firsts) => {
                    let Some((runs, fork)) = self.runs(id, firsts) else { return SearchResult::GaveUp };
                    if let Some(found) = accept(&runs, fork) {
                        return SearchResult::Found(found);
                    }
                    self.is_exhaustive = false;
                    budget.spend(4 * runs[0].paths.len())
                }
                SearchEdge::Read(_) | SearchEdge::Widen(_) if self.cheapest[&state] < cost => Ok(()),
                _ => self.expand(id, budget),
            };
            if expanded.is_err() {
                return SearchResult::GaveUp;
            }
        }
        if self.is_exhaustive { SearchResult::Impossible } else { SearchResult::GaveUp }
    }

    fn expand(&mut self, id: NodeId, budget: &mut Budget) -> Result<(), Exhausted> {
        let state = self.nodes[id].state;
        budget.spend(2)?;
        if self.is_decided(&state) {
            return if self.flat.is_start(state.outermost[0]) {
                self.finish(id, budget)
            } else {
                self.widen(id, budget)
            };
        }
        match state.pending {
            Some(_) if state.stacks.contains(&StackId::empty()) => self.widen(id, budget),
            Some(token) => self.read(id, token, budget),
            None => {
                let [left, right] =
                    [0, 1].map(|side| self.stacks.lookahead(state.stacks[side], state.outermost[side]));
                let mut common = TokenSet::new(self.flat.program.token_count);
                common.insert_common(&left, &right);
                common.to_vec().into_iter().try_for_each(|token| self.read(id, token, budget))
            }
        }
    }

    /// Whether any way to finish the two runs will do.
    fn is_decided(&self, state: &PairState) -> bool {
        let [left, right] = state.stacks;
        state.pending.is_none()
            && match self.goal {
                Goal::OneInput => {
                    state.agreed > 0 && left == right && state.outermost[0] == state.outermost[1]
                }
                Goal::Agreement(tokens) => state.agreed >= tokens,
            }
    }

    fn read(&mut self, id: NodeId, token: TokenId, budget: &mut Budget) -> Result<(), Exhausted> {
        let SearchNode { mut state, cost, edge, .. } = self.nodes[id];
        if let SearchEdge::Fork(paths) = edge {
            if self.opening.is_some_and(|only| only != token)
                || !(0..2).all(|side| self.flat.allows(state.outermost[side], paths[side], token))
            {
                return Ok(());
            }
            state.first = self.flat.class_of[token];
            state.nonassoc = paths.iter().any(|&path| self.flat.is_nonassoc(state.outermost[0], path)).into();
        }
        // A guard is not shown, so it cannot be one of the tokens on which two inputs agree.
        if self.goal != Goal::OneInput && self.flat.guarded.is_guard(token) {
            return Ok(());
        }
        let lefts = self.stacks.moves(state.stacks[0], token, budget)?;
        let rights = self.stacks.moves(state.stacks[1], token, budget)?;
        budget.spend(1 + 2 * lefts.len() * rights.len())?;
        for &left in lefts.iter() {
            for &right in rights.iter() {
                if let Some((state, added)) = self.after(state, token, [left, right]) {
                    let edge = SearchEdge::Read([left.trail, right.trail]);
                    self.add(SearchNode { state, cost: cost + added, parent: Some(id), edge });
                }
            }
        }
        Ok(())
    }

    /// The state that two moves lead to, and what they cost.
    fn after(
        &mut self,
        from: PairState,
        token: TokenId,
        [left, right]: [StackMove; 2],
    ) -> Option<(PairState, u32)> {
        let nonassoc = from.nonassoc.saturating_add((left.takes_nonassoc || right.takes_nonassoc).into());
        let (Some(left), Some(right)) = (left.rest, right.rest) else {
            if [left, right]
                .iter()
                .zip(from.outermost)
                .any(|(side, exit)| side.rest.is_none() && !self.flat.sets.follow[exit].contains(token))
            {
                return None;
            }
            let unread = |rest| self.stacks.push(&[Item::Token(token)], rest);
            let stacks = if left.rest.is_some() {
                [left.rest.map_or(StackId::empty(), unread), StackId::empty()]
            } else {
                [StackId::empty(), right.rest.map_or(StackId::empty(), unread)]
            };
            return Some((PairState { stacks, pending: Some(token), nonassoc, ..from }, 0));
        };
        let agreed = match self.goal {
            Goal::OneInput if self.manner == Manner::Hasty && self.is_detour(from.stacks, [left, right]) => {
                self.is_exhaustive = false;
                return None;
            }
            Goal::OneInput => 1,
            Goal::Agreement(tokens) if token == TokenId::END => tokens,
            Goal::Agreement(_) => from.agreed + 1,
        };
        self.furthest = self.furthest.max(agreed);
        Some((
            PairState { stacks: [left, right], pending: None, agreed, nonassoc, ..from },
            2 * self.flat.cost(token),
        ))
    }

    /// Whether both runs had the same thing to read, and both took a longer way than they had to.
    fn is_detour(&self, from: [StackId; 2], to: [StackId; 2]) -> bool {
        self.stacks.top(from[0]) == self.stacks.top(from[1])
            && (0..2).all(|side| self.stacks.len(to[side]) >= self.stacks.len(from[side]))
    }

    /// Tries each caller of the outermost procedure.
    fn widen(&mut self, id: NodeId, budget: &mut Budget) -> Result<(), Exhausted> {
        let (flat, state) = (self.flat, self.nodes[id].state);
        let items = state.stacks.map(|stack| self.stacks.items(stack));
        budget.spend(flat.calls_of[state.outermost[0]].len() / 4)?;
        let is_decided = self.is_decided(&state);
        let can_go_on = |side: usize, call: Call| {
            let is_empty = state.stacks[side] == StackId::empty();
            state.pending.is_none_or(|token| !is_empty || flat.can_see(call.proc, flat.after(call), token))
        };
        let mut rights: FastMap<CallSite, Vec<Call>> = FastMap::default();
        for &call in flat.calls_of[state.outermost[1]].iter().filter(|&&call| can_go_on(1, call)) {
            rights.entry(flat.site_of(call)).or_default().push(call);
        }
        for &left in flat.calls_of[state.outermost[0]].iter().filter(|&&call| can_go_on(0, call)) {
            let site = flat.site_of(left);
            let used_at = state.used_at.filter(|&wanted| wanted != site);
            if used_at.is_some() && !flat.is_piece(left.proc) {
                continue;
            }
            let is_alike = is_decided && state.outermost[0] == state.outermost[1];
            for &right in rights.get(&site).into_iter().flatten().filter(|&&right| !is_alike || right == left)
            {
                self.enter_caller(id, [left, right], &items, used_at, budget)?;
            }
        }
        Ok(())
    }

    fn enter_caller(
        &mut self,
        id: NodeId,
        calls: [Call; 2],
        items: &[Vec<Item>; 2],
        used_at: Option<CallSite>,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        let (flat, SearchNode { state, cost, .. }, call) = (self.flat, self.nodes[id], calls[0]);
        budget.spend(2 + flat.paths[call.proc][call.path].len())?;
        let mut stacks = state.stacks;
        for side in (0..2).filter(|&side| !flat.after(calls[side]).is_empty()) {
            budget.spend(items[side].len())?;
            let bottom = self.stacks.push(flat.after(calls[side]), StackId::empty());
            stacks[side] = self.stacks.push(&items[side], bottom);
        }
        let nonassoc = state.nonassoc.saturating_add(flat.is_nonassoc(call.proc, call.path).into());
        // Up to a call that they share, the two runs have taken the same cases.
        for before in self.stacks.shortest.spellings(flat, flat.before(call), state.first) {
            if flat.allows_class(call.proc, call.path, before.first) {
                let outermost = calls.map(|call| call.proc);
                let state = PairState { stacks, outermost, first: before.first, used_at, nonassoc, ..state };
                self.add(SearchNode {
                    state,
                    cost: cost + 2 * before.len,
                    parent: Some(id),
                    edge: SearchEdge::Widen(calls),
                });
            }
        }
        Ok(())
    }

    fn finish(&mut self, id: NodeId, budget: &mut Budget) -> Result<(), Exhausted> {
        let SearchNode { state, cost, .. } = self.nodes[id];
        let items = state.stacks.map(|stack| self.stacks.items(stack));
        budget.spend(items[0].len() + items[1].len())?;
        let best = items.map(|items| {
            let spellings = self.stacks.shortest.spellings(self.flat, &items, Class::plain());
            spellings.into_iter().min_by_key(|spelling| spelling.len)
        });
        if let [Some(left), Some(right)] = best {
            let edge = SearchEdge::Finish([left.first, right.first]);
            self.add(SearchNode { state, cost: cost + left.len + right.len, parent: Some(id), edge });
        }
        Ok(())
    }

    fn add(&mut self, node: SearchNode) {
        let rest = if let SearchEdge::Finish(_) = node.edge { 0 } else { self.estimate(&node.state) };
        let mut total = node.cost.saturating_add(rest);
        if total > 2 * MAX_INPUT {
            self.is_exhaustive = false;
            return;
        }
        if let SearchEdge::Read(_) | SearchEdge::Widen(_) = node.edge {
            let cheapest = self.cheapest.entry(node.state).or_insert(u32::MAX);
            if *cheapest <= node.cost {
                return;
            }
            *cheapest = node.cost;
        }
        if let (Manner::Hasty, Goal::Agreement(tokens)) = (self.manner, self.goal) {
            total += HASTE * (tokens - node.state.agreed) as u32;
        }
        self.waiting.push(Reverse((u64::from(total) << 32 | u64::from(rest), self.nodes.push(node))));
    }

    /// A lower bound on the tokens that the two inputs still need.
    fn estimate(&self, state: &PairState) -> u32 {
        let outside = |side: usize| self.stacks.shortest.outside[state.outermost[side]].0;
        let needs = |side: usize| self.stacks.len(state.stacks[side]).min(2 * MAX_INPUT) + outside(side);
        match self.goal {
            Goal::OneInput => 2 * needs(0).max(needs(1)),
            Goal::Agreement(_) => needs(0) + needs(1),
        }
    }

    fn runs(&self, last: NodeId, firsts: [Class; 2]) -> Option<([Run; 2], usize)> {
        let (flat, shortest) = (self.flat, self.stacks.shortest);
        let history: Vec<&SearchNode> =
            std::iter::successors(Some(&self.nodes[last]), |node| Some(&self.nodes[node.parent?])).collect();
        let PairState { outermost: [start, _], stacks, .. } = history[0].state;
        let (mut runs, mut fork) = ([(); 2].map(|()| Run { start, paths: Vec::new() }), 0);
        for (side, run) in runs.iter_mut().enumerate() {
            for pair in history.windows(2) {
                if let SearchEdge::Widen(calls) = pair[0].edge {
                    run.paths.push(calls[side].path);
                    let firsts = [pair[0].state.first, pair[1].state.first];
                    shortest.spell(flat, flat.before(calls[side]), firsts, &mut run.paths)?;
                }
            }
            fork = run.paths.len();
            for node in history.iter().rev() {
                match node.edge {
                    SearchEdge::Fork(paths) => run.paths.push(paths[side]),
                    SearchEdge::Read(trails) => self.stacks.follow(trails[side], &mut run.paths),
                    SearchEdge::Widen(_) | SearchEdge::Finish(_) => {}
                }
            }
            shortest.spell(
                flat,
                &self.stacks.items(stacks[side]),
                [firsts[side], Class::plain()],
                &mut run.paths,
            )?;
        }
        Some((runs, fork))
    }
}
