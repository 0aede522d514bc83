//! The limits that stop a rewriting which does not end.
//!
//! Whether it will end cannot be decided, so all work is billed to the clash that first called for
//! it. A clash that runs up too much has *diverged*: the next attempt leaves it as it was written.

use super::steps::most_repeats;
use crate::define_id;
use crate::grammar::{Grammar, TokenId};
use crate::lookahead::TokenSet;
use crate::program::ProcId;
use crate::support::{FastMap, IdVec};

define_id!(pub(crate) CauseId);

/// The steps that one cause may take in any grammar, and for each of the grammar's symbols.
const BASE_WORK: usize = 300_000;
const WORK_PER_SYMBOL: usize = 1_000;
/// Each divergence halves what the other causes may take, this many times at most.
const MOST_HALVINGS: usize = 3;

/// A clash in the program as it was before any was untangled.
struct Cause {
    proc: ProcId,
    tokens: TokenSet,
    work: usize,
    diverged: bool,
}

pub(crate) struct Causes {
    /// Those of this attempt.
    all: IdVec<CauseId, Cause>,
    of_written: FastMap<ProcId, Vec<CauseId>>,
    of_part: FastMap<ProcId, CauseId>,
    /// The clashes that diverged in an earlier attempt.
    abandoned: FastMap<ProcId, TokenSet>,
    divergences: usize,
    /// A divergence that a `#[prefer]` goes on to settle is no sign of a bad grammar.
    excused: usize,
    most_work: usize,
    most_repeats: usize,
}

impl Causes {
    pub fn new(grammar: &Grammar) -> Self {
        let in_one_alt = grammar.alts.values().map(|alt| most_repeats(alt.symbols.iter())).max();
        Self {
            all: IdVec::new(),
            of_written: FastMap::default(),
            of_part: FastMap::default(),
            abandoned: FastMap::default(),
            divergences: 0,
            excused: grammar.alts.values().filter(|alt| alt.prefer.is_some()).count(),
            most_work: BASE_WORK + WORK_PER_SYMBOL * grammar.size(),
            // A recursion may have to be unrolled along an alternative that spells it out.
            most_repeats: 2 + in_one_alt.unwrap_or(0),
        }
    }

    /// If some cause has diverged, makes ready for another attempt and returns true.
    pub fn abandon_diverged(&mut self) -> bool {
        if !self.all.values().any(|cause| cause.diverged) {
            return false;
        }
        (self.of_written, self.of_part) = Default::default();
        for cause in std::mem::take(&mut self.all).values().filter(|cause| cause.diverged) {
            let tokens = self.abandoned.entry(cause.proc).or_insert_with(|| cause.tokens.clone());
            tokens.insert_all(&cause.tokens);
        }
        true
    }

    /// Counts as diverged the rewriting that ended in a conflict on `tokens` in `proc`.
    pub fn blame(&mut self, proc: ProcId, tokens: &[TokenId]) {
        let written = self.of_written.get(&proc).into_iter().flatten().copied();
        let mut blamed: Vec<CauseId> = written
            .filter(|&cause| tokens.iter().any(|&token| self.all[cause].tokens.contains(token)))
            .collect();
        blamed.extend(self.of_part(proc));
        blamed.into_iter().for_each(|cause| self.all[cause].diverged = true);
    }

    /// The next tokens on which `proc` is to be left in conflict.
    pub fn abandoned(&self, proc: ProcId) -> Option<&TokenSet> {
        self.abandoned.get(&proc)
    }

    /// The cause that made a part.
    pub fn of_part(&self, part: ProcId) -> Option<CauseId> {
        self.of_part.get(&part).copied()
    }

    /// The cause of a clash on `tokens` in `proc`.
    pub fn of_clash(&mut self, proc: ProcId, tokens: &TokenSet) -> CauseId {
        if let Some(cause) = self.of_part(proc) {
            return cause;
        }
        let known = self.of_written.entry(proc).or_default();
        known.iter().copied().find(|&cause| self.all[cause].tokens.intersects(tokens)).unwrap_or_else(|| {
            known.push(self.all.next_id());
            self.all.push(Cause { proc, tokens: tokens.clone(), work: 0, diverged: false })
        })
    }

    pub fn has_diverged(&self, cause: CauseId) -> bool {
        self.all[cause].diverged
    }

    /// The steps that the cause may still take.
    pub fn allowance(&self, cause: CauseId) -> usize {
        let halvings = self.divergences.saturating_sub(self.excused).min(MOST_HALVINGS);
        (self.most_work >> halvings).saturating_sub(self.all[cause].work)
    }

    pub fn bill(&mut self, cause: CauseId, steps: usize) {
        self.all[cause].work += steps;
        if self.allowance(cause) == 0 {
            self.diverge(cause);
        }
    }

    /// Records a part that has a path with this many reduces of one alternative.
    pub(super) fn add_part(&mut self, cause: CauseId, part: ProcId, repeats: usize) {
        self.of_part.insert(part, cause);
        if repeats > self.most_repeats {
            self.diverge(cause);
        }
    }

    fn diverge(&mut self, cause: CauseId) {
        self.divergences += usize::from(!self.all[cause].diverged);
        self.all[cause].diverged = true;
    }
}
