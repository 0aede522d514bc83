//! The ways on from a state. Items with the same next step take it together. Where `k` tokens cannot
//! tell two ways apart, the calls that they begin with are opened, the outermost first, until they
//! share a step or one of them must run an action. Only then is a choice left to lookahead.

mod scanned;

use super::item::{Item, Origin, Value, count_shared};
use super::rules::{CallRole, Rules};
use super::state::{State, drop_outranked};
use crate::grammar::{PreferId, TokenId};
use crate::limits::cost;
use crate::lookahead::{TermId, Terms, TokenSet};
use crate::program::{ProcId, Program, Site, Step};
use llk_support::{Exhausted, FastMap, FastSet, IdVec, Sort, graph};

/// What items must agree on to go on together.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Move {
    /// `None` ends the items.
    pub step: Option<Step>,
    /// The values that it takes, from this depth on.
    depth: usize,
    taken: Vec<Value>,
}

pub(super) struct Ways {
    /// The active items of each way.
    pub all: Vec<Vec<Item>>,
    pub waiting: Vec<(Origin, Item)>,
    /// Some call was opened because lookahead fell short.
    pub is_put_off: bool,
    /// Those that were opened for a clash with another way.
    pub opened: Vec<Site>,
}

/// An embedded procedure *overhangs* on a token if, at a place where it can end, lookahead cannot
/// tell whether that token is its own. So `x*` does on `x` in `x* x y`. It cannot be called where
/// the caller reads that token next: it must be opened, so that both can read it together.
pub(super) struct Overhangs {
    tokens: IdVec<ProcId, TokenSet>,
    /// Each plain call of an embedded procedure so far, with FIRST of what follows it.
    calls: Vec<(ProcId, TokenSet)>,
    /// For each procedure, those that can end when it does.
    ended: IdVec<ProcId, Vec<ProcId>>,
}

impl Overhangs {
    pub fn new(program: &Program) -> Self {
        let count = program.procs.len();
        Self {
            tokens: IdVec::filled(TokenSet::new(program.token_count), count),
            calls: Vec::new(),
            ended: IdVec::filled(Vec::new(), count),
        }
    }

    /// Whether some call that was left closed has since been found to need opening.
    pub fn reach_a_plain_call(&mut self) -> bool {
        let mut waiting: Vec<ProcId> =
            self.tokens.ids().filter(|&proc| !self.tokens[proc].is_empty()).collect();
        while let Some(inner) = waiting.pop() {
            let tokens = self.tokens[inner].clone();
            waiting.extend(
                self.ended[inner].iter().copied().filter(|&outer| self.tokens[outer].insert_all(&tokens)),
            );
        }
        std::mem::take(&mut self.calls).iter().any(|(callee, next)| self.tokens[*callee].intersects(next))
    }

    /// Notes that the items call `callee` without opening it.
    pub fn record_call(&mut self, rules: &Rules, callee: ProcId, items: &[Item]) {
        for item in items.iter().filter(|_| {
            (rules.roles[callee] == CallRole::Embedded || rules.has_variants) && !rules.policy.strict
        }) {
            let (next, can_end) = item.first(rules, 1);
            self.calls.push((callee, next));
            if can_end && rules.roles[item.origin.proc] == CallRole::Embedded {
                self.ended[callee].push(item.origin.proc);
            }
        }
    }

    /// Whether the items cannot simply call `callee`, whatever other ways there are.
    pub fn must_open(&self, rules: &Rules, callee: ProcId, items: &[Item]) -> bool {
        let tokens = &self.tokens[callee];
        let has_late_action = |item: &Item| {
            item.values.iter().any(|&value| matches!(value, Value::Late(alt) if rules.is_inline(alt)))
        };
        rules.left_recursion.cyclic[callee]
            || (!tokens.is_empty() && items.iter().any(|item| tokens.intersects(&item.first(rules, 1).0)))
            || (rules.holds_inline[callee] && items.len() > 1 && items.iter().any(has_late_action))
    }
}

