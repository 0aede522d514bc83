//! Bounds on the tokens that the parser can take after each match, whoever its callers are.
//!
//! ```text
//! s = "(" words ")" | "{" words "end";    words = ID*;
//! ```
//!
//! After an `ID`, another `ID` is *certain* to be taken. `")"` and `"end"` are only *possible*: that
//! depends on the caller. The exact set always lies between the two.

use llk_core::analysis::Analysis;
use llk_core::decide::{ChoiceId, Outcome};
use llk_core::grammar::TokenId;
use llk_core::lookahead::TokenSet;
use llk_core::program::ExitId;
use llk_support::define_id;
use llk_support::{FastMap, FastSet, Id, IdVec};

use super::{BlockEnd, BlockId, Bound, Op, Plan, RoutineId};

define_id!(pub ExpectationId);

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Expectation {
    pub possible: TokenSet,
    pub certain: TokenSet,
}

/// Empty for a grammar without contextual tokens.
#[derive(Default)]
pub struct Expectations {
    pub all: IdVec<ExpectationId, Expectation>,
    /// At the start of each entry point.
    pub entries: Vec<ExpectationId>,
    /// Of the token after the next, where a routine's choice goes on to look at that.
    pub looks: FastMap<(RoutineId, ChoiceId), ExpectationId>,
    ids: FastMap<Expectation, ExpectationId>,
}

impl Expectations {
    fn add(&mut self, expectation: Expectation) -> ExpectationId {
        *self.ids.entry(expectation).or_insert_with_key(|new| self.all.push(new.clone()))
    }
}

/// The place before an op.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct OpSite {
    routine: RoutineId,
    block: BlockId,
    op: usize,
}

/// What comes first from a place on, within its routine.
#[derive(Clone, PartialEq)]
struct First {
    tokens: TokenSet,
    /// Those by which it can return without reading.
    exits: Vec<ExitId>,
}

/// Sets [`Plan::expectations`], and `after` in each match.
pub(super) fn mark(plan: &mut Plan, analysis: &Analysis) {
    let flow = Propagation::new(plan, analysis);
    let mut expectations = Expectations::default();
    for &entry in &plan.entries {
        let mut tokens = flow.firsts[entry].tokens.clone();
        let possible = tokens.clone();
        tokens.remove_all(&flow.doubtful);
        let id = expectations.add(Expectation { possible, certain: tokens });
        expectations.entries.push(id);
    }
    for (id, routine) in plan.routines.iter() {
        for (outcome, tokens) in
            analysis.copies.all[routine.copy].choice.iter().flat_map(|choice| &choice.arms)
        {
            if let Outcome::Look(look) = *outcome {
                let expectation = expectations.add(flow.second(id, tokens));
                expectations.looks.insert((id, look), expectation);
            }
        }
    }
    let matches = places(plan).filter(|&place| matches!(op_at(plan, place), Op::Match { .. }));
    let found: Vec<_> = matches.map(|place| (place, expectations.add(flow.after(place)))).collect();
    for (place, id) in found {
        if let Op::Match { after, .. } = &mut plan.routines[place.routine].blocks[place.block].ops[place.op] {
            *after = Some(id);
        }
    }
    plan.expectations = expectations;
}

fn places(plan: &Plan) -> impl Iterator<Item = OpSite> {
    plan.routines.iter().flat_map(|(routine, code)| {
        code.blocks
            .iter()
            .flat_map(move |(block, code)| (0..code.ops.len()).map(move |op| OpSite { routine, block, op }))
    })
}

fn op_at(plan: &Plan, place: OpSite) -> Op {
    plan.routines[place.routine].blocks[place.block].ops[place.op]
}

struct Propagation<'a> {
    plan: &'a Plan,
    analysis: &'a Analysis,
    firsts: IdVec<RoutineId, First>,
    /// For each exit, the places that it returns to.
    returns: IdVec<RoutineId, IdVec<ExitId, Vec<OpSite>>>,
    follows: IdVec<RoutineId, IdVec<ExitId, Expectation>>,
    /// The tokens that the parser may refuse although its code has a way for them.
    doubtful: TokenSet,
}

