//! Earley's algorithm, for any context-free grammar, cyclic ones included.

use std::collections::BTreeSet;

use super::grammar::{Grammar, Symbol, Token};

/// A derivation tree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Tree {
    /// The token at this index of the input.
    Leaf(usize),
    Node {
        production: usize,
        children: Vec<Tree>,
    },
}

impl Tree {
    /// The productions of the leftmost derivation, numbered from 1. Those past the first `written`
    /// are left out, which hides what [`super::ebnf::Ebnf::expand`] added.
    pub fn left_parse(&self, written: usize) -> Vec<usize> {
        let Self::Node { production, children } = self else { return Vec::new() };
        let own = (*production < written).then_some(production + 1);
        own.into_iter().chain(children.iter().flat_map(|child| child.left_parse(written))).collect()
    }
}

/// What may come after a viable prefix.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expected {
    pub tokens: BTreeSet<Token>,
    pub end: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    /// The length of the longest viable prefix: the index of the wrong token, or the input's length.
    pub at: usize,
    pub expected: Expected,
}

/// One tree, or two if the input is ambiguous.
pub fn parse(grammar: &Grammar, input: &[Token]) -> Result<Vec<Tree>, SyntaxError> {
    parse_from(grammar, 0, input)
}

pub fn parse_from(grammar: &Grammar, start: usize, input: &[Token]) -> Result<Vec<Tree>, SyntaxError> {
    let mut chart = Chart::new(grammar, start);
    if input.iter().all(|&token| chart.push(token)) && chart.accepts() {
        Ok(chart.trees())
    } else {
        Err(SyntaxError { at: chart.input().len(), expected: chart.expected() })
    }
}

pub fn accepts(grammar: &Grammar, input: &[Token]) -> bool {
    let mut chart = Chart::new(grammar, 0);
    input.iter().all(|&token| chart.push(token)) && chart.accepts()
}

/// Every valid input of at most `max_len` tokens.
pub fn sentences(grammar: &Grammar, max_len: usize) -> Vec<Vec<Token>> {
    let mut found = Vec::new();
    Chart::new(grammar, 0).explore(max_len, &mut |chart| {
        if chart.accepts() {
            found.push(chart.input().to_vec());
        }
        true
    });
    found
}

/// A shortest input with two trees, if one has at most `max_len` tokens.
pub fn ambiguity(grammar: &Grammar, max_len: usize) -> Option<Vec<Token>> {
    (0..=max_len).find_map(|len| {
        let mut found = None;
        Chart::new(grammar, 0).explore(len, &mut |chart| {
            if found.is_none() && chart.input().len() == len && chart.trees().len() > 1 {
                found = Some(chart.input().to_vec());
            }
            found.is_none()
        });
        found
    })
}

/// The item sets of a viable prefix, which can grow and shrink at its end.
pub struct Chart<'g> {
    grammar: &'g Grammar,
    start: usize,
    /// For each rule, its productions that can finish.
    usable: Vec<Vec<usize>>,
    input: Vec<Token>,
    sets: Vec<Vec<Item>>,
}

