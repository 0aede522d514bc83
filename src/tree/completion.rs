//! What may come at an offset: as names for people, and as tokens with a range for programs.

use super::{Syntax, Terminal};
use crate::lex::{Kind, Source, kind};
use crate::machine::{Explorer, Follower, Leaves, Reader, Role, next_tokens, threads_after};
use alloc::vec::Vec;
use core::ops::Range;

/// Only a comment or a string takes this in as a whole.
const PROSE: &str = "x x";

/// The tokens that an editor may offer at a cursor. [`Tree::completion_at`](crate::Tree::completion_at)
/// gives one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion<K> {
    range: Range<usize>,
    candidates: Vec<Terminal<K>>,
}

impl<K> Completion<K> {
    /// The bytes that a candidate would replace: the word that the cursor is in or just after, or else none.
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }

    /// The tokens that may stand there, sorted by name. They are not filtered by what has been typed.
    pub fn candidates(&self) -> &[Terminal<K>] {
        &self.candidates
    }
}

impl Syntax<'_> {
    pub(super) fn completion_at<K: Copy>(&self, kinds: &[K], mut offset: usize) -> Completion<K> {
        while !self.input.is_char_boundary(offset) {
            offset -= 1;
        }
        let Some(range) = self.replaced_at(offset).filter(|_| !self.is_in_prose(offset)) else {
            return Completion { range: offset..offset, candidates: Vec::new() };
        };
        let tokens = self.tokens_at(range.start).into_iter().filter(|&token| token != kind::END);
        let mut candidates: Vec<_> = tokens.map(|token| Terminal::new(self.tables, kinds, token)).collect();
        candidates.sort_by_key(Terminal::name);
        Completion { range, candidates }
    }

    /// The tokens that may follow the input before `offset`, the end among them.
    pub(super) fn tokens_at(&self, offset: usize) -> Vec<Kind> {
        let tokens_after = |leaves: &Leaves, count| {
            let mut explorer = Explorer::new(self.tables);
            let threads = threads_after(&mut explorer, self.entry, leaves, count);
            next_tokens(&mut explorer, &threads)
        };
        let first_error = self.errors.first().map(|error| error.span());
        let is_before_errors = first_error.is_some_and(|error| offset < error.end || offset == error.start);
        if let Some(unrepaired) = self.unrepaired.as_ref().filter(|_| is_before_errors) {
            let leaves = unrepaired.leaves(&self.leaves);
            return tokens_after(&leaves, leaves.count_before(offset));
        }
        // What repair put in at the offset is still for the user to write.
        let mut count = self.leaves.count_before(offset);
        while let Some(last) = count.checked_sub(1) {
            match self.leaves[last].role() {
                Role::Token => break,
                Role::Assumed if !self.leaves.span(last).is_empty() => break,
                _ => count = last,
            }
        }
        tokens_after(&self.leaves, count)
    }

    /// What is being typed at the cursor. `None` inside a token or skip that is no word.
    fn replaced_at(&self, cursor: usize) -> Option<Range<usize>> {
        let Some(before) = cursor.checked_sub(1) else { return Some(0..0) };
        let index = self.leaves.count_before(before);
        let (leaf, span) = (self.leaves[index], self.leaves.span(index));
        let (typed, rest) = (&self.input[span.start..cursor], &self.input[cursor..span.end]);
        let is_letter = |character: char| character.is_alphanumeric() || character == '_';
        match leaf.role() {
            Role::Skipped => {
                // Without a lexer to ask, a comment at the very end counts as open.
                let is_over = rest.is_empty() && (self.lexer.is_some() || cursor < self.input.len());
                let line = typed.rsplit(['\n', '\r']).next().unwrap_or_default();
                (is_over || line.trim_start_matches('\u{feff}').trim().is_empty()).then_some(cursor..cursor)
            }
            // It may hold any number of tokens.
            Role::Dropped => {
                let start = span.start + typed.trim_end_matches(is_letter).len();
                let end =
                    if start < cursor { span.end - rest.trim_start_matches(is_letter).len() } else { cursor };
                Some(start..end)
            }
            _ if self.input[span.clone()].ends_with(is_letter) => Some(span),
            _ if rest.is_empty() => Some(cursor..cursor),
            _ => self.tables.literal(leaf.kind()).map(|_| span),
        }
    }

    /// Whether words typed at the cursor would be part of one token or skip. The lexer is asked, since
    /// neither the grammar nor the repaired leaves tell a comment or a string.
    fn is_in_prose(&self, cursor: usize) -> bool {
        let Some(lexer) = self.lexer else { return false };
        let (before, after) = self.input.split_at(cursor);
        let text = [before, PROSE, after].concat();
        // The leaf that ends at a line's start may be one that would go on.
        let first = before.rfind(['\n', '\r']).map_or(0, |line_break| self.leaves.count_before(line_break));

        let (mut explorer, mut reader) =
            (Explorer::new(self.tables), Reader::new(self.tables, Source::Own(lexer)));
        let threads = threads_after(&mut explorer, self.entry, &self.leaves, first);
        let place = reader.after(&text, &self.leaves[..first]);
        let mut follower = Follower::resume(explorer, threads, reader, place);
        loop {
            let end = follower.next(&text).end();
            if end > cursor {
                return end >= cursor + PROSE.len();
            }
        }
    }
}
