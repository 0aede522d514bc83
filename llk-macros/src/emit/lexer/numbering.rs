//! The numbers of modes and outcomes at run time, and which tokens are deferred.

use llk_core::grammar::TokenId;
use llk_core::lookahead::TokenSet;
use llk_lexer::{Automata, ByteSet, Opening, PatternId};
use llk_support::{Id, IdVec};
use proc_macro2::Ident;
use quote::format_ident;

use super::Finish;
use crate::model::{Model, OwnLexer, PatternInfo, PatternText};
use crate::plan::contexts;

pub struct Numbering<'a> {
    pub model: &'a Model,
    pub lexer: &'a OwnLexer,
    pub automata: &'a Automata,
    /// A plain pattern's outcome is its token's kind. Those with effects are numbered after the tokens.
    pub outcomes: IdVec<PatternId, usize>,
    pub finishes: IdVec<TokenId, Finish>,
    pub deferred: Vec<Deferred>,
    /// The tokens with a contextual pattern.
    pub contextual: TokenSet,
    /// Whether it ever matters what the parser can take.
    pub asks_parser: bool,
}

/// A token that is known by its first byte, and scanned only when the parser consumes it.
pub struct Deferred {
    pub token: TokenId,
    pub mode: usize,
    pub first_bytes: ByteSet,
    /// Its first byte may begin invalid text.
    pub can_fail: bool,
    pub function: Ident,
}

impl<'a> Numbering<'a> {
    pub fn new(model: &'a Model, lexer: &'a OwnLexer, automata: &'a Automata, eager: &TokenSet) -> Self {
        let mut next_effect = model.tokens.len()..;
        let outcome = |pattern: &PatternInfo| {
            lexer.has_effect(pattern).then(|| next_effect.next()).flatten().unwrap_or(pattern.token.index())
        };
        let outcomes = lexer.patterns.iter().map(outcome).collect();

        let mut patterns_of: IdVec<TokenId, Vec<usize>> = IdVec::filled(Vec::new(), model.tokens.len());
        for (index, pattern) in lexer.patterns.iter().enumerate() {
            patterns_of[pattern.token].push(index);
        }
        let mut finishes = IdVec::filled(Finish::Scanned, model.tokens.len());
        let mut deferred = Vec::new();
        for (token, patterns) in patterns_of.iter().filter(|&(token, _)| !eager.contains(token)) {
            if let [only] = patterns[..]
                && let Some(found) = defer(automata, PatternId::new(only), &lexer.patterns[only])
            {
                finishes[token] = Finish::Call(found.function.clone());
                deferred.push(found);
            } else if let Some(length) =
                common_length(lexer, patterns.iter().map(|&index| &lexer.patterns[index]))
            {
                finishes[token] = Finish::Length(length);
            }
        }
        let mut contextual = TokenSet::new(model.tokens.len());
        for pattern in lexer.patterns.iter().filter(|pattern| pattern.is_contextual) {
            contextual.insert(pattern.token);
        }
        let asks_parser = contexts::matter(lexer, automata);
        Self { model, lexer, automata, outcomes, finishes, deferred, contextual, asks_parser }
    }

    /// The modes in order of their numbers.
    pub fn modes(&self) -> impl Iterator<Item = usize> {
        (0..self.lexer.mode_names.len()).map(|number| self.mode_number(number))
    }

    /// The start mode must be number 0, so it trades places with the first.
    pub fn mode_number(&self, mode: usize) -> usize {
        match mode {
            0 => self.lexer.start_mode,
            _ if mode == self.lexer.start_mode => 0,
            _ => mode,
        }
    }

    /// The token that a byte begins, if nothing more has to be read to go on.
    pub fn token_by_first_byte(&self, mode: usize, byte: usize) -> Option<TokenId> {
        let token = |pattern: PatternId| self.lexer.patterns[pattern.index()].token;
        match *self.automata.openings.modes[mode].get(byte)? {
            Opening::Whole(pattern) => Some(token(pattern)),
            Opening::Settles(pattern) if matches!(self.finishes[token(pattern)], Finish::Call(_)) => {
                Some(token(pattern))
            }
            _ => None,
        }
    }

    /// Without `0xFF`, which stands for the end of the input where they are passed.
    pub fn blanks(&self, mode: usize) -> ByteSet {
        ByteSet::from_fn(|byte| {
            byte != 0xff && self.automata.openings.modes[mode].get(byte) == Some(&Opening::Blank)
        })
    }
}

fn defer(automata: &Automata, id: PatternId, pattern: &PatternInfo) -> Option<Deferred> {
    let openings = &automata.openings.modes[pattern.mode];
    openings.contains(&Opening::Settles(id)).then(|| Deferred {
        token: pattern.token,
        mode: pattern.mode,
        first_bytes: ByteSet::from_fn(|byte| {
            openings
                .get(byte)
                .is_some_and(|opening| [Opening::Settles(id), Opening::Whole(id)].contains(opening))
        }),
        can_fail: openings.iter().zip(automata.alphabet.narrow()).any(|(opening, &class)| {
            let first = automata.full.next(automata.full.starts[pattern.mode], class);
            *opening == Opening::Settles(id) && automata.full.accepts[first].is_none()
        }),
        function: format_ident!("__llk_finish_{}", pattern.token.index()),
    })
}

/// The length of every text of every one of the patterns, if they have but one.
fn common_length<'a>(lexer: &OwnLexer, patterns: impl Iterator<Item = &'a PatternInfo>) -> Option<usize> {
    let mut lengths = patterns.map(|pattern| match &pattern.text {
        PatternText::Literal { text, .. } if text.contains(&b'\n') && lexer.has_layout_in(pattern.mode) => {
            None
        }
        // Another case of a letter may take more bytes, as `ſ` does.
        PatternText::Literal { text, ignore_case } if pattern.scanner.is_none() => {
            let is_caseless = text.iter().all(|byte| byte.is_ascii() && !byte.is_ascii_alphabetic());
            (!ignore_case || is_caseless).then_some(text.len())
        }
        _ => None,
    });
    let first = lengths.next()??;
    lengths.all(|length| length == Some(first)).then_some(first)
}