impl Move {
    pub fn of(rules: &Rules, item: &Item) -> Self {
        let step = item.next(rules);
        let start = item.start_of_last(rules, step.map_or(1, |step| rules.taken_by(step)));
        let depth = item.origin.depth + count_shared(&item.values[..start]);
        Self { step, depth, taken: item.values[start..].to_vec() }
    }

    /// The procedure that it calls, if that can be opened.
    pub fn callee(&self, rules: &Rules) -> Option<ProcId> {
        match self.step {
            Some(Step::Call(callee)) if rules.roles[callee] != CallRole::Closed => Some(callee),
            _ => None,
        }
    }

    /// Whether opening a call could lead to the same move.
    fn can_be_shared(&self, rules: &Rules) -> bool {
        self.callee(rules).is_some()
            || (self.taken.is_empty() && !matches!(self.step, Some(Step::Operand { .. })))
    }
}

struct MovingItems {
    way: Move,
    items: Vec<Item>,
    /// The most choices that one of its items has made since its last step.
    choices: u32,
}

impl MovingItems {
    /// Where its items stand.
    fn sites(&self) -> impl Iterator<Item = Site> {
        self.items.iter().filter_map(|item| item.frames.last().copied())
    }
}

pub(super) struct Opener<'a, 'b> {
    rules: &'a Rules<'a>,
    terms: &'a mut Terms<'b>,
    overhangs: &'a mut Overhangs,
    used_marks: &'a mut FastSet<PreferId>,
    depth: usize,
    /// An opened group is left without items.
    groups: Vec<MovingItems>,
    by_move: FastMap<Move, usize>,
    opened: FastSet<ProcId>,
    waiting: Vec<(Origin, Item)>,
}

impl<'a, 'b> Opener<'a, 'b> {
    pub fn new(
        rules: &'a Rules<'a>,
        terms: &'a mut Terms<'b>,
        overhangs: &'a mut Overhangs,
        used_marks: &'a mut FastSet<PreferId>,
        state: &State,
    ) -> Self {
        let (by_move, opened) = Default::default();
        let (depth, waiting) = (state.stack.len(), state.waiting.clone());
        let mut opener =
            Self { rules, terms, overhangs, used_marks, depth, groups: Vec::new(), by_move, opened, waiting };
        state.active.iter().for_each(|item| opener.add(item.clone(), 0));
        opener
    }

    pub fn ways(mut self) -> Result<Ways, Exhausted> {
        let (mut is_put_off, mut opened) = (false, Vec::new());
        loop {
            let is_due = |group: &MovingItems| {
                group
                    .way
                    .callee(self.rules)
                    .is_some_and(|callee| self.overhangs.must_open(self.rules, callee, &group.items))
            };
            let mut due: Vec<usize> = self.live().filter(|&at| is_due(&self.groups[at])).collect();
            is_put_off |= due.iter().any(|&at| {
                self.groups[at]
                    .way
                    .callee(self.rules)
                    .is_some_and(|callee| !self.rules.left_recursion.cyclic[callee])
            });
            if due.is_empty() {
                if let Some(sides) = self.scanned_sides()? {
                    self.find_overhang()?;
                    return Ok(Ways { all: sides.into(), waiting: self.waiting, is_put_off, opened });
                }
                due = self.outermost_clashing()?;
                is_put_off |= !due.is_empty();
                opened.extend(due.iter().flat_map(|&at| self.groups[at].sites()));
            }
            if due.is_empty() {
                break;
            }
            due.into_iter().try_for_each(|at| self.open(at))?;
        }
        self.find_overhang()?;
        if self.rules.has_marks {
            self.set_outranked_apart()?;
        }
        let all = self.bundles(is_put_off);
        Ok(Ways { all, waiting: self.waiting, is_put_off, opened })
    }

