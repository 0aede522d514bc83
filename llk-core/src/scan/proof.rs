//! The subset construction over the supersets of all paths at once. A state with one path left decides.
//! If two paths come to the same configuration, or to the end of the input together, nothing can.

use std::cell::{OnceCell, RefCell};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use super::superset::{Configuration, Fold, Shape, Superset};
use super::{Readings, ScanId, ScanStep, Scans};
use crate::grammar::TokenId;
use crate::limits::cost;
use crate::lookahead::TokenSet;
use crate::program::{PathId, Program};
use llk_support::{Budget, Exhausted, FastMap, Id, IdVec, Sort};

/// The supersets to try, each with the most configurations that its automaton may visit.
const ATTEMPTS: [(Fold, usize); 3] =
    [(Fold::First, 300_000), (Fold::Sketched, 200_000), (Fold::Recursive, 100_000)];
/// In order.
type SubsetState = Vec<(Configuration, PathId)>;
type Automaton = IdVec<ScanId, Vec<(TokenId, ScanStep)>>;
type Question = (Readings, Vec<(TokenId, Vec<PathId>)>);

/// Proves choices of one program, which must have no cases.
pub struct ScanProver<'a> {
    program: &'a Program,
    /// Most grammars never need it.
    shape: OnceCell<Shape>,
    /// Each round of the analysis asks much the same.
    answers: RefCell<FastMap<Question, Option<Rc<Automaton>>>>,
}

impl<'a> ScanProver<'a> {
    pub fn new(program: &'a Program) -> Self {
        Self { program, shape: OnceCell::new(), answers: RefCell::default() }
    }

    /// Whether a scan decides each of these next tokens among the paths that are open to it.
    pub fn decides(
        &self,
        readings: &Readings,
        open: &[(TokenId, Vec<PathId>)],
        budget: &mut Budget,
    ) -> Result<bool, Exhausted> {
        Ok(self.automaton(readings, open, budget)?.is_some())
    }

    /// Likewise, but adds that scan to `scans` and gives its first state.
    pub fn add(
        &self,
        scans: &mut Scans,
        readings: &Readings,
        open: &[(TokenId, Vec<PathId>)],
        budget: &mut Budget,
    ) -> Result<Option<ScanId>, Exhausted> {
        let Some(automaton) = self.automaton(readings, open, budget)? else { return Ok(None) };
        let (classes, first) = (equal_states(&automaton, budget)?, scans.states.len());
        let merged = |state: ScanId| ScanId::new(first + classes[state]);
        for (state, letters) in automaton.iter() {
            if merged(state) == scans.states.next_id() {
                let mut arms: FastMap<ScanStep, TokenSet> = FastMap::default();
                for &(token, step) in letters {
                    let step = if let ScanStep::Go(next) = step { ScanStep::Go(merged(next)) } else { step };
                    arms.entry(step).or_insert_with(|| TokenSet::new(self.program.token_count)).insert(token);
                }
                scans.states.push(arms.into_sorted());
            }
        }
        let brackets = &self.shape().brackets;
        (scans.openers, scans.closers) = (brackets.openers.clone(), brackets.closers.clone());
        Ok(Some(ScanId::new(first)))
    }

    fn shape(&self) -> &Shape {
        self.shape.get_or_init(|| Shape::new(self.program))
    }

    fn automaton(
        &self,
        readings: &Readings,
        open: &[(TokenId, Vec<PathId>)],
        budget: &mut Budget,
    ) -> Result<Option<Rc<Automaton>>, Exhausted> {
        let question = (readings.clone(), open.to_vec());
        if let Some(known) = self.answers.borrow().get(&question) {
            return Ok(known.clone());
        }
        let answer = self.prove(readings, open, budget)?.map(Rc::new);
        self.answers.borrow_mut().insert(question, answer.clone());
        Ok(answer)
    }

    fn prove(
        &self,
        readings: &Readings,
        open: &[(TokenId, Vec<PathId>)],
        budget: &mut Budget,
    ) -> Result<Option<Automaton>, Exhausted> {
        for (fold, most_visits) in ATTEMPTS {
            let mut visits = Budget::new(most_visits);
            let superset = &mut Superset::new(self.program, self.shape(), readings, fold);
            let automaton = subsets(superset, readings, open, &mut visits).ok().flatten();
            budget.spend(cost::SCAN_VISIT * (most_visits - visits.left()))?;
            if automaton.is_some() {
                return Ok(automaton);
            }
        }
        Ok(None)
    }
}

