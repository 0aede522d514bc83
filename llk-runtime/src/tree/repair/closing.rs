//! Finishes what is open in the shortest way.
//!
//! That mends a line that was left half typed. It is also the fallback, which always succeeds: drop tokens
//! until one fits somewhere along that way (Röhrich's method).

use super::edit::{Edit, LONGEST_LIST, Repair};
use super::parser::{ParserState, RepairParser};
use super::ranking::confirm;
use super::{COMMIT_INTERVAL, Stop};
use crate::lex::{Kind, Lexeme, kind};
use crate::machine::{HOLE, Leaf, Role, Thread};
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::mem;

/// The most tokens that are assumed in a row before the end of the input.
pub(super) const MOST_CLOSERS: usize = 32;

/// After this many steps, a token that fits needs no others to confirm it.
const CONFIRMING_STEPS: u64 = 20_000;

/// Tokens to assume, and the threads that have read them.
#[derive(Clone)]
pub(super) struct Way {
    pub tokens: Vec<Kind>,
    pub threads: Vec<Thread>,
}

impl Way {
    pub fn from(state: &ParserState) -> Self {
        Self { tokens: Vec::new(), threads: state.threads.clone() }
    }

    pub fn then(&self, parser: &mut RepairParser, token: Kind) -> Option<Self> {
        let threads = parser.after(&self.threads, token)?;
        Some(Self { tokens: [&self.tokens[..], &[token]].concat(), threads })
    }

    /// With the next token on the shortest way to the end.
    pub fn closer(&self, parser: &mut RepairParser) -> Option<Self> {
        let after = parser.after(&self.threads, HOLE)?;
        let token = parser.explorer.last_token(after[0]);
        self.then(parser, Some(token).filter(|&token| token != kind::END)?)
    }

    /// Itself, and then with one closer after another.
    pub fn closings(self, parser: &mut RepairParser, most: usize) -> Vec<Self> {
        let mut ways = Vec::from([self]);
        while ways.len() <= most
            && let Some(way) = ways[ways.len() - 1].closer(parser)
        {
            ways.push(way);
        }
        ways
    }
}

/// The repair with the fewest tokens assumed and dropped, if that comes before the end of the input.
pub(super) fn to_a_fit(parser: &mut RepairParser, stop: &Stop) -> Option<Repair> {
    if stop.next.token.kind == kind::END {
        return None;
    }
    let ways = Way::from(stop.state()).closings(parser, MOST_CLOSERS);
    let limit = parser.steps + CONFIRMING_STEPS;
    // For each kind of token, after how many closers it can be read.
    let mut fits: BTreeMap<Kind, Vec<usize>> = BTreeMap::new();
    let mut best: Option<(usize, Repair)> = None;
    let (mut dropped, mut resume, mut next) = (0, stop.state().place, stop.next.clone());
    while best.as_ref().is_none_or(|&(cost, _)| dropped < cost) {
        let token = next.token.kind;
        let fitting = fits.entry(token).or_insert_with(|| {
            (0..ways.len()).filter(|&count| parser.explorer.accepts(&ways[count].threads, token)).collect()
        });
        for &count in fitting.iter() {
            if best.as_ref().is_some_and(|&(cost, _)| dropped + count >= cost) {
                break;
            }
            let mut repair = Repair::none(stop.state().with_threads(ways[count].threads.clone()));
            repair.insert(parser, &ways[count].tokens, &stop.next);
            if dropped > 0 {
                repair.cover(parser, &stop.next, resume, None);
                ways[count]
                    .tokens
                    .iter()
                    .for_each(|&token| parser.reader.assume(&mut repair.state.place, token));
            }
            let is_trusted = |stuck: ParserState, steps| {
                steps > limit && stuck.count > repair.state.count && stuck.progress() > stop.progress()
            };
            if confirm(parser, repair.state.clone(), stop.progress())
                .err()
                .is_none_or(|stuck| is_trusted(stuck, parser.steps))
            {
                best = Some((dropped + count, repair));
            }
        }
        if token == kind::END {
            break;
        }
        resume = parser.without(&next);
        (dropped, next) = (dropped + 1, parser.peek_at(resume));
    }
    best.map(|(_, repair)| repair)
}

/// Finishes all that is open, drops the rest of the input, and commits. It may assume millions of tokens, so
/// it keeps nothing for each but its leaf.
pub(super) fn to_the_end(parser: &mut RepairParser, stop: &Stop) -> Vec<Edit> {
    let (mut state, next) = (stop.state().clone(), stop.next.token);
    let skips = parser.skips_before(&stop.next).to_vec();
    parser.commit(&mut state);
    let first = parser.leaves.len();
    // Real tokens are read as in a valid input. Holes may go against a `#[prefer]`, but always get to the end.
    let mut ways = Way::from(&state).closings(parser, MOST_CLOSERS).into_iter();
    if let Some(Way { tokens, threads }) = ways.find(|way| parser.explorer.accepts(&way.threads, kind::END)) {
        for token in tokens {
            parser
                .leaves
                .push(Leaf::new(Role::Assumed, token, state.place.offset).in_mode(state.place.mode()));
            parser.reader.assume(&mut state.place, token);
        }
        state.threads = threads;
    }

    let RepairParser { explorer, leaves, input, .. } = parser;
    let (mut threads, mut after) = (state.threads, Vec::new());
    // A lone thread takes the shortest way, and so reads no hole where it could end.
    while threads.len() == 1 || !explorer.accepts(&threads, kind::END) {
        after.clear();
        if !explorer.step(&threads, HOLE, &mut after) {
            break;
        }
        mem::swap(&mut threads, &mut after);
        leaves.push(Leaf::new(Role::Hole, explorer.last_token(threads[0]), state.place.offset));
        if let ([only], true) = (&mut threads[..], leaves.len().is_multiple_of(COMMIT_INTERVAL)) {
            *only = explorer.commit(*only);
        }
    }

    let mut edits = Vec::new();
    if let holes @ [_, ..] = &leaves[first..] {
        let tokens = holes.iter().take(LONGEST_LIST).map(|hole| hole.kind()).collect();
        edits.push(Edit::Insert { tokens, count: holes.len(), after: state.last, before: next });
    }
    leaves.extend(skips);
    if next.kind != kind::END {
        leaves.push(Leaf::new(Role::Dropped, kind::INVALID, input.len()));
        edits.push(Edit::Drop { text: Lexeme { end: input.len(), ..next } });
    }
    edits
}
