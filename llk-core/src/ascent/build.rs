//! Makes a draft of a procedure for each state that the entry points lead to.

use super::claims::{Claim, claims};
use super::item::{Item, Origin, Rank, Value};
use super::rules::Rules;
use super::state::{Split, State};
use super::ways::{Move, Opener, Overhangs, Ways};
use super::{Sharing, rival_lists};
use crate::grammar::{PreferId, RuleId, Symbol};
use crate::limits::cost;
use crate::lookahead::Terms;
use crate::program::{ProcId, ProcKind, Site, Step};
use llk_support::define_id;
use llk_support::{Exhausted, FastMap, FastSet, Id, IdVec, Sort};

define_id!(pub(super) DraftId);

/// What has ended when a draft returns, in order. There are several origins only where one rule has
/// several procedures, and so they share their depth and their value.
pub(super) type Ended = Vec<Origin>;

pub(super) struct Built {
    pub drafts: IdVec<DraftId, Draft>,
    /// The draft of each procedure that something calls as it is.
    pub roots: IdVec<ProcId, Option<DraftId>>,
    pub used_marks: FastSet<PreferId>,
    pub sharing: IdVec<RuleId, Sharing>,
}

pub(super) struct Draft {
    pub inputs: Vec<Symbol>,
    pub paths: Vec<DraftPath>,
    /// Those found so far.
    pub exits: Vec<Ended>,
    pub listeners: Vec<Listener>,
    /// For a choice, the items that wait for those of its paths.
    pub waiting: Vec<(Origin, Item)>,
    /// The calls that were opened because lookahead fell short.
    pub opened: Vec<Site>,
}

pub(super) struct DraftPath {
    /// Its calls are of procedures of the program that the construction starts from.
    pub steps: Vec<Step>,
    pub next: Next,
    /// These two are kept only for a choice.
    pub items: Vec<Item>,
    pub claims: Vec<Claim>,
}

pub(super) enum Next {
    Return(Ended),
    Jump(DraftId),
    /// Goes on with one of `cases` for each of the callee's exits.
    Call {
        callee: DraftId,
        cases: Vec<DraftId>,
    },
}

/// Who must hear of a draft's exits.
#[derive(Clone)]
pub(super) enum Listener {
    /// It jumps to the draft, and so has them too.
    Jumper(DraftId),
    /// Its one path calls the draft, and needs a case for each.
    Caller { id: DraftId, stack: Vec<Symbol>, base: usize, waiting: Vec<(Origin, Item)> },
}

pub(super) struct DraftBuilder<'a, 'b> {
    rules: &'a Rules<'a>,
    terms: &'a mut Terms<'b>,
    overhangs: &'a mut Overhangs,
    built: Built,
    ids: FastMap<State, DraftId>,
    unbuilt: Vec<(DraftId, State)>,
    unheard: Vec<(Listener, Ended)>,
}

impl<'a, 'b> DraftBuilder<'a, 'b> {
    pub fn new(rules: &'a Rules<'a>, terms: &'a mut Terms<'b>, overhangs: &'a mut Overhangs) -> Self {
        let built = Built {
            drafts: IdVec::new(),
            roots: IdVec::filled(None, rules.program.procs.len()),
            used_marks: FastSet::default(),
            sharing: IdVec::filled(Sharing::None, rules.grammar.rules.len()),
        };
        Self {
            rules,
            terms,
            overhangs,
            built,
            ids: FastMap::default(),
            unbuilt: Vec::new(),
            unheard: Vec::new(),
        }
    }

    /// On failure, the rule at which the budget ran out.
    pub fn run(mut self) -> Result<Built, RuleId> {
        self.rules.program.starts.iter().for_each(|&start| self.want_root(start));
        loop {
            // A caller's cases must come in the order of the callee's exits.
            while !self.unheard.is_empty() {
                std::mem::take(&mut self.unheard)
                    .into_iter()
                    .for_each(|(listener, exit)| self.tell(listener, exit));
            }
            let Some((id, state)) = self.unbuilt.pop() else { return Ok(self.built) };
            let rule = self.rules.program.procs[outermost(&state).proc].output();
            self.build(id, state, rule).map_err(|Exhausted| rule)?;
        }
    }

