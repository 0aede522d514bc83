//! What the language's rules say that a specimen makes of a derivation tree.

use std::ops::Range;

use crate::lexicon::Text;
use crate::specimen::{Argument, Ending, Specimen, tuple};
use oracle::earley::Tree;
use oracle::ebnf::{Atom, Element, Suffix};
use oracle::grammar::Token;

/// Evaluates a tree of [`Specimen::plain`]. Values are texts, as `Debug` shows them.
pub struct Meaning<'a> {
    specimen: &'a Specimen,
    tokens: &'a [Token],
    text: &'a Text,
    tokens_read: usize,
    /// In the order in which they must run.
    pub calls: Vec<Call>,
}

pub struct Call {
    pub text: String,
    /// The alternative, numbered from 1.
    pub number: usize,
    pub span: Range<usize>,
    pub can_fail: bool,
}

impl<'a> Meaning<'a> {
    pub fn new(specimen: &'a Specimen, tokens: &'a [Token], text: &'a Text) -> Self {
        Self { specimen, tokens, text, tokens_read: 0, calls: Vec::new() }
    }

    /// The value of a written rule.
    pub fn value(&mut self, tree: &Tree) -> String {
        let (production, children) = open(tree);
        let first = self.tokens_read;
        let values = self.sequence(self.specimen.elements(production), children);
        let span = match &self.text.spans[..self.tokens_read] {
            [] => 0..0,
            read @ [.., last] => read.get(first).map_or(last.end, |span| span.start)..last.end,
        };
        let value = match &self.specimen.endings[production] {
            Ending::Nothing => String::new(),
            Ending::Element(index) => values[*index].clone(),
            Ending::Action { arguments, can_fail } => {
                let show = |argument: &Argument| match argument {
                    Argument::Element(index) => values[*index].clone(),
                    Argument::Span => format!("{span:?}"),
                    Argument::Text => format!("{:?}", &self.text.input[span.clone()]),
                };
                let number = production + 1;
                let text =
                    format!("#{number}[{}]", arguments.iter().map(show).collect::<Vec<_>>().join(", "));
                if !self.specimen.is_inline(production) {
                    self.calls.push(Call { text: text.clone(), number, span, can_fail: *can_fail });
                }
                text
            }
        };
        if self.specimen.has_type(self.specimen.plain.productions[production].rule) {
            value
        } else {
            "()".to_owned()
        }
    }

    fn sequence(&mut self, elements: &[Element], trees: &[Tree]) -> Vec<String> {
        elements.iter().zip(trees).map(|(element, tree)| self.element(element, tree)).collect()
    }

    fn element(&mut self, Element { atom, suffix }: &Element, tree: &Tree) -> String {
        match suffix {
            Suffix::Once => self.atom(atom, tree),
            Suffix::Optional => match open(tree).1 {
                [item] => format!("Some({})", self.atom(atom, item)),
                _ => "None".to_owned(),
            },
            Suffix::Star(Some(separator)) => match open(tree).1 {
                [list] => self.list(atom, Some(separator), list),
                _ => "[]".to_owned(),
            },
            Suffix::Star(separator) | Suffix::Plus(separator) => self.list(atom, separator.as_ref(), tree),
        }
    }

    fn list(&mut self, item: &Atom, separator: Option<&Atom>, mut tree: &Tree) -> String {
        let mut items = Vec::new();
        while let [before @ .., next, rest] = open(tree).1 {
            if let (Some(separator), [between]) = (separator, before) {
                self.atom(separator, between);
            }
            items.push(self.atom(item, next));
            tree = rest;
        }
        format!("[{}]", items.join(", "))
    }

    fn atom(&mut self, atom: &Atom, tree: &Tree) -> String {
        match atom {
            Atom::Token(_) => {
                self.tokens_read += 1;
                format!("{:?}", &self.text.input[self.text.spans[self.tokens_read - 1].clone()])
            }
            Atom::Rule(_) => self.value(tree),
            Atom::Group(alternatives) => {
                let (production, children) = open(tree);
                let plain = &self.specimen.plain;
                let (first, _) = plain.productions_of(plain.productions[production].rule).next().unwrap();
                let elements = &alternatives[production - first];
                let values = self.sequence(elements, children);
                tuple(
                    self.specimen
                        .default_parts(elements)
                        .into_iter()
                        .map(|index| values[index].clone())
                        .collect(),
                )
            }
        }
    }

    /// The nodes that `tree_…` must have, as the probe writes them: written rules and tokens.
    pub fn outline(&self, tree: &Tree) -> Vec<String> {
        match tree {
            Tree::Leaf(at) => {
                let entry = &self.specimen.lexicon.entries[self.tokens[*at]];
                let kind = if entry.is_literal() { String::new() } else { entry.spelling.to_lowercase() };
                vec![format!("{kind}@{:?}", self.text.spans[*at])]
            }
            Tree::Node { production, children } => {
                let inner: Vec<_> = children.iter().flat_map(|child| self.outline(child)).collect();
                match self.specimen.grammar.rules.get(self.specimen.plain.productions[*production].rule) {
                    Some(rule) => vec![format!("{}({})", rule.name.to_lowercase(), inner.join(" "))],
                    None => inner,
                }
            }
        }
    }
}

fn open(tree: &Tree) -> (usize, &[Tree]) {
    match tree {
        Tree::Node { production, children } => (*production, children),
        Tree::Leaf(_) => panic!("a token stands where a rule should"),
    }
}
