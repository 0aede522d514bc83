//! The stacks of a parser that may take any path, and the ways in which one can read a token.
//!
//! A search meets the same stack by many routes. Each stack is a symbol on top of a shorter one and is stored once,
//! so comparing two is comparing ids, and the moves of a stack on a token are worked out only once.

use std::rc::Rc;

use super::flat::{Flat, Item};
use super::shortest::Shortest;
use crate::grammar::{RuleId, TokenId};
use crate::lookahead::TokenSet;
use crate::program::{PathId, ProcId};
use llk_support::define_id;
use llk_support::{Budget, Exhausted, FastMap, FastSet, Id, IdVec, Sort};

define_id!(pub StackId);
define_id! {
    /// The last of a series of paths taken.
    pub TrailId
}

/// One way for a stack to deal with the next token.
#[derive(Clone, Copy)]
pub struct StackMove {
    /// What is left after the token; `None` if the stack ran empty before it.
    pub rest: Option<StackId>,
    pub trail: Option<TrailId>,
    pub takes_nonassoc: bool,
}

pub struct Stacks<'a> {
    pub flat: &'a Flat<'a>,
    pub shortest: &'a Shortest,
    cells: IdVec<StackId, StackCell>,
    ids: FastMap<(Item, StackId), StackId>,
    trails: IdVec<TrailId, (PathId, Option<TrailId>)>,
    moves: FastMap<(StackId, TokenId), Rc<[StackMove]>>,
    open_paths: FastMap<(ProcId, TokenId), Rc<[PathId]>>,
}

#[derive(Clone, Copy)]
struct StackCell {
    top: Option<(Item, StackId)>,
    len: u32,
}

impl StackId {
    pub fn empty() -> Self {
        Self::new(0)
    }
}

impl<'a> Stacks<'a> {
    pub fn new(flat: &'a Flat<'a>, shortest: &'a Shortest) -> Self {
        Self {
            flat,
            shortest,
            cells: vec![StackCell { top: None, len: 0 }].into(),
            ids: FastMap::default(),
            trails: IdVec::new(),
            moves: FastMap::default(),
            open_paths: FastMap::default(),
        }
    }

    /// The first item ends up on top.
    pub fn push(&mut self, items: &[Item], mut stack: StackId) -> StackId {
        let mut left = items;
        while let [before @ .., item] = left {
            let fresh = self.cells.next_id();
            let top = (*item, stack);
            stack = *self.ids.entry(top).or_insert(fresh);
            if stack == fresh {
                let len = self.cells[top.1].len.saturating_add(self.shortest.len(self.flat, *item));
                self.cells.push(StackCell { top: Some(top), len });
            }
            left = before;
        }
        stack
    }

    /// From the top down.
    pub fn items(&self, mut stack: StackId) -> Vec<Item> {
        let mut items = Vec::new();
        while let Some((item, rest)) = self.cells[stack].top {
            items.push(item);
            stack = rest;
        }
        items
    }

    pub fn top(&self, stack: StackId) -> Option<Item> {
        self.cells[stack].top.map(|(item, _)| item)
    }

    /// A lower bound on the tokens that it takes to empty the stack.
    pub fn len(&self, stack: StackId) -> u32 {
        self.cells[stack].len
    }

    /// The tokens that can come next, when the stack is what `outermost` has left to do.
    pub fn lookahead(&self, mut stack: StackId, outermost: ProcId) -> TokenSet {
        let mut tokens = TokenSet::new(self.flat.program.token_count);
        while let Some((item, rest)) = self.cells[stack].top {
            match item {
                Item::Token(token) => tokens.insert(token),
                Item::Proc(proc) => tokens.insert_all(&self.flat.sets.first[proc]),
            };
            if !matches!(item, Item::Proc(proc) if self.flat.sets.nullable[proc]) {
                return tokens;
            }
            stack = rest;
        }
        tokens.insert_all(&self.flat.sets.follow[outermost]);
        tokens
    }

    /// One move for each stack that can result. Finite, since the program has no left recursion.
    pub fn moves(
        &mut self,
        from: StackId,
        token: TokenId,
        budget: &mut Budget,
    ) -> Result<Rc<[StackMove]>, Exhausted> {
        if let Some(known) = self.moves.get(&(from, token)) {
            return Ok(known.clone());
        }
        let (mut found, mut seen) = (Vec::new(), FastSet::default());
        let mut waiting = vec![(from, None, false)];
        while let Some((stack, trail, takes_nonassoc)) = waiting.pop() {
            if !seen.insert(stack) {
                continue;
            }
            match self.cells[stack].top {
                None => found.push(StackMove { rest: None, trail, takes_nonassoc }),
                Some((Item::Token(top), rest)) if top == token => {
                    found.push(StackMove { rest: Some(rest), trail, takes_nonassoc });
                }
                Some((Item::Token(_), _)) => {}
                Some((Item::Proc(proc), rest)) => {
                    for &path in self.open_paths(proc, token, budget)?.iter().rev() {
                        let items = &self.flat.paths[proc][path];
                        budget.spend(items.len() + 1)?;
                        let takes_nonassoc = takes_nonassoc || self.flat.is_nonassoc(proc, path);
                        let trail = Some(self.trails.push((path, trail)));
                        waiting.push((self.push(items, rest), trail, takes_nonassoc));
                    }
                }
            }
        }
        Ok(self.moves.entry((from, token)).or_insert(found.into()).clone())
    }

    fn open_paths(
        &mut self,
        proc: ProcId,
        token: TokenId,
        budget: &mut Budget,
    ) -> Result<Rc<[PathId]>, Exhausted> {
        if let Some(known) = self.open_paths.get(&(proc, token)) {
            return Ok(known.clone());
        }
        let flat = self.flat;
        budget.spend(flat.paths[proc].len() / 8)?;
        let is_open = |&path: &PathId| {
            flat.can_see(proc, &flat.paths[proc][path], token) && flat.allows(proc, path, token)
        };
        Ok(self
            .open_paths
            .entry((proc, token))
            .or_insert(flat.paths[proc].ids().filter(is_open).collect())
            .clone())
    }

    /// Appends the paths of a move, in the order taken.
    pub fn follow(&self, mut trail: Option<TrailId>, paths: &mut Vec<PathId>) {
        let start = paths.len();
        while let Some(id) = trail {
            paths.push(self.trails[id].0);
            trail = self.trails[id].1;
        }
        paths[start..].reverse();
    }

    /// Whether `entry` has a run on `input`, which finishes with the end.
    pub fn accepts(
        &mut self,
        entry: RuleId,
        input: &[TokenId],
        budget: &mut Budget,
    ) -> Result<bool, Exhausted> {
        let program = self.flat.program;
        let starts = program.starts.iter().filter(|&&start| program.procs[start].output() == entry);
        let mut stacks: Vec<_> =
            starts.map(|&start| self.push(&[Item::Proc(start)], StackId::empty())).collect();
        for &token in input {
            for stack in std::mem::take(&mut stacks) {
                budget.spend(1)?;
                stacks.extend(self.moves(stack, token, budget)?.iter().filter_map(|taken| taken.rest));
            }
            stacks.order();
            stacks.dedup();
        }
        Ok(!stacks.is_empty())
    }
}