impl<'a> Propagation<'a> {
    fn new(plan: &'a Plan, analysis: &'a Analysis) -> Self {
        let none = TokenSet::new(analysis.program.token_count);
        let mut all = none.clone();
        (0..analysis.program.token_count).for_each(|token| _ = all.insert(TokenId::new(token)));
        let unknown = Expectation { possible: none.clone(), certain: all };
        let mut flow = Self {
            plan,
            analysis,
            firsts: IdVec::filled(First { tokens: none.clone(), exits: Vec::new() }, plan.routines.len()),
            returns: plan.routines.values().map(|it| IdVec::filled(Vec::new(), it.results.len())).collect(),
            follows: plan
                .routines
                .values()
                .map(|it| IdVec::filled(unknown.clone(), it.results.len()))
                .collect(),
            doubtful: none.clone(),
        };
        for &entry in &plan.entries {
            flow.follows[entry][ExitId::first()].certain = none.clone();
        }
        for place in places(plan) {
            if let Op::Call(call) = op_at(plan, place) {
                for exit in plan.routines[call.callee].results.ids() {
                    let after = flow.after_call(place, exit);
                    flow.returns[call.callee][exit].push(after);
                }
            }
        }
        flow.find_firsts();
        flow.find_follows();
        flow.find_doubtful();
        flow
    }

