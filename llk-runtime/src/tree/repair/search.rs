//! Chooses among the kinds of repair. The one with which the parser gets furthest wins, and then the likeliest.

use super::cost::Slip;
use super::edit::Repair;
use super::lines::changes_indentation;
use super::parser::{ParserState, RepairParser};
use super::patch::{Gaps, gaps, rewrites};
use super::ranking::{Candidate, Ranking, rank, run_out};
use super::{Stop, slips};
use crate::lex::{Kind, kind};
use crate::machine::{Leaf, Tables};
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

/// Of repairs that all fail at the next error, so many are followed past it.
const MOST_FINALISTS: usize = 4;

/// An error so many tokens after a repair casts doubt on it. One further on is more likely a mistake of its own.
const NEAR: usize = 64;

/// A longer repair must get so many tokens further, since a later mistake shows sooner in one state than in another.
const CLEAR_LEAD: usize = 8;

/// The steps that one error may spend on each kind of longer repair.
const LONGER_STEPS: u64 = 30_000;

/// The steps that all errors together may spend on longer repairs, and what each kind has after that.
const ALL_LONGER_STEPS: u64 = 1_000_000;
const FEWEST_LONGER_STEPS: u64 = 500;

/// So many tokens of the input tell which it uses most.
const SAMPLE: usize = 30_000;

pub(super) struct RepairSearch {
    /// In the order in which to try them.
    tokens: Vec<Kind>,
    steps_left: u64,
}

impl RepairSearch {
    pub fn new(tables: &Tables, leaves: &[Leaf]) -> Self {
        // Where several would do, the one that this input uses most is the best guess.
        let mut tokens: Vec<Kind> = tables.tokens().collect();
        let mut uses = vec![0_usize; tokens.last().map_or(0, |&last| usize::from(last) + 1)];
        for leaf in leaves.iter().take(SAMPLE) {
            if let Some(count) = uses.get_mut(usize::from(leaf.kind())) {
                *count += 1;
            }
        }
        tokens.sort_by_cached_key(|&token| {
            (Reverse(uses[usize::from(token)]), tables.literal(token) != Some(b","))
        });
        Self { tokens, steps_left: ALL_LONGER_STEPS }
    }

    pub fn find(&mut self, parser: &mut RepairParser, stop: &Stop) -> Option<Repair> {
        // Mostly the rest is still to be written, so what stands there is not doubted.
        if stop.next.token.kind == kind::END {
            return slips::misspelled_ending(parser, &self.tokens, stop);
        }
        let candidates = slips::single(parser, &self.tokens, stop);
        let mut best = rank(parser, candidates.confirmed);
        if best.stuck.is_some()
            || best.winners.first().is_none_or(|winner| winner.cost > Slip::WrongToken as usize)
        {
            let before = parser.steps;
            let running = self.challengers(parser, stop, &best, candidates.doubtful.is_empty());
            best = better(rank(parser, running), best, stop);
            if best.winners.is_empty() || best.stuck.as_ref().is_some_and(|stuck| is_near(stuck, stop)) {
                let running = gaps(parser, &self.tokens, stop, Gaps::Double, self.steps());
                best = better(rank(parser, running), best, stop);
            }
            self.steps_left = self.steps_left.saturating_sub(parser.steps - before);
        }
        if best.winners.is_empty() {
            best = rank(parser, candidates.doubtful);
        }

        let mut finalists = best.winners;
        if finalists.len() <= 1 {
            return finalists.pop();
        }
        // Whether a block should have been opened, say, may show only after the next error.
        finalists.truncate(MOST_FINALISTS);
        finalists.into_iter().min_by_key(|repair| Reverse(self.reach(parser, repair)))
    }

    /// The longer repairs that may do better than the `best` slight one. They must not hide a second mistake.
    fn challengers(
        &self,
        parser: &mut RepairParser,
        stop: &Stop,
        best: &Ranking,
        is_one_mistake: bool,
    ) -> Vec<Candidate> {
        let steps = self.steps();
        let is_far = best.stuck.as_ref().is_some_and(|stuck| !is_near(stuck, stop));
        let is_line_read =
            best.stuck.as_ref().is_none_or(|stuck| stop.is_line_over(parser.peek(stuck).token.start));
        let mut running = Vec::new();
        if best.winners.is_empty() && is_one_mistake {
            running = slips::longer(parser, &self.tokens, stop, steps);
        }
        // A block that the line lost shows only far on, but then the next line is indented otherwise.
        let is_level = !changes_indentation(&parser.input, stop.next.token.start, stop.line_end);
        let which = if is_far && is_level { Gaps::AtLineEnds } else { Gaps::Anywhere };
        running.extend(gaps(parser, &self.tokens, stop, which, steps));
        // A line that can be read as it stands, once the one before is finished, is not the broken one.
        let is_sound = best.winners.first().is_some_and(|winner| winner.closers > 0);
        if is_line_read && !is_far && !is_sound {
            running.extend(rewrites(parser, &self.tokens, stop, steps));
        }
        running
    }

    /// For one kind of longer repair.
    fn steps(&self) -> u64 {
        self.steps_left.clamp(FEWEST_LONGER_STEPS, LONGER_STEPS)
    }

    /// How far the parser comes with this repair, and one more edit for the next error.
    fn reach(&self, parser: &mut RepairParser, repair: &Repair) -> usize {
        let recent = run_out(parser, repair.state.clone());
        let stop = Stop::new(parser, recent);
        if !stop.state().is_finished && stop.next.token.kind != kind::END {
            let candidates = slips::single(parser, &self.tokens, &stop);
            let outcome = rank(parser, candidates.confirmed);
            if !outcome.winners.is_empty() {
                return outcome.stuck.map_or(usize::MAX, |stuck| stuck.progress());
            }
        }
        stop.state().progress()
    }
}

fn is_near(stuck: &ParserState, stop: &Stop) -> bool {
    stuck.count <= stop.state().count + NEAR
}

/// The `longer` repair only if it does so much better that it is worth its length.
fn better(longer: Ranking, slight: Ranking, stop: &Stop) -> Ranking {
    let is_better = match (longer.winners.first(), slight.winners.first(), &longer.stuck, &slight.stuck) {
        (None, ..) | (_, Some(_), Some(_), None) => false,
        (_, None, ..) | (.., None, Some(_)) => true,
        (Some(challenger), Some(holder), None, None) => challenger.cost < holder.cost,
        (.., Some(further), Some(stuck)) => is_near(stuck, stop) && further.count > stuck.count + CLEAR_LEAD,
    };
    if is_better { longer } else { slight }
}
