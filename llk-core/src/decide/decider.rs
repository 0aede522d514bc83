//! Builds the decision trie of one procedure, for all its contexts at once.
//!
//! ```text
//! s = "a" x "a" "a" | "b" x "b" "a";    x = "b" | ();
//! ```
//!
//! In `x`, a next `"a"` selects the empty path at once. After `"b"`, a second `"b"` selects the first path. But
//! `"b" "a"` fits both: the first under the first caller, the second under the other. Such a string is a *dispute*, and
//! is left to the context. It would be a *clash* if one caller allowed it on both paths.
//!
//! FIRST_k sets grow exponentially with k, so they are never built. The trie is grown one token at a time, and only
//! below the tokens that several paths share.

use super::choice::{Choice, Choices, Outcome};
use super::local_follow::{Reach, Reaches, share_a_context};
use crate::grammar::TokenId;
use crate::limits::cost;
use crate::lookahead::{TermId, Terms, TokenSet};
use crate::program::{PathId, ProcId, Productions};
use crate::scan::ScanId;
use llk_support::define_id;
use llk_support::{Exhausted, FastMap, IdVec};

define_id!(pub(super) DisputeId);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Resolution {
    Path(PathId),
    ByContext(DisputeId),
}

/// A string that several paths allow, though no two of them in one context.
pub(super) struct Dispute {
    pub string: Vec<TokenId>,
    pub claims: Vec<(PathId, Reaches)>,
}

/// A next token on which no `k` tokens make the choice.
#[derive(Clone)]
pub(crate) struct Clash {
    /// What can come next on both `paths`. It starts with the token.
    pub string: Vec<TokenId>,
    pub paths: [PathId; 2],
}

/// A procedure's choice, with the tokens that clash left out.
pub(crate) struct PartialChoice {
    pub(super) root: Choice<Resolution>,
    pub(super) disputes: Vec<DisputeId>,
    pub clashes: Vec<Clash>,
    /// The most tokens that it looks at.
    pub lookahead: usize,
}

pub(crate) struct Decider<'a> {
    pub productions: &'a Productions,
    /// Over the productions.
    pub terms: Terms<'a>,
    pub(super) choices: Choices<Resolution>,
    pub(super) disputes: IdVec<DisputeId, Dispute>,
    k: usize,
    /// By state, depth and limit.
    strong: FastMap<(TrieState, usize, usize), Option<Outcome<Resolution>>>,
}

/// The paths that the tokens so far allow, each with what may come next on it.
type TrieState = Vec<(PathId, TermId)>;

/// The outcome for one next token, and the tokens that it needs.
type Settled = Result<(Outcome<Resolution>, usize), Clash>;

impl PartialChoice {
    pub fn needs_context(&self) -> bool {
        !self.disputes.is_empty()
    }

    /// Leaves the choice on these tokens to a scan.
    pub fn scan(&mut self, scan: ScanId, tokens: TokenSet) {
        self.root.add(Outcome::Scan(scan), tokens);
    }
}

impl<'a> Decider<'a> {
    pub fn new(productions: &'a Productions, terms: Terms<'a>, k: usize) -> Self {
        Self {
            productions,
            terms,
            choices: Choices::default(),
            disputes: IdVec::new(),
            k,
            strong: FastMap::default(),
        }
    }

    pub fn decide(&mut self, proc: ProcId) -> Result<PartialChoice, Exhausted> {
        let (paths, sets) = (&self.productions.of_paths[proc], self.terms.sets);
        self.terms.budget.spend(cost::TRIE_STATE * paths.len())?;
        let lookaheads: Vec<_> =
            paths.ids().map(|path| (path, sets.lookahead_of_path(self.productions, proc, path))).collect();
        let (root, shared) = self.split(0, lookaheads.clone());
        let mut draft = PartialChoice { root, disputes: Vec::new(), clashes: Vec::new(), lookahead: 1 };
        // Tokens that leave the same state, as keywords that serve as names do, are settled once.
        let mut known: FastMap<TrieState, Settled> = FastMap::default();
        for token in shared {
            self.terms.budget.spend(paths.len())?;
            let open = lookaheads.iter().filter(|(_, tokens)| tokens.contains(token));
            let state = self.after_token(proc, &open.map(|&(path, _)| path).collect::<Vec<_>>(), token)?;
            let mut exits = self.productions.of_exits[proc].values();
            let settled = if exits.any(|&exit| sets.nullable[exit] && sets.follow[exit].contains(token)) {
                self.settle(proc, token, &state, &mut draft.disputes)?
            } else if let Some(settled) = known.get(&state) {
                settled.clone()
            } else {
                let settled = self.settle(proc, token, &state, &mut draft.disputes)?;
                known.insert(state, settled.clone());
                settled
            };
            let clash = self.record(&mut draft, token, settled);
            draft.clashes.extend(clash);
        }
        Ok(draft)
    }

