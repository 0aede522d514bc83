//! Lexes and parses in step, so that the lexer can ask what the parser can take.

use super::{Explorer, Leaf, Place, Reader, Tables, Thread, next_tokens};
use crate::lex::{Kind, Lexer, Source, kind};
use alloc::vec::Vec;
use core::mem;

/// How many tokens to read before the explorer's memory is freed.
const COMMIT_INTERVAL: usize = 1024;

pub(crate) struct Follower {
    explorer: Explorer,
    reader: Reader<'static>,
    /// There are none after a syntax error.
    threads: Vec<Thread>,
    spare: Vec<Thread>,
    place: Place,
    uncommitted: usize,
}

impl Follower {
    pub fn new(tables: &Tables, entry: usize, lexer: Lexer) -> Self {
        let mut explorer = Explorer::new(tables);
        let threads = Vec::from([explorer.start(entry)]);
        Self::resume(explorer, threads, Reader::new(tables, Source::Own(lexer)), Place::default())
    }

    pub fn resume(explorer: Explorer, threads: Vec<Thread>, reader: Reader<'static>, place: Place) -> Self {
        Self { explorer, reader, threads, spare: Vec::new(), place, uncommitted: 0 }
    }

    pub fn has_failed(&self) -> bool {
        self.threads.is_empty()
    }

    /// Reads the next token or skip.
    pub fn next(&mut self, input: &str) -> Leaf {
        let (leaf, after) = self.peek(input);
        self.take(leaf, after);
        leaf
    }

    /// Reads what ends at or before `offset`, as far as it can, and gives the tokens that may follow that.
    pub fn tokens_at(mut self, input: &str, offset: usize) -> Vec<Kind> {
        loop {
            let (leaf, after) = self.peek(input);
            let is_stuck = |token| token == kind::END || !self.explorer.accepts(&self.threads, token);
            if leaf.end() > offset || leaf.token().is_some_and(is_stuck) {
                return next_tokens(&mut self.explorer, &self.threads);
            }
            self.take(leaf, after);
        }
    }

    fn peek(&mut self, input: &str) -> (Leaf, Place) {
        let mut after = self.place;
        let leaf =
            self.reader.leaf(input, &mut after, &mut |token| self.explorer.competes(&self.threads, token));
        (leaf, after)
    }

    fn take(&mut self, leaf: Leaf, after: Place) {
        self.place = after;
        let Some(token) = leaf.token() else { return };
        self.spare.clear();
        self.explorer.step(&self.threads, token, &mut self.spare);
        mem::swap(&mut self.threads, &mut self.spare);
        self.uncommitted += 1;
        if let ([only], COMMIT_INTERVAL..) = (&mut self.threads[..], self.uncommitted) {
            (*only, self.uncommitted) = (self.explorer.commit(*only), 0);
        }
    }
}

/// A machine that lags behind a direct-coded parser, and tells it whether a contextual token competes where
/// the parser's own place in its code does not. It serves one input.
pub struct Referee {
    follower: Follower,
    /// The first leaf that ends past the last question.
    ahead: Option<(Leaf, Place)>,
}

impl Referee {
    /// For a parse from an entry point.
    pub fn new(tables: &'static Tables, entry: usize, lexer: Lexer) -> Self {
        Self { follower: Follower::new(tables, entry, lexer), ahead: None }
    }

    /// Whether the token competes at `start`, which must never decrease. After a syntax error none does.
    pub fn can_take(&mut self, input: &str, start: usize, token: Kind) -> bool {
        let follower = &mut self.follower;
        while !follower.has_failed() {
            let (leaf, after) = self.ahead.take().unwrap_or_else(|| follower.peek(input));
            // The last line's end is empty, and so does not lie before a question about itself.
            let is_asked =
                leaf.token() == Some(token) && follower.place.offset == start && start == input.len();
            if leaf.end() > start || leaf.token() == Some(kind::END) || is_asked {
                self.ahead = Some((leaf, after));
                break;
            }
            follower.take(leaf, after);
        }
        follower.explorer.competes(&follower.threads, token)
    }
}