    fn want_root(&mut self, proc: ProcId) {
        if self.built.roots[proc].is_some() {
            return;
        }
        let (rules, body) = (self.rules, &self.rules.program.procs[proc]);
        let start = Item::at(Origin { depth: 0, proc }, body.inputs.len());
        let active = body.paths.ids().map(|path| start.entering(rules, proc, path, 0)).collect();
        let mut state = State { stack: body.inputs.clone(), active, waiting: Vec::new() };
        // It stays in the order of its paths, and apart from any equal state.
        state.renumber_ranks();
        self.built.roots[proc] = Some(self.add_draft(state));
        if let ProcKind::Climb { head, tail } = body.kind {
            [head, tail].into_iter().for_each(|part| self.want_root(part));
        }
    }

    fn add_draft(&mut self, state: State) -> DraftId {
        let draft = Draft {
            inputs: state.stack.clone(),
            paths: Vec::new(),
            exits: Vec::new(),
            listeners: Vec::new(),
            waiting: Vec::new(),
            opened: Vec::new(),
        };
        let id = self.built.drafts.push(draft);
        self.unbuilt.push((id, state));
        id
    }

    fn draft_of(&mut self, mut state: State) -> DraftId {
        state.normalize(self.rules, &mut self.built.used_marks);
        if let Some(&known) = self.ids.get(&state) {
            return known;
        }
        let id = self.add_draft(state.clone());
        self.ids.insert(state, id);
        id
    }

    fn build(&mut self, id: DraftId, state: State, rule: RuleId) -> Result<(), Exhausted> {
        let rules = self.rules;
        self.terms.budget.spend(
            cost::STATE_ITEM
                * (state.active.len() + state.waiting.len())
                * state.stack.len().div_ceil(4).max(1),
        )?;
        let is_root = self.built.roots[state.active[0].origin.proc] == Some(id);
        let ways = if rules.policy.strict
            || rules.program.procs[state.active[0].origin.proc].kind == ProcKind::Tail && is_root
        {
            state.active.iter().map(|item| vec![item.clone()]).collect()
        } else if let Some(sides) = by_early_marks(rules, &state.active) {
            sides
        } else if self.only_move(&state).is_some() && !has_late_values(&state) {
            vec![state.active.clone()]
        } else if let Some(split) = state.split(rules) {
            self.call(id, state.stack, split);
            return Ok(());
        } else if let Some(sides) = rival_lists::parting(rules, &state.active, self.terms.budget)? {
            sides.into()
        } else {
            let opener = Opener::new(rules, self.terms, self.overhangs, &mut self.built.used_marks, &state);
            let Ways { all, waiting, is_put_off, opened } = opener.ways()?;
            self.built.drafts[id].opened = opened;
            let is_shared = is_root && all.len() < state.active.len();
            let sharing = if is_put_off {
                Sharing::PutOff
            } else if is_shared {
                Sharing::Prefix
            } else {
                Sharing::None
            };
            self.built.sharing[rule] = self.built.sharing[rule].max(sharing);
            return self.add_paths(id, &state.stack, all, &waiting);
        };
        self.add_paths(id, &state.stack, ways, &state.waiting)
    }

    fn add_paths(
        &mut self,
        id: DraftId,
        stack: &[Symbol],
        ways: Vec<Vec<Item>>,
        waiting: &[(Origin, Item)],
    ) -> Result<(), Exhausted> {
        let has_marks = ways
            .iter()
            .flatten()
            .chain(waiting.iter().map(|(_, item)| item))
            .any(|item| !item.marks.is_empty() || item.rank != Rank::default());
        let is_choice = ways.len() > 1;
        if is_choice {
            self.built.drafts[id].waiting = waiting.to_vec();
        }
        for active in ways {
            let items = if is_choice { active.clone() } else { Vec::new() };
            self.terms.budget.spend(waiting.len())?;
            let claims =
                if has_marks && is_choice { claims(self.rules, &active, waiting) } else { Vec::new() };
            let (steps, next) =
                self.follow(State { stack: stack.to_vec(), active, waiting: waiting.to_vec() });
            match &next {
                Next::Return(exit) => self.add_exit(id, exit.clone()),
                Next::Jump(target) => self.listen(*target, Listener::Jumper(id)),
                Next::Call { .. } => {}
            }
            self.built.drafts[id].paths.push(DraftPath { steps, next, items, claims });
        }
        Ok(())
    }

