//! Whether two terms have a string of `k` tokens in common, or a shorter one up to the end of the input.
//!
//! For `"a" "b" | "a" "c" | "d"`, only `"a"` begins two terms. Their derivatives by it share no token, so with k = 2
//! nothing clashes. Following only shared tokens keeps the cost to the prefixes in dispute.

use super::{TermId, Terms, TokenSet};
use crate::grammar::TokenId;
use crate::limits::cost;
use llk_support::{Exhausted, FastSet};

/// The terms that some tokens have left alive: each one's index, and its derivative.
type Rivals = Vec<(usize, TermId)>;

impl Terms<'_> {
    /// For each term that `is_asked` about, whether it has a string in common with another.
    pub fn clashing(
        &mut self,
        terms: &[TermId],
        is_asked: &[bool],
        k: usize,
    ) -> Result<Vec<bool>, Exhausted> {
        let mut is_open = is_asked.to_vec();
        self.close_clashing(
            terms.iter().copied().enumerate().collect(),
            k,
            &mut is_open,
            &mut FastSet::default(),
        )?;
        Ok(is_asked.iter().zip(is_open).map(|(&is_asked, is_open)| is_asked && !is_open).collect())
    }

    /// The same for each first token on which there is such a string: the indices of those terms.
    pub fn clashing_by_token(
        &mut self,
        terms: &[TermId],
        is_asked: &[bool],
        k: usize,
    ) -> Result<Vec<(TokenId, Vec<usize>)>, Exhausted> {
        let (all, mut found) = (terms.iter().copied().enumerate().collect(), Vec::new());
        for token in self.shared_tokens(&all) {
            let (rivals, mut is_open) = (self.derive_all(&all, token)?, is_asked.to_vec());
            self.close_clashing(rivals, tokens_left(k, token), &mut is_open, &mut FastSet::default())?;
            let clashing: Vec<usize> = (0..terms.len()).filter(|&at| is_asked[at] && !is_open[at]).collect();
            found.extend((!clashing.is_empty()).then_some((token, clashing)));
        }
        Ok(found)
    }

    /// The first tokens of the strings that both terms have.
    pub fn common_starts(&mut self, one: TermId, other: TermId, k: usize) -> Result<TokenSet, Exhausted> {
        let mut starts = TokenSet::new(self.program.token_count);
        self.clashing_by_token(&[one, other], &[true, true], k)?
            .into_iter()
            .for_each(|(token, _)| _ = starts.insert(token));
        Ok(starts)
    }

    fn close_clashing(
        &mut self,
        rivals: Rivals,
        left: usize,
        is_open: &mut [bool],
        seen: &mut FastSet<(Rivals, usize)>,
    ) -> Result<(), Exhausted> {
        if left == 0 {
            rivals.iter().for_each(|&(index, _)| is_open[index] = false);
        } else if seen.insert((rivals.clone(), left)) {
            for token in self.shared_tokens(&rivals) {
                self.budget.spend(rivals.len())?;
                if rivals.iter().any(|&(index, term)| is_open[index] && self.first(term).contains(token)) {
                    let next = self.derive_all(&rivals, token)?;
                    self.close_clashing(next, tokens_left(left, token), is_open, seen)?;
                }
            }
        }
        Ok(())
    }

    fn shared_tokens(&self, rivals: &Rivals) -> Vec<TokenId> {
        let mut all = TokenSet::new(self.program.token_count);
        let mut shared = all.clone();
        for &(_, term) in rivals {
            shared.insert_common(&all, self.first(term));
            all.insert_all(self.first(term));
        }
        shared.to_vec()
    }

    fn derive_all(&mut self, rivals: &Rivals, token: TokenId) -> Result<Rivals, Exhausted> {
        let mut next = Rivals::new();
        for &(index, term) in rivals {
            next.extend(self.derive(term, token)?.map(|derivative| (index, derivative)));
        }
        self.budget.spend(cost::DERIVATIVE * next.len())?;
        Ok(next)
    }
}

fn tokens_left(before: usize, token: TokenId) -> usize {
    if token == TokenId::END { 0 } else { before - 1 }
}
