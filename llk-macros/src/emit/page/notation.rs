//! A rule's productions in the notation of `grammar!`, without labels and actions.

use llk_core::grammar::{AltId, Grammar, Precedence, RuleId, RuleKind, Symbol, TokenId};
use llk_support::IdVec;

use super::html;
use crate::model::Model;

/// Deeper pieces are shown by name.
pub const MAX_DEPTH: usize = 12;

/// What a symbol stood for before it was lowered.
pub enum WrittenElement<'g> {
    Token(TokenId),
    Rule,
    Group(&'g [AltId]),
    Optional(Symbol),
    List { item: Symbol, separator: Option<Symbol>, may_be_empty: bool },
}

impl<'g> WrittenElement<'g> {
    pub fn of(grammar: &'g Grammar, symbol: Symbol) -> Self {
        let rule = match symbol {
            Symbol::Token(token) => return Self::Token(token),
            Symbol::Rule(rule) => rule,
        };
        let alts = &grammar.rules[rule].alts;
        let symbols = |alt: usize| &grammar.alts[alts[alt]].symbols;
        let list = |rule: RuleId, may_be_empty| {
            let more = &grammar.alts[grammar.rules[rule].alts[1]].symbols;
            Self::List {
                item: more[more.len() - 1],
                separator: (more.len() == 3).then(|| more[1]),
                may_be_empty,
            }
        };
        match grammar.rules[rule].kind {
            RuleKind::Written | RuleKind::Exclusion => Self::Rule,
            RuleKind::Group => Self::Group(alts),
            RuleKind::List => list(rule, false),
            RuleKind::Optional => match symbols(0)[0] {
                Symbol::Rule(inner) if grammar.rules[inner].kind == RuleKind::List => list(inner, true),
                item => Self::Optional(item),
            },
        }
    }
}

/// Writes productions until its symbols are spent, since templates can multiply them.
struct NotationWriter<'m> {
    model: &'m Model,
    /// Each token's name, escaped.
    tokens: &'m IdVec<TokenId, String>,
    symbols_left: usize,
    out: String,
}

pub fn productions(
    model: &Model,
    tokens: &IdVec<TokenId, String>,
    rule: RuleId,
    symbols_left: &mut usize,
) -> String {
    let mut writer = NotationWriter { model, tokens, symbols_left: *symbols_left, out: String::new() };
    writer.rule(rule);
    *symbols_left = writer.symbols_left;
    html::code_block(&writer.out)
}

impl NotationWriter<'_> {
    fn rule(&mut self, rule: RuleId) {
        let rule = &self.model.grammar.rules[rule];
        self.out += if rule.is_entry { "pub " } else { "" };
        self.out += &format!("<b>{}</b>", html::escape(&rule.name));
        for (at, &alt) in rule.alts.iter().enumerate() {
            self.out += if rule.alts.len() == 1 { "" } else { html::NEW_LINE };
            self.out += if rule.alts.len() == 1 { " " } else { "    " };
            self.out += if at == 0 { "= " } else { "| " };
            if self.symbols_left == 0 {
                self.out += "…";
                break;
            }
            if let Some(precedence) = self.model.grammar.alts[alt].precedence {
                self.out += &attribute(precedence);
            }
            self.sequence(alt, 0);
        }
        self.out += ";";
    }

    fn sequence(&mut self, alt: AltId, depth: usize) {
        let alt = &self.model.grammar.alts[alt];
        self.symbols_left = self.symbols_left.saturating_sub(1);
        self.out += if alt.prefer.is_some() { PREFER } else { "" };
        self.out += if alt.symbols.is_empty() { "()" } else { "" };
        for (at, &symbol) in alt.symbols.iter().enumerate() {
            self.out += if at == 0 { "" } else { " " };
            if self.symbols_left == 0 {
                self.out += "…";
                break;
            }
            let is_marked = (at > 0 || alt.prefer.is_none()) && self.is_preferred(symbol);
            self.out += if is_marked { PREFER } else { "" };
            self.element(symbol, depth);
        }
    }

    fn is_preferred(&self, symbol: Symbol) -> bool {
        let grammar = &self.model.grammar;
        let Symbol::Rule(rule) = symbol else { return false };
        matches!(grammar.rules[rule].kind, RuleKind::Optional | RuleKind::List)
            && grammar.rules[rule].alts.iter().any(|&alt| grammar.alts[alt].prefer.is_some())
    }

    fn element(&mut self, symbol: Symbol, depth: usize) {
        self.symbols_left = self.symbols_left.saturating_sub(1);
        match WrittenElement::of(&self.model.grammar, symbol) {
            WrittenElement::Token(token) if self.model.tokens[token].variant.is_none() => {
                self.out += &self.tokens[token]
            }
            WrittenElement::Token(_) | WrittenElement::Rule => self.out += &html::link(self.model, symbol),
            _ if depth == MAX_DEPTH => self.out += &html::escape(self.model.grammar.name(symbol)),
            WrittenElement::Group(alts) => self.group(alts, depth + 1),
            WrittenElement::Optional(item) => {
                self.operand(item, depth + 1);
                self.out += "?";
            }
            WrittenElement::List { item, separator, may_be_empty } => {
                self.operand(item, depth + 1);
                match separator {
                    None => self.out += if may_be_empty { "*" } else { "+" },
                    Some(separator) => {
                        self.out += if may_be_empty { " ** " } else { " ++ " };
                        self.operand(separator, depth + 1);
                    }
                }
            }
        }
    }

    /// A template's argument may bring a suffix of its own.
    fn operand(&mut self, symbol: Symbol, depth: usize) {
        let has_suffix = matches!(
            WrittenElement::of(&self.model.grammar, symbol),
            WrittenElement::Optional(_) | WrittenElement::List { .. }
        );
        self.out += if has_suffix { "(" } else { "" };
        self.element(symbol, depth);
        self.out += if has_suffix { ")" } else { "" };
    }

    fn group(&mut self, alts: &[AltId], depth: usize) {
        if matches!(alts, &[only] if self.model.grammar.alts[only].symbols.is_empty()) {
            return self.out += "()";
        }
        self.out += "(";
        for (at, &alt) in alts.iter().enumerate() {
            self.out += if at == 0 { "" } else { " | " };
            if self.symbols_left == 0 {
                self.out += "…";
                break;
            }
            self.sequence(alt, depth);
        }
        self.out += ")";
    }
}

const PREFER: &str = "<i>#&#91;prefer]</i> ";

fn attribute(precedence: Precedence) -> String {
    format!("<i>#&#91;{precedence}]</i> ")
}
