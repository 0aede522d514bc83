//! FIRST_k and FOLLOW_k, one token at a time.
//!
//! A term stands for a set of token strings. Its *derivative* by a token is the term for what is
//! left of those strings that begin with the token, so a string is in FIRST_k of a term when each
//! of its derivatives exists. Terms are shared and derivatives remembered, so the cost follows the
//! prefixes that someone asks about and not the size of the sets.

use super::{Sets, TokenSet};
use crate::grammar::TokenId;
use crate::limits::cost;
use crate::program::{PathId, ProcId, Program, Site, Step};
use llk_support::define_id;
use llk_support::graph::{self, Components};
use llk_support::{Budget, Exhausted, FastMap, FastSet, Id, IdVec, Sort};
use std::rc::Rc;

define_id!(pub TermId);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Term {
    Empty,
    /// What the steps from here to the end of the path match. The first of them is no reduce.
    Rest(Site),
    Proc(ProcId),
    /// What comes after the procedure in some input, up to and with the end.
    Follow(ProcId),
    /// For two procedures that begin with each other: what is left of the first once it has begun with
    /// a whole second one. This is the left-corner transform, so that no derivative needs itself.
    After(ProcId, ProcId),
    /// The same strings but the empty one.
    Solid(TermId),
    Then(TermId, TermId),
    Either(Rc<[TermId]>),
}

struct TermFacts {
    term: Term,
    first: TokenSet,
    nullable: bool,
}

/// The program must have no cases, and no left recursion behind a call that can match nothing.
pub struct Terms<'a> {
    pub program: &'a Program,
    pub sets: &'a Sets,
    pub budget: &'a mut Budget,
    left_recursion: Components<ProcId>,
    entries: IdVec<TermId, TermFacts>,
    ids: FastMap<Term, TermId>,
    derivatives: FastMap<(TermId, TokenId), TermId>,
    /// For a `Proc`, an `After` or a `Follow`, the terms that it is the union of.
    unions: FastMap<TermId, Rc<[TermId]>>,
}

impl<'a> Terms<'a> {
    pub fn new(program: &'a Program, sets: &'a Sets, budget: &'a mut Budget) -> Self {
        let (ids, derivatives, unions) = Default::default();
        let left_recursion = graph::components(&program.left_corners());
        let mut terms =
            Self { program, sets, budget, left_recursion, entries: IdVec::new(), ids, derivatives, unions };
        terms.intern(Term::Empty);
        terms
    }

    pub fn first(&self, term: TermId) -> &TokenSet {
        &self.entries[term].first
    }

    pub fn is_nullable(&self, term: TermId) -> bool {
        self.entries[term].nullable
    }

    /// What the procedure matches.
    pub fn proc(&mut self, proc: ProcId) -> TermId {
        self.intern(Term::Proc(proc))
    }

    /// What one path matches.
    pub fn path(&mut self, proc: ProcId, path: PathId) -> TermId {
        self.rest(Site { proc, path, step: 0 })
    }

    /// What the steps from `site` to the end of its path match.
    pub fn rest(&mut self, mut site: Site) -> TermId {
        let mut steps = self.program.steps_from(site);
        while let [Step::Reduce { .. }, later @ ..] = steps {
            steps = later;
            site.step += 1;
        }
        let Some((step, later)) = steps.split_first() else { return Self::empty() };
        match step.callee() {
            Some(callee) if later.iter().all(|step| matches!(step, Step::Reduce { .. })) => self.proc(callee),
            _ => self.intern(Term::Rest(site)),
        }
    }

    /// What follows the procedure, in all its contexts together.
    pub fn follow(&mut self, proc: ProcId) -> TermId {
        self.intern(Term::Follow(proc))
    }

    pub fn then(&mut self, first: TermId, second: TermId) -> TermId {
        match (first == Self::empty(), second == Self::empty()) {
            (true, _) => second,
            (_, true) => first,
            _ => self.intern(Term::Then(first, second)),
        }
    }

