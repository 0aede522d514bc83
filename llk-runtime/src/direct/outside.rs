//! Tokens from the user's own lexer. It can be read only once, so their kinds and spans are
//! recorded for the table machine. Nothing that it says is trusted.

use super::scan::{Memory, Scans};
use super::{Ending, Limits, Parser};
use crate::error::Error;
use crate::input::{Input, Text};
use crate::lex::{Kind, Lexeme, LexerError, Recording, TokenSource, kind};
use crate::machine::Diagnoser;
use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Debug;
use core::ops::Range;

/// A token's kind and value, or what is wrong with it, and its span.
pub type Pulled<Value> = (Result<(Kind, Option<Value>), Fault>, Range<usize>);

/// Why a token is invalid.
pub struct Fault {
    cause: String,
    source: Option<LexerError>,
}

impl Fault {
    /// For a lexer whose error is only known to be `Debug`.
    pub fn described(error: impl Debug) -> Self {
        Self::plain(format!("{error:?}"))
    }

    /// For a lexer whose error has its type declared.
    pub fn kept<E: Into<LexerError>>(error: E) -> Self {
        let source = error.into();
        Self { cause: format!("{source}"), source: Some(source) }
    }

    fn plain(cause: String) -> Self {
        Self { cause, source: None }
    }
}

/// How far past the last token looked at the exact error can lie: the largest `k`, and one more.
const ERROR_REACH: usize = 17;

pub struct Outside<'tokens, Value> {
    /// `None` once it has ended.
    source: Option<&'tokens mut dyn Iterator<Item = Pulled<Value>>>,
    recording: Recording,
    /// The index of the next token in the recording.
    next: usize,
    /// The values of the recorded tokens from `next` on.
    values: VecDeque<Option<Value>>,
    /// Its places are those in the recording.
    memory: Option<Box<Memory>>,
}

/// Matches the user's tokens against the patterns of `extern`. `kind_of` takes the input only to
/// give `'input` a meaning in their types.
pub fn classify<'input, T: ?Sized, Token, LexError, Value>(
    input: &'input T,
    tokens: impl IntoIterator<Item = (Result<Token, LexError>, Range<usize>)>,
    kind_of: impl Fn(Token, &'input T) -> Option<(Kind, Option<Value>)>,
    fault_of: impl Fn(LexError) -> Fault,
) -> impl Iterator<Item = Pulled<Value>> {
    tokens.into_iter().map(move |(token, span)| match token {
        Ok(token) => (
            kind_of(token, input).ok_or_else(|| Fault::plain("the grammar has no pattern for it".into())),
            span,
        ),
        Err(error) => (Err(fault_of(error)), span),
    })
}

/// All the tokens, without their values.
pub fn record<Value>(input: Input, tokens: impl Iterator<Item = Pulled<Value>>) -> Recording {
    let mut recording = Recording::default();
    for token in tokens {
        add(&mut recording, input, token);
    }
    recording
}

/// All the tokens, and the value of each.
pub fn record_with_values<Value>(
    input: Input,
    tokens: impl Iterator<Item = Pulled<Value>>,
) -> (Recording, Vec<Option<Value>>) {
    let mut recording = Recording::default();
    let values = tokens.map(|token| add(&mut recording, input, token)).collect();
    (recording, values)
}

/// Records the token and returns its value.
fn add<Value>(recording: &mut Recording, input: Input, (token, span): Pulled<Value>) -> Option<Value> {
    let last_end = recording.lexemes.last().map_or(0, |lexeme| lexeme.end);
    let (token, span) = match span_fault(input, last_end, &span) {
        None => (token, span),
        Some(fault) => {
            let start =
                if span.start >= last_end && input.is_boundary(span.start) { span.start } else { last_end };
            (token.and(Err(Fault::plain(format!("its span {span:?} {fault}")))), start..start)
        }
    };
    let (kind, value) = token.unwrap_or_else(|fault| {
        recording.faults.push((recording.lexemes.len(), fault.cause));
        recording.sources.push(fault.source.into());
        (kind::INVALID, None)
    });
    recording.lexemes.push(Lexeme { kind, start: span.start, end: span.end });
    value
}

