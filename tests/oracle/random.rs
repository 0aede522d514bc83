//! Seeded random grammars. Each is reduced, and no choice in it repeats an alternative.

use std::ops::{Range, RangeInclusive};

use fastrand::Rng;

use super::ebnf::{Atom, Ebnf, Element, Rule, Suffix, change_rules};
use super::grammar::Grammar;

/// `count` seeds from 0. `LLK_SEED` changes the first and `LLK_COUNT` their number.
pub fn seeds(count: u64) -> Range<u64> {
    let variable = |name| std::env::var(name).ok().map(|value| value.parse::<u64>().expect(name));
    let first = variable("LLK_SEED").unwrap_or(0);
    first..first + variable("LLK_COUNT").unwrap_or(count)
}

/// 2 to 5 rules over 2 to 4 tokens. A rule has 1 to 3 alternatives of 0 to 4 symbols, and three
/// symbols in five are tokens.
pub fn bnf(seed: u64) -> Grammar {
    generate(seed, &Shape { rules: 2..=5, tokens: 2..=4, max_len: 4, group_depth: 0, suffix_percent: 0 })
        .expand()
}

/// 1 to 4 rules over 3 to 5 tokens, with groups and `? * + ** ++`.
pub fn ebnf(seed: u64) -> Ebnf {
    generate(seed, &Shape { rules: 1..=4, tokens: 3..=5, max_len: 3, group_depth: 2, suffix_percent: 30 })
}

/// A grammar of one of the two kinds above, with a few more rules. About half of those that can be
/// `#[inline]` are.
pub fn with_inline_rules(seed: u64) -> Ebnf {
    let (group_depth, suffix_percent) = if seed.is_multiple_of(2) { (0, 0) } else { (1, 20) };
    let mut grammar =
        generate(seed, &Shape { rules: 3..=5, tokens: 3..=5, max_len: 3, group_depth, suffix_percent });
    let mut rng = Rng::with_seed(!seed);
    for rule in 1..grammar.rules.len() {
        grammar.rules[rule].is_inline = rng.bool();
        grammar.rules[rule].is_inline &= !has_inline_recursion(&grammar);
    }
    grammar
}

/// A choice between two copies of one grammar, which are told apart late: by a token after each
/// alternative that is not `#[inline]`, or by the one after the whole.
pub fn twins(seed: u64) -> Ebnf {
    let original = if seed.is_multiple_of(3) { ebnf(seed) } else { with_inline_rules(seed) };
    let (mut rng, count) = (Rng::with_seed(seed.rotate_left(32)), original.rules.len());
    let once = |atom| Element { atom, suffix: Suffix::Once };
    let ends = [original.tokens.len(), original.tokens.len() + 1];
    let alternatives =
        (0..2).map(|copy| vec![once(Atom::Rule(1 + copy * count)), once(Atom::Token(ends[copy]))]).collect();
    let mut rules = vec![Rule { name: "T".to_owned(), is_inline: false, excluded: Vec::new(), alternatives }];
    for (copy, end) in ends.into_iter().enumerate() {
        for mut rule in original.rules.iter().cloned() {
            rule.name += &copy.to_string();
            change_rules(&mut rule.alternatives, &|rule| 1 + copy * count + rule);
            for alternative in rule.alternatives.iter_mut().filter(|_| !rule.is_inline && rng.u32(..8) > 0) {
                alternative.push(once(Atom::Token(end)));
            }
            rules.push(rule);
        }
    }
    Ebnf { tokens: original.tokens.into_iter().chain(["y", "z"].map(String::from)).collect(), rules }
}

/// Two grammars over the same tokens, one before `y` and one before `z`. Some of their elements stand in
/// brackets, and the second is often the first again, or uses it.
pub fn with_brackets(seed: u64) -> Ebnf {
    let mut rng = Rng::with_seed(seed.rotate_left(32));
    let shape = Shape { rules: 1..=2, tokens: 3..=3, max_len: 3, group_depth: 0, suffix_percent: 15 };
    let halves = [seed, if rng.bool() { seed } else { !seed }].map(|seed| generate(seed, &shape));
    let (once, token) = (
        |atom| Element { atom, suffix: Suffix::Once },
        |token| Element { atom: Atom::Token(token), suffix: Suffix::Once },
    );
    let starts = [1, 1 + halves[0].rules.len()];
    let mut alternatives: Vec<_> =
        (0..2).map(|half| vec![once(Atom::Rule(starts[half])), token(5 + half)]).collect();
    alternatives.extend(rng.bool().then(|| vec![token(3), once(Atom::Rule(0)), token(4)]));
    let mut rules = vec![Rule { name: "T".to_owned(), is_inline: false, excluded: Vec::new(), alternatives }];
    for (half, grammar) in halves.into_iter().enumerate() {
        for mut rule in grammar.rules {
            rule.name += &half.to_string();
            change_rules(&mut rule.alternatives, &|rule| starts[half] + rule);
            for elements in &mut rule.alternatives {
                if let Some(at) = elements
                    .iter()
                    .rposition(|it| matches!(it.atom, Atom::Rule(_)))
                    .filter(|_| rng.u32(..3) > 0)
                {
                    if rng.u32(..4) == 0 {
                        elements.insert(at, once(Atom::Rule(0)));
                    }
                    elements.insert(rng.usize(at + 1..=elements.len()), token(4));
                    elements.insert(rng.usize(..=at), token(3));
                }
            }
            rules.push(rule);
        }
    }
    Ebnf { tokens: ["a", "b", "c", "(", ")", "y", "z"].map(String::from).into(), rules }
}

