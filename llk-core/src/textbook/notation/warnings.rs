//! What the reader took in one way, though the writer may have meant another.

use std::collections::BTreeMap;

use super::lines::Alternative;
use super::scan::Item;
use super::split::is_capital_letter;
use super::{Note, excerpt};

/// A note names this many cases at most.
const MAX_CASES: usize = 6;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Warning {
    SplitAtRules,
    SplitIntoLetters,
    KeptWhole,
    NoRule,
    RuleWithoutBrackets,
    BracketsAroundRule,
    EmptyAlternative,
    Opening,
    NotEpsilon,
    LoneQuote,
    Ellipsis,
    Ebnf,
    Terminator,
    Slash,
    Comment,
}

impl Warning {
    pub fn about_terminal(word: &str, is_alone: bool) -> Option<Self> {
        match word {
            "∈" | "Є" | "є" | "€" | "∅" | "lambda" | "empty" if is_alone => Some(Self::NotEpsilon),
            "\"" | "'" => Some(Self::LoneQuote),
            "..." | ".." | "…" => Some(Self::Ellipsis),
            "/*" | "(*" => Some(Self::Comment),
            _ => is_capital_letter(word).then_some(Self::NoRule),
        }
    }

    fn explanation(self) -> &'static str {
        match self {
            Self::SplitAtRules => "read as several symbols",
            Self::SplitIntoLetters => "read letter by letter (quotes would make one terminal)",
            Self::KeptWhole => "read as one terminal (blanks would make several symbols)",
            Self::NoRule => "read as a terminal, for want of a rule",
            Self::RuleWithoutBrackets => "read as a terminal (the rule of that name is written in `<>`)",
            Self::BracketsAroundRule => "read as a rule (quote `<` and `>` if they are terminals)",
            Self::EmptyAlternative => "an alternative with nothing in it is read as ε, in",
            Self::Opening => "the first `|` is read as opening the list, not as following an ε, in",
            Self::NotEpsilon => "read as a terminal (the empty string is `ε` or `eps`)",
            Self::LoneQuote => "read as a terminal, since a blank follows it",
            Self::Ellipsis => "read as a terminal, not as a range",
            Self::Ebnf => "read as a terminal, not as EBNF",
            Self::Terminator => "read as a terminal, though it ends every rule",
            Self::Slash => "read as a terminal (alternatives are separated by `|`)",
            Self::Comment => "read as a terminal, like what follows it (a comment starts with `//`)",
        }
    }
}

/// For each warning, its first line and its first cases.
#[derive(Default)]
pub struct Warnings(BTreeMap<Warning, (usize, Vec<String>)>);

impl Warnings {
    pub fn add(&mut self, line: usize, warning: Warning, text: &str) {
        self.add_case(line, warning, excerpt(text));
    }

    pub fn add_split(&mut self, line: usize, word: &str, parts: &[&str]) {
        let is_letters = word.chars().all(|c| c.is_alphanumeric() && !c.is_uppercase());
        let warning = if is_letters { Warning::SplitIntoLetters } else { Warning::SplitAtRules };
        self.add_case(line, warning, format!("{} as {}", excerpt(word), excerpt(&parts.join(" "))));
    }

    /// Looks for the habits of other notations, which show only in the grammar as a whole.
    pub fn add_habits(&mut self, written: &[Alternative]) {
        let rules: Vec<&[Alternative]> = written.chunk_by(|a, b| a.head.name == b.head.name).collect();
        for mark in [";", "."] {
            let ends_so = |rule: &&[Alternative]| matches!(rule[rule.len() - 1].items.last(), Some(Item::Word(word)) if word.ends_with(mark));
            if rules.iter().all(ends_so) {
                self.add(written[0].line, Warning::Terminator, mark);
            }
        }

        // Who quotes a terminal without need means bare punctuation as something else.
        let is_plain =
            |text: &str| !text.is_empty() && !text.contains(['|', '"', '\'', '<', '>', ' ', 'ε', 'λ']);
        let mut items = written.iter().flat_map(|alternative| &alternative.items);
        let quotes_terminals = items.any(|item| matches!(item, Item::Quoted(text) if is_plain(text)));
        let has_choices = rules.len() < written.len();
        for alternative in written {
            let line = alternative.line;
            for (at, item) in alternative.items.iter().enumerate() {
                let Item::Word(word) = item else { continue };
                let next = alternative.items.get(at + 1);
                let is_suffix =
                    word.ends_with(['*', '+', '?']) && next.is_none() && (at > 0 || word.len() > 1);
                let is_ebnf = quotes_terminals || is_suffix || (word == "{" && alternative.head.in_brackets);
                if let Some(mark) =
                    word.matches(['{', '[', '(', '*', '+', '?']).next_back().filter(|_| is_ebnf)
                {
                    self.add(line, Warning::Ebnf, mark);
                }
                if word.contains('/') && !has_choices {
                    self.add(line, Warning::Slash, "/");
                }
                let is_prose = |text: &str| text.len() > 2 && text.chars().all(char::is_alphabetic);
                if at > 0 && word == "#" && matches!(next, Some(Item::Word(text)) if is_prose(text)) {
                    self.add(line, Warning::Comment, "#");
                }
            }
        }
    }

    fn add_case(&mut self, line: usize, warning: Warning, case: String) {
        let (_, cases) = self.0.entry(warning).or_insert((line, Vec::new()));
        if cases.len() <= MAX_CASES && !cases.contains(&case) {
            cases.push(if cases.len() < MAX_CASES { case } else { "and more".to_owned() });
        }
    }

    pub fn into_notes(self) -> Vec<Note> {
        let note = |(warning, (line, cases)): (Warning, (usize, Vec<String>))| Note {
            line,
            text: format!("{}: {}", warning.explanation(), cases.join(", ")),
        };
        let mut notes: Vec<Note> = self.0.into_iter().map(note).collect();
        notes.sort_by_key(Note::line);
        notes
    }
}
