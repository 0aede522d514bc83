//! Every limit on the work for one grammar, and what each kind of work costs.
//!
//! Work is counted in *steps*, so that a verdict does not depend on the machine. A step is about what
//! visiting one member of a list takes in an unoptimised build, which is how cargo builds a macro.

pub use llk_format::MAX_K;

/// The steps of one analysis: a few seconds.
pub const WORK_LIMIT: usize = 20_000_000;

/// The steps that one piece of the analysis is charged, in proportion to its time.
pub(crate) mod cost {
    /// Following one step of a path under one exclusion.
    pub const EXCLUDED_STEP: usize = 10;
    /// Making an item of the ascent.
    pub const NEW_ITEM: usize = 20;
    /// Each item of a state of the ascent. It becomes code for rustc too.
    pub const STATE_ITEM: usize = 40;
    /// Visiting one pair of places in two lists that may read the same tokens.
    pub const LIST_PAIR: usize = 40;
    /// Visiting one configuration in the proof of a scan.
    pub const SCAN_VISIT: usize = 6;
    /// A new lookahead term, beside one step for each member of a union.
    pub const TERM: usize = 30;
    /// Following one token, for each term.
    pub const DERIVATIVE: usize = 4;
    /// One node of a decision trie.
    pub const TRIE_STATE: usize = 20;
    /// Visiting one call on the search for a context that lets a string go on.
    pub const CONTEXT_VISIT: usize = 15;
    /// Asking one context about one string.
    pub const QUESTION: usize = 40;
    /// Each step of a further copy of a procedure. It is high because it becomes code for rustc.
    pub const COPIED_STEP: usize = 200;
}

/// The steps for explaining a grammar that has been refused. Running out of them never changes a verdict:
/// the message then says less, and says so. Together they keep a failing build within a few seconds.
pub(crate) mod steps {
    /// The table of shortest strings, from which every input is built.
    pub const SHORTEST_STRINGS: usize = 3_000_000;
    /// The examples of all defects.
    pub const DEFECT_EXAMPLES: usize = 3_000_000;
    /// The quick example of one conflict, which only has to show where it comes from.
    pub const QUICK_EXAMPLE: usize = 30_000;
    /// The quick examples of all conflicts.
    pub const GROUPING: usize = 400_000;
    /// One search for an input with two readings, which might never end.
    pub const AMBIGUITY: usize = 150_000;
    /// One search for two inputs that agree for some tokens.
    pub const AGREEMENT: usize = 40_000;
    /// Grouping and the searches of all causes. Each cause gets a fair share of what is left.
    pub const ALL_CAUSES: usize = 1_400_000;
    /// One search for inputs that advice might rule out.
    pub const PROBE: usize = 12_000;
    /// All such searches.
    pub const ALL_PROBES: usize = 200_000;
    /// All trials of advice on a small grammar. A larger one gets some more, up to [`MOST_FOR_TRIALS`].
    pub const TRIALS: usize = 6_000_000;
    pub const MOST_FOR_TRIALS: usize = super::WORK_LIMIT / 2;
    /// Copying and checking the grammar for a trial, for each of its symbols.
    pub const TRIAL_PER_SYMBOL: usize = 30;
    /// Running the inputs of one trial.
    pub const TRIAL_RUNS: usize = 100_000;
    /// The search for a dead end. Every grammar with a `#[prefer]` pays for it, so it is short.
    pub const DEAD_ENDS: usize = 3_000_000;
}
