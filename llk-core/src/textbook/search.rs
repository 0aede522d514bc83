//! Follows all paths of a pushdown automaton at once.
//!
//! How a symbol can be popped from one place in the input does not depend on what lies below it.
//! So each such *goal* is explored once and shared, and a stack that grows for ever is never built.

use std::collections::VecDeque;

use super::limit::{TooLarge, Work};
use super::{Automaton, Symbol, Terminal, facts};
use crate::lookahead::TokenSet;
use llk_support::define_id;
use llk_support::{FastMap, IdVec};

const MAX_STEPS: usize = 2_000_000;

/// Two ways to do something are enough to show an ambiguity.
const WAYS: u8 = 2;

define_id!(PathId);
define_id!(GoalId);

/// A transition, and the moves that pop the first `done` of the symbols it pushed.
#[derive(Clone, Copy)]
struct Path {
    goal: GoalId,
    transition: usize,
    done: usize,
    end: usize,
    /// The path that is one symbol shorter, and the one that pops that symbol.
    parts: Option<(PathId, PathId)>,
}

/// To pop one symbol, beginning at one place.
#[derive(Default)]
struct Goal {
    waiting: Vec<PathId>,
    /// The paths that pop it without reading. Only they can be found before one who waits.
    empty: Vec<PathId>,
    start: usize,
}

struct Search<'a> {
    automaton: &'a Automaton,
    input: &'a [Terminal],
    moves: FastMap<(Symbol, Option<Terminal>), Vec<usize>>,
    follow: Vec<TokenSet>,
    paths: IdVec<PathId, Path>,
    goals: IdVec<GoalId, Goal>,
    position: usize,
    // The next three are about `position` alone.
    goals_here: FastMap<Symbol, GoalId>,
    ways_here: FastMap<(GoalId, Option<(usize, usize)>), u8>,
    agenda: VecDeque<Path>,
    after_reading: VecDeque<Path>,
    work: Work,
}

/// Up to two accepting paths as indices of transitions, the shorter first.
pub(super) fn accepting_paths(
    automaton: &Automaton,
    input: &[Terminal],
) -> Result<Vec<Vec<usize>>, TooLarge> {
    let mut search = Search::new(automaton, input);
    let root = search.goal(automaton.grammar().start().into())?;
    let mut accepting = Vec::new();
    while !search.agenda.is_empty() || !search.after_reading.is_empty() {
        while let Some(path) = search.agenda.pop_front() {
            let popped = search.visit(path)?;
            accepting.extend(popped.filter(|_| path.goal == root && path.end == input.len()));
        }
        search.position += 1;
        search.goals_here = FastMap::default();
        search.ways_here = FastMap::default();
        std::mem::swap(&mut search.agenda, &mut search.after_reading);
    }
    let mut paths = accepting.into_iter().map(|path| search.spell(path)).collect::<Result<Vec<_>, _>>()?;
    paths.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    Ok(paths)
}

impl<'a> Search<'a> {
    fn new(automaton: &'a Automaton, input: &'a [Terminal]) -> Self {
        let mut moves: FastMap<_, Vec<usize>> = FastMap::default();
        for (index, transition) in automaton.transitions().iter().enumerate() {
            moves.entry((transition.pop, transition.read)).or_default().push(index);
        }
        Self {
            automaton,
            input,
            moves,
            follow: facts::follow_tokens(automaton.grammar()),
            paths: IdVec::new(),
            goals: IdVec::new(),
            position: 0,
            goals_here: FastMap::default(),
            ways_here: FastMap::default(),
            agenda: VecDeque::new(),
            after_reading: VecDeque::new(),
            work: Work::new("the automaton's run on this input", MAX_STEPS),
        }
    }

    /// The goal of popping `symbol` from here. A new one sets off every transition that fits.
    fn goal(&mut self, symbol: Symbol) -> Result<GoalId, TooLarge> {
        if let Some(&goal) = self.goals_here.get(&symbol) {
            return Ok(goal);
        }
        let goal = self.goals.push(Goal { start: self.position, ..Goal::default() });
        self.goals_here.insert(symbol, goal);
        let next = self.input.get(self.position).copied();
        for read in [None].into_iter().chain(next.map(Some)) {
            let agenda = if read.is_some() { &mut self.after_reading } else { &mut self.agenda };
            let end = self.position + usize::from(read.is_some());
            for &transition in self.moves.get(&(symbol, read)).into_iter().flatten() {
                self.work.spend(2)?;
                agenda.push_back(Path { goal, transition, done: 0, end, parts: None });
            }
        }
        Ok(goal)
    }

    /// Takes a path further. Returns its id if it has reached its goal.
    fn visit(&mut self, path: Path) -> Result<Option<PathId>, TooLarge> {
        let transition = &self.automaton.transitions()[path.transition];
        let next = transition.push.get(path.done);
        // Without this look at the next terminal, right recursion would take quadratic time.
        let coming = facts::token(self.input.get(path.end).copied());
        if next.is_none() && transition.pop.rule().is_some_and(|rule| !self.follow[rule.0].contains(coming)) {
            return Ok(None);
        }
        let ways = self.ways_here.entry((path.goal, next.map(|_| (path.transition, path.done)))).or_default();
        if *ways == WAYS {
            return Ok(None);
        }
        *ways += 1;
        let id = self.paths.push(path);

        if let Some(&symbol) = next {
            let goal = self.goal(symbol)?;
            self.goals[goal].waiting.push(id);
            for at in 0..self.goals[goal].empty.len() {
                self.extend(id, self.goals[goal].empty[at])?;
            }
            return Ok(None);
        }
        if self.goals[path.goal].start == path.end {
            self.goals[path.goal].empty.push(id);
        }
        for at in 0..self.goals[path.goal].waiting.len() {
            self.extend(self.goals[path.goal].waiting[at], id)?;
        }
        Ok(Some(id))
    }

    fn extend(&mut self, shorter: PathId, popping: PathId) -> Result<(), TooLarge> {
        let path = self.paths[shorter];
        let parts = Some((shorter, popping));
        self.agenda.push_back(Path { done: path.done + 1, end: self.position, parts, ..path });
        self.work.spend(1)
    }

    fn spell(&mut self, path: PathId) -> Result<Vec<usize>, TooLarge> {
        let (mut transitions, mut waiting) = (Vec::new(), vec![path]);
        while let Some(path) = waiting.pop() {
            self.work.spend(1)?;
            match self.paths[path].parts {
                Some((shorter, popping)) => waiting.extend([popping, shorter]),
                None => transitions.push(self.paths[path].transition),
            }
        }
        Ok(transitions)
    }
}
