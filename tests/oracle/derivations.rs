//! All the derivations of a short input, by trying every way to divide it.

use std::collections::HashMap;
use std::ops::Range;

use super::earley::Tree;
use super::ebnf::Ebnf;
use super::grammar::{Grammar, Symbol, Token};

/// Those in `plain`, the expansion of `written`, that obey its exclusions. No rule may derive just itself.
pub fn derivations(written: &Ebnf, plain: &Grammar, input: &[Token]) -> Vec<Tree> {
    Deriver { written, plain, input, known: HashMap::new() }.symbol(Symbol::Rule(0), 0..input.len())
}

struct Deriver<'a> {
    written: &'a Ebnf,
    plain: &'a Grammar,
    input: &'a [Token],
    known: HashMap<(usize, Range<usize>), Vec<Tree>>,
}

impl Deriver<'_> {
    fn symbol(&mut self, symbol: Symbol, stretch: Range<usize>) -> Vec<Tree> {
        let rule = match symbol {
            Symbol::Token(token) => {
                return Vec::from_iter(
                    (self.input[stretch.clone()] == [token]).then_some(Tree::Leaf(stretch.start)),
                );
            }
            Symbol::Rule(rule) => rule,
        };
        let mut excluded = self.written.rules.get(rule).into_iter().flat_map(|rule| &rule.excluded);
        if excluded.any(|tokens| self.input[stretch.end..].starts_with(tokens)) {
            return Vec::new();
        }
        if !self.known.contains_key(&(rule, stretch.clone())) {
            let mut trees = Vec::new();
            for (production, body) in self.plain.productions_of(rule) {
                let ways = self.sequence(&body.symbols, stretch.clone());
                trees.extend(ways.into_iter().map(|children| Tree::Node { production, children }));
            }
            self.known.insert((rule, stretch.clone()), trees);
        }
        self.known[&(rule, stretch)].clone()
    }

    fn sequence(&mut self, symbols: &[Symbol], Range { start, end }: Range<usize>) -> Vec<Vec<Tree>> {
        let Some((&first, rest)) = symbols.split_first() else {
            return Vec::from_iter((start == end).then(Vec::new));
        };
        let nullable = self.plain.nullable();
        let can_be_empty = |symbol: &Symbol| matches!(*symbol, Symbol::Rule(rule) if nullable[rule]);
        let mut ways = Vec::new();
        for middle in (start..=end)
            .filter(|&at| (at > start || can_be_empty(&first)) && (at < end || rest.iter().all(can_be_empty)))
        {
            let tails = self.sequence(rest, middle..end);
            for head in if tails.is_empty() { Vec::new() } else { self.symbol(first, start..middle) } {
                ways.extend(tails.iter().map(|tail| [std::slice::from_ref(&head), tail].concat()));
            }
        }
        ways
    }
}
