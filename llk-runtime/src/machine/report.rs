//! Makes an error of a token that cannot be read, and tells what the lexer had to do with it.

use super::openings::{FindNamedRules, named_rules};
use super::{Explorer, Mode, Tables, Thread};
use crate::error::{Error, Expected, Found, Locator, Note, Position};
use crate::input::{Input, first_char};
use crate::lex::{Kind, LayoutToken, LexState, Lexeme, Lexer, TokenSource, kind};
use alloc::vec::Vec;
use core::ops::Range;

/// An escape is looked for among so many bytes, which fits `\u{10ffff}`.
const LONGEST_ESCAPE: usize = 12;

/// What could come at a place.
pub(crate) struct Prospect {
    tokens: Vec<Kind>,
    mode: Mode,
    expected: Expected,
}

/// The tokens' names in the mode: sorted and each once, with the end last.
pub(crate) fn names(tables: &Tables, tokens: &[Kind], mode: Mode) -> Vec<&'static str> {
    sorted(tables, tokens, |token| tables.shown_in(token, mode), Vec::new())
}

fn sorted(
    tables: &Tables,
    tokens: &[Kind],
    name: impl Fn(Kind) -> &'static str,
    others: Vec<&'static str>,
) -> Vec<&'static str> {
    let mut names = Vec::new();
    for name in tokens.iter().filter(|&&token| token != kind::END).map(|&token| name(token)).chain(others) {
        if let Err(place) = names.binary_search(&name) {
            names.insert(place, name);
        }
    }
    names.extend(tokens.contains(&kind::END).then(|| tables.shown(kind::END)));
    names
}

/// If an unfinished token stops in the middle of a line, the escape or, within quotes, the character that it
/// could not take.
pub(crate) fn flaw(input: Input, token: Lexeme) -> Option<Range<usize>> {
    input.get(token.end).filter(|next| !matches!(next, b'\n' | b'\r'))?;
    let (next, is_control) =
        (input.unit_at(token.end), first_char(&input[token.end..]).is_none_or(char::is_control));
    let text = Some(&input.as_bytes()[token.start..token.end]).filter(|_| token.kind == kind::UNFINISHED)?;
    let is_inside = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'{';
    let before = &text
        [..text.len() - text.iter().rev().take(LONGEST_ESCAPE).take_while(|byte| is_inside(byte)).count()];
    let is_escaped =
        before.iter().rev().take_while(|&&byte| byte == b'\\').count() % 2 == 1 && before.len() > 1;
    // A whole escape may come just before a character that is wrong in itself.
    match is_escaped && !is_control {
        true => Some(token.start + before.len() - 1..next.end),
        false => (is_control && matches!(text[0], b'"' | b'\'' | b'`')).then_some(next),
    }
}

/// Makes the errors of one input, in order.
pub(crate) struct Reporter<'a> {
    tables: &'a Tables,
    input: Input<'a>,
    source: TokenSource<'a>,
    locator: Locator<'a>,
    named_rules: Option<FindNamedRules>,
}

impl<'a> Reporter<'a> {
    pub fn new(tables: &'a Tables, input: Input<'a>, source: TokenSource<'a>) -> Self {
        Self::with(tables, input, source, Some(named_rules))
    }

    pub(super) fn with(
        tables: &'a Tables,
        input: Input<'a>,
        source: TokenSource<'a>,
        named_rules: Option<FindNamedRules>,
    ) -> Self {
        Self { tables, input, source, locator: Locator::new(input), named_rules }
    }

    /// The offset must not lie before an earlier error.
    pub fn locate(&mut self, offset: usize) -> Position {
        self.locator.locate(offset)
    }

    pub fn prospect(&self, explorer: &mut Explorer, threads: &[Thread], mode: Mode) -> Prospect {
        let tokens = explorer.next_tokens(threads);
        let mut left = tokens.clone();
        let rules = self.named_rules.map(|find| find(explorer, threads, &mut left)).unwrap_or_default();
        let said = sorted(self.tables, &left, |token| self.say(token, mode), rules);
        Prospect { expected: Expected { tokens: names(self.tables, &tokens, mode), said }, tokens, mode }
    }

