//! Line breaks and indentation as tokens, in the manner of Python.
//!
//! ```text
//! if a:⏎        if a : NEWLINE
//!     b⏎        INDENT b NEWLINE DEDENT
//! # note⏎
//! c             c NEWLINE
//! ```
//!
//! The lexer looks ahead for `c` once the line of `b` has ended, so that the block's span leaves out the
//! blank lines and comments after it.

use super::blocks::{Fit, Indentation};
use super::state::Line;
use super::{CanTake, Kind, LexOutcome, LexState, LexTable, Switch, kind};
use crate::input::Input;

const FORM_FEED: u8 = 0x0c;

pub struct Layout {
    pub table: &'static LexTable,
    /// The winner at an offset, before its effect.
    pub decide: fn(&[u8], usize, &mut LexState, CanTake) -> (LexOutcome, usize),
    pub newline: Kind,
    /// `INDENT` and `DEDENT`.
    pub block_tokens: Option<(Kind, Kind)>,
    /// Where the parser cannot take a `NEWLINE`, the line goes on.
    pub is_newline_contextual: bool,
    /// The skip that stands for leading blanks, and for a line break that gives no token. Its pattern is a
    /// line break.
    pub blank: Kind,
    /// All skips.
    pub skips: &'static [Kind],
    /// For each byte, whether it may begin one.
    pub begins_skip: &'static [u8; 256],
    /// For each mode, whether it has layout.
    pub modes: &'static [u8],
}

impl Layout {
    /// The kind and the end of the lexeme at `at`.
    #[inline(never)]
    pub fn next(&self, input: Input, at: usize, state: &mut LexState, can_take: CanTake) -> (Kind, usize) {
        if state.line != Line::Open
            && self.is_on(state)
            && let Some(lexeme) = self.before_first_token(input, at, state, can_take)
        {
            return lexeme;
        }
        let decided = (self.decide)(&input, at, state, can_take);
        self.finish(decided, input, at, state, can_take)
    }

    /// At the start of a line, passes the blanks of the usual one, which has a token and stays in its
    /// block. Then the line is open, and the offset is that of the token.
    #[inline]
    pub fn pass_indentation(&self, input: &[u8], at: usize, state: &mut LexState) -> Option<usize> {
        if !matches!(state.line, Line::Fresh | Line::Ended | Line::Closing(_)) || !self.is_on(state) {
            return None;
        }
        let line = self.indentation(input, at);
        let stays = !self.may_skip(input, line.end())
            && (self.block_tokens.is_none() || state.blocks().fit(input, line) == Fit::Same);
        stays.then(|| {
            state.line = Line::Open;
            line.end()
        })
    }

    /// Like `finish`, for an open line, where only a line break or the end needs more than its effect.
    #[inline(always)]
    pub fn finish_in_line(
        &self,
        decided: (LexOutcome, usize),
        input: Input,
        at: usize,
        state: &mut LexState,
        can_take: CanTake,
    ) -> (Kind, usize) {
        match self.table.effect(decided.0) {
            Some(effect) if effect.kind != self.blank => effect.apply(input, at, decided.1, state),
            _ => self.finish(decided, input, at, state, can_take),
        }
    }

    /// The lexeme of the pattern that has won at `at`.
    #[inline(never)]
    fn finish(
        &self,
        decided: (LexOutcome, usize),
        input: Input,
        at: usize,
        state: &mut LexState,
        can_take: CanTake,
    ) -> (Kind, usize) {
        let (found, end) = self.table.apply(decided, input, at, state);
        if found != self.blank && found != kind::END {
            if state.line != Line::Open && !self.is_skip(found) {
                state.line = Line::Open;
            }
            return (found, end);
        }
        if state.brackets > 0 {
            return (found, end);
        }
        if state.line != Line::Open {
            state.line = Line::Fresh;
        } else if self.is_on(state) && (!self.is_newline_contextual || can_take(self.newline)) {
            state.line = Line::Ended;
            return (self.newline, end);
        }
        let dedent =
            if found == kind::END { self.close_blocks(&input, Indentation::default(), state) } else { None };
        (dedent.unwrap_or(found), end)
    }

    /// Changes the state as reading the token would, beyond its own effect.
    pub(super) fn assume(&self, token: Kind, state: &mut LexState) {
        if token == self.newline {
            state.line = if state.line == Line::Open { Line::Split } else { state.line };
        } else if self.block_tokens.is_none_or(|(indent, dedent)| token != indent && token != dedent) {
            state.line = Line::Open;
        }
    }

