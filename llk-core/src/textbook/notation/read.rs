//! Makes a grammar of the alternatives: a symbol without a rule is a terminal.

use std::str::FromStr;

use super::lines::{self, Alternative};
use super::scan::{self, Item};
use super::split::{Splitter, Use};
use super::warnings::{Warning, Warnings};
use super::{ReadError, excerpt};
use crate::textbook::{Grammar, Rule, Symbol, Terminal};
use llk_support::{FastMap, FastSet};

const MAX_BYTES: usize = 1_000_000;
/// Heads count too. It keeps a terminal's index within the 16 bits that a `Word` has for it.
const MAX_SYMBOLS: usize = 50_000;
const MAX_BODY: usize = 250;

impl FromStr for Grammar {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        if text.len() > MAX_BYTES {
            return Err(ReadError::of_whole(format!(
                "the grammar is too large: more than {MAX_BYTES} bytes"
            )));
        }
        let written = lines::alternatives(text)?;
        let Some(first) = written.first() else {
            return Err(ReadError::of_whole("there is no rule; write one as `S -> a S | ε`"));
        };
        let mut reader = Reader::new(&written);
        let (mut productions, mut size) = (Vec::new(), 0);
        for alternative in &written {
            if alternative.is_opening {
                reader.warnings.add(alternative.line, Warning::Opening, &alternative.head.name);
                continue;
            }
            let body = reader.body(alternative)?;
            size += body.len() + 1;
            if size > MAX_SYMBOLS {
                return Err(ReadError::of_whole(format!(
                    "the grammar is too large: more than {MAX_SYMBOLS} symbols"
                )));
            }
            productions.push((reader.rules[alternative.head.name.as_str()], body));
        }
        reader.warnings.add_habits(&written);

        let mut grammar = Self::new(reader.terminal_names, reader.rule_names, productions);
        grammar.notes = reader.warnings.into_notes();
        if grammar.useful_of(grammar.start()).next().is_none() {
            let name = excerpt(&first.head.name);
            let cause =
                format!("{name} derives no input: each of its productions needs a rule that never finishes");
            return Err(ReadError::at(first.line, cause));
        }
        Ok(grammar)
    }
}

struct Reader<'a> {
    rules: FastMap<&'a str, Rule>,
    rule_names: Vec<String>,
    /// The rules that have a head without brackets. In `<if> ::= if <test>`, `if` is a terminal.
    bare_rules: FastSet<&'a str>,
    terminals: FastMap<&'a str, Terminal>,
    terminal_names: Vec<String>,
    splitter: Splitter<'a>,
    warnings: Warnings,
}

impl<'a> Reader<'a> {
    fn new(written: &'a [Alternative]) -> Self {
        let (mut rules, mut rule_names, mut bare_rules) =
            (FastMap::default(), Vec::new(), FastSet::default());
        let mut uses: Vec<Use<'_>> = Vec::new();
        for Alternative { head, items, is_spaced, .. } in written {
            rules.entry(head.name.as_str()).or_insert_with(|| {
                rule_names.push(head.name.clone());
                Rule(rule_names.len() - 1)
            });
            bare_rules.extend((!head.in_brackets).then_some(head.name.as_str()));
            for item in items {
                if let Item::Word(word) = item {
                    uses.push((word, *is_spaced));
                }
            }
        }
        let splitter = Splitter::new(bare_rules.iter().copied(), &uses);
        let (terminals, terminal_names, warnings) = Default::default();
        Self { rules, rule_names, bare_rules, terminals, terminal_names, splitter, warnings }
    }

    fn body(&mut self, alternative: &'a Alternative) -> Result<Vec<Symbol>, ReadError> {
        let line = alternative.line;
        if alternative.items.is_empty() {
            self.warnings.add(line, Warning::EmptyAlternative, &alternative.head.name);
        }
        let mut body = Vec::new();
        for item in &alternative.items {
            match item {
                Item::Bar => {}
                Item::Quoted(text) if text.is_empty() => {}
                Item::Quoted(text) => body.push(self.terminal(text)),
                Item::Name(name) => body.extend(self.bracketed(name, line)),
                Item::Word(word) => {
                    let parts = self.splitter.split((word, alternative.is_spaced));
                    if parts.len() > 1 {
                        self.warnings.add_split(line, word, &parts);
                    }
                    let is_alone = parts.len() == 1 && alternative.items.len() == 1;
                    for part in parts {
                        body.extend(self.bare(part, is_alone, line)?);
                    }
                }
            }
        }
        if body.len() > MAX_BODY {
            return Err(ReadError::at(
                line,
                format!("a production is too long: more than {MAX_BODY} symbols"),
            ));
        }
        Ok(body)
    }

    fn bracketed(&mut self, name: &'a str, line: usize) -> Option<Symbol> {
        if let Some(&rule) = self.rules.get(name) {
            if self.bare_rules.contains(name) {
                self.warnings.add(line, Warning::BracketsAroundRule, &format!("<{name}>"));
            }
            return Some(rule.into());
        }
        if name == "empty" || scan::is_epsilon(name) {
            return None;
        }
        self.warnings.add(line, Warning::NoRule, &format!("<{name}>"));
        Some(self.terminal(name))
    }

    fn bare(&mut self, word: &'a str, is_alone: bool, line: usize) -> Result<Option<Symbol>, ReadError> {
        if self.bare_rules.contains(word) {
            return Ok(Some(self.rules[word].into()));
        }
        if scan::is_epsilon_letter(word) || (is_alone && scan::is_epsilon(word)) {
            return Ok(None);
        }
        if scan::is_epsilon(word) {
            let cause =
                format!("`{word}` is the empty string, but stands beside other symbols; quote a terminal");
            return Err(ReadError::at(line, cause));
        }
        let warning = if self.rules.contains_key(word) {
            Some(Warning::RuleWithoutBrackets)
        } else if !self.terminals.contains_key(word) && self.splitter.may_be_several(word) {
            Some(Warning::KeptWhole)
        } else {
            Warning::about_terminal(word, is_alone)
        };
        if let Some(warning) = warning {
            self.warnings.add(line, warning, word);
        }
        Ok(Some(self.terminal(word)))
    }

    fn terminal(&mut self, name: &'a str) -> Symbol {
        let terminal = self.terminals.entry(name).or_insert_with(|| {
            self.terminal_names.push(name.to_owned());
            Terminal(self.terminal_names.len() - 1)
        });
        Symbol::Terminal(*terminal)
    }
}
