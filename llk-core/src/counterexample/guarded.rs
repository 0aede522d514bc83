//! Gets a grammar with defects past `check`, so that its other mistakes show in the same build.
//!
//! A defective alternative is put between two *guards*: tokens of its own, which take it out of every
//! cycle and conflict. Guards are never shown, so what is left is an input of the grammar as written.
//! A rule that never finishes gets a *placeholder*: a token that is shown as the rule's name.

use crate::check::{Defect, Use, check};
use crate::grammar::{AltId, Associativity, Fixity, Grammar, Precedence, RuleId, Symbol, TokenId};
use crate::operators::{Operators, members};
use crate::settings::Settings;
use llk_support::Id;

/// Guarding one defect can uncover another.
const MAX_ROUNDS: usize = 8;
/// How many operators before it an operator is compared with, which keeps the time linear.
const MAX_KIN: usize = 64;

/// Keeps the ids of the grammar as written.
pub struct Guarded {
    pub grammar: Grammar,
    written_tokens: usize,
    written_alts: usize,
    /// For each added token, the rule that it is a placeholder for; `None` for a guard.
    added: Vec<Option<RuleId>>,
}

impl Guarded {
    /// `None` if defects remain.
    pub fn new(written: &Grammar, settings: Settings, defects: &[Defect]) -> Option<Self> {
        let mut guarded = Self {
            grammar: written.clone(),
            written_tokens: written.tokens.len(),
            written_alts: written.alts.len(),
            added: Vec::new(),
        };
        let mut defects = defects.to_vec();
        for round in 0..MAX_ROUNDS {
            if defects.is_empty() {
                return Some(guarded);
            }
            defects.iter().for_each(|defect| guarded.disarm(defect, round > 0));
            defects = check(&guarded.grammar, settings);
        }
        None
    }

    /// How an input shows the token; `None` for a guard and for the end.
    pub fn shown(&self, token: TokenId) -> Option<Symbol> {
        match token.index().checked_sub(self.written_tokens) {
            Some(added) => self.added[added].map(Symbol::Rule),
            None => (token != TokenId::END).then_some(Symbol::Token(token)),
        }
    }

    /// If not, it has the inputs of the grammar as written.
    pub fn has_added_tokens(&self) -> bool {
        !self.added.is_empty()
    }

    pub fn is_added(&self, token: TokenId) -> bool {
        token.index() >= self.written_tokens
    }

    pub fn is_guard(&self, token: TokenId) -> bool {
        self.is_added(token) && self.shown(token).is_none()
    }

    pub fn is_placeholder(&self, alt: AltId) -> bool {
        alt.index() >= self.written_alts
    }

    /// Where a symbol of the grammar as written stands now.
    pub fn position(&self, written: Use) -> usize {
        let symbols = self.grammar.alts[written.alt].symbols.iter().enumerate();
        let mut own = symbols.filter(|&(_, &symbol)| !self.is_guard_symbol(symbol));
        own.nth(written.position).map_or(written.position, |(position, _)| position)
    }

    fn is_guard_symbol(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Token(token) if self.is_guard(token))
    }

    fn disarm(&mut self, defect: &Defect, whole_rule: bool) {
        let rule = defect.rule(&self.grammar);
        let alts = self.grammar.rules[rule].alts.clone();
        let culprit = match *defect {
            Defect::NeverFinishes { .. } | Defect::AllExcluded { .. } => {
                let placeholder = self.add_token(Some(rule));
                self.grammar.add_alt(rule, vec![placeholder]);
                return;
            }
            // A list's second alternative must go on starting with the list.
            Defect::EmptyRepetition { .. } => {
                return alts.iter().enumerate().for_each(|(skipped, &alt)| self.guard(alt, skipped));
            }
            Defect::RecursiveInline { .. } => return self.grammar.rules[rule].is_inline = false,
            Defect::MissingPrecedence { ref alts } => {
                let host = Operators::new(&self.grammar).host(rule);
                for (alt, precedence) in fresh_precedence(&self.grammar, host, alts) {
                    self.grammar.alts[alt].precedence = Some(precedence);
                }
                return;
            }
            Defect::Cycle { ref chain }
            | Defect::HiddenLeftRecursion { ref chain }
            | Defect::LeftRecursion { ref chain }
            | Defect::IndirectOperator { ref chain } => chain[0].alt,
            Defect::MisfitAttribute { alt }
            | Defect::MixedAssociativity { alts: [_, alt] }
            | Defect::UnorderedUnary { postfix: alt, .. } => alt,
        };
        for alt in alts {
            let starts_with_rule = matches!(self.grammar.alts[alt].symbols.first(), Some(Symbol::Rule(_)));
            if alt == culprit || (whole_rule && starts_with_rule) {
                self.guard(alt, 0);
            }
        }
    }

    fn guard(&mut self, alt: AltId, from: usize) {
        let (open, close) = (self.add_token(None), self.add_token(None));
        let alt = &mut self.grammar.alts[alt];
        alt.symbols.insert(from, open);
        alt.symbols.push(close);
        alt.precedence = None;
    }

    fn add_token(&mut self, stands_for: Option<RuleId>) -> Symbol {
        self.added.push(stands_for);
        Symbol::Token(self.grammar.add_token(""))
    }
}

/// A level of its own for each of these operators of `host`, above those in use: infix ones
/// first, then prefix and postfix ones, as most languages have them. An `if` with an `else`
/// shares the level of the one without, since only then can the choice between them be put off.
pub fn fresh_precedence(grammar: &Grammar, host: RuleId, operators: &[AltId]) -> Vec<(AltId, Precedence)> {
    let siblings = members(grammar, host, |alt| grammar.alts[alt].precedence.is_some());
    let levels = siblings.iter().filter_map(|member| grammar.alts[member.alt].precedence);
    let mut level = levels.map(|precedence| precedence.level).max().unwrap_or(0);
    let mut assigned: Vec<(AltId, Precedence)> = Vec::new();
    for fixity in [Fixity::Infix, Fixity::Prefix, Fixity::Postfix] {
        for &alt in operators.iter().filter(|&&alt| grammar.fixity(alt, host) == fixity) {
            let own = &grammar.alts[alt];
            let is_kin = |id: AltId| {
                let other = &grammar.alts[id];
                grammar.fixity(id, host) == fixity
                    && (own.symbols.starts_with(&other.symbols) || other.symbols.starts_with(&own.symbols))
            };
            let kin = assigned.iter().rev().take(MAX_KIN).find(|&&(other, _)| is_kin(other));
            let precedence = kin.map(|&(_, precedence)| precedence).unwrap_or_else(|| {
                level = level.saturating_add(1);
                Precedence { level, associativity: (fixity == Fixity::Infix).then_some(Associativity::Left) }
            });
            assigned.push((alt, precedence));
        }
    }
    assigned
}
