//! The one namespace of rules and tokens, and the table of literals.

use llk_core::grammar::TokenId;
use llk_support::FastMap;

use crate::model::Unit;
use crate::report::{Report, line_of};
use crate::syntax::ast::{ArmToken, Name, Source, Text, TokenItem};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    /// The index in [`Source::rules`] of a rule or template.
    Rule(usize),
    Token(TokenId),
}

pub struct Names<'a> {
    /// The first declaration of each name, in the order written.
    pub declarations: Vec<Declaration<'a>>,
    by_text: FastMap<&'a str, usize>,
    /// By [`Names::literal_key`].
    literals: FastMap<(Vec<u8>, bool), TokenId>,
    /// The token of each of [`Source::tokens`]; `None` for one that is declared in error.
    pub item_tokens: Vec<Option<TokenId>>,
    ignore_case: bool,
    unit: Unit,
}

pub struct Declaration<'a> {
    pub name: &'a Name,
    pub kind: NameKind,
    /// Set by `tokens::declare`.
    pub token: Option<TokenId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NameKind {
    Rule(usize),
    Token,
    Skip,
}

impl NameKind {
    pub fn of(item: &TokenItem) -> Self {
        if item.is_skip { Self::Skip } else { Self::Token }
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Rule(_) => "rule",
            Self::Token => "token",
            Self::Skip => "skip",
        }
    }
}

impl<'a> Names<'a> {
    /// Reports each name with two meanings. A token may be declared again, for another mode.
    pub fn declare(source: &'a Source, report: &mut Report) -> Self {
        let items = source.tokens.iter().filter_map(|item| Some((item.name.as_ref()?, NameKind::of(item))));
        let arms = source.externs.iter().flat_map(|block| &block.arms).filter_map(|arm| match &arm.token {
            ArmToken::Named(name) => Some((name, NameKind::Token)),
            ArmToken::Literal(_) => None,
        });
        let rules = source.rules.iter().enumerate().map(|(index, rule)| (&rule.name, NameKind::Rule(index)));
        let mut names = Self {
            declarations: Vec::new(),
            by_text: FastMap::default(),
            literals: FastMap::default(),
            item_tokens: Vec::new(),
            ignore_case: source.settings.ignore_case.is_some(),
            unit: source.settings.unit(),
        };
        for (name, kind) in items.chain(arms).chain(rules) {
            match names.declaration(&name.text) {
                Some(first) if first.kind == kind => {}
                Some(first) => report.error(name.span(), defined_twice(first, kind)),
                None => {
                    names.by_text.insert(&name.text, names.declarations.len());
                    names.declarations.push(Declaration { name, kind, token: None });
                }
            }
        }
        names
    }

    pub fn declaration(&self, name: &str) -> Option<&Declaration<'a>> {
        self.by_text.get(name).map(|&index| &self.declarations[index])
    }

    pub fn meaning(&self, name: &str) -> Option<Meaning> {
        let declaration = self.declaration(name)?;
        match declaration.kind {
            NameKind::Rule(index) => Some(Meaning::Rule(index)),
            NameKind::Token | NameKind::Skip => declaration.token.map(Meaning::Token),
        }
    }

    pub fn set_token(&mut self, name: &str, token: TokenId) {
        if let Some(&index) = self.by_text.get(name) {
            self.declarations[index].token = Some(token);
        }
    }

    /// The token that rules mean by this text.
    pub fn literal(&self, text: &Text) -> Option<TokenId> {
        self.literals.get(&(self.literal_key(text), false)).copied()
    }

    pub fn skipped_literal(&self, text: &Text) -> Option<TokenId> {
        self.literals.get(&(self.literal_key(text), true)).copied()
    }

    pub fn set_literal(&mut self, text: &Text, is_skip: bool, token: TokenId) {
        self.literals.insert((self.literal_key(text), is_skip), token);
    }

    /// Equal for two literals that match the same texts.
    pub fn literal_key(&self, text: &Text) -> Vec<u8> {
        match self.unit {
            _ if !self.ignore_case => text.bytes().to_vec(),
            Unit::Character => text.value.chars().map(fold_case).collect::<String>().into_bytes(),
            Unit::Byte => text.bytes().to_ascii_lowercase(),
        }
    }
}

fn defined_twice(first: &Declaration, second: NameKind) -> String {
    let (name, line) = (&first.name.text, line_of(first.name.span()));
    match (first.kind, second) {
        (NameKind::Rule(_), NameKind::Rule(_)) => format!(
            "the rule `{name}` is already defined on line {line}\n\
             help: give all its alternatives in one place, separated by `|`"
        ),
        (kind, _) => format!(
            "`{name}` is also the name of the {} on line {line}\n\
             help: rules, tokens and skips share one set of names; rename one",
            kind.noun()
        ),
    }
}

/// One character for all that Unicode's simple case folding makes equal.
fn fold_case(character: char) -> char {
    fn only(mut characters: impl Iterator<Item = char>) -> Option<char> {
        characters.next().filter(|_| characters.next().is_none())
    }
    // The dotless i has the capital I, but does not fold with it.
    let upper = only(character.to_uppercase()).filter(|_| character != 'ı').unwrap_or(character);
    only(upper.to_lowercase()).unwrap_or(upper)
}
