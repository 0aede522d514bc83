//! Tells `prefix_…` whether a token goes on a valid input, where its place in the code does not.

use super::tracker::Tracker;
use super::{Follower, Tables};
use crate::input::Input;
use crate::lex::{Lexeme, Lexer};

/// It serves one input, and reads no further than it is asked.
pub(crate) struct Lookout {
    reading: Feed,
    /// The tokens read, without one that failed.
    count: usize,
}

#[expect(clippy::large_enum_variant, reason = "a parse has one at most")]
enum Feed {
    Own(Follower),
    Recorded(Tracker),
}

impl Lookout {
    pub fn new(tables: &Tables, entry: usize, lexer: Option<Lexer>) -> Self {
        let reading = match lexer {
            Some(lexer) => Feed::Own(Follower::new(tables, entry, lexer)),
            None => Feed::Recorded(Tracker::new(tables, entry)),
        };
        Self { reading, count: 0 }
    }

    /// Whether some valid input begins with the tokens up to that with this index. `recorded` are those of an
    /// outside lexer.
    pub fn reaches(&mut self, index: usize, input: Input, recorded: &[Lexeme]) -> bool {
        while self.count <= index && self.read(input, recorded) {
            self.count += 1;
        }
        index < self.count
    }

    fn read(&mut self, input: Input, recorded: &[Lexeme]) -> bool {
        match &mut self.reading {
            Feed::Own(follower) => {
                while !follower.has_failed() && follower.next(input).token().is_none() {}
                !follower.has_failed()
            }
            Feed::Recorded(tracker) => recorded.get(self.count).is_some_and(|lexeme| {
                tracker.read(lexeme.kind);
                !tracker.has_failed()
            }),
        }
    }
}
