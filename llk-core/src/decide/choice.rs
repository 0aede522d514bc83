//! Decision tries, with equal subtries shared.

use crate::lookahead::TokenSet;
use crate::scan::ScanId;
use llk_support::define_id;
use llk_support::{FastMap, IdVec};
use std::hash::Hash;

define_id!(pub ChoiceId);

/// A look at one token. A token in no arm cannot come there.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Choice<Leaf> {
    /// How many tokens lie before the one looked at.
    pub depth: usize,
    pub arms: Vec<(Outcome<Leaf>, TokenSet)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Outcome<Leaf> {
    Take(Leaf),
    /// Look at the token after this one.
    Look(ChoiceId),
    /// Look any distance ahead. Only at the first token.
    Scan(ScanId),
}

pub struct Choices<Leaf> {
    pub all: IdVec<ChoiceId, Choice<Leaf>>,
    ids: FastMap<Choice<Leaf>, ChoiceId>,
}

impl<Leaf: PartialEq> Choice<Leaf> {
    pub(super) fn new(depth: usize) -> Self {
        Self { depth, arms: Vec::new() }
    }

    pub(super) fn add(&mut self, outcome: Outcome<Leaf>, tokens: TokenSet) {
        match self.arms.iter_mut().find(|(other, _)| *other == outcome) {
            Some((_, known)) => _ = known.insert_all(&tokens),
            None => self.arms.push((outcome, tokens)),
        }
    }
}

impl<Leaf: Clone + Eq + Hash> Choices<Leaf> {
    /// What to do once the tokens before `choice` are seen. With one way left there is no need to look.
    pub(super) fn outcome(&mut self, choice: Choice<Leaf>) -> Outcome<Leaf> {
        if let [(Outcome::Take(leaf), _)] = &choice.arms[..] {
            return Outcome::Take(leaf.clone());
        }
        let all = &mut self.all;
        Outcome::Look(*self.ids.entry(choice).or_insert_with_key(|choice| all.push(choice.clone())))
    }
}

impl<Leaf> Default for Choices<Leaf> {
    fn default() -> Self {
        Self { all: IdVec::new(), ids: FastMap::default() }
    }
}
