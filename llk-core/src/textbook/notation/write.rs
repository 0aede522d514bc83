//! Writes a grammar so that it reads back the same.

use std::fmt;

use super::lines::ARROWS;
use super::scan::{self, Item};
use super::split::{Splitter, Use};
use crate::textbook::{Grammar, Symbol};
use llk_support::FastSet;

#[derive(Clone, Debug, Default)]
pub struct Spellings {
    terminals: Vec<String>,
    rules: Vec<String>,
}

impl Spellings {
    pub fn new(grammar: &Grammar) -> Self {
        let spell_rule = |name: &String| if is_word(name) { name.clone() } else { format!("<{name}>") };
        let rules: Vec<String> = grammar.rule_names.iter().map(spell_rule).collect();

        let rule_names: FastSet<&str> = grammar.rule_names.iter().map(String::as_str).collect();
        let is_plain = |name: &String| is_word(name) && !rule_names.contains(name.as_str());
        let mut is_bare: Vec<bool> = grammar.terminal_names.iter().map(is_plain).collect();
        // Quoting one word can change how the others are read.
        while quote_split_words(grammar, &rules, &mut is_bare) {}

        let spell = |(name, is_bare): (&String, bool)| if is_bare { name.clone() } else { quote(name) };
        Self { terminals: grammar.terminal_names.iter().zip(is_bare).map(spell).collect(), rules }
    }

    pub fn of(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(terminal) => &self.terminals[terminal.0],
            Symbol::Rule(rule) => &self.rules[rule.0],
        }
    }
}

/// Marks the terminals that the reader would split. Returns whether there were any.
fn quote_split_words(grammar: &Grammar, rules: &[String], is_bare: &mut [bool]) -> bool {
    let is_bare_rule = |rule: usize| rules[rule] == grammar.rule_names[rule];
    let mut placed: Vec<(Symbol, bool)> = Vec::new();
    let mut seen = FastSet::default();
    for body in grammar.productions().map(|production| grammar.body(production)) {
        placed
            .extend(body.iter().map(|&symbol| (symbol, body.len() > 1)).filter(|&place| seen.insert(place)));
    }
    placed.retain(|&(symbol, _)| match symbol {
        Symbol::Terminal(terminal) => is_bare[terminal.0],
        Symbol::Rule(rule) => is_bare_rule(rule.0),
    });
    let uses: Vec<Use<'_>> =
        placed.iter().map(|&(symbol, is_spaced)| (grammar.name(symbol), is_spaced)).collect();
    let splitter =
        Splitter::new((0..rules.len()).filter(|&rule| is_bare_rule(rule)).map(|rule| &*rules[rule]), &uses);
    let mut any = false;
    for (&(symbol, _), &word) in placed.iter().zip(&uses) {
        if let Symbol::Terminal(terminal) = symbol
            && splitter.split(word).len() > 1
        {
            (is_bare[terminal.0], any) = (false, true);
        }
    }
    any
}

/// Whether the name, written as it is, reads as one word whatever stands around it.
fn is_word(name: &str) -> bool {
    let opens_name = name
        .match_indices(['<', '⟨'])
        .any(|(at, open)| name[at + open.len()..].starts_with(scan::is_name_char));
    matches!(scan::items(name).as_deref(), Ok([(Item::Word(word), _)]) if word == name)
        && !opens_name
        && !scan::is_epsilon(name)
        && !ARROWS.iter().any(|arrow| name.contains(arrow))
}

/// Whether a rule can be written with this name, with a number after it or without.
pub fn can_name_rule(name: &str) -> bool {
    let is_name =
        |name: &str| matches!(scan::items(&format!("<{name}>")).as_deref(), Ok([(Item::Name(_), _)]));
    [name, &format!("{name}999999")].into_iter().all(|name| is_word(name) || is_name(name))
}

fn quote(name: &str) -> String {
    let mark = if name.starts_with('"') { '\'' } else { '"' };
    // A quote with a blank after it would be a terminal of its own.
    let escape = if name != " " && name.starts_with(char::is_whitespace) { "\\" } else { "" };
    format!("{mark}{escape}{}{mark}", name.replace('\\', "\\\\").replace(mark, &format!("\\{mark}")))
}

impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let productions: Vec<_> = self.productions().collect();
        for line in productions.chunk_by(|&a, &b| self.head(a) == self.head(b)) {
            write!(f, "{} ->", self.spelling(self.head(line[0])))?;
            for (at, &production) in line.iter().enumerate() {
                f.write_str(if at == 0 { "" } else { " |" })?;
                f.write_str(if self.body(production).is_empty() { " ε" } else { "" })?;
                self.body(production)
                    .iter()
                    .try_for_each(|&symbol| write!(f, " {}", self.spelling(symbol)))?;
            }
            writeln!(f)?;
        }
        Ok(())
    }
}