/// A grammar of one of the first two kinds, with one to three exclusions of one or two tokens. Half of
/// them stand last.
pub fn with_exclusions(seed: u64) -> Ebnf {
    let mut grammar = if seed.is_multiple_of(3) { ebnf(seed) } else { Ebnf::from(&bnf(seed)) };
    let (mut rng, written) = (Rng::with_seed(!seed), grammar.rules.len());
    for number in 0..rng.usize(1..=3) {
        let sequence =
            |rng: &mut Rng| (0..rng.usize(1..=2)).map(|_| rng.usize(..grammar.tokens.len())).collect();
        let excluded = (0..rng.usize(1..=2)).map(|_| sequence(&mut rng)).collect();
        grammar.rules.push(Rule {
            name: format!("X{number}"),
            is_inline: false,
            excluded,
            alternatives: vec![Vec::new()],
        });
        let user = rng.usize(..written);
        let elements = rng.choice(&mut grammar.rules[user].alternatives).expect("a rule has one");
        let at = if rng.bool() { elements.len() } else { rng.usize(..=elements.len()) };
        elements.insert(at, Element { atom: Atom::Rule(written + number), suffix: Suffix::Once });
    }
    grammar
}

/// Whether some `#[inline]` rule comes back to itself through such rules alone.
fn has_inline_recursion(grammar: &Ebnf) -> bool {
    let mut plain = grammar.expand();
    plain.productions.retain(|it| grammar.rules.get(it.rule).is_none_or(|rule| rule.is_inline));
    (0..grammar.rules.len()).any(|rule| plain.uses(rule)[rule])
}

struct Shape {
    rules: RangeInclusive<usize>,
    tokens: RangeInclusive<usize>,
    max_len: usize,
    group_depth: usize,
    suffix_percent: u32,
}

fn generate(seed: u64, shape: &Shape) -> Ebnf {
    let mut rng = Rng::with_seed(seed);
    let (rules, tokens) = (rng.usize(shape.rules.clone()), rng.usize(shape.tokens.clone()));
    let mut generator = Generator { rng, shape, rules, tokens };
    loop {
        let rule = |name| Rule {
            name: String::from(name),
            is_inline: false,
            excluded: Vec::new(),
            alternatives: generator.choice(0),
        };
        let grammar = Ebnf {
            tokens: "abcde".chars().take(tokens).map(String::from).collect(),
            rules: "SABCD".chars().take(rules).map(rule).collect(),
        };
        if grammar.expand().is_reduced() {
            return grammar;
        }
    }
}

struct Generator<'a> {
    rng: Rng,
    shape: &'a Shape,
    rules: usize,
    tokens: usize,
}

impl Generator<'_> {
    fn choice(&mut self, depth: usize) -> Vec<Vec<Element>> {
        let (count, lengths) = if depth == 0 { (3, 0..=self.shape.max_len) } else { (2, 1..=2) };
        let mut alternatives = Vec::new();
        for _ in 0..self.rng.usize(1..=count) {
            let sequence: Vec<_> =
                (0..self.rng.usize(lengths.clone())).map(|_| self.element(depth)).collect();
            if !alternatives.contains(&sequence) {
                alternatives.push(sequence);
            }
        }
        alternatives
    }

    fn element(&mut self, depth: usize) -> Element {
        let atom = self.atom(depth);
        let suffix = match self.chance(self.shape.suffix_percent).then(|| self.rng.u32(0..5)) {
            None => Suffix::Once,
            Some(0) => Suffix::Optional,
            Some(1) => Suffix::Star(None),
            Some(2) => Suffix::Plus(None),
            Some(3) => Suffix::Star(Some(self.atom(depth + 1))),
            Some(_) => Suffix::Plus(Some(self.atom(depth + 1))),
        };
        Element { atom, suffix }
    }

    fn atom(&mut self, depth: usize) -> Atom {
        if depth < self.shape.group_depth && self.chance(15) {
            Atom::Group(self.choice(depth + 1))
        } else if self.chance(60) {
            Atom::Token(self.rng.usize(..self.tokens))
        } else {
            Atom::Rule(self.rng.usize(..self.rules))
        }
    }

    fn chance(&mut self, percent: u32) -> bool {
        self.rng.u32(..100) < percent
    }
}