#[inline]
fn span_fault(input: Input, last_end: usize, span: &Range<usize>) -> Option<&'static str> {
    if span.start > span.end {
        Some("ends before it starts")
    } else if span.end > input.len() {
        Some("goes past the end of the input")
    } else if !input.is_boundary(span.start) || !input.is_boundary(span.end) {
        Some("splits a character")
    } else if span.start < last_end {
        Some("starts before the end of the token before it")
    } else {
        None
    }
}

impl<Value> Outside<'_, Value> {
    /// The token that has `depth` unconsumed tokens before it.
    fn lexeme(&mut self, input: Input, depth: usize) -> Lexeme {
        while self.values.len() <= depth {
            let Some(token) = self.source.as_mut().and_then(|source| source.next()) else {
                self.source = None;
                return Lexeme { kind: kind::END, start: input.len(), end: input.len() };
            };
            self.values.push_back(add(&mut self.recording, input, token));
        }
        self.recording.lexemes[self.next + depth]
    }
}

impl<'input, 'tokens, T: Text + ?Sized, Value, End: Ending> Parser<'input, T, Outside<'tokens, Value>, End> {
    pub fn reading(
        input: &'input T,
        limits: Limits,
        source: &'tokens mut dyn Iterator<Item = Pulled<Value>>,
        ending: End,
    ) -> Self {
        let tokens = Outside {
            source: Some(source),
            recording: Recording::default(),
            next: 0,
            values: VecDeque::new(),
            memory: None,
        };
        let mut parser = Self::new(input, 0, limits, tokens, ending);
        parser.load();
        parser
    }

    pub fn peek(&mut self, depth: usize) -> Kind {
        self.tokens.lexeme(self.cursor.input(), depth).kind
    }

    /// The path that a scan from `state` chooses.
    pub fn scan(&mut self, scans: &Scans, state: u32) -> u32 {
        let (mut memory, next) =
            (self.tokens.memory.take().unwrap_or_else(|| Box::new(Memory::EMPTY)), self.tokens.next);
        let path = scans.run(state, next, &mut memory, |place| {
            let found = self.peek(place - next);
            if End::IS_PREFIX && scans.meet_the_end && !self.recorded_goes_on(place - next) {
                kind::END
            } else {
                found
            }
        });
        self.tokens.memory = Some(memory);
        path
    }

    /// The value of the next token.
    pub fn take_value(&mut self) -> Option<Value> {
        self.tokens.values.front_mut()?.take()
    }

    pub fn advance(&mut self) {
        self.last_end = self.cursor.end;
        self.tokens.next += usize::from(self.tokens.values.pop_front().is_some());
        if !self.leaves_unread() {
            self.load();
        }
    }

    /// The kind of the next token.
    #[inline(always)]
    pub fn kind(&mut self) -> Kind {
        if self.is_unread() {
            self.load();
        }
        self.cursor.kind
    }

    /// Like [`goes_on`](Self::goes_on), for a token that has been looked at.
    pub fn recorded_goes_on(&mut self, depth: usize) -> bool {
        let (input, recording) = (self.cursor.input(), &self.tokens.recording);
        self.ending.as_prefix().is_none_or(|prefix| prefix.goes_on(input, Some(recording), depth))
    }

    /// As for [`Ahead`](super::Ahead).
    pub fn is_short(&mut self) -> bool {
        // The end has no place among the values.
        self.tokens.values.len() + usize::from(self.tokens.source.is_none()) > 1 && self.recorded_goes_on(0)
    }

    pub fn into_error(self, diagnoser: &Diagnoser, entry: usize) -> Error {
        let (input, seen) = (self.cursor.input(), self.cursor.start);
        self.explain(diagnoser, entry, seen, |tokens| {
            tokens.lexeme(input, tokens.values.len() + ERROR_REACH);
            TokenSource::Recorded(&tokens.recording)
        })
    }

    fn load(&mut self) {
        let next = self.tokens.lexeme(self.cursor.input(), 0);
        (self.cursor.kind, self.cursor.start, self.cursor.end) = (next.kind, next.start, next.end);
    }
}
