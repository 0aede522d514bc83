//! FIRST_k, FOLLOW_k and lookahead sets, with every string listed.

use std::collections::VecDeque;

use super::limit::{TooLarge, check_k};
use super::words::Algebra;
use super::{FirstRounds, Grammar, Production, Rule, Word, WordSet, facts};
use crate::lookahead::TokenSet;

/// The sets of one grammar for one k.
#[derive(Clone, Debug)]
pub struct Sets<'g> {
    grammar: &'g Grammar,
    k: usize,
    first: Vec<WordSet>,
    follow: Vec<WordSet>,
    lookahead: Vec<WordSet>,
    rule_lookahead: Vec<WordSet>,
    /// For each production, FIRST_k of its body.
    pub(super) body_first: Vec<WordSet>,
    /// For each useful production, the rules in its body, each with FIRST_k of what stands after it.
    pub(super) calls: Vec<Vec<(Rule, WordSet)>>,
}

impl<'g> Sets<'g> {
    /// Computes the sets, for a k from 0 to [`MAX_K`](super::MAX_K).
    pub fn new(grammar: &'g Grammar, k: usize) -> Result<Self, TooLarge> {
        check_k(k)?;
        let algebra = &mut Algebra::new("the FIRST and FOLLOW sets", k);
        let first = first(grammar, algebra)?;
        let (mut body_first, mut calls) = (Vec::new(), Vec::new());
        for production in grammar.productions() {
            let body = grammar.body(production);
            body_first.push(algebra.first_of(body, &first)?);
            let mut called = Vec::new();
            for (at, symbol) in body.iter().enumerate().filter(|_| grammar.is_useful(production)) {
                if let Some(rule) = symbol.rule() {
                    called.push((rule, algebra.first_of(&body[at + 1..], &first)?));
                }
            }
            calls.push(called);
        }
        let follow = follow(grammar, &calls, algebra)?;
        let lookahead = (grammar.productions())
            .map(|p| algebra.concat(&body_first[p.0], &follow[grammar.head(p).0]))
            .collect::<Result<_, _>>()?;
        let rule_lookahead = (grammar.rules())
            .map(|rule| algebra.concat(&first[rule.0], &follow[rule.0]))
            .collect::<Result<_, _>>()?;
        Ok(Self { grammar, k, first, follow, lookahead, rule_lookahead, body_first, calls })
    }

    /// The grammar that they belong to.
    pub fn grammar(&self) -> &'g Grammar {
        self.grammar
    }

    /// The length of the lookahead.
    pub fn k(&self) -> usize {
        self.k
    }

    /// FIRST<sub>k</sub>(A): the first k terminals of each string that A derives.
    pub fn first(&self, rule: Rule) -> &WordSet {
        &self.first[rule.0]
    }

    /// FOLLOW<sub>k</sub>(A): the first k terminals of whatever comes after an A in a whole input.
    pub fn follow(&self, rule: Rule) -> &WordSet {
        &self.follow[rule.0]
    }

    /// For `A -> α`, FIRST<sub>k</sub>(α) followed by FOLLOW<sub>k</sub>(A) and cut to k. For
    /// k = 1 this is the production's *selection set*.
    pub fn lookahead(&self, production: Production) -> &WordSet {
        &self.lookahead[production.0]
    }

    /// The union of the lookahead sets of the rule's productions.
    pub fn rule_lookahead(&self, rule: Rule) -> &WordSet {
        &self.rule_lookahead[rule.0]
    }

    /// Whether the grammar is strong LL(k): each rule's lookahead sets are disjoint.
    pub fn is_strong(&self) -> bool {
        self.grammar.rules().all(|rule| {
            let sizes = self.grammar.productions_of(rule).iter().map(|&p| self.lookahead(p).len());
            sizes.sum::<usize>() == self.rule_lookahead(rule).len()
        })
    }
}

fn first(grammar: &Grammar, algebra: &mut Algebra) -> Result<Vec<WordSet>, TooLarge> {
    if algebra.k == 1 {
        let sets = facts::first_tokens(grammar);
        return grammar
            .rules()
            .map(|rule| words(&sets[rule.0], grammar.is_nullable(rule), algebra))
            .collect();
    }
    let rounds = FirstRounds::with(grammar, algebra)?;
    Ok(grammar.rules().map(|rule| rounds.get(rounds.count(), rule).clone()).collect())
}

fn follow(
    grammar: &Grammar,
    calls: &[Vec<(Rule, WordSet)>],
    algebra: &mut Algebra,
) -> Result<Vec<WordSet>, TooLarge> {
    if algebra.k == 1 {
        return facts::follow_tokens(grammar).iter().map(|tokens| words(tokens, false, algebra)).collect();
    }
    let mut follow = vec![WordSet::default(); grammar.rules().len()];
    // For each waiting rule, the sets that it has yet to take in and hand on.
    let mut arrived = vec![Vec::new(); grammar.rules().len()];
    arrived[grammar.start().0].push(WordSet::epsilon());
    let mut waiting = VecDeque::from([grammar.start()]);
    while let Some(rule) = waiting.pop_front() {
        let mut parts = std::mem::take(&mut arrived[rule.0]);
        parts.push(follow[rule.0].clone());
        let set = algebra.union(&parts)?;
        if set.len() == follow[rule.0].len() {
            continue;
        }
        for (callee, rest) in grammar.productions_of(rule).iter().flat_map(|p| &calls[p.0]) {
            if arrived[callee.0].is_empty() {
                waiting.push_back(*callee);
            }
            arrived[callee.0].push(algebra.concat(rest, &set)?);
        }
        follow[rule.0] = set;
    }
    Ok(follow)
}

fn words(tokens: &TokenSet, with_epsilon: bool, algebra: &mut Algebra) -> Result<WordSet, TooLarge> {
    algebra.work.spend(tokens.len())?;
    let words = tokens.to_vec().into_iter().map(|token| Word::new(facts::terminal(token).as_slice(), 1));
    Ok(WordSet::new(words.chain(with_epsilon.then(Word::default)).collect()))
}