    fn find_firsts(&mut self) {
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for routine in self.plan.routines.ids().rev() {
                let first = self.first(self.starts(routine).collect());
                let known = &mut self.firsts[routine];
                has_grown |= first.exits.len() > known.exits.len() || first.tokens != known.tokens;
                *known = first;
            }
        }
    }

    fn find_follows(&mut self) {
        let mut edges = Vec::new();
        for (routine, exits) in self.returns.iter() {
            for (exit, places) in exits.iter() {
                edges.extend(
                    places.iter().map(|&place| (routine, exit, place.routine, self.first(vec![place]))),
                );
            }
        }
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (routine, exit, caller, first) in &edges {
                let (there, follow) = (self.expectation(*caller, first), &mut self.follows[*routine][*exit]);
                let certain = common(&follow.certain, &there.certain, self.analysis);
                has_changed |= follow.possible.insert_all(&there.possible) | (certain != follow.certain);
                follow.certain = certain;
            }
        }
    }

    /// `#[prefer]` may take a way that ends in this context, and a `#[nonassoc]` operator fails after its like.
    fn find_doubtful(&mut self) {
        let bounds = self.plan.routines.values().flat_map(|routine| routine.calls()).filter_map(|call| {
            match call.bound {
                Bound::Operand(power) => Some(power),
                _ => None,
            }
        });
        let bounds: FastSet<_> = bounds.collect();
        for (routine, code) in self.plan.routines.iter() {
            for (path, written) in self.analysis.program.procs[code.proc].paths.iter() {
                if written.power.is_some_and(|power| bounds.contains(&power)) {
                    let operators = self.first(vec![OpSite { routine, block: BlockId::of(path), op: 0 }]);
                    self.doubtful.insert_all(&operators.tokens);
                }
            }
        }
        for preference in &self.analysis.preferences {
            self.doubtful.insert(preference.token);
        }
    }

    fn starts(&self, routine: RoutineId) -> impl Iterator<Item = OpSite> {
        let paths = &self.analysis.program.procs[self.plan.routines[routine].proc].paths;
        paths.ids().map(move |path| OpSite { routine, block: BlockId::of(path), op: 0 })
    }

    fn after_call(&self, call: OpSite, exit: ExitId) -> OpSite {
        let block = &self.plan.routines[call.routine].blocks[call.block];
        match &block.end {
            BlockEnd::Cases(cases) if call.op + 1 == block.ops.len() => {
                OpSite { block: cases[exit], op: 0, ..call }
            }
            _ => OpSite { op: call.op + 1, ..call },
        }
    }

    /// Calls `visit` for each op that can come before anything is read, and returns the exits likewise.
    fn walk(&self, mut waiting: Vec<OpSite>, mut visit: impl FnMut(OpSite, Op)) -> Vec<ExitId> {
        let mut exits = Vec::new();
        while let Some(place) = waiting.pop() {
            let block = &self.plan.routines[place.routine].blocks[place.block];
            let Some(&op) = block.ops.get(place.op) else {
                if let BlockEnd::Return(exit) = block.end
                    && !exits.contains(&exit)
                {
                    exits.push(exit);
                }
                continue;
            };
            visit(place, op);
            match op {
                Op::Match { .. } => {}
                Op::Call(call) => waiting
                    .extend(self.firsts[call.callee].exits.iter().map(|&exit| self.after_call(place, exit))),
                Op::Reduce { .. } => waiting.push(OpSite { op: place.op + 1, ..place }),
            }
        }
        exits
    }

    fn first(&self, places: Vec<OpSite>) -> First {
        let mut tokens = TokenSet::new(self.analysis.program.token_count);
        let exits = self.walk(places, |_, op| match op {
            Op::Match { token, .. } => _ = tokens.insert(token),
            Op::Call(call) => _ = tokens.insert_all(&self.firsts[call.callee].tokens),
            Op::Reduce { .. } => {}
        });
        First { tokens, exits }
    }

    fn expectation(&self, routine: RoutineId, first: &First) -> Expectation {
        let mut found = Expectation { possible: first.tokens.clone(), certain: first.tokens.clone() };
        for &exit in &first.exits {
            found.possible.insert_all(&self.follows[routine][exit].possible);
            found.certain.insert_all(&self.follows[routine][exit].certain);
        }
        found
    }

    fn after(&self, matched: OpSite) -> Expectation {
        let mut found =
            self.expectation(matched.routine, &self.first(vec![OpSite { op: matched.op + 1, ..matched }]));
        found.certain.remove_all(&self.doubtful);
        found
    }

    /// What can come second at the start of the routine, if one of `firsts` comes first.
    fn second(&self, routine: RoutineId, firsts: &TokenSet) -> Expectation {
        let (inside, exits) = self.matches(self.starts(routine).collect(), firsts);
        let certain_after = |token: TokenId| {
            let mut certain = TokenSet::new(self.analysis.program.token_count);
            for &(place, _) in
                inside.iter().filter(|&&(_, matched)| matched == token && !self.doubtful.contains(token))
            {
                certain.insert_all(&self.after(place).certain);
            }
            certain
        };
        let certain =
            firsts.to_vec().into_iter().map(certain_after).reduce(|a, b| common(&a, &b, self.analysis));
        let none = TokenSet::new(self.analysis.program.token_count);
        let mut found = Expectation { certain: certain.unwrap_or(none.clone()), possible: none };

        // The first token may also be a caller's.
        let (mut matches, mut seen) = (inside, FastSet::default());
        let mut waiting: Vec<_> = exits.into_iter().map(|exit| (routine, exit)).collect();
        while let Some((routine, exit)) = waiting.pop() {
            for &place in self.returns[routine][exit].iter().filter(|&&place| seen.insert(place)) {
                let (outside, exits) = self.matches(vec![place], firsts);
                matches.extend(outside);
                waiting.extend(exits.into_iter().map(|exit| (place.routine, exit)));
            }
        }
        for (place, _) in matches {
            found.possible.insert_all(&self.after(place).possible);
        }
        found
    }

    /// The matches of `tokens` that can come first from these places of one routine, and the exits.
    fn matches(&self, places: Vec<OpSite>, tokens: &TokenSet) -> (Vec<(OpSite, TokenId)>, Vec<ExitId>) {
        let (mut found, mut callees, mut seen) = (Vec::new(), Vec::new(), FastSet::default());
        let mut search = |places, callees: &mut Vec<RoutineId>| {
            self.walk(places, |place, op| match op {
                Op::Match { token, .. } if tokens.contains(token) => found.push((place, token)),
                Op::Call(call)
                    if self.firsts[call.callee].tokens.intersects(tokens) && seen.insert(call.callee) =>
                {
                    callees.push(call.callee)
                }
                _ => {}
            })
        };
        let exits = search(places, &mut callees);
        while let Some(callee) = callees.pop() {
            search(self.starts(callee).collect(), &mut callees);
        }
        (found, exits)
    }
}

fn common(a: &TokenSet, b: &TokenSet, analysis: &Analysis) -> TokenSet {
    let mut common = TokenSet::new(analysis.program.token_count);
    common.insert_common(a, b);
    common
}
