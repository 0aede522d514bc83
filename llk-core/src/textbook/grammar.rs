//! A context-free grammar with numbered productions.

use super::facts::Facts;
use super::notation::{Note, Spellings};

/// A terminal. They are ordered by first appearance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Terminal(pub(super) usize);

/// A nonterminal, together with its productions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rule(pub(super) usize);

/// One alternative of a rule: `A -> α`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Production(pub(super) usize);

impl Production {
    /// Its number in the order written, from 1.
    pub fn number(self) -> usize {
        self.0 + 1
    }
}

/// What a production's body is made of. There will be no third kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// A terminal.
    Terminal(Terminal),
    /// A nonterminal.
    Rule(Rule),
}

impl Symbol {
    pub(super) fn rule(self) -> Option<Rule> {
        match self {
            Self::Terminal(_) => None,
            Self::Rule(rule) => Some(rule),
        }
    }
}

impl From<Terminal> for Symbol {
    fn from(terminal: Terminal) -> Self {
        Self::Terminal(terminal)
    }
}

impl From<Rule> for Symbol {
    fn from(rule: Rule) -> Self {
        Self::Rule(rule)
    }
}

/// A context-free grammar that derives at least one input.
///
/// [`str::parse`] reads one, and `Display` writes text that reads back the same:
///
/// ```text
/// S -> a A a a | b A b a    // the first rule is the start
/// A -> b | ε
/// ```
///
/// A symbol without a rule is a terminal. The reader also takes `→` and `::=`; `λ`, `eps` and
/// `epsilon`; `<names>` and quoted terminals; repeated heads, and lines that start with `|`; and
/// `S -> aAaa | bAba` without blanks. Where it had to guess, [`notes`](Self::notes) says so.
#[derive(Clone, Debug)]
pub struct Grammar {
    pub(super) terminal_names: Vec<String>,
    pub(super) rule_names: Vec<String>,
    pub(super) notes: Vec<Note>,
    productions: Vec<(Rule, Vec<Symbol>)>,
    by_rule: Vec<Vec<Production>>,
    pub(super) facts: Facts,
    spellings: Spellings,
}

impl Grammar {
    pub(super) fn new(
        terminal_names: Vec<String>,
        rule_names: Vec<String>,
        productions: Vec<(Rule, Vec<Symbol>)>,
    ) -> Self {
        let mut by_rule = vec![Vec::new(); rule_names.len()];
        for (index, (head, _)) in productions.iter().enumerate() {
            by_rule[head.0].push(Production(index));
        }
        let (notes, facts, spellings) = Default::default();
        let mut grammar = Self { terminal_names, rule_names, notes, productions, by_rule, facts, spellings };
        grammar.facts = Facts::new(&grammar);
        grammar.spellings = Spellings::new(&grammar);
        grammar
    }

    /// The first rule.
    pub fn start(&self) -> Rule {
        Rule(0)
    }

    /// The terminals, in order of first appearance.
    pub fn terminals(&self) -> impl ExactSizeIterator<Item = Terminal> + use<> {
        (0..self.terminal_names.len()).map(Terminal)
    }

    /// The rules, in the order written.
    pub fn rules(&self) -> impl ExactSizeIterator<Item = Rule> + use<> {
        (0..self.rule_names.len()).map(Rule)
    }

    /// All productions, in the order written.
    pub fn productions(&self) -> impl ExactSizeIterator<Item = Production> + use<> {
        (0..self.productions.len()).map(Production)
    }

    /// The productions of one rule.
    pub fn productions_of(&self, rule: Rule) -> &[Production] {
        &self.by_rule[rule.0]
    }

    /// The `A` of `A -> α`.
    pub fn head(&self, production: Production) -> Rule {
        self.productions[production.0].0
    }

    /// The `α` of `A -> α`.
    pub fn body(&self, production: Production) -> &[Symbol] {
        &self.productions[production.0].1
    }

    /// A symbol's name, without quotes or angle brackets.
    pub fn name(&self, symbol: impl Into<Symbol>) -> &str {
        match symbol.into() {
            Symbol::Terminal(terminal) => &self.terminal_names[terminal.0],
            Symbol::Rule(rule) => &self.rule_names[rule.0],
        }
    }

    /// A symbol as `Display` writes it: in quotes or angle brackets only where it needs them.
    pub fn spelling(&self, symbol: impl Into<Symbol>) -> &str {
        self.spellings.of(symbol.into())
    }

    /// What the reader took in one way and the writer may have meant in another.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// Whether the rule derives ε.
    pub fn is_nullable(&self, rule: Rule) -> bool {
        self.facts.nullable[rule.0]
    }

    /// Whether the derivation of some whole input uses the production.
    pub fn is_useful(&self, production: Production) -> bool {
        self.facts.useful[production.0]
    }

    /// Whether useful productions derive `A ⇒+ A α`. No such grammar is LL(k).
    pub fn is_left_recursive(&self, rule: Rule) -> bool {
        self.facts.left_cycles.iter().any(|cycle| cycle.binary_search(&rule).is_ok())
    }

    pub(super) fn has_left_recursion(&self) -> bool {
        !self.facts.left_cycles.is_empty()
    }

    pub(super) fn useful_of(&self, rule: Rule) -> impl Iterator<Item = Production> {
        self.productions_of(rule).iter().copied().filter(|&production| self.is_useful(production))
    }
}
