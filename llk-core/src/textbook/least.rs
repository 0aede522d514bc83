//! The verdicts. That on full LL(k) is the macro's own, under `#![strict]`.

use super::limit::{TooLarge, check_k};
use super::{Grammar, Sets, facts};
use crate::analysis::analyze;
use crate::settings::Settings;

impl Grammar {
    /// Whether the grammar is LL(k) as written. LL(0) means that no rule has a choice.
    ///
    /// This lists no sets, and so copes with grammars whose [`Table`](super::Table) is too large.
    pub fn is_ll(&self, k: usize) -> Result<bool, TooLarge> {
        check_k(k)?;
        if k == 0 {
            return Ok(self.rules().all(|rule| self.useful_of(rule).count() <= 1));
        }
        if self.has_left_recursion() {
            return Ok(false);
        }
        let model = facts::to_model(self, &self.facts.useful);
        match analyze(&model, Settings { k, strict: true, scans: false }) {
            Ok(analysis) => Ok(analysis.conflicts.is_empty()),
            Err(overrun) => Err(TooLarge::new(format!(
                "the LL({k}) test would be too large: it ran out of steps in `{}`",
                model.rules[overrun.rule].name
            ))),
        }
    }

    /// The least k up to `max` for which the grammar is LL(k).
    pub fn least_k(&self, max: usize) -> Result<Option<usize>, TooLarge> {
        for k in 0..=max {
            if self.is_ll(k)? {
                return Ok(Some(k));
            }
        }
        Ok(None)
    }

    /// The least k up to `max` for which the grammar is strong LL(k).
    pub fn least_strong_k(&self, max: usize) -> Result<Option<usize>, TooLarge> {
        // Strong LL(k) implies LL(k), and up to k = 1 they are the same.
        let Some(least) = self.least_k(max)? else { return Ok(None) };
        for k in least..=max {
            if k <= 1 || Sets::new(self, k)?.is_strong() {
                return Ok(Some(k));
            }
        }
        Ok(None)
    }
}
