//! Completion and colours for the line that is being typed.

use super::grammar::{Calc, Variables};
use llk::{Node, Tree};
use rustyline::completion::{Completer, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::Hinter;
use rustyline::validate::Validator;
use rustyline::{Context, Helper};
use std::borrow::Cow;

pub struct Assistant {
    /// The lines before this one, if it continues an input.
    earlier: String,
    names: Vec<String>,
}

impl Assistant {
    pub fn new(earlier: &str, variables: &Variables) -> Self {
        Self { earlier: earlier.to_owned(), names: variables.keys().cloned().collect() }
    }

    /// Where the word before the cursor starts, and all that could stand in its place.
    pub fn completions(&self, before_cursor: &str) -> (usize, Vec<String>) {
        let input = format!("{}{before_cursor}", self.earlier);
        let tree = Calc::tree_program(&input);
        let last = input.len().checked_sub(1).and_then(|offset| tree.node_at(offset));
        let is_word =
            |text: &&str| text.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_');
        let word = last.map(|leaf| leaf.text()).filter(is_word).filter(|word| before_cursor.ends_with(word));
        let word = word.unwrap_or("");

        let mut texts = self.texts_at(&tree, input.len() - word.len());
        texts.retain(|text| text.starts_with(word));
        if texts == [word] {
            // The word is whole, so offer what comes after it.
            return (before_cursor.len(), self.texts_at(&tree, input.len()));
        }
        (before_cursor.len() - word.len(), texts)
    }

    fn texts_at(&self, tree: &Tree<'_, Calc>, offset: usize) -> Vec<String> {
        let mut texts = Vec::new();
        for expected in tree.expected_at(offset) {
            match expected.strip_prefix('"').and_then(|literal| literal.strip_suffix('"')) {
                Some(literal) => texts.push(literal.to_owned()),
                None if expected == "a name" => texts.extend_from_slice(&self.names),
                None => {}
            }
        }
        texts.sort();
        texts
    }

    /// The line with ANSI colours.
    pub fn paint(&self, line: &str) -> String {
        let input = format!("{}{line}", self.earlier);
        let tree = Calc::tree_program(&input);
        let mut painted = String::new();
        for leaf in tree.root().leaves() {
            let span = leaf.span();
            let text = input.get(span.start.max(self.earlier.len())..span.end).unwrap_or("");
            match colour(leaf).filter(|_| !text.is_empty()) {
                Some(colour) => painted.push_str(&format!("\x1b[{colour}m{text}\x1b[0m")),
                None => painted.push_str(text),
            }
        }
        painted
    }
}

fn colour(leaf: Node<'_, Calc>) -> Option<&'static str> {
    match (leaf.kind(), leaf.parent()?.kind()) {
        _ if leaf.is_error() => Some("4;31"),
        (Some(Calc::NUMBER), _) => Some("36"),
        (Some(Calc::NAME), _) => Some("32"),
        (_, Some(Calc::Function)) => Some("35"),
        _ => None,
    }
}

impl Completer for Assistant {
    type Candidate = Pair;

    fn complete(&self, line: &str, cursor: usize, _: &Context) -> rustyline::Result<(usize, Vec<Pair>)> {
        let (start, texts) = self.completions(&line[..cursor]);
        Ok((start, texts.into_iter().map(|text| Pair { display: text.clone(), replacement: text }).collect()))
    }
}

impl Highlighter for Assistant {
    fn highlight<'line>(&self, line: &'line str, _cursor: usize) -> Cow<'line, str> {
        self.paint(line).into()
    }

    /// One character can change the colour of any other.
    fn highlight_char(&self, _line: &str, _cursor: usize, command: CmdKind) -> bool {
        command != CmdKind::MoveCursor
    }
}

impl Hinter for Assistant {
    type Hint = String;
}

impl Validator for Assistant {}

impl Helper for Assistant {}