    /// Decides `token` again with only these paths open. Gives the clash if one is left.
    pub fn decide_among(
        &mut self,
        draft: &mut PartialChoice,
        proc: ProcId,
        token: TokenId,
        paths: &[PathId],
    ) -> Result<Option<Clash>, Exhausted> {
        let settled = if let [only] = *paths {
            Ok((Outcome::Take(Resolution::Path(only)), 1))
        } else {
            let state = self.after_token(proc, paths, token)?;
            self.settle(proc, token, &state, &mut draft.disputes)?
        };
        Ok(self.record(draft, token, settled))
    }

    fn record(&self, draft: &mut PartialChoice, token: TokenId, settled: Settled) -> Option<Clash> {
        match settled {
            Ok((outcome, needed)) => {
                draft.root.add(outcome, TokenSet::of(token, self.terms.program.token_count));
                draft.lookahead = draft.lookahead.max(needed);
                None
            }
            Err(mut clash) => {
                clash.string[0] = token;
                Some(clash)
            }
        }
    }

    fn after_token(
        &mut self,
        proc: ProcId,
        paths: &[PathId],
        token: TokenId,
    ) -> Result<TrieState, Exhausted> {
        let mut before = TrieState::new();
        for &path in paths {
            let whole = |&(exit, production): &(ProcId, PathId)| {
                let (own, follow) = (self.terms.path(exit, production), self.terms.follow(exit));
                self.terms.then(own, follow)
            };
            let terms = self.productions.of_paths[proc][path].iter().map(whole).collect();
            before.extend(self.terms.either(terms).map(|term| (path, term)));
        }
        self.derive(&before, token)
    }

    /// Tries ever more tokens, up to `k`.
    fn settle(
        &mut self,
        proc: ProcId,
        token: TokenId,
        state: &TrieState,
        disputes: &mut Vec<DisputeId>,
    ) -> Result<Settled, Exhausted> {
        let mut limit = self.k.min(2);
        loop {
            let mut found = Vec::new();
            match self.full(proc, state, &mut vec![token], limit, &mut found)? {
                Ok(outcome) => {
                    disputes.append(&mut found);
                    return Ok(Ok((outcome, limit)));
                }
                Err(clash) if limit == self.k => return Ok(Err(clash)),
                Err(clash) => {
                    if let Some(clash) = self.lasting_clash(proc, state, clash.string)? {
                        return Ok(Err(clash));
                    }
                    limit += 1;
                }
            }
        }
    }

    /// A clash of `k` tokens that begins with `seen`. Mostly there is one, and that spares a walk through all
    /// the longer strings that come before it and are settled.
    fn lasting_clash(
        &mut self,
        proc: ProcId,
        state: &TrieState,
        mut seen: Vec<TokenId>,
    ) -> Result<Option<Clash>, Exhausted> {
        let mut state = state.clone();
        let mut known = 1;
        while seen.len() < self.k && seen.last() != Some(&TokenId::END) {
            for &token in &seen[known..] {
                state = self.derive(&state, token)?;
            }
            known = seen.len();
            match self.full(proc, &state, &mut seen, known + 1, &mut Vec::new())? {
                Ok(_) => return Ok(None),
                Err(clash) if clash.string.len() == self.k || clash.string.last() == Some(&TokenId::END) => {
                    return Ok(Some(clash));
                }
                Err(clash) => seen = clash.string,
            }
        }
        Ok(None)
    }

