//! The plain grammar by which one with groups and suffixes counts as LR(1): groups, options and
//! `#[inline]` rules are written out where they are used, and each list is a left-recursive rule.

use super::ebnf::{Atom, Ebnf, Element, Suffix};
use super::grammar::{Grammar, Production, Symbol};

/// Equal sequences stay apart, since each is a reading of its own.
type Sequences = Vec<Vec<Symbol>>;

pub fn written_out(ebnf: &Ebnf) -> Grammar {
    let rules = ebnf.rules.iter().map(|rule| rule.name.clone()).collect();
    let mut writer =
        Writer { ebnf, plain: Grammar { tokens: ebnf.tokens.clone(), rules, productions: Vec::new() } };
    for (rule, written) in ebnf.rules.iter().enumerate().filter(|(_, rule)| !rule.is_inline) {
        let sequences = writer.choice(&written.alternatives);
        writer.add(rule, sequences);
    }
    writer.plain
}

struct Writer<'a> {
    ebnf: &'a Ebnf,
    plain: Grammar,
}

impl Writer<'_> {
    fn add(&mut self, rule: usize, sequences: Sequences) {
        self.plain.productions.extend(sequences.into_iter().map(|symbols| Production { rule, symbols }));
    }

    fn choice(&mut self, alternatives: &[Vec<Element>]) -> Sequences {
        let sequence = |elements: &Vec<Element>| {
            elements.iter().fold(vec![vec![]], |before, it| product(&before, &self.element(it)))
        };
        alternatives.iter().flat_map(sequence).collect()
    }

    fn element(&mut self, Element { atom, suffix }: &Element) -> Sequences {
        match suffix {
            Suffix::Once => self.atom(atom),
            Suffix::Optional => [self.atom(atom), vec![vec![]]].concat(),
            Suffix::Plus(separator) => vec![vec![self.list(atom, separator)]],
            Suffix::Star(separator) => vec![vec![self.list(atom, separator)], vec![]],
        }
    }

    fn atom(&mut self, atom: &Atom) -> Sequences {
        match *atom {
            Atom::Token(token) => vec![vec![Symbol::Token(token)]],
            Atom::Rule(rule) if self.ebnf.rules[rule].is_inline => {
                self.choice(&self.ebnf.rules[rule].alternatives)
            }
            Atom::Rule(rule) => vec![vec![Symbol::Rule(rule)]],
            Atom::Group(ref alternatives) => self.choice(alternatives),
        }
    }

    /// Lists that are spelled alike are one rule.
    fn list(&mut self, item: &Atom, separator: &Option<Atom>) -> Symbol {
        let name = self.ebnf.spell(&Element { atom: item.clone(), suffix: Suffix::Plus(separator.clone()) });
        if let Some(known) = self.plain.rules.iter().position(|rule| *rule == name) {
            return Symbol::Rule(known);
        }
        let list = self.plain.rules.len();
        self.plain.rules.push(name);
        let (items, separators) =
            (self.atom(item), separator.as_ref().map_or(vec![vec![]], |it| self.atom(it)));
        let more = product(&product(&[vec![Symbol::Rule(list)]], &separators), &items);
        self.add(list, [items, more].concat());
        Symbol::Rule(list)
    }
}

fn product(firsts: &[Vec<Symbol>], seconds: &[Vec<Symbol>]) -> Sequences {
    firsts.iter().flat_map(|first| seconds.iter().map(move |second| [&first[..], second].concat())).collect()
}