    fn live(&self) -> impl Iterator<Item = usize> {
        (0..self.groups.len()).filter(|&at| !self.groups[at].items.is_empty())
    }

    fn add(&mut self, item: Item, choices: u32) {
        let way = Move::of(self.rules, &item);
        if let Some(proc) = way.callee(self.rules).filter(|callee| self.opened.contains(callee)) {
            return self.waiting.push((Origin { depth: self.depth, proc }, item));
        }
        let fresh = self.groups.len();
        let at = self.by_move.entry(way.clone()).or_insert(fresh);
        if *at == fresh || self.groups[*at].items.is_empty() {
            *at = fresh;
            self.groups.push(MovingItems { way, items: Vec::new(), choices });
        }
        let group = &mut self.groups[*at];
        group.choices = group.choices.max(choices);
        group.items.push(item);
    }

    fn open(&mut self, at: usize) -> Result<(), Exhausted> {
        let (rules, choices) = (self.rules, self.groups[at].choices);
        let Some(callee) = self.groups[at].way.callee(rules) else { return Ok(()) };
        let mut callers = std::mem::take(&mut self.groups[at].items);
        callers.order();
        drop_outranked(&mut callers, self.used_marks);
        if rules.roles[callee] == CallRole::Nested {
            let origin = Origin { depth: self.depth, proc: callee };
            // The callee's items serve all callers, and so have the best rank among them.
            let best = callers.iter().max_by_key(|caller| caller.rank);
            let start =
                best.map(|best| Item { rank: best.rank, marks: best.marks.clone(), ..Item::at(origin, 0) });
            self.opened.insert(callee);
            self.waiting.extend(callers.drain(..).map(|caller| (origin, caller)));
            callers.extend(start);
        }
        let paths = &rules.program.procs[callee].paths;
        self.terms.budget.spend(cost::NEW_ITEM * callers.len() * paths.len())?;
        for caller in callers {
            paths.ids().for_each(|path| self.add(caller.entering(rules, callee, path, choices), choices + 1));
        }
        Ok(())
    }

    fn lookahead(&mut self, groups: impl Iterator<Item = usize>) -> Option<TermId> {
        let items = groups.flat_map(|at| &self.groups[at].items);
        let terms = items.map(|item| item.lookahead(self.terms)).collect();
        self.terms.either(terms)
    }

    /// The calls that clash with another way. One that another such call begins with is left for
    /// later, since it may be the step that they share.
    fn outermost_clashing(&mut self) -> Result<Vec<usize>, Exhausted> {
        let rules = self.rules;
        let rivals: Vec<usize> = self.live().filter(|&at| self.groups[at].way.can_be_shared(rules)).collect();
        let is_call = |at: &usize| self.groups[*at].way.callee(rules).is_some();
        if rivals.len() < 2 || !rivals.iter().any(is_call) {
            return Ok(Vec::new());
        }
        let is_asked: Vec<bool> = rivals.iter().map(is_call).collect();
        let lookaheads: Vec<TermId> =
            rivals.iter().filter_map(|&at| self.lookahead([at].into_iter())).collect();
        let mut clashes = self.terms.clashing(&lookaheads, &is_asked, rules.policy.k)?;
        let is_scanned = |(&at, &clashes): (&usize, &bool)| {
            clashes && self.groups[at].sites().any(|site| rules.policy.scanned_calls.contains(&site))
        };
        if rivals.iter().zip(&clashes).any(is_scanned) {
            clashes = self.clashing_unless_scanned(&rivals, &lookaheads, &is_asked)?;
        }
        let calls: Vec<(usize, ProcId)> = (rivals.iter().zip(clashes))
            .filter_map(|(&at, clashes)| Some((at, self.groups[at].way.callee(rules).filter(|_| clashes)?)))
            .collect();
        if calls.len() < 2 {
            return Ok(calls.into_iter().map(|(at, _)| at).collect());
        }
        self.terms.budget.spend(rules.left_calls.len())?;
        let corners = calls.iter().flat_map(|&(_, callee)| &rules.left_calls[callee]).copied();
        let is_inner = graph::reachable(&rules.left_calls, corners);
        let outermost: Vec<usize> =
            calls.iter().filter(|&&(_, callee)| !is_inner[callee]).map(|&(at, _)| at).collect();
        // The wrappers of rules that begin with each other are all inner.
        Ok(if outermost.is_empty() { calls.into_iter().map(|(at, _)| at).collect() } else { outermost })
    }

