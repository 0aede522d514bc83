//! Copies of procedures by local follow set, told apart only by the strings in dispute.
//!
//! A *question* asks whether the input after a procedure can begin with some string. A procedure
//! asks those that its disputes depend on, and those that its callees' questions pass on to it. A
//! context is the list of answers, so a grammar without disputes has one copy of each procedure.

use super::choice::{Choice, ChoiceId, Choices, Outcome};
use super::decider::{Decider, PartialChoice, Resolution};
use super::local_follow::{Reach, single_context};
use crate::grammar::TokenId;
use crate::limits::cost;
use crate::program::{PathId, ProcId, Program, Site};
use llk_support::define_id;
use llk_support::{Exhausted, FastMap, FastSet, IdVec, Sort};

define_id!(pub CopyId);

/// The program as the direct-coded parser runs it.
#[derive(Default)]
pub struct Copies {
    pub all: IdVec<CopyId, ProcCopy>,
    /// For each of `Program::starts`.
    pub starts: Vec<CopyId>,
    /// The looks past the next token.
    pub choices: Choices<PathId>,
}

pub struct ProcCopy {
    pub proc: ProcId,
    /// `None` where there is one path.
    pub choice: Option<Choice<PathId>>,
    /// For each path, the copy that each of its calls runs, in the order of `Path::all_steps`.
    pub callees: IdVec<PathId, Vec<CopyId>>,
}

/// The questions whose answer is yes, in order, each with the exit that it is about.
type Answers = Vec<(ProcId, Vec<TokenId>)>;

impl Copies {
    /// On failure, the procedure at which the budget ran out.
    pub(crate) fn new(
        program: &Program,
        decider: &mut Decider,
        drafts: &IdVec<ProcId, Option<PartialChoice>>,
    ) -> Result<Self, ProcId> {
        let mut copier = Copier {
            program,
            questions: IdVec::filled(FastSet::default(), decider.terms.program.procs.len()),
            decider,
            ids: FastMap::default(),
            wanted: IdVec::new(),
            copies: Self::default(),
        };
        for (proc, draft) in drafts.iter() {
            copier.ask(draft.as_ref()).map_err(|Exhausted| proc)?;
        }
        copier.copies.starts = program.starts.iter().map(|&start| copier.id(start, Answers::new())).collect();
        while copier.copies.all.len() < copier.wanted.len() {
            let (proc, context) = copier.wanted[copier.copies.all.next_id()].clone();
            let copy = copier.copy(proc, &context, drafts[proc].as_ref()).map_err(|Exhausted| proc)?;
            copier.copies.all.push(copy);
        }
        Ok(copier.copies)
    }
}

struct Copier<'a, 'b> {
    program: &'a Program,
    decider: &'a mut Decider<'b>,
    questions: IdVec<ProcId, FastSet<Vec<TokenId>>>,
    ids: FastMap<(ProcId, Answers), CopyId>,
    wanted: IdVec<CopyId, (ProcId, Answers)>,
    copies: Copies,
}

impl Copier<'_, '_> {
    /// Records the questions of the procedure's disputes, and passes them on to its callers.
    fn ask(&mut self, draft: Option<&PartialChoice>) -> Result<(), Exhausted> {
        let mut waiting = Vec::new();
        for &dispute in draft.iter().flat_map(|draft| &draft.disputes) {
            let dispute = &self.decider.disputes[dispute];
            for &(exit, reach) in dispute.claims.iter().flat_map(|(_, reaches)| &reaches.0) {
                waiting.extend(reach.stops().map(|stop| (exit, dispute.string[stop..].to_vec())));
            }
        }
        let terms = &mut self.decider.terms;
        while let Some((proc, question)) = waiting.pop() {
            if single_context(terms.program, proc).is_some() || !self.questions[proc].insert(question.clone())
            {
                continue;
            }
            for &site in &terms.sets.returns[proc] {
                terms.budget.spend(cost::QUESTION)?;
                let rest = terms.rest(site);
                let reach = Reach::START.through(terms, rest, &question)?;
                waiting.extend(reach.stops().map(|stop| (site.proc, question[stop..].to_vec())));
            }
        }
        Ok(())
    }

