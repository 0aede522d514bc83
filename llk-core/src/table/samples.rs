//! Short inputs of a rule, with which the machine tries whether the rule could begin at a place.

use crate::grammar::{Grammar, RuleId, Symbol, TokenId};
use llk_support::{FastMap, IdVec};
use std::collections::VecDeque;

/// Shortest inputs can double in length with each rule. A longer one counts as none.
const LONGEST: usize = 64;

type Sample = Vec<TokenId>;

pub struct Sampler<'a> {
    grammar: &'a Grammar,
    shortest: IdVec<RuleId, Option<Sample>>,
}

pub struct Samples {
    /// For each token that the rule can begin with, a shortest input that does.
    pub inputs: Vec<Sample>,
    /// How many rules it can begin with. That is no fewer than for any of those.
    pub left_corners: usize,
}

impl<'a> Sampler<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let mut users = IdVec::filled(Vec::new(), grammar.rules.len());
        for (id, alt) in grammar.alts.iter() {
            for &symbol in &alt.symbols {
                if let Symbol::Rule(rule) = symbol {
                    users[rule].push(id);
                }
            }
        }
        let mut sampler = Self { grammar, shortest: IdVec::filled(None, grammar.rules.len()) };
        let mut stale: VecDeque<_> = grammar.alts.ids().collect();
        while let Some(alt) = stale.pop_front() {
            let alt = &grammar.alts[alt];
            if let Some(input) = sampler.spell(&alt.symbols, &[])
                && sampler.shortest[alt.rule].as_ref().is_none_or(|known| input.len() < known.len())
            {
                sampler.shortest[alt.rule] = Some(input);
                stale.extend(&users[alt.rule]);
            }
        }
        sampler
    }

    pub fn of(&self, rule: RuleId) -> Samples {
        // For each symbol that the rule can begin with, the shortest input that finishes the rule after it.
        let mut rests: FastMap<Symbol, Sample> = FastMap::default();
        rests.insert(Symbol::Rule(rule), Vec::new());
        let mut stale = VecDeque::from([(rule, Vec::new())]);
        while let Some((outer, outer_rest)) = stale.pop_front() {
            for &alt in &self.grammar.rules[outer].alts {
                let symbols = &self.grammar.alts[alt].symbols;
                for (at, &symbol) in symbols.iter().enumerate() {
                    if let Some(rest) = self.spell(&symbols[at + 1..], &outer_rest)
                        && rests.get(&symbol).is_none_or(|known| rest.len() < known.len())
                    {
                        if let Symbol::Rule(inner) = symbol {
                            stale.push_back((inner, rest.clone()));
                        }
                        rests.insert(symbol, rest);
                    }
                    if self.spell(&[symbol], &[]).is_none_or(|input| !input.is_empty()) {
                        break;
                    }
                }
            }
        }

        let mut samples = Samples { inputs: Vec::new(), left_corners: 0 };
        for (symbol, rest) in rests.into_sorted() {
            match symbol {
                Symbol::Token(token) => samples.inputs.push([&[token], &rest[..]].concat()),
                Symbol::Rule(_) => samples.left_corners += 1,
            }
        }
        samples
    }

    /// The shortest input known of the symbols, and then `rest`.
    fn spell(&self, symbols: &[Symbol], rest: &[TokenId]) -> Option<Sample> {
        let mut input = Vec::new();
        for &symbol in symbols {
            match symbol {
                Symbol::Token(token) => input.push(token),
                Symbol::Rule(rule) => input.extend(self.shortest[rule].as_ref()?),
            }
        }
        input.extend(rest);
        (input.len() <= LONGEST).then_some(input)
    }
}