fn subsets(
    superset: &mut Superset,
    readings: &Readings,
    open: &[(TokenId, Vec<PathId>)],
    budget: &mut Budget,
) -> Result<Option<Automaton>, Exhausted> {
    let mut start = SubsetState::new();
    for (path, places) in
        readings.of_paths.iter().filter(|(path, _)| open.iter().any(|(_, paths)| paths.contains(path)))
    {
        start.extend(superset.start(places).into_iter().map(|it| (it, path)));
    }
    let (mut automaton, mut ids): (Automaton, FastMap<SubsetState, ScanId>) =
        (vec![Vec::new()].into(), FastMap::default());
    // Paths meet, if at all, once they have left their rules. So shallow stacks go first.
    let mut unvisited = BinaryHeap::from([Reverse((0, ScanId::new(0), start))]);
    while let Some(Reverse((_, id, state))) = unvisited.pop() {
        for (token, mut next) in successors(superset, &state, budget)? {
            next.retain(|(_, path)| {
                id.index() > 0 || open.iter().any(|(first, paths)| *first == token && paths.contains(path))
            });
            let Some(&(_, first)) = next.first() else { continue };
            let step = if next.iter().all(|&(_, path)| path == first) {
                ScanStep::Take(first)
            } else if token == TokenId::END || next.windows(2).any(|pair| pair[0].0 == pair[1].0) {
                return Ok(None);
            } else {
                ScanStep::Go(*ids.entry(next).or_insert_with_key(|next| {
                    let least = |is_first: bool| {
                        next.iter()
                            .filter(|(_, path)| (*path == first) == is_first)
                            .map(|&(it, _)| superset.depth(it))
                            .min()
                    };
                    unvisited.push(Reverse((
                        least(true).max(least(false)).unwrap_or(0),
                        automaton.next_id(),
                        next.clone(),
                    )));
                    automaton.push(Vec::new())
                }))
            };
            automaton[id].push((token, step));
        }
    }
    Ok(Some(automaton))
}

/// In order of letter.
fn successors(
    superset: &mut Superset,
    state: &SubsetState,
    budget: &mut Budget,
) -> Result<Vec<(TokenId, SubsetState)>, Exhausted> {
    let mut by_path: FastMap<PathId, Vec<Configuration>> = FastMap::default();
    state.iter().for_each(|&(configuration, path)| by_path.entry(path).or_default().push(configuration));
    let mut by_letter: FastMap<TokenId, SubsetState> = FastMap::default();
    for (path, configurations) in by_path.into_sorted() {
        for (token, next) in superset.letters(configurations, budget)? {
            by_letter.entry(token).or_default().push((next, path));
        }
    }
    for (_, next) in by_letter.entries_mut() {
        next.order();
        next.dedup();
    }
    Ok(by_letter.into_sorted())
}

/// Moore's algorithm. Numbers the classes of states that act alike, in the order of their first members.
fn equal_states(automaton: &Automaton, budget: &mut Budget) -> Result<IdVec<ScanId, usize>, Exhausted> {
    let (mut classes, mut count) = (IdVec::filled(0, automaton.len()), 1);
    loop {
        let mut numbers = FastMap::default();
        budget.spend(automaton.values().map(Vec::len).sum())?;
        let class = |letters: &Vec<(TokenId, ScanStep)>| {
            let by_class = |&(token, step): &(TokenId, ScanStep)| match step {
                ScanStep::Go(next) => (token, ScanStep::Go(ScanId::new(classes[next]))),
                ScanStep::Take(_) => (token, step),
            };
            let fresh = numbers.len();
            *numbers.entry(letters.iter().map(by_class).collect::<Vec<_>>()).or_insert(fresh)
        };
        classes = automaton.values().map(class).collect();
        if std::mem::replace(&mut count, numbers.len()) == count {
            return Ok(classes);
        }
    }
}
