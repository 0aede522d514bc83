//! A node in the grammar's own terms: its alternative, its label and its token.

use super::node::Content;
use super::{Node, Terminal};
use crate::input::Text;
use crate::lex::kind;
use crate::machine::{ElementNumber, Role};
use core::iter::{self, FusedIterator};

impl<'tree, K: Copy, T: Text + ?Sized> Node<'tree, K, T> {
    /// For a rule, which of its alternatives it is: from 0, in the order written.
    pub fn alternative(&self) -> Option<usize> {
        let Content::Branch(branch) = self.content() else { return None };
        Some(self.syntax.tables.index_in_rule(branch.alternative))
    }

    /// For a token, read or assumed, which one it is.
    pub fn terminal(&self) -> Option<Terminal<K>> {
        let Content::Leaf(leaf) = self.content() else { return None };
        let is_token = !matches!(leaf.role(), Role::Skipped | Role::Dropped) && leaf.kind() != kind::END;
        is_token.then(|| Terminal::new(self.syntax.tables, self.kinds, leaf.kind(), leaf.mode()))
    }

    /// The label that it has in its parent's alternative, as `lhs` in `lhs:expr`.
    ///
    /// A label on a group, option or list goes to each node that the element stands for. That leaves out a
    /// list's separators, and the literals of a sequence that has other symbols too.
    pub fn label(&self) -> Option<&'static str> {
        let tables = self.syntax.tables;
        let Content::Branch(parent) = self.parent()?.content() else { return None };
        let element = match tables.needs_elements(parent.alternative) {
            true => self.element(),
            false => self.element_by_place(tables.shape(parent.alternative)),
        };
        let label = tables.labels(parent.alternative).find(|label| label.element(tables) == element)?;
        let is_covered = match self.content() {
            Content::Branch(branch) => label.covers_rule(tables, tables.rule_variant(branch.alternative)?),
            Content::Leaf(leaf) => leaf.token().is_some() && label.covers(tables, leaf.kind()),
        };
        is_covered.then(|| label.name(tables))
    }

    /// Its first child with this [`label`](Self::label). That may be a token that repair assumed.
    pub fn child(&self, label: &str) -> Option<Self> {
        self.children_labelled(label).next()
    }

    /// All its children with this [`label`](Self::label), such as the items of a list.
    pub fn children_labelled<'label>(
        &self,
        label: &'label str,
    ) -> impl FusedIterator<Item = Self> + Clone + use<'tree, 'label, K, T> {
        self.children().filter(move |child| child.label() == Some(label))
    }

    /// In an alternative with at most one piece, each other symbol is one child, and the piece has the rest.
    fn element_by_place(&self, (before_piece, symbols): (usize, usize)) -> ElementNumber {
        let count = |step: fn(&Self) -> Option<Self>, most| {
            let is_symbol =
                |node: &Self| !matches!(node.content(), Content::Leaf(leaf) if leaf.token().is_none());
            iter::successors(step(self), step).filter(is_symbol).take(most).count()
        };
        let before = count(Self::prev_sibling, before_piece);
        if before < before_piece {
            return before as ElementNumber + 1;
        }
        (symbols - count(Self::next_sibling, symbols.saturating_sub(before_piece + 1))) as ElementNumber
    }
}