    /// The move of a state that has no choice to make.
    fn only_move(&self, state: &State) -> Option<Move> {
        let only = Move::of(self.rules, &state.active[0]);
        let is_opened = only
            .callee(self.rules)
            .is_some_and(|callee| self.overhangs.must_open(self.rules, callee, &state.active));
        (!is_opened && state.active[1..].iter().all(|item| Move::of(self.rules, item) == only))
            .then_some(only)
    }

    /// The steps from a state up to a choice, or to a place where other paths may join this one.
    fn follow(&mut self, mut state: State) -> (Vec<Step>, Next) {
        let (rules, mut steps) = (self.rules, Vec::new());
        while let Some(only) = self.only_move(&state) {
            let Some(step) = only.step else {
                state.reduce_common(rules, &mut steps, true);
                let mut ending: Ended = state.active.iter().map(|item| item.origin).collect();
                ending.order();
                ending.dedup();
                return (steps, Next::Return(ending));
            };
            if let Some(callee) = step.runs() {
                self.overhangs.record_call(rules, callee, &state.active);
                self.want_root(callee);
            }
            let was_embedded = state.active[0].frames.len();
            state.take_step(rules, step, &mut steps);
            if state.resume_waiting(rules)
                || state.active.len() > 1
                || (1..was_embedded).contains(&state.active[0].frames.len())
            {
                break;
            }
        }
        state.reduce_common(rules, &mut steps, false);
        (steps, Next::Jump(self.draft_of(state)))
    }

    fn call(&mut self, id: DraftId, stack: Vec<Symbol>, Split { callee, base, waiting }: Split) {
        let callee = self.draft_of(callee);
        let next = Next::Call { callee, cases: Vec::new() };
        self.built.drafts[id].paths.push(DraftPath {
            steps: Vec::new(),
            next,
            items: Vec::new(),
            claims: Vec::new(),
        });
        self.listen(callee, Listener::Caller { id, stack, base, waiting });
    }

    fn listen(&mut self, to: DraftId, listener: Listener) {
        let draft = &mut self.built.drafts[to];
        self.unheard.extend(draft.exits.iter().map(|exit| (listener.clone(), exit.clone())));
        draft.listeners.push(listener);
    }

    fn add_exit(&mut self, id: DraftId, exit: Ended) {
        let draft = &mut self.built.drafts[id];
        if !draft.exits.contains(&exit) {
            self.unheard.extend(draft.listeners.iter().map(|listener| (listener.clone(), exit.clone())));
            draft.exits.push(exit);
        }
    }

    fn tell(&mut self, listener: Listener, exit: Ended) {
        let (id, mut stack, base, waiting) = match listener {
            Listener::Jumper(id) => return self.add_exit(id, exit),
            Listener::Caller { id, stack, base, waiting } => (id, stack, base, waiting),
        };
        stack.truncate(base + exit[0].depth);
        let active =
            exit.iter().map(|origin| Item::at(Origin { depth: stack.len(), ..*origin }, 1)).collect();
        stack.push(Symbol::Rule(self.rules.program.procs[exit[0].proc].output()));
        let mut state = State { stack, active, waiting };
        state.resume_waiting(self.rules);
        let case = self.draft_of(state);
        if let Next::Call { cases, .. } = &mut self.built.drafts[id].paths[0].next {
            cases.push(case);
        }
        self.listen(case, Listener::Jumper(id));
    }
}

/// The items by the early marks that they have taken, unless all have the same.
fn by_early_marks(rules: &Rules, items: &[Item]) -> Option<Vec<Vec<Item>>> {
    let mut sides: FastMap<Vec<PreferId>, Vec<Item>> = FastMap::default();
    for item in items.iter().filter(|_| !rules.policy.early_marks.is_empty()) {
        let marks = item.marks.iter().copied().filter(|mark| rules.policy.early_marks.contains(mark));
        sides.entry(marks.collect()).or_default().push(item.clone());
    }
    (sides.len() > 1).then(|| sides.entries_mut().map(|(_, side)| std::mem::take(side)).collect())
}

fn outermost(state: &State) -> Origin {
    state.items().map(|item| item.origin).min().unwrap_or(Origin { depth: 0, proc: ProcId::new(0) })
}

/// Several readings, of which some have a reduce waiting. They may have to part although they read alike.
fn has_late_values(state: &State) -> bool {
    state.active.len() > 1
        && state.active.iter().flat_map(|item| &item.values).any(|&value| value != Value::Shared)
}
