//! From runs of the rewritten program back to the grammar as written.

mod brackets;
mod choices;
mod commitment;
mod replay;

use std::ops::Range;

pub use brackets::{Brackets, ReadBy};
pub use choices::{Contrast, ParserAction, WayTaken};
pub use commitment::Commitment;
pub use replay::{ReplayedReading, replay};

use crate::check::Use;
use crate::grammar::{AltId, Grammar, RuleId, RuleKind, Symbol, TokenId};
use llk_support::Sort;

/// An input with one derivation of it.
#[derive(Clone, Debug)]
pub struct Reading {
    pub entry: RuleId,
    /// Tokens, but for a rule that can never finish, which stands for itself.
    pub input: Vec<Symbol>,
    /// Each before its children.
    nodes: Vec<Node>,
}

#[derive(Clone, Debug)]
struct Node {
    /// `None` for a symbol of the input.
    alt: Option<AltId>,
    /// The parent's index, and which of its symbols this is.
    parent: Option<(usize, usize)>,
    tokens: Range<usize>,
    /// The index after its last descendant.
    end: usize,
}

impl Reading {
    /// The alternatives of the leftmost derivation.
    pub fn left_parse(&self) -> impl Iterator<Item = AltId> {
        self.nodes.iter().filter_map(|node| node.alt)
    }

    /// The input as a parser reads it, with its end.
    pub(super) fn tokens(&self) -> Vec<TokenId> {
        let token = |&symbol: &Symbol| if let Symbol::Token(token) = symbol { Some(token) } else { None };
        self.input.iter().filter_map(token).chain([TokenId::END]).collect()
    }

    /// The list that ends the most items within `stretch`, as it is written, and where it starts.
    pub(super) fn list_at(&self, grammar: &Grammar, stretch: Range<usize>) -> Option<(RuleId, usize)> {
        let (mut found, mut most) = (None, 0);
        for (index, Node { parent, tokens, .. }) in self.nodes.iter().enumerate() {
            let outer = parent.and_then(|(parent, _)| self.rule(grammar, parent));
            if let Some(list) = self.rule(grammar, index)
                && grammar.rules[list].kind == RuleKind::List
                && outer != Some(list)
                && tokens.start < stretch.end
                && tokens.end > stretch.start
            {
                // A list's first child is the list without its last item.
                let shorter =
                    (index..self.nodes.len()).take_while(|&at| self.rule(grammar, at) == Some(list));
                let items = shorter.filter(|&at| stretch.contains(&self.nodes[at].tokens.end)).count();
                if items >= most {
                    let written = outer.filter(|&outer| grammar.is_star(outer)).unwrap_or(list);
                    (found, most) = (Some((written, tokens.start)), items);
                }
            }
        }
        found
    }

    /// The alternatives that end at `offset` and whose actions cannot wait, in the order in which those
    /// run, each with where it starts.
    pub(super) fn actions_at(&self, grammar: &Grammar, offset: usize) -> Vec<(AltId, usize)> {
        let mut ending: Vec<&Node> =
            self.nodes.iter().rev().filter(|node| node.tokens.end == offset).collect();
        ending.order_by(|node| node.end);
        let alts = ending.into_iter().filter_map(|node| Some((node.alt?, node.tokens.start)));
        alts.filter(|&(alt, _)| !grammar.may_end_late(grammar.alts[alt].rule)).collect()
    }

    /// Where the innermost use of `alt` that reads the token at `offset` ends.
    pub(super) fn end_of(&self, alt: AltId, offset: usize) -> Option<usize> {
        let node = self.nodes.iter().rfind(|node| node.alt == Some(alt) && node.tokens.contains(&offset))?;
        Some(node.tokens.end)
    }

    /// The token at `offset`, and the next if the same alternative names it right behind.
    pub(super) fn phrase_at(&self, offset: usize) -> Vec<TokenId> {
        let mut leaves = self.nodes.iter().filter(|node| node.alt.is_none()).skip(offset);
        let [first, second] = [leaves.next(), leaves.next()].map(|leaf| leaf?.parent);
        let is_pair = first.is_some_and(|(parent, position)| second == Some((parent, position + 1)));
        let tokens = self.tokens().into_iter().skip(offset).take_while(|&token| token != TokenId::END);
        tokens.take(1 + usize::from(is_pair)).collect()
    }

    fn children(&self, node: usize) -> impl Iterator<Item = usize> {
        let within = move |child: usize| (child < self.nodes[node].end).then_some(child);
        std::iter::successors(within(node + 1), move |&child| within(self.nodes[child].end))
    }

    fn rule(&self, grammar: &Grammar, node: usize) -> Option<RuleId> {
        Some(grammar.alts[self.nodes[node].alt?].rule)
    }

    fn is_written(&self, grammar: &Grammar, node: usize) -> bool {
        self.nodes[node].alt.is_some_and(|alt| grammar.is_written(alt))
    }

    /// The symbols that lead to `node`, from the nearest written alternative above it. A list's
    /// use of itself is left out.
    fn route(&self, grammar: &Grammar, mut node: usize) -> Vec<Use> {
        let mut route = Vec::new();
        while let Some((parent, position)) = self.nodes[node].parent {
            let is_written = self.is_written(grammar, parent);
            if is_written || self.rule(grammar, parent) != self.rule(grammar, node) {
                route.extend(self.nodes[parent].alt.map(|alt| Use { alt, position }));
            }
            if is_written {
                break;
            }
            node = parent;
        }
        route.reverse();
        route
    }
}