    /// The derivative, or `None` if no string of the term begins with the token.
    pub fn derive(&mut self, term: TermId, token: TokenId) -> Result<Option<TermId>, Exhausted> {
        if !self.entries[term].first.contains(token) {
            return Ok(None);
        }
        if let Some(&known) = self.derivatives.get(&(term, token)) {
            return Ok(Some(known));
        }
        self.budget.spend(cost::TERM)?;
        let derivative = match self.entries[term].term.clone() {
            Term::Empty => None,
            Term::Rest(site) => {
                let after = self.rest(Site { step: site.step + 1, ..site });
                match self.program.steps_from(site)[0].callee() {
                    Some(callee) => {
                        let callee = self.proc(callee);
                        self.derive_pair(callee, after, token)?
                    }
                    None => Some(after),
                }
            }
            Term::Solid(inner) => self.derive(inner, token)?,
            Term::Then(first, second) => self.derive_pair(first, second, token)?,
            Term::Either(members) => self.derive_union(&members, token)?,
            Term::Proc(proc) => {
                let members = self.union_of(term, |terms| terms.paths_of(proc));
                self.derive_union(&members, token)?
            }
            Term::After(goal, read) => {
                let members = self.union_of(term, |terms| terms.corner_paths(goal, Some(read)));
                self.derive_union(&members, token)?
            }
            Term::Follow(proc) => {
                let members = self.union_of(term, |terms| terms.returns_of(proc));
                self.derive_union(&members, token)?
            }
        };
        if let Some(derivative) = derivative {
            self.derivatives.insert((term, token), derivative);
        }
        Ok(derivative)
    }

    /// FIRST_k of the term, spelled out and in order. [`TokenId::END`] counts as a token.
    pub fn strings(&mut self, term: TermId, k: usize) -> Result<Vec<Vec<TokenId>>, Exhausted> {
        let mut found = Vec::new();
        let mut waiting = vec![(Vec::new(), term)];
        while let Some((prefix, term)) = waiting.pop() {
            self.budget.spend(cost::TERM)?;
            if prefix.len() == k || prefix.last() == Some(&TokenId::END) {
                found.push(prefix);
                continue;
            }
            for token in self.first(term).to_vec().into_iter().rev() {
                let longer = [&prefix[..], &[token]].concat();
                waiting.extend(self.derive(term, token)?.map(|rest| (longer, rest)));
            }
            if self.is_nullable(term) {
                found.push(prefix);
            }
        }
        Ok(found)
    }

    fn empty() -> TermId {
        TermId::new(0)
    }

    fn derive_pair(
        &mut self,
        first: TermId,
        second: TermId,
        token: TokenId,
    ) -> Result<Option<TermId>, Exhausted> {
        let inside = self.derive(first, token)?.map(|rest| self.then(rest, second));
        let beyond = if self.is_nullable(first) { self.derive(second, token)? } else { None };
        Ok(match (inside, beyond) {
            (Some(inside), Some(beyond)) => self.either(vec![inside, beyond]),
            (inside, beyond) => inside.or(beyond),
        })
    }

    fn derive_union(&mut self, members: &[TermId], token: TokenId) -> Result<Option<TermId>, Exhausted> {
        self.budget.spend(members.len())?;
        let mut derivatives = Vec::new();
        for &member in members {
            if self.entries[member].first.contains(token) {
                derivatives.extend(self.derive(member, token)?);
            }
        }
        Ok(self.either(derivatives))
    }

    /// The union; `None` if it has no member.
    pub fn either(&mut self, terms: Vec<TermId>) -> Option<TermId> {
        if terms.len() < 2 {
            return terms.first().copied();
        }
        let mut members = Vec::new();
        for term in terms {
            match &self.entries[term].term {
                Term::Either(inner) => members.extend_from_slice(inner),
                _ => members.push(term),
            }
        }
        members.order();
        members.dedup();
        Some(if let [only] = members[..] { only } else { self.intern(Term::Either(members.into())) })
    }

    fn union_of(&mut self, term: TermId, list: impl FnOnce(&mut Self) -> Vec<TermId>) -> Rc<[TermId]> {
        if let Some(members) = self.unions.get(&term) {
            return members.clone();
        }
        let members: Rc<[TermId]> = list(self).into();
        self.unions.insert(term, members.clone());
        members
    }

    fn paths_of(&mut self, proc: ProcId) -> Vec<TermId> {
        if self.left_recursion.cyclic[proc] {
            return self.corner_paths(proc, None);
        }
        self.program.procs[proc].paths.ids().map(|path| self.path(proc, path)).collect()
    }