    /// What a message calls the token. Those of layout are put in words, unless they have a `#[name]`.
    pub fn say(&self, token: Kind, mode: Mode) -> &'static str {
        let shown = self.tables.shown_in(token, mode);
        self.layout_words(token).filter(|_| shown == self.tables.token_name(token, mode)).unwrap_or(shown)
    }

    /// The error of a token that cannot be read. `last` is the token before it.
    pub fn error(&mut self, token: Lexeme, last: Lexeme, prospect: Prospect) -> Error {
        let mut span = token.start..token.end;
        let (text, mut source) = (self.input.part(span.clone()), None);
        let found = match (token.kind, self.source) {
            (kind::END, _) => Found::End,
            (kind, TokenSource::Own(lexer)) if self.layout_words(kind).is_some() => {
                // An empty one stands for the line that comes next, if one does.
                if text.is_empty() {
                    span.start = self.next_text(lexer, span.start);
                    span.end = span.start;
                }
                if span.start < self.input.len() {
                    Found::Named(self.say(kind, prospect.mode))
                } else {
                    Found::End
                }
            }
            (kind, _) if self.tables.knows(kind) && text.is_empty() => Found::Named(self.tables.shown(kind)),
            (kind, _) if self.tables.knows(kind) => Found::Token(text),
            (kind::UNFINISHED, _) => match flaw(self.input, token) {
                Some(flaw) => {
                    span = flaw;
                    Found::Flaw {
                        flaw: self.input.part(span.clone()),
                        text: self.input.part(token.start..span.end),
                    }
                }
                None => Found::Unfinished(text),
            },
            (kind::BAD_LENGTH, _) => Found::BadLength(text),
            (kind::BAD_INDENT, _) => Found::BadIndentation,
            (kind::TOO_DEEP, _) => Found::TooDeep,
            (_, TokenSource::Own(_)) => Found::Character(text),
            (_, TokenSource::Recorded(recording)) => {
                let place =
                    |&(index, _): &(usize, _)| (recording.lexemes[index].start, recording.lexemes[index].end);
                let fault = recording.faults.partition_point(|fault| place(fault) < (span.start, span.end));
                source = recording.take_source(fault);
                Found::Fault { text, cause: recording.faults.get(fault).map_or("", |(_, cause)| cause) }
            }
        };
        let note = self.note(token, &prospect);
        let error = Error::syntax(self.locator.locate(span.start), span, found, prospect.expected, note);
        error.with_source(source).with_last_token(last.start..last.end)
    }

    /// Why text that looks like an expected token is none.
    fn note(&self, found: Lexeme, &Prospect { ref tokens, mode, .. }: &Prospect) -> Option<Note> {
        let (TokenSource::Own(lexer), tables) = (self.source, self.tables) else { return None };
        let (text, rest) = (&self.input[found.start..found.end], &self.input[found.start..]);
        let mut tokens = tokens.iter().copied().filter(|&token| token != kind::END && !text.is_empty());
        let is_there = |token| match tables.literal(token) {
            Some(literal) => rest.starts_with(literal),
            None => tables.modes_of(token).any(|other| lexer.matches(token, other.into(), text)),
        };
        if let Some(token) = tokens.clone().find(|&token| !tables.is_in_mode(token, mode) && is_there(token))
        {
            return Some(Note::NotInMode { token: tables.shown(token), mode: tables.mode_name(mode) });
        }
        // A literal is shown as itself, and so needs no note.
        let is_named = tables.knows(found.kind) && tables.literal(found.kind).is_none();
        let is_lost = is_named && tokens.any(|token| lexer.matches(token, mode.into(), text));
        is_lost.then(|| Note::ReadAs(tables.shown_in(found.kind, mode)))
    }

    fn layout_words(&self, token: Kind) -> Option<&'static str> {
        let TokenSource::Own(lexer) = self.source else { return None };
        Some(match lexer.layout_token(token)? {
            LayoutToken::Newline => "a line break",
            LayoutToken::Indent => "more indentation",
            LayoutToken::Dedent => "less indentation",
        })
    }

    /// Where the first token with text starts, from an offset at the start or end of a line on.
    fn next_text(&self, lexer: Lexer, mut offset: usize) -> usize {
        let mut state = LexState::new(usize::MAX);
        loop {
            let (kind, end) = (lexer.scan)(self.input, offset, &mut state);
            if kind == kind::END || end > offset && !self.tables.is_skip(kind) {
                return offset;
            }
            offset = end;
        }
    }
}
