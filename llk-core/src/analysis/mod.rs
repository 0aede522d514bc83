//! The whole analysis: from a grammar to a program whose choices are made, or to its conflicts.

mod run;
mod verdict;

use crate::decide::Copies;
use crate::grammar::{Grammar, PreferId, RuleId, TokenId};
use crate::lookahead::Sets;
use crate::program::{PathId, ProcId, Program, Site};
use crate::support::{Budget, IdVec};

/// The steps that one analysis may take: a few seconds in an unoptimised macro.
pub const WORK_LIMIT: usize = 20_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settings {
    /// The most tokens that a choice may look ahead.
    pub k: usize,
    /// No rewriting.
    pub strict: bool,
}

pub struct Analysis {
    /// Has no left recursion. Without conflicts, of any two paths open to a parser one fails
    /// within `k` tokens, unless a preference rules it out.
    pub program: Program,
    pub sets: Sets,
    pub conflicts: Vec<Conflict>,
    pub preferences: Vec<Preference>,
    /// Empty if there are conflicts.
    pub copies: Copies,
    /// For each rule and piece.
    pub summaries: IdVec<RuleId, Summary>,
}

/// Two paths of one procedure that `k` tokens cannot tell apart, in one and the same context.
#[derive(Clone, Debug)]
pub struct Conflict {
    pub proc: ProcId,
    pub paths: [PathId; 2],
    /// What can come next on both: `k` tokens, or fewer that finish with the end of the input.
    pub lookahead: Vec<TokenId>,
    /// The places that `proc` and then its callers return to, innermost first, as far out as
    /// `lookahead` reaches. Above a rule with precedence it may stop short.
    pub context: Vec<Site>,
    /// Every next token on which these two paths conflict.
    pub tokens: Vec<TokenId>,
    /// Paths have marks of `#[prefer]`, but none outdoes the rest.
    pub is_tie: bool,
}

/// A conflict that `#[prefer]` settled: in any context, `proc` takes `path` when `token` is next.
#[derive(Clone, Debug)]
pub struct Preference {
    pub proc: ProcId,
    pub token: TokenId,
    pub path: PathId,
    pub by: Vec<PreferId>,
}

/// What the analysis found for one rule.
#[derive(Clone, Copy, Debug, Default)]
pub struct Summary {
    /// The most tokens that one of its choices needs; 0 if it has none.
    pub lookahead: usize,
    /// One of its choices depends on the local follow set.
    pub needs_context: bool,
    pub left_recursion_removed: bool,
    pub factored: bool,
}

/// The analysis ran out of steps while it worked on this rule or piece.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Overrun {
    pub rule: RuleId,
}

/// Rewrites and decides the rules that an entry point reaches. The grammar must pass `check`: every
/// rule can finish; no cycle, repetition of something empty or hidden left recursion; under `strict`,
/// no left recursion but that of lists; and in a rule with precedence, a fitting attribute on every
/// operator, one associativity for each level, and no left recursion through other rules.
pub fn analyze(grammar: &Grammar, settings: Settings) -> Result<Analysis, Overrun> {
    analyze_within(grammar, settings, &mut Budget::new(WORK_LIMIT))
}

/// Like [`analyze`], for several analyses that share a budget.
pub fn analyze_within(
    grammar: &Grammar,
    settings: Settings,
    budget: &mut Budget,
) -> Result<Analysis, Overrun> {
    // The walks recurse once for each rule of a chain, which the compiler's own stack may not hold.
    const STACK: usize = 256 << 20;
    let outcome = std::thread::scope(|scope| {
        let builder = std::thread::Builder::new().stack_size(STACK);
        let thread = builder.spawn_scoped(scope, || run::run(grammar, settings, budget)).ok()?;
        Some(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    });
    outcome.unwrap_or_else(|| run::run(grammar, settings, budget))
}