struct Item {
    production: usize,
    dot: usize,
    origin: usize,
    next: Option<Symbol>,
    /// Up to two ways in which the dot got here. The first rests on older items only.
    links: Vec<Link>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Place {
    set: usize,
    index: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Link {
    /// The same item with the dot one symbol earlier.
    before: Place,
    /// The finished item of that symbol; `None` for a token.
    child: Option<Place>,
}

impl<'g> Chart<'g> {
    pub fn new(grammar: &'g Grammar, start: usize) -> Self {
        let productive = grammar.productive();
        let mut usable = vec![Vec::new(); grammar.rules.len()];
        for (index, production) in grammar.productions.iter().enumerate() {
            if production.symbols.iter().all(|&symbol| !matches!(symbol, Symbol::Rule(r) if !productive[r])) {
                usable[production.rule].push(index);
            }
        }
        let mut chart = Self { grammar, start, usable, input: Vec::new(), sets: vec![Vec::new()] };
        chart.predict(start);
        chart.close();
        chart
    }

    pub fn input(&self) -> &[Token] {
        &self.input
    }

    /// Reads one more token, unless no valid input goes on with it.
    pub fn push(&mut self, token: Token) -> bool {
        let waiting = self.waiting_for(Symbol::Token(token), self.input.len());
        if waiting.is_empty() {
            return false;
        }
        self.input.push(token);
        self.sets.push(Vec::new());
        for before in waiting {
            self.advance(Link { before, child: None });
        }
        self.close();
        true
    }

    pub fn pop(&mut self) {
        self.input.pop();
        self.sets.pop();
    }

    pub fn accepts(&self) -> bool {
        !self.finished(self.start, 0).is_empty()
    }

    pub fn expected(&self) -> Expected {
        let token = |item: &Item| match item.next {
            Some(Symbol::Token(token)) => Some(token),
            _ => None,
        };
        Expected {
            tokens: self.sets[self.input.len()].iter().filter_map(token).collect(),
            end: self.accepts(),
        }
    }

    /// Visits this prefix and, depth first, its viable extensions of up to `max_len` tokens in all.
    /// Where `visit` returns false, it goes no deeper.
    pub fn explore(&mut self, max_len: usize, visit: &mut impl FnMut(&Self) -> bool) {
        if visit(self) && self.input.len() < max_len {
            for token in 0..self.grammar.tokens.len() {
                if self.push(token) {
                    self.explore(max_len, visit);
                    self.pop();
                }
            }
        }
    }

    /// No tree, one, or two different ones.
    pub fn trees(&self) -> Vec<Tree> {
        match self.finished(self.start, 0)[..] {
            [] => Vec::new(),
            [root] => {
                let mut detour = true;
                let other = self.tree(root, &mut detour);
                if detour { vec![other] } else { vec![self.tree(root, &mut false), other] }
            }
            [first, second, ..] => vec![self.tree(first, &mut false), self.tree(second, &mut false)],
        }
    }

    /// Follows first links. While `detour` is set it takes a second link if it meets one, and clears it.
    fn tree(&self, mut place: Place, detour: &mut bool) -> Tree {
        let mut children = Vec::new();
        while self.item(place).dot > 0 {
            let links = &self.item(place).links;
            let link = links[usize::from(links.len() > 1 && std::mem::take(detour))];
            children.push(match link.child {
                Some(child) => self.tree(child, detour),
                None => Tree::Leaf(link.before.set),
            });
            place = link.before;
        }
        children.reverse();
        Tree::Node { production: self.item(place).production, children }
    }

    fn close(&mut self) {
        let set = self.input.len();
        let mut index = 0;
        while let Some(item) = self.sets[set].get(index) {
            let here = Place { set, index };
            match item.next {
                Some(Symbol::Token(_)) => {}
                Some(Symbol::Rule(rule)) => {
                    self.predict(rule);
                    for empty in self.finished(rule, set) {
                        self.advance(Link { before: here, child: Some(empty) });
                    }
                }
                None => {
                    let rule = self.grammar.productions[item.production].rule;
                    for before in self.waiting_for(Symbol::Rule(rule), item.origin) {
                        self.advance(Link { before, child: Some(here) });
                    }
                }
            }
            index += 1;
        }
    }

    fn predict(&mut self, rule: usize) {
        for index in 0..self.usable[rule].len() {
            self.add(self.usable[rule][index], 0, self.input.len());
        }
    }

    fn advance(&mut self, link: Link) {
        let &Item { production, dot, origin, .. } = self.item(link.before);
        let links = &mut self.add(production, dot + 1, origin).links;
        if links.len() < 2 && !links.contains(&link) {
            links.push(link);
        }
    }

    fn add(&mut self, production: usize, dot: usize, origin: usize) -> &mut Item {
        let set = &mut self.sets[self.input.len()];
        let same = |item: &Item| item.production == production && item.dot == dot && item.origin == origin;
        let index = set.iter().position(same).unwrap_or(set.len());
        if index == set.len() {
            let next = self.grammar.productions[production].symbols.get(dot).copied();
            set.push(Item { production, dot, origin, next, links: Vec::new() });
        }
        &mut set[index]
    }

    fn waiting_for(&self, symbol: Symbol, set: usize) -> Vec<Place> {
        self.find(set, |item| item.next == Some(symbol))
    }

    fn finished(&self, rule: usize, origin: usize) -> Vec<Place> {
        let productions = &self.grammar.productions;
        self.find(self.input.len(), |item| {
            item.origin == origin && item.next.is_none() && productions[item.production].rule == rule
        })
    }

    fn find(&self, set: usize, wanted: impl Fn(&Item) -> bool) -> Vec<Place> {
        let items = self.sets[set].iter().enumerate();
        items.filter(|(_, item)| wanted(item)).map(|(index, _)| Place { set, index }).collect()
    }

    fn item(&self, place: Place) -> &Item {
        &self.sets[place.set][place.index]
    }
}