    fn find_overhang(&mut self) -> Result<(), Exhausted> {
        let (ends, others): (Vec<usize>, Vec<usize>) =
            self.live().partition(|&at| self.groups[at].way.step.is_none());
        for &end in &ends {
            let (Some(ending), Some(going_on)) =
                (self.lookahead([end].into_iter()), self.lookahead(others.iter().copied()))
            else {
                continue;
            };
            let mut tokens = self.terms.common_starts(ending, going_on, self.rules.policy.k)?;
            // No rule can read the end of the input together with its caller.
            tokens.remove_all(&TokenSet::of(TokenId::END, self.rules.program.token_count));
            for item in &self.groups[end].items {
                self.overhangs.tokens[item.origin.proc].insert_all(&tokens);
            }
        }
        Ok(())
    }

    /// A reading that must lose to another way on its next token gets a way of its own. Otherwise a
    /// better reading that matches the same token would carry it along, and win in its name.
    fn set_outranked_apart(&mut self) -> Result<(), Exhausted> {
        for at in self.live().collect::<Vec<_>>() {
            let ranks = || self.groups[at].items.iter().map(|item| item.rank);
            let (Some(Step::Match(_)), Some(worst), Some(best)) =
                (self.groups[at].way.step, ranks().min(), ranks().max())
            else {
                continue;
            };
            let others = self
                .live()
                .filter(|&other| other != at && worst < best)
                .flat_map(|other| &self.groups[other].items);
            let rivals: Vec<Item> =
                others.filter(|rival| worst < rival.rank && rival.rank <= best).cloned().collect();
            let mut bar = worst;
            for rival in rivals {
                let lower = self.groups[at].items.iter().filter(|item| item.rank < rival.rank);
                let (lower, own) =
                    (lower.map(|item| item.lookahead(self.terms)).collect(), rival.lookahead(self.terms));
                if let Some(lower) = self.terms.either(lower)
                    && !self.terms.common_starts(lower, own, self.rules.policy.k)?.is_empty()
                {
                    bar = bar.max(rival.rank);
                }
            }
            let items: Vec<Item> = self.groups[at].items.extract_if(.., |item| item.rank < bar).collect();
            self.groups.push(MovingItems { way: self.groups[at].way.clone(), items, choices: 0 });
        }
        Ok(())
    }

    /// The items of each way. The alternatives of an opened rule that share nothing with any other
    /// reading are one way, so that their code is not repeated wherever the rule is opened.
    /// Not so if one is marked, since a mark must meet all its rivals in one choice.
    fn bundles(&mut self, is_put_off: bool) -> Vec<Vec<Item>> {
        let (mut bundles, mut by_origin): (Vec<Vec<Item>>, FastMap<Origin, usize>) = Default::default();
        for MovingItems { items, .. } in self.groups.drain(..).filter(|group| !group.items.is_empty()) {
            let origin = items[0].origin;
            let is_alone = is_put_off
                && origin.depth == self.depth
                && self.opened.contains(&origin.proc)
                && items.iter().all(|item| item.origin == origin)
                && !self.rules.has_marked_path(origin.proc);
            let at = if is_alone { *by_origin.entry(origin).or_insert(bundles.len()) } else { bundles.len() };
            match bundles.get_mut(at) {
                Some(bundle) => bundle.extend(items),
                None => bundles.push(items),
            }
        }
        bundles
    }
}
