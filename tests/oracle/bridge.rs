//! Hands an oracle's grammar to `llk-core`, as the macro would.

use std::collections::HashMap;

use llk_core::grammar::{Grammar, RuleId, RuleKind, Symbol, TokenId};
use llk_support::Id;

use super::ebnf::{Atom, Ebnf, Element, Suffix};

/// Token `n` becomes `TokenId` `n + 1`, since 0 is the end, and written rule `n` becomes `RuleId` `n`.
/// Rule 0 is the entry point. For a plain grammar, call `to_core(&Ebnf::from(&grammar))`: production
/// `n` then becomes `AltId` `n`.
pub fn to_core(ebnf: &Ebnf) -> Grammar {
    let mut bridge = Bridge { ebnf, core: Grammar::new(), pieces: HashMap::new() };
    for token in &ebnf.tokens {
        bridge.core.add_token(format!("{token:?}"));
    }
    for rule in &ebnf.rules {
        let id = bridge.core.add_rule(&rule.name, RuleKind::Written);
        let core = &mut bridge.core.rules[id];
        core.is_inline = rule.is_inline;
        if !rule.excluded.is_empty() {
            core.kind = RuleKind::Exclusion;
            core.excluded = rule
                .excluded
                .iter()
                .map(|it| it.iter().map(|token| TokenId::new(token + 1)).collect())
                .collect();
        }
    }
    for (index, rule) in ebnf.rules.iter().enumerate() {
        bridge.fill(RuleId::new(index), &rule.alternatives);
    }
    bridge.core.rules[RuleId::new(0)].is_entry = true;
    bridge.core
}

struct Bridge<'a> {
    ebnf: &'a Ebnf,
    core: Grammar,
    /// By spelling, so that equal pieces are one rule.
    pieces: HashMap<String, Symbol>,
}

impl Bridge<'_> {
    fn fill(&mut self, rule: RuleId, alternatives: &[Vec<Element>]) {
        for elements in alternatives {
            let symbols =
                elements.iter().map(|element| self.symbol(&element.atom, &element.suffix)).collect();
            self.core.add_alt(rule, symbols);
        }
    }

    fn symbol(&mut self, atom: &Atom, suffix: &Suffix) -> Symbol {
        let name = self.ebnf.spell(&Element { atom: atom.clone(), suffix: suffix.clone() });
        if let Some(&piece) = self.pieces.get(&name) {
            return piece;
        }
        let piece = match (atom, suffix) {
            (Atom::Token(token), Suffix::Once) => return Symbol::Token(TokenId::new(token + 1)),
            (Atom::Rule(rule), Suffix::Once) => return Symbol::Rule(RuleId::new(*rule)),
            (Atom::Group(alternatives), Suffix::Once) => {
                let group = self.core.add_rule(&name, RuleKind::Group);
                self.fill(group, alternatives);
                group
            }
            (_, Suffix::Optional) => {
                let item = self.symbol(atom, &Suffix::Once);
                self.core.add_optional(&name, item, None)
            }
            (_, Suffix::Star(separator)) => {
                let list = self.symbol(atom, &Suffix::Plus(separator.clone()));
                self.core.add_optional(&name, list, None)
            }
            (_, Suffix::Plus(separator)) => {
                let item = self.symbol(atom, &Suffix::Once);
                let separator = separator.as_ref().map(|separator| self.symbol(separator, &Suffix::Once));
                self.core.add_list(&name, item, separator, None)
            }
        };
        self.pieces.insert(name, Symbol::Rule(piece));
        Symbol::Rule(piece)
    }
}