    #[inline]
    #[expect(clippy::manual_contains, reason = "that is made for long lists")]
    fn is_skip(&self, kind: Kind) -> bool {
        self.skips.iter().any(|&skip| skip == kind)
    }

    /// That of the line at `start`. As in Python, it counts from after a form feed, if the grammar skips those.
    #[inline]
    fn indentation(&self, input: &[u8], start: usize) -> Indentation {
        let mut found = Indentation::at(input, start);
        while input.get(found.end()) == Some(&FORM_FEED) && self.may_skip(input, found.end()) {
            found = Indentation::at(input, found.end() + 1);
        }
        found
    }

    #[inline]
    fn is_on(&self, state: &LexState) -> bool {
        self.modes[state.mode()] != 0
    }

    /// `None` once the line's first token is next.
    fn before_first_token(
        &self,
        input: Input,
        at: usize,
        state: &mut LexState,
        can_take: CanTake,
    ) -> Option<(Kind, usize)> {
        if state.line == Line::Ended {
            let next = (state.blocks().len() > 0).then(|| self.next_line(input, at, state)).flatten();
            state.line = next.map_or(Line::Fresh, Line::Closing);
        }
        if let Line::Closing(next) = state.line {
            if let Some(dedent) = self.close_blocks(&input, self.indentation(&input, next), state) {
                return Some((dedent, at));
            }
            state.line = Line::Fresh;
        }
        if state.line == Line::Fresh {
            let indentation = self.indentation(&input, at);
            state.line = Line::Indented(at);
            if indentation.end() > at {
                return Some((self.blank, indentation.end()));
            }
        }
        let (Line::Indented(line_start), Some((indent, _))) = (state.line, self.block_tokens) else {
            return None;
        };
        if self.may_skip(&input, at) {
            let decided = (self.decide)(&input, at, state, can_take);
            if decided.0 == kind::END || self.is_skip(self.table.kind_of(decided.0)) {
                return Some(self.finish(decided, input, at, state, can_take));
            }
        }
        let indentation = self.indentation(&input, line_start);
        if let Some(dedent) = self.close_blocks(&input, indentation, state) {
            return Some((dedent, at));
        }
        let found = match state.blocks().fit(&input, indentation) {
            Fit::Same | Fit::Closes => return None,
            Fit::Opens if state.blocks().len() >= state.max_depth => kind::TOO_DEEP,
            Fit::Opens => {
                state.blocks().open(&input, indentation);
                indent
            }
            Fit::Nowhere => {
                state.blocks().tolerate(&input, indentation);
                kind::BAD_INDENT
            }
        };
        state.line = Line::Open;
        Some((found, at))
    }

    /// Closes the blocks that a line so indented is outside of, up to the first that gives a `DEDENT`.
    fn close_blocks(&self, input: &[u8], line: Indentation, state: &mut LexState) -> Option<Kind> {
        let (_, dedent) = self.block_tokens?;
        while state.blocks().fit(input, line) == Fit::Closes {
            if !state.blocks().pop()?.is_mute {
                return Some(dedent);
            }
        }
        None
    }

    /// The start of the next line that holds a token, from the start of a line. `None` where a skip that
    /// switches modes, or is faulty, keeps that from being known yet.
    fn next_line(&self, input: Input, mut line: usize, state: &mut LexState) -> Option<usize> {
        let mut at = self.indentation(&input, line).end();
        while self.may_skip(&input, at) {
            let (outcome, end) = (self.decide)(&input, at, state, &mut |_| false);
            let found = self.table.kind_of(outcome);
            if found == kind::END {
                return Some(input.len());
            } else if found == self.blank {
                (line, at) = (end, self.indentation(&input, end).end());
            } else if !self.is_skip(found) {
                break;
            } else if let Some(effect) = self.table.effect(outcome) {
                at = effect.scan(input, at, end).ok().filter(|_| matches!(effect.switch, Switch::Stay))?;
            } else {
                at = end;
            }
        }
        Some(line)
    }

    /// False if a token certainly begins there.
    #[inline]
    fn may_skip(&self, input: &[u8], at: usize) -> bool {
        input.get(at).is_none_or(|&byte| self.begins_skip[usize::from(byte)] != 0)
    }
}
