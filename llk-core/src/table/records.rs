//! Writes what trees and messages say of tokens, alternatives and named rules.

use super::Labels;
use super::samples::Sampler;
use crate::grammar::{AltId, Grammar, RuleId, RuleKind, Symbol};
use llk_format::machine::NONE;
use llk_support::{FastMap, Id, IdVec, Sort};
use std::cmp::Reverse;

/// A start and an end: of a text in `names`, or of a list among the words.
type Bounds = [u32; 2];

/// Appends all records, fills in words 1 to 3, and returns the text that they refer to.
pub fn write(grammar: &Grammar, labels: &Labels, words: &mut Vec<u32>) -> String {
    let mut writer = RecordWriter { grammar, labels, words, names: String::new(), texts: FastMap::default() };
    writer.words[1] = writer.tokens();
    let (list, named) = writer.named_rules();
    let modes: Vec<u32> = labels.modes.iter().flat_map(|name| writer.text(name)).collect();
    let modes = writer.list(&modes);
    let sequences = writer.sequences();
    writer.words[3] = writer.list(&[list, modes, sequences].concat())[0];
    writer.words[2] = writer.alternatives(&named);
    writer.names
}

struct RecordWriter<'a> {
    grammar: &'a Grammar,
    labels: &'a Labels<'a>,
    words: &'a mut Vec<u32>,
    names: String,
    texts: FastMap<&'a str, Bounds>,
}

impl<'a> RecordWriter<'a> {
    fn text(&mut self, text: &'a str) -> Bounds {
        *self.texts.entry(text).or_insert_with(|| {
            self.names.push_str(text);
            [(self.names.len() - text.len()) as u32, self.names.len() as u32]
        })
    }

    fn list(&mut self, words: &[u32]) -> Bounds {
        self.words.extend_from_slice(words);
        [(self.words.len() - words.len()) as u32, self.words.len() as u32]
    }

    /// Their address and their number.
    fn bytes(&mut self, bytes: &[u8]) -> [u32; 2] {
        let word = |four: &[u8]| four.iter().rev().fold(0, |word, &byte| word << 8 | u32::from(byte));
        [self.list(&bytes.chunks(4).map(word).collect::<Vec<_>>())[0], bytes.len() as u32]
    }

    fn names(&mut self, variant: Option<usize>, name: &'a str, shown: &'a str) -> Vec<u32> {
        [&[optional(variant)][..], &self.text(name), &self.text(shown)].concat()
    }

    fn tokens(&mut self) -> u32 {
        let mut records = Vec::new();
        for (token, label) in self.labels.tokens.iter() {
            let mut declarations = Vec::new();
            for declaration in &label.declarations {
                declarations.extend(self.names(declaration.variant, declaration.name, declaration.shown));
                declarations.push(declaration.mode as u32);
            }
            records.extend(self.names(label.variant, &self.grammar.tokens[token].name, label.shown));
            records.push(u32::from(label.is_skip));
            records.extend(label.literal.map_or([NONE; 2], |bytes| self.bytes(bytes)));
            records.extend(self.list(&declarations));
        }
        self.list(&records)[0]
    }

    /// The list of the records, and the address of each rule's.
    fn named_rules(&mut self) -> (Bounds, IdVec<RuleId, u32>) {
        let mut sampler = None;
        let mut named = Vec::new();
        for (rule, label) in self.labels.rules.iter() {
            if let Some(shown) = label.shown {
                named.push((rule, shown, sampler.get_or_insert_with(|| Sampler::new(self.grammar)).of(rule)));
            }
        }
        named.order_by(|(.., samples)| Reverse(samples.left_corners));

        let (mut records, mut addresses) = (Vec::new(), IdVec::filled(NONE, self.grammar.rules.len()));
        for (_, shown, samples) in &named {
            let mut inputs = Vec::new();
            for input in &samples.inputs {
                inputs.extend(self.list(&input.iter().map(|token| token.index() as u32).collect::<Vec<_>>()));
            }
            records.push([self.text(shown), self.list(&inputs)].concat());
        }
        let start = self.words.len() as u32;
        for ((rule, ..), record) in named.iter().zip(&records) {
            addresses[*rule] = self.list(record)[0];
        }
        ([start, self.words.len() as u32], addresses)
    }