    /// The full LL(`limit`) trie for the strings that begin with `seen`, or the first clash.
    fn full(
        &mut self,
        proc: ProcId,
        state: &TrieState,
        seen: &mut Vec<TokenId>,
        limit: usize,
        found: &mut Vec<DisputeId>,
    ) -> Result<Result<Outcome<Resolution>, Clash>, Exhausted> {
        if seen.len() == limit || seen.last() == Some(&TokenId::END) {
            return Ok(self.dispute(proc, state, seen)?.map(|dispute| {
                found.push(dispute);
                Outcome::Take(Resolution::ByContext(dispute))
            }));
        }
        if let Some(outcome) = self.strong(state, seen.len(), limit)? {
            return Ok(Ok(outcome));
        }
        let (mut choice, shared) = self.split_state(seen.len(), state)?;
        for token in shared {
            let next = self.derive(state, token)?;
            seen.push(token);
            let outcome = self.full(proc, &next, seen, limit, found)?;
            seen.pop();
            match outcome {
                Ok(outcome) => choice.add(outcome, TokenSet::of(token, self.terms.program.token_count)),
                Err(clash) => return Ok(Err(clash)),
            }
        }
        Ok(Ok(self.choices.outcome(choice)))
    }

    /// The strong LL(`limit`) trie for a state after `depth` tokens, if there is one.
    fn strong(
        &mut self,
        state: &TrieState,
        depth: usize,
        limit: usize,
    ) -> Result<Option<Outcome<Resolution>>, Exhausted> {
        let key = (state.clone(), depth, limit);
        if let Some(&known) = self.strong.get(&key) {
            return Ok(known);
        }
        let (mut choice, shared) = self.split_state(depth, state)?;
        let mut is_strong = shared.is_empty() || (depth + 1 < limit && shared[0] != TokenId::END);
        for token in shared {
            if !is_strong {
                break;
            }
            let next = self.derive(state, token)?;
            match self.strong(&next, depth + 1, limit)? {
                Some(outcome) => choice.add(outcome, TokenSet::of(token, self.terms.program.token_count)),
                None => is_strong = false,
            }
        }
        let outcome = is_strong.then(|| self.choices.outcome(choice));
        self.strong.insert(key, outcome);
        Ok(outcome)
    }

    /// Leaves `string` to the context, unless one context allows it on two paths.
    fn dispute(
        &mut self,
        proc: ProcId,
        state: &TrieState,
        string: &[TokenId],
    ) -> Result<Result<DisputeId, Clash>, Exhausted> {
        let mut claims: Vec<(PathId, Reaches)> = Vec::new();
        for &(path, _) in state {
            let mut reaches = Reaches::default();
            for &(exit, production) in &self.productions.of_paths[proc][path] {
                self.terms.budget.spend(cost::TRIE_STATE * string.len())?;
                let term = self.terms.path(exit, production);
                reaches.add(exit, Reach::START.through(&mut self.terms, term, string)?);
            }
            for (other, rival) in &claims {
                if share_a_context(
                    &mut self.terms,
                    self.productions,
                    [rival.clone(), reaches.clone()],
                    string,
                )? {
                    return Ok(Err(Clash { string: string.to_vec(), paths: [*other, path] }));
                }
            }
            claims.push((path, reaches));
        }
        Ok(Ok(self.disputes.push(Dispute { string: string.to_vec(), claims })))
    }

    fn derive(&mut self, state: &TrieState, token: TokenId) -> Result<TrieState, Exhausted> {
        self.terms.budget.spend(cost::TRIE_STATE + 2 * state.len())?;
        let mut next = TrieState::new();
        for &(path, term) in state {
            if let Some(derivative) = self.terms.derive(term, token)? {
                next.push((path, derivative));
            }
        }
        Ok(next)
    }

    fn split_state(
        &mut self,
        depth: usize,
        state: &TrieState,
    ) -> Result<(Choice<Resolution>, Vec<TokenId>), Exhausted> {
        self.terms.budget.spend(cost::TRIE_STATE * state.len())?;
        Ok(self
            .split(depth, state.iter().map(|&(path, term)| (path, self.terms.first(term).clone())).collect()))
    }

    /// A choice on the tokens that only one path allows, and the tokens that several do.
    fn split(&self, depth: usize, lookaheads: Vec<(PathId, TokenSet)>) -> (Choice<Resolution>, Vec<TokenId>) {
        let mut all = TokenSet::new(self.terms.program.token_count);
        let mut shared = all.clone();
        for (_, tokens) in &lookaheads {
            shared.insert_common(&all, tokens);
            all.insert_all(tokens);
        }
        let mut choice = Choice::new(depth);
        for (path, mut tokens) in lookaheads {
            tokens.remove_all(&shared);
            if !tokens.is_empty() {
                choice.arms.push((Outcome::Take(Resolution::Path(path)), tokens));
            }
        }
        (choice, shared.to_vec())
    }
}
