//! Grammars with groups and suffixes, and what they mean as plain grammars.

use std::fmt;

use super::grammar::{Grammar, Production, Symbol, Token};

/// Rule 0 is the start.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ebnf {
    pub tokens: Vec<String>,
    pub rules: Vec<Rule>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    pub name: String,
    pub is_inline: bool,
    /// If there are any, the rule is an exclusion of these, and has one empty alternative.
    pub excluded: Vec<Vec<Token>>,
    pub alternatives: Vec<Vec<Element>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Element {
    pub atom: Atom,
    pub suffix: Suffix,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Atom {
    Token(Token),
    Rule(usize),
    Group(Vec<Vec<Element>>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Suffix {
    Once,
    Optional,
    /// `*`, or `**` with its separator.
    Star(Option<Atom>),
    /// `+`, or `++` with its separator.
    Plus(Option<Atom>),
}

impl Ebnf {
    /// The number of the rules' alternatives.
    pub fn written(&self) -> usize {
        self.rules.iter().map(|rule| rule.alternatives.len()).sum()
    }

    /// The plain grammar that `#![strict]` is defined by. The written rules and their productions
    /// come first, in order, with one symbol for each element. Each group and suffix adds rules:
    ///
    /// | Element | Rule |
    /// | --- | --- |
    /// | `x?` | `x \| ε` |
    /// | `x*` | `R = x R \| ε` |
    /// | `x ++ s` | `x R` with `R = s x R \| ε`; `x+` is the same without `s` |
    /// | `x ** s` | `(x ++ s) \| ε` |
    pub fn expand(&self) -> Grammar {
        let rules = self.rules.iter().map(|rule| rule.name.clone()).collect();
        let mut grammar = Grammar { tokens: self.tokens.clone(), rules, productions: Vec::new() };
        for (rule, Rule { alternatives, .. }) in self.rules.iter().enumerate() {
            for alternative in alternatives {
                let symbols = expand_sequence(&mut grammar, alternative);
                grammar.productions.push(Production { rule, symbols });
            }
        }
        grammar.productions.sort_by_key(|production| production.rule);
        grammar
    }

    /// The element as `grammar!` spells it.
    pub fn spell(&self, element: &Element) -> String {
        self.spell_with(element, &|token| format!("{:?}", self.tokens[token]))
    }

    pub fn spell_with(&self, element: &Element, spell_token: &dyn Fn(Token) -> String) -> String {
        let atom = |atom: &Atom| match atom {
            Atom::Token(token) => spell_token(*token),
            Atom::Rule(rule) => self.rules[*rule].name.clone(),
            Atom::Group(alternatives) => format!("({})", self.spell_choice(alternatives, spell_token)),
        };
        let item = atom(&element.atom);
        match &element.suffix {
            Suffix::Once => item,
            Suffix::Optional => format!("{item}?"),
            Suffix::Star(None) => format!("{item}*"),
            Suffix::Plus(None) => format!("{item}+"),
            Suffix::Star(Some(separator)) => format!("{item} ** {}", atom(separator)),
            Suffix::Plus(Some(separator)) => format!("{item} ++ {}", atom(separator)),
        }
    }

    fn spell_choice(&self, alternatives: &[Vec<Element>], spell_token: &dyn Fn(Token) -> String) -> String {
        let sequence = |elements: &Vec<Element>| {
            let spelled: Vec<_> =
                elements.iter().map(|element| self.spell_with(element, spell_token)).collect();
            if spelled.is_empty() { "()".to_owned() } else { spelled.join(" ") }
        };
        alternatives.iter().map(sequence).collect::<Vec<_>>().join(" | ")
    }
}

/// Replaces each use of a rule.
pub fn change_rules(alternatives: &mut [Vec<Element>], change: &dyn Fn(usize) -> usize) {
    for Element { atom, suffix } in alternatives.iter_mut().flatten() {
        let separator = match suffix {
            Suffix::Star(separator) | Suffix::Plus(separator) => separator.as_mut(),
            Suffix::Once | Suffix::Optional => None,
        };
        for atom in separator.into_iter().chain([atom]) {
            match atom {
                Atom::Token(_) => {}
                Atom::Rule(rule) => *rule = change(*rule),
                Atom::Group(inner) => change_rules(inner, change),
            }
        }
    }
}

fn expand_sequence(grammar: &mut Grammar, elements: &[Element]) -> Vec<Symbol> {
    elements.iter().map(|element| expand_element(grammar, element)).collect()
}

fn expand_element(grammar: &mut Grammar, element: &Element) -> Symbol {
    let item = expand_atom(grammar, &element.atom);
    let optional = |grammar: &mut Grammar, item| add_rule(grammar, |_| vec![vec![item], vec![]]);
    let one_or_more = |grammar: &mut Grammar, separator: Option<&Atom>| {
        let separator = separator.map(|separator| expand_atom(grammar, separator));
        let rest =
            add_rule(grammar, |rest| vec![separator.into_iter().chain([item, rest]).collect(), vec![]]);
        add_rule(grammar, |_| vec![vec![item, rest]])
    };
    match &element.suffix {
        Suffix::Once => item,
        Suffix::Optional => optional(grammar, item),
        Suffix::Star(None) => add_rule(grammar, |rest| vec![vec![item, rest], vec![]]),
        Suffix::Star(separator) => {
            let list = one_or_more(grammar, separator.as_ref());
            optional(grammar, list)
        }
        Suffix::Plus(separator) => one_or_more(grammar, separator.as_ref()),
    }
}

fn expand_atom(grammar: &mut Grammar, atom: &Atom) -> Symbol {
    match atom {
        Atom::Token(token) => Symbol::Token(*token),
        Atom::Rule(rule) => Symbol::Rule(*rule),
        Atom::Group(alternatives) => {
            let bodies = alternatives.iter().map(|elements| expand_sequence(grammar, elements)).collect();
            add_rule(grammar, |_| bodies)
        }
    }
}

/// `bodies` is given the new rule's own symbol.
fn add_rule(grammar: &mut Grammar, bodies: impl FnOnce(Symbol) -> Vec<Vec<Symbol>>) -> Symbol {
    let rule = grammar.rules.len();
    grammar.rules.push(format!("R{rule}"));
    grammar
        .productions
        .extend(bodies(Symbol::Rule(rule)).into_iter().map(|symbols| Production { rule, symbols }));
    Symbol::Rule(rule)
}

impl From<&Grammar> for Ebnf {
    fn from(grammar: &Grammar) -> Self {
        let element = |&symbol: &Symbol| {
            let atom = match symbol {
                Symbol::Token(token) => Atom::Token(token),
                Symbol::Rule(rule) => Atom::Rule(rule),
            };
            Element { atom, suffix: Suffix::Once }
        };
        let rule = |(rule, name): (usize, &String)| Rule {
            name: name.clone(),
            is_inline: false,
            excluded: Vec::new(),
            alternatives: (grammar.productions_of(rule))
                .map(|(_, production)| production.symbols.iter().map(element).collect())
                .collect(),
        };
        Self { tokens: grammar.tokens.clone(), rules: grammar.rules.iter().enumerate().map(rule).collect() }
    }
}

/// The rules as `grammar!` spells them, without actions, one a line. The first is `pub`.
impl fmt::Display for Ebnf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "pub ")?;
        for Rule { name, is_inline, excluded, alternatives } in &self.rules {
            if !excluded.is_empty() {
                writeln!(f, "// {name} is an exclusion of {excluded:?}")?;
            }
            write!(f, "{}", if *is_inline { "#[inline] " } else { "" })?;
            let body = self.spell_choice(alternatives, &|token| format!("{:?}", self.tokens[token]));
            writeln!(f, "{name} = {body};")?;
        }
        Ok(())
    }
}
