//! Context-free grammars as plain data.

use std::fmt;

/// An index into [`Grammar::tokens`].
pub type Token = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Token(Token),
    Rule(usize),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Production {
    pub rule: usize,
    pub symbols: Vec<Symbol>,
}

/// Rule 0 is the start, unless a function is told another.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Grammar {
    pub tokens: Vec<String>,
    pub rules: Vec<String>,
    pub productions: Vec<Production>,
}

impl Grammar {
    /// Reads lines such as `S -> a A | ε`. A symbol without a rule is a token.
    pub fn from_bnf(text: &str) -> Self {
        let code = text.lines().filter_map(|line| line.split("//").next());
        let lines: Vec<_> = code.filter_map(|line| line.split_once("->")).collect();
        let mut grammar = Self::default();
        let heads: Vec<_> = lines.iter().map(|(head, _)| intern(&mut grammar.rules, head.trim())).collect();
        for (rule, (_, body)) in heads.into_iter().zip(lines) {
            for alternative in body.split('|') {
                let words = alternative.split_whitespace().filter(|&word| word != "ε");
                let symbols = words
                    .map(|word| match grammar.rules.iter().position(|name| name == word) {
                        Some(rule) => Symbol::Rule(rule),
                        None => Symbol::Token(intern(&mut grammar.tokens, word)),
                    })
                    .collect();
                grammar.productions.push(Production { rule, symbols });
            }
        }
        grammar
    }

    /// The rule's productions with their indices, in order.
    pub fn productions_of(&self, rule: usize) -> impl Iterator<Item = (usize, &Production)> {
        self.productions.iter().enumerate().filter(move |(_, production)| production.rule == rule)
    }

    /// For each rule, whether it derives some string of tokens.
    pub fn productive(&self) -> Vec<bool> {
        self.rules_that_derive(true)
    }

    /// For each rule, whether it derives the empty string.
    pub fn nullable(&self) -> Vec<bool> {
        self.rules_that_derive(false)
    }

    fn rules_that_derive(&self, with_tokens: bool) -> Vec<bool> {
        let mut derives = vec![false; self.rules.len()];
        for _ in &self.rules {
            for Production { rule, symbols } in &self.productions {
                derives[*rule] |= symbols.iter().all(|&symbol| match symbol {
                    Symbol::Token(_) => with_tokens,
                    Symbol::Rule(other) => derives[other],
                });
            }
        }
        derives
    }

    /// For each rule, whether the start leads to it.
    pub fn reachable(&self) -> Vec<bool> {
        let mut reached = self.uses(0);
        reached[0] = true;
        reached
    }

    /// For each rule, whether `user` leads to it in one or more steps.
    pub fn uses(&self, user: usize) -> Vec<bool> {
        let (mut reached, mut pending) = (vec![false; self.rules.len()], vec![user]);
        while let Some(rule) = pending.pop() {
            for &symbol in self.productions_of(rule).flat_map(|(_, production)| &production.symbols) {
                if let Symbol::Rule(other) = symbol
                    && !std::mem::replace(&mut reached[other], true)
                {
                    pending.push(other);
                }
            }
        }
        reached
    }

    /// Whether every rule is reachable and productive.
    pub fn is_reduced(&self) -> bool {
        self.productive().into_iter().chain(self.reachable()).all(|holds| holds)
    }

    /// By a random leftmost derivation. `None` if that grows past `max_len` symbols.
    pub fn random_sentence(&self, rng: &mut fastrand::Rng, max_len: usize) -> Option<Vec<Token>> {
        let (mut sentence, mut pending) = (Vec::new(), vec![Symbol::Rule(0)]);
        while let Some(symbol) = pending.pop() {
            match symbol {
                Symbol::Token(token) => sentence.push(token),
                Symbol::Rule(rule) => pending.extend(
                    rng.choice(self.productions_of(rule).collect::<Vec<_>>())?.1.symbols.iter().rev(),
                ),
            }
            (sentence.len() + pending.len() <= max_len).then_some(())?;
        }
        Some(sentence)
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Token(token) => &self.tokens[token],
            Symbol::Rule(rule) => &self.rules[rule],
        }
    }

    /// The tokens' names with blanks between them.
    pub fn text(&self, input: &[Token]) -> String {
        input.iter().map(|&token| self.tokens[token].as_str()).collect::<Vec<_>>().join(" ")
    }

    /// The inverse of [`Self::text`]; `None` if a word is no token.
    pub fn input(&self, text: &str) -> Option<Vec<Token>> {
        text.split_whitespace().map(|word| self.tokens.iter().position(|name| name == word)).collect()
    }
}

fn intern(names: &mut Vec<String>, name: &str) -> usize {
    names.iter().position(|known| known == name).unwrap_or_else(|| {
        names.push(name.to_owned());
        names.len() - 1
    })
}

/// The notation that [`Grammar::from_bnf`] reads.
impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (rule, name) in self.rules.iter().enumerate() {
            let body = |(_, production): (usize, &Production)| match production.symbols.as_slice() {
                [] => "ε".to_owned(),
                symbols => symbols.iter().map(|&symbol| self.name(symbol)).collect::<Vec<_>>().join(" "),
            };
            writeln!(f, "{name} -> {}", self.productions_of(rule).map(body).collect::<Vec<_>>().join(" | "))?;
        }
        Ok(())
    }
}
