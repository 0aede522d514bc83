//! FIRST_k as a least fixed point: F(A) is the union of F(X1) ⊕k … ⊕k F(Xn) over `A -> X1 … Xn`.

use super::limit::{TooLarge, check_k};
use super::words::Algebra;
use super::{Grammar, Rule, WordSet};

/// Each round of the FIRST<sub>k</sub> fixed point.
///
/// Round 0 has ε for each rule with an empty production, and each later round reads only the one
/// before. The last round is the last that changes a set, and so is FIRST<sub>k</sub>.
#[derive(Clone, Debug)]
pub struct FirstRounds {
    /// For each rule, the rounds that changed its set, beginning with round 0.
    changes: Vec<Vec<(usize, WordSet)>>,
    count: usize,
}

impl FirstRounds {
    /// Runs the fixed point.
    pub fn new(grammar: &Grammar, k: usize) -> Result<Self, TooLarge> {
        check_k(k)?;
        Self::with(grammar, &mut Algebra::new("the FIRST sets", k))
    }

    pub(super) fn with(grammar: &Grammar, algebra: &mut Algebra) -> Result<Self, TooLarge> {
        let mut users = vec![Vec::new(); grammar.rules().len()];
        let mut first = vec![WordSet::default(); grammar.rules().len()];
        for production in grammar.productions() {
            let (head, body) = (grammar.head(production), grammar.body(production));
            body.iter().filter_map(|symbol| symbol.rule()).for_each(|rule| users[rule.0].push(production));
            if body.is_empty() {
                first[head.0] = WordSet::epsilon();
            }
        }
        let mut rounds = Self { changes: first.iter().map(|set| vec![(0, set.clone())]).collect(), count: 1 };

        // Sets only grow, so a production whose symbols did not change has nothing to add.
        let mut stale: Vec<_> = grammar.productions().collect();
        loop {
            stale.sort_by_key(|&production| (grammar.head(production), production));
            stale.dedup();
            let mut grown = Vec::new();
            for productions in stale.chunk_by(|&a, &b| grammar.head(a) == grammar.head(b)) {
                let rule = grammar.head(productions[0]);
                let mut parts = vec![first[rule.0].clone()];
                for &production in productions {
                    parts.push(algebra.first_of(grammar.body(production), &first)?);
                }
                let set = algebra.union(&parts)?;
                if set.len() > first[rule.0].len() {
                    grown.push((rule, set));
                }
            }
            if grown.is_empty() {
                return Ok(rounds);
            }
            stale.clear();
            for (rule, set) in grown {
                stale.extend(&users[rule.0]);
                rounds.changes[rule.0].push((rounds.count, set.clone()));
                first[rule.0] = set;
            }
            rounds.count += 1;
        }
    }

    /// How many rounds there are, round 0 included.
    pub fn count(&self) -> usize {
        self.count
    }

    /// A rule's set after a round. Past the last round it stays the same.
    pub fn get(&self, round: usize, rule: Rule) -> &WordSet {
        let changes = &self.changes[rule.0];
        &changes[changes.partition_point(|&(changed, _)| changed <= round) - 1].1
    }
}