    fn id(&mut self, proc: ProcId, context: Answers) -> CopyId {
        let wanted = &mut self.wanted;
        *self.ids.entry((proc, context)).or_insert_with_key(|key| wanted.push(key.clone()))
    }

    fn copy(
        &mut self,
        proc: ProcId,
        context: &Answers,
        draft: Option<&PartialChoice>,
    ) -> Result<ProcCopy, Exhausted> {
        let mut callees = IdVec::new();
        for (path, body) in self.program.procs[proc].paths.iter() {
            let steps = body.all_steps();
            if !context.is_empty() {
                self.decider.terms.budget.spend(cost::COPIED_STEP * steps.len())?;
            }
            let contexts = self.contexts_along(proc, path, context, steps.len())?;
            let calls =
                steps.into_iter().zip(contexts).filter_map(|(step, inner)| Some((step.runs()?, inner)));
            callees.push(calls.map(|(callee, inner)| self.id(callee, inner)).collect());
        }
        let choice = draft.map(|draft| self.resolve(&draft.root, context, &mut FastMap::default()));
        Ok(ProcCopy { proc, choice, callees })
    }

    /// The context of the callee at each of a path's steps, when its procedure runs in `outer`.
    fn contexts_along(
        &mut self,
        proc: ProcId,
        path: PathId,
        outer: &Answers,
        steps: usize,
    ) -> Result<Vec<Answers>, Exhausted> {
        let (productions, terms) = (self.decider.productions, &mut self.decider.terms);
        let mut contexts = vec![Answers::new(); steps];
        for &(exit, production) in &productions.of_paths[proc][path] {
            for (at, step) in productions.program.procs[exit].paths[production].steps.iter().enumerate() {
                let (Some(callee), site) =
                    (step.runs(), Site { proc: exit, path: production, step: at as u32 + 1 })
                else {
                    continue;
                };
                for question in self.questions[callee].iter() {
                    terms.budget.spend(cost::QUESTION)?;
                    let rest = terms.rest(site);
                    let mut reach = Reach::START.through(terms, rest, question)?;
                    if let Some(tail) = single_context(terms.program, exit) {
                        let follow = terms.follow(tail);
                        reach = reach.through(terms, follow, question)?;
                    }
                    if allows(outer, exit, reach, question) {
                        contexts[productions.call_before(site).step as usize]
                            .push((callee, question.clone()));
                    }
                }
            }
        }
        for context in &mut contexts {
            context.order();
            context.dedup();
        }
        Ok(contexts)
    }

    fn resolve(
        &mut self,
        draft: &Choice<Resolution>,
        context: &Answers,
        known: &mut FastMap<ChoiceId, Option<Outcome<PathId>>>,
    ) -> Choice<PathId> {
        let mut choice = Choice::new(draft.depth);
        for (outcome, tokens) in &draft.arms {
            let outcome = match *outcome {
                Outcome::Take(Resolution::Path(path)) => Some(Outcome::Take(path)),
                Outcome::Take(Resolution::ByContext(dispute)) => {
                    let dispute = &self.decider.disputes[dispute];
                    let is_allowed =
                        |&(exit, reach): &(ProcId, Reach)| allows(context, exit, reach, &dispute.string);
                    let claim = dispute.claims.iter().find(|(_, reaches)| reaches.0.iter().any(is_allowed));
                    claim.map(|&(path, _)| Outcome::Take(path))
                }
                Outcome::Scan(scan) => Some(Outcome::Scan(scan)),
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

/// Whether `string` can go on to its end from `reach` and by this exit, in this context.
fn allows(context: &Answers, exit: ProcId, reach: Reach, string: &[TokenId]) -> bool {
    let is_yes = |stop| {
        context.binary_search_by(|(about, known)| (*about, &known[..]).cmp(&(exit, &string[stop..]))).is_ok()
    };
    reach == Reach::Whole || reach.stops().any(is_yes)
}
