//! Which of two repairs that serve the parser equally well a person would sooner assume.

use super::Parser;
use super::edit::Edit;
use super::spelling::{is_word, looks_like};
use crate::lex::{Kind, LexState, Source};
use crate::machine::Role;
use alloc::string::String;

/// What an edit says the writer did, from the likeliest on. The numbers add up over a repair.
#[derive(Clone, Copy)]
enum Slip {
    Misspelled = 0,
    Stray = 1,
    ForgotSeparator = 2,
    ExtraSeparator = 3,
    WrongBracket = 4,
    ForgotValue = 5,
    ForgotLiteral = 6,
    ExtraPunctuation = 7,
    WrongPunctuation = 8,
    ExtraWord = 9,
    ForeignLine = 10,
    WrongToken = 11,
}

/// Added for an edit at the token before the error, and for one further back.
const JUST_BEFORE: usize = 1;
const FURTHER_BACK: usize = 5;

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

impl Parser<'_> {
    /// The cost of edits that mend the error at the leaf `error`.
    pub(super) fn cost(&self, edits: &[Edit], error: usize) -> usize {
        let cost = |edit: &Edit| {
            let between = (edit.leaves.start..error).filter(|&leaf| self.leaves[leaf].token().is_some());
            match (self.slip(edit), between.take(2).count()) {
                (slip @ Slip::Misspelled, _) | (slip, 0) => slip as usize,
                (slip, 1) => slip as usize + JUST_BEFORE,
                (slip, _) => slip as usize + FURTHER_BACK,
            }
        };
        edits.iter().map(cost).sum()
    }

    /// Whether the edit is likely enough to need little proof.
    pub(super) fn is_slight(&self, edit: &Edit) -> bool {
        self.slip(edit) as usize <= Slip::ExtraSeparator as usize
    }

    fn slip(&self, edit: &Edit) -> Slip {
        use Class::{Closing, Fault, Keyword, Opening, Punctuation, Separator, Value};
        if edit.leaves.is_empty() {
            return match self.class(edit.kind) {
                Separator => Slip::ForgotSeparator,
                Value => Slip::ForgotValue,
                _ => Slip::ForgotLiteral,
            };
        }
        let (found, text) = (self.leaves[edit.leaves.start].kind(), self.text(edit.leaves.clone()));
        if edit.role == Role::Dropped {
            return match self.class(found) {
                Fault => Slip::Stray,
                _ if edit.leaves.len() > 1 => Slip::ForeignLine,
                Value => Slip::ExtraWord,
                _ if self
                    .leaves
                    .token_before(edit.leaves.start)
                    .is_some_and(|leaf| self.leaves[leaf].kind() == found) =>
                {
                    Slip::Stray
                }
                Separator => Slip::ExtraSeparator,
                Opening | Closing | Punctuation => Slip::ExtraPunctuation,
                Keyword => Slip::ExtraWord,
            };
        }
        let is_misspelled = match self.literal(edit.kind) {
            Some(literal) => looks_like(text, literal),
            None => matches!(self.class(found), Value | Fault) && self.begins_like(text, edit.kind),
        };
        match (self.class(found), self.class(edit.kind)) {
            _ if is_misspelled => Slip::Misspelled,
            (Opening, Opening) | (Closing, Closing) => Slip::WrongBracket,
            // A reserved word where a name belongs.
            (Keyword, Value) => Slip::ExtraWord,
            (Keyword | Value, _) | (_, Keyword | Value) => Slip::WrongToken,
            _ => Slip::WrongPunctuation,
        }
    }

    fn class(&self, token: Kind) -> Class {
        if !self.tables.knows(token) {
            return Class::Fault;
        }
        match self.literal(token) {
            None => Class::Value,
            Some("," | ";") => Class::Separator,
            Some("(" | "[" | "{") => Class::Opening,
            Some(")" | "]" | "}") => Class::Closing,
            Some(text) if is_word(text) => Class::Keyword,
            Some(_) => Class::Punctuation,
        }
    }

    fn literal(&self, token: Kind) -> Option<&'static str> {
        self.tables.literal(token)
    }

    /// Whether the text's first character, twice, is such a token: `33` is a number and `""` a string.
    fn begins_like(&self, text: &str, token: Kind) -> bool {
        let (Source::Own(lexer), Some(first)) = (self.source, text.chars().next()) else { return false };
        let twice = String::from_iter([first; 2]);
        (lexer.scan)(&twice, 0, &mut LexState::new(lexer.max_depth)) == (token, twice.len())
    }
}
