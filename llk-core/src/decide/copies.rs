//! Copies of procedures by local follow set, told apart only by the strings in dispute.
//!
//! A *question* asks whether the input after a procedure can begin with some string. A procedure
//! asks those that its disputes depend on, and those that its callees' questions pass on to it. A
//! context is the list of answers, so a grammar without disputes has one copy of each procedure.

use super::choice::{Choice, ChoiceId, Choices, Outcome};
use super::decider::{Decider, Draft, Verdict};
use super::local_follow::{Reach, single_context};
use crate::define_id;
use crate::grammar::TokenId;
use crate::program::{PathId, ProcId, Site};
use crate::support::{Exhausted, FastMap, FastSet, IdVec, Sort};

define_id!(pub CopyId);

/// The program as the direct-coded parser runs it.
#[derive(Default)]
pub struct Copies {
    pub all: IdVec<CopyId, Copy>,
    /// For each of `Program::starts`.
    pub starts: Vec<CopyId>,
    /// The looks past the next token.
    pub choices: Choices<PathId>,
}

pub struct Copy {
    pub proc: ProcId,
    /// `None` where there is one path.
    pub choice: Option<Choice<PathId>>,
    /// For each path, the copy that each of its calls runs, in order.
    pub callees: IdVec<PathId, Vec<CopyId>>,
}

/// The questions whose answer is yes, in order.
type Context = Vec<Vec<TokenId>>;

const QUESTION_COST: usize = 40;
/// Each step of a further copy becomes code that rustc must compile.
const COPIED_STEP_COST: usize = 200;

impl Copies {
    /// On failure, the procedure at which the budget ran out.
    pub(crate) fn new(decider: &mut Decider, drafts: &IdVec<ProcId, Option<Draft>>) -> Result<Self, ProcId> {
        let program = decider.terms.program;
        let mut copier = Copier {
            decider,
            questions: IdVec::filled(FastSet::default(), program.procs.len()),
            ids: FastMap::default(),
            wanted: IdVec::new(),
            copies: Self::default(),
        };
        for (proc, draft) in drafts.iter() {
            copier.ask(proc, draft.as_ref()).map_err(|Exhausted| proc)?;
        }
        copier.copies.starts = program.starts.iter().map(|&start| copier.id(start, Context::new())).collect();
        while copier.copies.all.len() < copier.wanted.len() {
            let (proc, context) = copier.wanted[copier.copies.all.next_id()].clone();
            let copy = copier.copy(proc, &context, drafts[proc].as_ref()).map_err(|Exhausted| proc)?;
            copier.copies.all.push(copy);
        }
        Ok(copier.copies)
    }
}

struct Copier<'a, 'b> {
    decider: &'a mut Decider<'b>,
    questions: IdVec<ProcId, FastSet<Vec<TokenId>>>,
    ids: FastMap<(ProcId, Context), CopyId>,
    wanted: IdVec<CopyId, (ProcId, Context)>,
    copies: Copies,
}

impl Copier<'_, '_> {
    /// Records the questions of the procedure's disputes, and passes them on to its callers.
    fn ask(&mut self, proc: ProcId, draft: Option<&Draft>) -> Result<(), Exhausted> {
        let mut waiting = Vec::new();
        for &dispute in draft.iter().flat_map(|draft| &draft.disputes) {
            let dispute = &self.decider.disputes[dispute];
            let stops = dispute.claims.iter().flat_map(|(_, reach)| reach.stops());
            waiting.extend(stops.map(|stop| (proc, dispute.string[stop..].to_vec())));
        }
        let terms = &mut self.decider.terms;
        while let Some((proc, question)) = waiting.pop() {
            if single_context(terms.program, proc).is_some() || !self.questions[proc].insert(question.clone())
            {
                continue;
            }
            for &site in &terms.sets.returns[proc] {
                terms.budget.spend(QUESTION_COST)?;
                let rest = terms.rest(site);
                let reach = Reach::START.through(terms, rest, &question)?;
                waiting.extend(reach.stops().map(|stop| (site.proc, question[stop..].to_vec())));
            }
        }
        Ok(())
    }

    fn id(&mut self, proc: ProcId, context: Context) -> CopyId {
        let wanted = &mut self.wanted;
        *self.ids.entry((proc, context)).or_insert_with_key(|key| wanted.push(key.clone()))
    }

    fn copy(&mut self, proc: ProcId, context: &Context, draft: Option<&Draft>) -> Result<Copy, Exhausted> {
        let mut callees = IdVec::new();
        for (path, body) in self.decider.terms.program.procs[proc].paths.iter() {
            if !context.is_empty() {
                self.decider.terms.budget.spend(COPIED_STEP_COST * body.steps.len())?;
            }
            let mut called = Vec::new();
            for (at, step) in body.steps.iter().enumerate() {
                if let Some(callee) = step.runs() {
                    let inner = self.context_at(Site { proc, path, step: at as u32 + 1 }, context, callee)?;
                    called.push(self.id(callee, inner));
                }
            }
            callees.push(called);
        }
        let choice = draft.map(|draft| self.resolve(&draft.root, context, &mut FastMap::default()));
        Ok(Copy { proc, choice, callees })
    }

    /// The context of `callee` when it returns to `site`, whose procedure runs in `outer`.
    fn context_at(&mut self, site: Site, outer: &Context, callee: ProcId) -> Result<Context, Exhausted> {
        let terms = &mut self.decider.terms;
        let mut context = Context::new();
        for question in self.questions[callee].iter() {
            terms.budget.spend(QUESTION_COST)?;
            let rest = terms.rest(site);
            let mut reach = Reach::START.through(terms, rest, question)?;
            if let Some(tail) = single_context(terms.program, site.proc) {
                let follow = terms.follow(tail);
                reach = reach.through(terms, follow, question)?;
            }
            if allows(outer, reach, question) {
                context.push(question.clone());
            }
        }
        context.order();
        Ok(context)
    }

    fn resolve(
        &mut self,
        draft: &Choice<Verdict>,
        context: &Context,
        known: &mut FastMap<ChoiceId, Option<Outcome<PathId>>>,
    ) -> Choice<PathId> {
        let mut choice = Choice::new(draft.depth);
        for (outcome, tokens) in &draft.arms {
            let outcome = match *outcome {
                Outcome::Take(Verdict::Path(path)) => Some(Outcome::Take(path)),
                Outcome::Take(Verdict::ByContext(dispute)) => {
                    let dispute = &self.decider.disputes[dispute];
                    let claim =
                        dispute.claims.iter().find(|(_, reach)| allows(context, *reach, &dispute.string));
                    claim.map(|&(path, _)| Outcome::Take(path))
                }
                Outcome::Look(next) => known.get(&next).copied().unwrap_or_else(|| {
                    let inner = self.resolve(&self.decider.choices.all[next].clone(), context, known);
                    let outcome = (!inner.arms.is_empty()).then(|| self.copies.choices.outcome(inner));
                    known.insert(next, outcome);
                    outcome
                }),
            };
            if let Some(outcome) = outcome {
                choice.add(outcome, tokens.clone());
            }
        }
        choice
    }
}

/// Whether `string` can go on to its end from `reach`, in this context.
fn allows(context: &Context, reach: Reach, string: &[TokenId]) -> bool {
    reach == Reach::Whole
        || reach.stops().any(|stop| context.binary_search_by(|known| known[..].cmp(&string[stop..])).is_ok())
}