    fn sequences(&mut self) -> Bounds {
        let (mut records, mut bits) = (Vec::new(), 0);
        for sequence in &self.labels.tested {
            records.extend(self.list(&sequence.iter().map(|token| token.index() as u32).collect::<Vec<_>>()));
            records.push(bits);
            bits += sequence.len() as u32 - 1;
        }
        self.list(&records)
    }

    fn alternatives(&mut self, named: &IdVec<RuleId, u32>) -> u32 {
        let mut indexes = IdVec::filled(0, self.grammar.alts.len());
        for rule in self.grammar.rules.values() {
            rule.alts.iter().zip(0..).for_each(|(&alt, index)| indexes[alt] = index);
        }
        let mut records = Vec::new();
        for (id, alt) in self.grammar.alts.iter() {
            let is_piece = |symbol: &Symbol| matches!(*symbol, Symbol::Rule(rule) if self.grammar.rules[rule].kind != RuleKind::Written);
            let needs_elements = !self.labels.alts[id].labels.is_empty()
                && alt.symbols.iter().filter(|symbol| is_piece(symbol)).count() > 1;
            let before_piece = alt.symbols.iter().position(is_piece).unwrap_or(alt.symbols.len());
            let number = u32::from(needs_elements) << 15 | self.labels.alts[id].number.unwrap_or(0) as u32;
            records.extend([optional(self.labels.rules[alt.rule].variant), indexes[id] << 16 | number]);
            let is_written = self.grammar.is_written(id);
            records.extend(self.text(if is_written { &self.grammar.rules[alt.rule].name } else { "" }));
            records.extend(self.element_labels(id));
            records.extend([named[alt.rule], (before_piece << 16 | alt.symbols.len()) as u32]);
        }
        self.list(&records)[0]
    }

    fn element_labels(&mut self, alt: AltId) -> Bounds {
        let mut records = Vec::new();
        for (name, index) in self.labels.alts[alt].labels {
            let mut covered = Vec::new();
            self.cover(self.grammar.alts[alt].symbols[*index], &mut covered);
            records.extend(self.text(name));
            records.push(*index as u32 + 1);
            records.extend(self.list(&covered));
        }
        self.list(&records)
    }

    /// Adds the tokens and written rules that an element stands for. A list does not stand for its
    /// separators, nor a sequence for the literals around its other symbols.
    fn cover(&self, symbol: Symbol, covered: &mut Vec<u32>) {
        let (grammar, labels) = (self.grammar, self.labels);
        let rule = match symbol {
            Symbol::Token(token) => return covered.push(token.index() as u32),
            Symbol::Rule(rule) => rule,
        };
        let alts = match grammar.rules[rule].kind {
            RuleKind::Written => {
                let variant = labels.rules[rule].variant;
                return covered.extend(variant.map(|variant| (grammar.tokens.len() + variant) as u32));
            }
            RuleKind::List => &grammar.rules[rule].alts[..1],
            RuleKind::Group | RuleKind::Optional | RuleKind::Exclusion => &grammar.rules[rule].alts,
        };
        let is_literal = |symbol: &Symbol| matches!(*symbol, Symbol::Token(token) if labels.tokens[token].literal.is_some());
        for &alt in alts {
            let symbols = &grammar.alts[alt].symbols;
            let has_others = !symbols.iter().all(is_literal);
            for &symbol in symbols.iter().filter(|symbol| !(has_others && is_literal(symbol))) {
                self.cover(symbol, covered);
            }
        }
    }
}

fn optional(number: Option<usize>) -> u32 {
    number.map_or(NONE, |number| number as u32)
}
