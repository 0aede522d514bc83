//! A shift-reduce parser for one rule of operators, which settles its conflicts as yacc does.

use std::cmp::Ordering;

use fastrand::Rng;

use super::earley::{Expected, Tree};
use super::grammar::{Grammar, Production, Symbol, Token};

const OPERAND: Symbol = Symbol::Rule(0);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    Nonassoc,
}

/// A grammar of one rule. An operator's first token tells it from the others that could stand there.
#[derive(Clone, Debug)]
pub struct Table {
    pub grammar: Grammar,
    /// For each production; `None` for a primary.
    pub levels: Vec<Option<usize>>,
    /// For each level; `None` where it has no infix operator.
    pub associativity: Vec<Option<Associativity>>,
}

impl Table {
    /// 1 to 4 levels of infix, ternary, prefix and postfix operators, some with an inner operand.
    pub fn random(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let grammar = Grammar { rules: vec!["E".to_owned()], ..Grammar::default() };
        let mut table = Self { grammar, levels: Vec::new(), associativity: Vec::new() };
        table.add("t", None);
        if rng.bool() {
            table.add("tEt", None);
        }
        for level in 0..rng.usize(1..=4) {
            let associativity =
                rng.choice([Associativity::Left, Associativity::Right, Associativity::Nonassoc]);
            let (first, others): (&[&str], &[&str]) = match rng.u32(0..5) {
                0 => (&["tE", "tE", "tEtE"], &["tE"]),
                1 => (&["Et", "Et", "EtEt"], &["Et"]),
                _ => (&["EtE", "EtE", "EtEtE", "EttE"], &["EtE", "tE", "Et"]),
            };
            table.associativity.push(associativity.filter(|_| first[0] == "EtE"));
            table.add(first[rng.usize(..first.len())], Some(level));
            while rng.u32(0..3) == 0 {
                table.add(others[rng.usize(..others.len())], Some(level));
            }
        }
        if rng.bool() {
            table.share_a_token();
        }
        let mut order: Vec<_> = table.grammar.productions.drain(..).zip(table.levels.drain(..)).collect();
        rng.shuffle(&mut order);
        (table.grammar.productions, table.levels) = order.into_iter().unzip();
        table
    }

    /// In `shape`, `E` is an operand and `t` a new token.
    fn add(&mut self, shape: &str, level: Option<usize>) {
        let tokens = &mut self.grammar.tokens;
        let mut new_token = || {
            tokens.push(format!("t{}", tokens.len()));
            Symbol::Token(tokens.len() - 1)
        };
        let symbols = shape.chars().map(|letter| if letter == 'E' { OPERAND } else { new_token() }).collect();
        self.grammar.productions.push(Production { rule: 0, symbols });
        self.levels.push(level);
    }

    /// Makes a prefix operator or a bracket start with the token of an infix or postfix one, as `-` does.
    fn share_a_token(&mut self) {
        let productions = &mut self.grammar.productions[1..];
        let before = productions.iter().rposition(|production| production.symbols[0] != OPERAND);
        let after = productions.iter().find(|production| production.symbols[0] == OPERAND);
        if let (Some(before), Some(after)) = (before, after) {
            productions[before].symbols[0] = after.symbols[1];
        }
    }

    /// The production's attribute in `grammar!`.
    pub fn attribute(&self, production: usize) -> String {
        let Some(level) = self.levels[production] else { return String::new() };
        let name = match (&self.grammar.productions[production].symbols[..], self.associativity[level]) {
            ([OPERAND, .., OPERAND], Some(associativity)) => format!("{associativity:?}").to_lowercase(),
            _ => "prec".to_owned(),
        };
        format!("#[{name}({})]", level * 10 + 1)
    }

    /// What may follow a viable prefix, and its tree if it is whole.
    pub fn after(&self, prefix: &[Token]) -> (Expected, Option<Tree>) {
        let start = Parser { table: self, open: Vec::new(), operand: None, read: 0 };
        let parser = prefix.iter().try_fold(start, Parser::shift).expect("the prefix is viable");
        let tokens =
            (0..self.grammar.tokens.len()).filter(|token| parser.clone().shift(token).is_some()).collect();
        let tree = parser.finish();
        (Expected { tokens, end: tree.is_some() }, tree)
    }

    fn starting_with(&self, symbols: &[Symbol]) -> Option<usize> {
        self.grammar.productions.iter().position(|production| production.symbols.starts_with(symbols))
    }
}

#[derive(Clone)]
struct Parser<'a> {
    table: &'a Table,
    /// The productions begun, each with the trees of its symbols so far.
    open: Vec<(usize, Vec<Tree>)>,
    /// A finished operand that no production has taken yet.
    operand: Option<Tree>,
    read: usize,
}

impl Parser<'_> {
    fn shift(mut self, &token: &Token) -> Option<Self> {
        let token = Symbol::Token(token);
        if self.operand.is_none() {
            if matches!(self.missing(), [] | [OPERAND, ..]) {
                self.open.push((self.table.starting_with(&[token])?, Vec::new()));
            }
        } else if let Some(operator) = self.table.starting_with(&[OPERAND, token]) {
            while self.missing() == [OPERAND] && self.reduces_before(operator)? {
                self.give_operand();
            }
            self.open.push((operator, Vec::new()));
            self.give_operand();
        } else {
            self.reduce_all();
            self.open.last()?;
            self.give_operand();
        }
        (self.missing()[0] == token).then(|| {
            self.give(Tree::Leaf(self.read));
            self.read += 1;
            self
        })
    }

    fn finish(mut self) -> Option<Tree> {
        self.operand.as_ref()?;
        self.reduce_all();
        self.operand.filter(|_| self.open.is_empty())
    }

    /// yacc's rule: the higher level wins, and associativity breaks a tie. `None` is an error.
    fn reduces_before(&self, operator: usize) -> Option<bool> {
        let waiting = self.table.levels[self.open.last()?.0]?;
        match (waiting.cmp(&self.table.levels[operator]?), self.table.associativity[waiting]) {
            (Ordering::Greater, _) | (Ordering::Equal, Some(Associativity::Left)) => Some(true),
            (Ordering::Less, _) | (Ordering::Equal, Some(Associativity::Right)) => Some(false),
            (Ordering::Equal, _) => None,
        }
    }

    fn reduce_all(&mut self) {
        while self.missing() == [OPERAND] {
            self.give_operand();
        }
    }

    /// The symbols that the innermost open production still needs.
    fn missing(&self) -> &[Symbol] {
        let Some((production, children)) = self.open.last() else { return &[] };
        &self.table.grammar.productions[*production].symbols[children.len()..]
    }

    fn give_operand(&mut self) {
        let operand = self.operand.take().expect("an operand is at hand");
        self.give(operand);
    }

    fn give(&mut self, child: Tree) {
        self.open.last_mut().expect("a production is open").1.push(child);
        if self.missing().is_empty() {
            self.operand = self.open.pop().map(|(production, children)| Tree::Node { production, children });
        }
    }
}