    /// The ways for the left-recursive `goal` to go on after a first `read`, or to begin.
    fn corner_paths(&mut self, goal: ProcId, read: Option<ProcId>) -> Vec<TermId> {
        let sites = sites_after(self.program, &self.left_recursion, goal, read);
        let then_after = |site: Site| {
            let (rest, after) = (self.rest(site), self.intern(Term::After(goal, site.proc)));
            self.then(rest, after)
        };
        sites.into_iter().map(then_after).collect()
    }

    fn first_after(&self, goal: ProcId, read: ProcId) -> (TokenSet, bool) {
        let (mut first, mut seen, mut waiting) =
            (TokenSet::new(self.program.token_count), FastSet::default(), vec![read]);
        while let Some(read) = waiting.pop() {
            if seen.insert(read) {
                for site in sites_after(self.program, &self.left_recursion, goal, Some(read)) {
                    let (tokens, is_nullable) = self.sets.first_of(self.program.steps_from(site));
                    first.insert_all(&tokens);
                    waiting.extend(is_nullable.then_some(site.proc));
                }
            }
        }
        (first, seen.contains(&goal))
    }

    /// FOLLOW of a procedure as a union in which no member can reach a `Follow` without a token.
    /// A derivative then never comes back to itself.
    fn returns_of(&mut self, proc: ProcId) -> Vec<TermId> {
        let mut members = Vec::new();
        let mut seen = FastSet::from_iter([proc]);
        let mut waiting = vec![proc];
        while let Some(callee) = waiting.pop() {
            for &site in &self.sets.returns[callee] {
                let rest = self.rest(site);
                if self.is_nullable(rest) && seen.insert(site.proc) {
                    waiting.push(site.proc);
                }
                if rest != Self::empty() {
                    let rest = if self.is_nullable(rest) { self.intern(Term::Solid(rest)) } else { rest };
                    let follow = self.follow(site.proc);
                    members.push(self.then(rest, follow));
                }
            }
        }
        members.order();
        members.dedup();
        members
    }

    fn intern(&mut self, term: Term) -> TermId {
        if let Some(&id) = self.ids.get(&term) {
            return id;
        }
        let (first, nullable) = match &term {
            Term::Empty => self.sets.first_of(&[]),
            Term::Rest(site) => self.sets.first_of(self.program.steps_from(*site)),
            Term::Proc(proc) => (self.sets.first[*proc].clone(), self.sets.nullable[*proc]),
            Term::After(goal, read) => self.first_after(*goal, *read),
            Term::Follow(proc) => (self.sets.follow[*proc].clone(), false),
            Term::Solid(inner) => (self.first(*inner).clone(), false),
            Term::Then(first, second) => {
                let mut tokens = self.first(*first).clone();
                if self.is_nullable(*first) {
                    tokens.insert_all(self.first(*second));
                }
                (tokens, self.is_nullable(*first) && self.is_nullable(*second))
            }
            Term::Either(members) => {
                let mut tokens = TokenSet::new(self.program.token_count);
                for &member in members.iter() {
                    tokens.insert_all(self.first(member));
                }
                (tokens, members.iter().any(|&member| self.is_nullable(member)))
            }
        };
        let id = self.entries.push(TermFacts { term: term.clone(), first, nullable });
        self.ids.insert(term, id);
        id
    }
}

/// Among the procedures that begin with each other and `goal`: the places after a first call of `read`,
/// or without one, the starts of the paths that begin with none of them.
fn sites_after(
    program: &Program,
    recursion: &Components<ProcId>,
    goal: ProcId,
    read: Option<ProcId>,
) -> Vec<Site> {
    let mut sites = Vec::new();
    for &proc in &recursion.members[recursion.of[goal]] {
        for (path, body) in program.procs[proc].paths.iter() {
            let corner = body.corner().filter(|&(_, corner)| recursion.of[corner] == recursion.of[goal]);
            if corner.map(|(_, corner)| corner) == read {
                sites.push(Site { proc, path, step: corner.map_or(0, |(at, _)| at as u32 + 1) });
            }
        }
    }
    sites
}
