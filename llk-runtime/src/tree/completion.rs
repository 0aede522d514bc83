//! What may come at an offset: as names for people, and as tokens with a range for programs.

use super::{Syntax, Terminal};
use crate::input::{Input, decode};
use crate::lex::{Kind, Lexer, TokenSource, kind};
use crate::machine::{Explorer, Follower, Leaves, Mode, Reader, Role, threads_after};
use alloc::vec::Vec;
use core::ops::Range;

/// Only a comment or a string takes this in as a whole.
const PROSE: &[u8] = b"x x";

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
    pub(super) fn completion_at<K: Copy>(&self, kinds: &[K], offset: usize) -> Completion<K> {
        let offset = self.input.floor(offset);
        let Some(range) = self.replaced_at(offset).filter(|_| !self.is_in_prose(offset)) else {
            return Completion { range: offset..offset, candidates: Vec::new() };
        };
        let (tokens, mode) = self.tokens_at(range.start);
        let is_typed = |&token: &Kind| {
            token != kind::END && !self.is_layout(token) && self.tables.is_in_mode(token, mode)
        };
        let tokens = tokens.into_iter().filter(is_typed);
        let mut candidates: Vec<_> =
            tokens.map(|token| Terminal::new(self.tables, kinds, token, mode)).collect();
        candidates.sort_by_key(Terminal::name);
        Completion { range, candidates }
    }

    /// The tokens that may follow the input before `offset`, the end among them, and the lexer's mode there.
    pub(super) fn tokens_at(&self, offset: usize) -> (Vec<Kind>, Mode) {
        let offset = self.input.floor(offset);
        let first_error = self.errors.first().map(|error| error.span());
        let is_before_errors = first_error.is_some_and(|error| offset < error.end || offset == error.start);
        if let Some(unrepaired) = self.unrepaired.as_ref().filter(|_| is_before_errors) {
            let leaves = unrepaired.leaves(&self.leaves);
            return self.tokens_after(&leaves, leaves.count_before(offset), offset);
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
        self.tokens_after(&self.leaves, count, offset)
    }

    fn tokens_after(&self, leaves: &Leaves, count: usize, offset: usize) -> (Vec<Kind>, Mode) {
        let source = self.lexer.map(TokenSource::Own);
        let mode = source
            .map_or(0, |source| Reader::new(self.tables, source).after(self.input, &leaves[..count]).mode());
        if let Some(lexer) = self.lexer.filter(|lexer| lexer.layout.is_some()) {
            // The tokens of layout come of what follows them. So they are made anew, for a word at the cursor.
            let is_text = |&leaf: &usize| leaves[leaf].token().is_some_and(|token| !self.is_layout(token));
            let first = (0..count).rfind(is_text).map_or(0, |leaf| leaf + 1);
            let holder = leaves.count_before(offset);
            let is_in_token = holder < leaves.end() && leaves[holder].role() != Role::Skipped;
            let cursor = if is_in_token { leaves.start_of(holder) } else { offset };
            let text = [
                &self.input[..cursor],
                if cursor == leaves.start_of(first) && first > 0 { b" x" } else { b"x" },
            ]
            .concat();
            let text = self.input.like(&text);
            return (self.follower(lexer, text, leaves, first).tokens_at(text, cursor), mode);
        }
        let mut explorer = Explorer::new(self.tables);
        let threads = threads_after(&mut explorer, self.entry, leaves, count);
        (explorer.next_tokens(&threads), mode)
    }

    fn is_layout(&self, token: Kind) -> bool {
        self.lexer.is_some_and(|lexer| lexer.layout_token(token).is_some())
    }

    /// One that has read the first `count` leaves, with which `text` begins.
    fn follower(&self, lexer: Lexer, text: Input, leaves: &Leaves, count: usize) -> Follower {
        let (mut explorer, mut reader) =
            (Explorer::new(self.tables), Reader::new(self.tables, TokenSource::Own(lexer)));
        let threads = threads_after(&mut explorer, self.entry, leaves, count);
        let place = reader.after(text, &leaves[..count]);
        Follower::resume(explorer, threads, reader, place)
    }

    /// What is being typed at the cursor. `None` inside a token or skip that is no word.
    fn replaced_at(&self, cursor: usize) -> Option<Range<usize>> {
        let Some(before) = cursor.checked_sub(1) else { return Some(0..0) };
        let index = self.leaves.count_before(before);
        let (leaf, span) = (self.leaves[index], self.leaves.span(index));
        let (typed, rest) = (&self.input[span.start..cursor], &self.input[cursor..span.end]);
        match leaf.role() {
            _ if self.is_layout(leaf.kind()) => Some(cursor..cursor),
            Role::Skipped => {
                // Without a lexer to ask, a comment at the very end counts as open.
                let is_over = rest.is_empty() && (self.lexer.is_some() || cursor < self.input.len());
                let line = typed.rsplit(|byte| matches!(byte, b'\n' | b'\r')).next().unwrap_or_default();
                let mut units = decode(line).skip_while(|&unit| unit == Ok('\u{feff}'));
                (is_over || units.all(|unit| unit.is_ok_and(char::is_whitespace))).then_some(cursor..cursor)
            }
            // It may hold any number of tokens.
            Role::Dropped => {
                let start = cursor - last_word_len(typed);
                let after: usize = decode(rest).map_while(letter_len).sum();
                Some(start..if start < cursor { cursor + after } else { cursor })
            }
            _ if last_word_len(&self.input[span.clone()]) > 0 => Some(span),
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
        let text = self.input.like(&text);
        // The leaf that ends at a line's start may be one that would go on.
        let first = before
            .iter()
            .rposition(|byte| matches!(byte, b'\n' | b'\r'))
            .map_or(0, |line_break| self.leaves.count_before(line_break));

        let mut follower = self.follower(lexer, text, &self.leaves, first);
        loop {
            let end = follower.next(text).end();
            if end > cursor {
                return end >= cursor + PROSE.len();
            }
        }
    }
}

/// The bytes of a letter, digit or `_`.
fn letter_len(unit: Result<char, u8>) -> Option<usize> {
    unit.ok().filter(|&character| character.is_alphanumeric() || character == '_').map(char::len_utf8)
}

/// The bytes of the letters that the text ends with.
fn last_word_len(text: &[u8]) -> usize {
    decode(text).fold(0, |len, unit| letter_len(unit).map_or(0, |more| len + more))
}
