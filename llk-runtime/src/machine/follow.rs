//! Lexes and parses in step, so that the lexer can ask what the parser can take.

use super::tracker::Tracker;
use super::{Explorer, Leaf, Place, Reader, Tables, Thread};
use crate::input::Input;
use crate::lex::{Kind, Lexer, TokenSource, kind};
use alloc::vec::Vec;

pub(crate) struct Follower {
    tracker: Tracker,
    reader: Reader<'static>,
    place: Place,
}

impl Follower {
    pub fn new(tables: &Tables, entry: usize, lexer: Lexer) -> Self {
        let reader = Reader::new(tables, TokenSource::Own(lexer));
        Self { tracker: Tracker::new(tables, entry), reader, place: Place::default() }
    }

    pub fn resume(explorer: Explorer, threads: Vec<Thread>, reader: Reader<'static>, place: Place) -> Self {
        Self { tracker: Tracker::resume(explorer, threads), reader, place }
    }

    pub fn has_failed(&self) -> bool {
        self.tracker.has_failed()
    }

    /// See [`Leaves::open_from`](super::Leaves::open_from).
    pub fn open_from(&self, input: Input) -> usize {
        self.reader.open_from(input)
    }

    /// Reads the next token or skip.
    pub fn next(&mut self, input: Input) -> Leaf {
        let (leaf, after) = self.peek(input);
        self.take(leaf, after);
        leaf
    }

    /// Reads what ends at or before `offset`, as far as it can, and gives the tokens that may follow that.
    pub fn tokens_at(mut self, input: Input, offset: usize) -> Vec<Kind> {
        loop {
            let (leaf, after) = self.peek(input);
            let is_stuck = |token| token == kind::END || !self.tracker.accepts(token);
            if leaf.end() > offset || leaf.token().is_some_and(is_stuck) {
                return self.tracker.explorer.next_tokens(&self.tracker.threads);
            }
            self.take(leaf, after);
        }
    }

    fn peek(&mut self, input: Input) -> (Leaf, Place) {
        let mut after = self.place;
        let leaf = self.reader.leaf(input, &mut after, &mut |token| self.tracker.competes(token));
        (leaf, after)
    }

    fn take(&mut self, leaf: Leaf, after: Place) {
        self.place = after;
        if let Some(token) = leaf.token() {
            self.tracker.read(token);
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
    pub fn can_take(&mut self, input: Input, start: usize, token: Kind) -> bool {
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
        follower.tracker.competes(token)
    }
}
