//! The limits on a construction's work, and the refusal past them.

use std::fmt;

use llk_support::Budget;

/// The longest lookahead.
pub const MAX_K: usize = crate::limits::MAX_K;

/// A construction was given up because of its size.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TooLarge {
    message: String,
}

impl TooLarge {
    pub(super) fn new(message: String) -> Self {
        Self { message }
    }
}

impl fmt::Display for TooLarge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for TooLarge {}

pub(super) fn check_k(k: usize) -> Result<(), TooLarge> {
    if k > MAX_K {
        return Err(TooLarge::new(format!("k = {k} is too large: the limit is {MAX_K}")));
    }
    Ok(())
}

/// A budget that knows what it is spent on.
pub(super) struct Work {
    subject: String,
    limit: usize,
    budget: Budget,
}

impl Work {
    pub fn new(subject: impl Into<String>, limit: usize) -> Self {
        Self { subject: subject.into(), limit, budget: Budget::new(limit) }
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), TooLarge> {
        self.budget.spend(steps).map_err(|_| self.refuse(self.limit, "steps"))
    }

    pub fn refuse(&self, limit: usize, unit: &str) -> TooLarge {
        TooLarge::new(format!("{} would be too large: more than {limit} {unit}", self.subject))
    }
}
