//! Which of two repairs that serve the parser equally well a person would sooner assume.

use super::edit::Edit;
use super::lines::first_break;
use super::parser::RepairParser;
use super::spelling::{is_word, looks_like};
use crate::lex::{Kind, LexState, Lexeme, TokenSource};

/// What an edit says the writer did, from the likeliest on. The numbers add up over a repair.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Slip {
    MisspelledWord = 0,
    /// Stopped typing before the end of a line.
    Unfinished = 1,
    /// `=` for `==`.
    MisspelledSign = 2,
    Stray = 3,
    ForgotSeparator = 4,
    ExtraSeparator = 5,
    WrongBracket = 6,
    ForgotValue = 7,
    ForgotLiteral = 8,
    ExtraPunctuation = 9,
    WrongPunctuation = 10,
    ExtraWord = 11,
    /// Wrote a line in another language, such as a comment.
    ForeignLine = 12,
    WrongToken = 13,
}

/// Added for an edit at the token before the error, and for one further back.
const JUST_BEFORE: usize = 1;
const FURTHER_BACK: usize = 5;

/// Added for an edit before the error at the start of a line, which tends to make it part of the line before.
const JOINING: usize = 20;

impl Slip {
    /// For an edit so many tokens before the error, at the start of a line or not.
    pub fn cost(self, back: usize, begins_line: bool) -> usize {
        let joins_lines = begins_line && back > 0 && !self.is_slight();
        let distance = match back {
            _ if self.is_misspelling() => 0,
            0 => 0,
            1 => JUST_BEFORE,
            _ => FURTHER_BACK,
        };
        self as usize + distance + if joins_lines { JOINING } else { 0 }
    }

    fn is_misspelling(self) -> bool {
        matches!(self, Self::MisspelledWord | Self::MisspelledSign)
    }

    /// Whether it is likely enough to need little proof.
    pub fn is_slight(self) -> bool {
        self <= Self::ExtraSeparator
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Class {
    Separator,
    Opening,
    Closing,
    Punctuation,
    Keyword,
    /// A token whose text varies, such as a name.
    Value,
    /// Text that is no token.
    Fault,
}

impl RepairParser<'_> {
    /// For an edit of one token, which follows the token `before`.
    pub(super) fn slip(&self, edit: &Edit, before: Lexeme) -> Slip {
        use Class::{Closing, Fault, Keyword, Opening, Punctuation, Separator, Value};
        match *edit {
            Edit::Insert { ref tokens, .. } => match self.class(tokens[tokens.len() - 1]) {
                Separator => Slip::ForgotSeparator,
                Value => Slip::ForgotValue,
                _ => Slip::ForgotLiteral,
            },
            Edit::Drop { text } => match self.class(text.kind) {
                Fault => Slip::Stray,
                Value => Slip::ExtraWord,
                _ if text.kind == before.kind => Slip::Stray,
                Separator => Slip::ExtraSeparator,
                Opening | Closing | Punctuation => Slip::ExtraPunctuation,
                Keyword => Slip::ExtraWord,
            },
            Edit::Replace { text, token } => match (self.class(text.kind), self.class(token)) {
                (_, Keyword | Value) if self.is_misspelled(text, token) => Slip::MisspelledWord,
                // At the start of a line, a sign more likely lacks what stood before it.
                _ if self.is_misspelled(text, token)
                    && first_break(&self.input[before.end..text.start]).is_none() =>
                {
                    Slip::MisspelledSign
                }
                (Opening, Opening) | (Closing, Closing) => Slip::WrongBracket,
                // A reserved word where a name belongs.
                (Keyword, Value) => Slip::ExtraWord,
                (Keyword | Value, _) | (_, Keyword | Value) => Slip::WrongToken,
                _ => Slip::WrongPunctuation,
            },
        }
    }

    pub(super) fn is_misspelled(&self, found: Lexeme, token: Kind) -> bool {
        let text = &self.input[found.start..found.end];
        match self.tables.literal(token) {
            Some(literal) => looks_like(text, literal),
            None => {
                matches!(self.class(found.kind), Class::Value | Class::Fault)
                    && self.begins_like(found, token)
            }
        }
    }

    fn class(&self, token: Kind) -> Class {
        if !self.tables.knows(token) {
            return Class::Fault;
        }
        match self.tables.literal(token) {
            None => Class::Value,
            Some(b"," | b";") => Class::Separator,
            Some(b"(" | b"[" | b"{") => Class::Opening,
            Some(b")" | b"]" | b"}") => Class::Closing,
            Some(text) if is_word(text) => Class::Keyword,
            Some(_) => Class::Punctuation,
        }
    }

    /// Whether the text's first character, twice, is such a token: `33` is a number and `""` a string.
    fn begins_like(&self, text: Lexeme, token: Kind) -> bool {
        let (TokenSource::Own(lexer), true) = (self.source, text.start < text.end) else { return false };
        let twice = self.input[self.input.unit_at(text.start)].repeat(2);
        lexer.next(self.input.like(&twice), 0, &mut LexState::new(lexer.max_depth), &mut |other| {
            other == token
        }) == (token, twice.len())
    }
}
