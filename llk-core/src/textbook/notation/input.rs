//! Reads an input for a grammar.

use super::scan::{self, Item};
use super::{ReadError, excerpt};
use crate::textbook::{Grammar, Terminal};
use llk_support::FastMap;

impl Grammar {
    /// Reads terminals separated by blanks, such as `b b a`. They may be quoted, and the blanks may
    /// be left out where that leaves one reading. No terminal at all, or `ε`, is the empty input.
    pub fn read_input(&self, text: &str) -> Result<Vec<Terminal>, ReadError> {
        let names = Names {
            terminals: self.terminals().map(|terminal| (self.name(terminal), terminal)).collect(),
            longest: self.terminal_names.iter().map(String::len).max().unwrap_or(0),
        };
        let mut input = Vec::new();
        let mut rest = text.trim_start();
        while !rest.is_empty() {
            let word = &rest[..rest.find(char::is_whitespace).unwrap_or(rest.len())];
            let mut len = word.len();
            if let Some(&terminal) = names.terminals.get(word) {
                input.push(terminal);
            } else if let Some((terminal, enclosed_len)) = names.enclosed(rest) {
                input.push(terminal);
                len = enclosed_len;
            } else if !scan::is_epsilon(word) {
                input.extend(names.split(word)?);
            }
            rest = rest[len..].trim_start();
        }
        Ok(input)
    }
}

struct Names<'g> {
    terminals: FastMap<&'g str, Terminal>,
    longest: usize,
}

impl Names<'_> {
    /// A terminal in quotes or angle brackets at the start of the text, and its length there.
    fn enclosed(&self, text: &str) -> Option<(Terminal, usize)> {
        match scan::item(text, true).ok()? {
            (Item::Quoted(name) | Item::Name(name), rest) => {
                Some((*self.terminals.get(name.as_str())?, text.len() - rest.len()))
            }
            _ => None,
        }
    }

    fn split(&self, word: &str) -> Result<Vec<Terminal>, ReadError> {
        // For each place: how many readings the rest has, up to two, and the first step of one.
        let mut readings = vec![(0, None); word.len() + 1];
        readings[word.len()].0 = 1;
        for (start, _) in word.char_indices().rev() {
            for end in start + 1..=word.len().min(start + self.longest) {
                let terminal = word
                    .get(start..end)
                    .filter(|_| readings[end].0 > 0)
                    .and_then(|name| self.terminals.get(name));
                if let Some(&terminal) = terminal {
                    readings[start] = ((readings[start].0 + readings[end].0).min(2), Some((terminal, end)));
                }
            }
        }
        match readings[0] {
            (0, _) => Err(ReadError::of_whole(format!("{} is not a terminal of the grammar", excerpt(word)))),
            (1, first) => {
                Ok(std::iter::successors(first, |&(_, end)| readings[end].1).map(|step| step.0).collect())
            }
            _ => {
                Err(ReadError::of_whole(format!("{} has several readings; put blanks in it", excerpt(word))))
            }
        }
    }
}
