//! Symbols, strings and sets as a book prints them.

use llk_core::textbook::{Grammar, Production, Rule, StackSymbol, Symbol, Terminal, Word, WordSet};

const MAX_SET: usize = 200;
/// A stack or the rest of an input is cut after this many symbols.
const MAX_STRING: usize = 16;

pub struct Speller<'g> {
    pub grammar: &'g Grammar,
    /// The end of the input, and the bottom of the stack.
    pub end: &'static str,
    k: usize,
}

impl<'g> Speller<'g> {
    pub fn new(grammar: &'g Grammar, k: usize) -> Self {
        let symbols = grammar.terminals().map(Symbol::from).chain(grammar.rules().map(Symbol::from));
        let names: Vec<&str> = symbols.map(|symbol| grammar.spelling(symbol)).collect();
        // No symbol is spelled with a blank outside quotes or brackets.
        let end = ["$", "⊣"].into_iter().find(|mark| !names.contains(mark)).unwrap_or("(the end)");
        Self { grammar, end, k }
    }

    pub fn terminals(&self) -> String {
        let names: Vec<&str> =
            self.grammar.terminals().map(|terminal| self.grammar.spelling(terminal)).collect();
        if names.is_empty() { "(there are none)".to_owned() } else { names.join(" ") }
    }

    pub fn rule(&self, rule: Rule) -> String {
        self.grammar.spelling(rule).to_owned()
    }

    pub fn symbols(&self, symbols: &[impl Copy + Into<StackSymbol>]) -> String {
        let names: Vec<String> = symbols.iter().map(|&symbol| self.stack_symbol(symbol.into())).collect();
        if names.is_empty() { "ε".to_owned() } else { names.join(" ") }
    }

    pub fn production(&self, production: Production) -> String {
        format!(
            "{} -> {}",
            self.rule(self.grammar.head(production)),
            self.symbols(self.grammar.body(production))
        )
    }

    pub fn numbered(&self, production: Production) -> String {
        format!("({}) {}", production.number(), self.production(production))
    }

    /// A stack, top first, down to its bottom.
    pub fn stack(&self, symbols: impl Iterator<Item = StackSymbol>) -> String {
        let mut names = symbols.map(|symbol| self.stack_symbol(symbol));
        let mut shown: Vec<String> = names.by_ref().take(MAX_STRING).collect();
        shown.extend(names.next().map(|_| "…".to_owned()));
        shown.push(self.end.to_owned());
        shown.join(" ")
    }

    pub fn input(&self, terminals: &[Terminal]) -> String {
        self.stack(terminals.iter().map(|&terminal| StackSymbol::Terminal(terminal)))
    }

    /// A lookahead, with the end of the input where it is shorter than k.
    pub fn word(&self, word: Word) -> String {
        self.string(word, word.len() < self.k)
    }

    pub fn set(&self, set: &WordSet) -> String {
        self.braces(set, |word| self.word(word))
    }

    pub fn first_set(&self, set: &WordSet) -> String {
        self.braces(set, |word| self.string(word, false))
    }

    fn braces(&self, set: &WordSet, spell: impl Fn(Word) -> String) -> String {
        let mut words: Vec<Word> = set.iter().take(MAX_SET).collect();
        words.sort_by_key(|word| word.is_empty());
        let mut strings: Vec<String> = words.into_iter().map(spell).collect();
        strings.extend((set.len() > MAX_SET).then(|| format!("… {} more", set.len() - MAX_SET)));
        if strings.is_empty() { "{ }".to_owned() } else { format!("{{ {} }}", strings.join(", ")) }
    }

    fn string(&self, word: Word, ends: bool) -> String {
        let spell = |terminal| match self.grammar.spelling(terminal) {
            "," => "\",\"",
            spelling => spelling,
        };
        let names: Vec<&str> = word.terminals().map(spell).chain(ends.then_some(self.end)).collect();
        if names.is_empty() { "ε".to_owned() } else { names.join(" ") }
    }

    fn stack_symbol(&self, symbol: StackSymbol) -> String {
        match symbol {
            StackSymbol::Terminal(terminal) => self.grammar.spelling(terminal).to_owned(),
            StackSymbol::Rule(rule) => self.rule(rule),
            StackSymbol::Table(number) => format!("T{number}"),
            other => format!("{other:?}"),
        }
    }
}

pub fn numbers(productions: &[Production], separator: &str) -> String {
    productions.iter().map(|production| production.number().to_string()).collect::<Vec<_>>().join(separator)
}
