//! Walks over a whole subtree, in constant space.

use super::Node;
use core::fmt;
use core::iter::{self, FusedIterator};

/// A step of [`Node::walk`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum WalkEvent<'tree, K> {
    /// Comes before the node's descendants.
    Enter(Node<'tree, K>),
    /// Comes after them.
    Leave(Node<'tree, K>),
}

impl<'tree, K: Copy> Node<'tree, K> {
    /// Enters and leaves the node and each of its descendants, in the order of the input. With a stack of
    /// your own, this folds a tree of any depth without recursion.
    pub fn walk(&self) -> impl FusedIterator<Item = WalkEvent<'tree, K>> + Clone + use<'tree, K> {
        use WalkEvent::{Enter, Leave};
        let top = *self;
        iter::successors(Some(Enter(top)), move |&event| match event {
            Enter(node) => Some(node.first_child().map_or(Leave(node), Enter)),
            Leave(node) if node == top => None,
            Leave(node) => node.next_sibling().map(Enter).or_else(|| node.parent().map(Leave)),
        })
    }

    /// The node itself and all below it, each parent before its children.
    pub fn descendants(&self) -> impl FusedIterator<Item = Self> + Clone + use<'tree, K> {
        self.walk().filter_map(|event| if let WalkEvent::Enter(node) = event { Some(node) } else { None })
    }

    /// The tokens, skipped text and errors within it. Their texts, joined, are its text.
    pub fn leaves(&self) -> impl FusedIterator<Item = Self> + Clone + use<'tree, K> {
        self.descendants().filter(|node| !node.is_rule())
    }
}

impl<K: Copy> fmt::Debug for WalkEvent<'_, K> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Enter(node) => write!(formatter, "Enter({node:?})"),
            Self::Leave(node) => write!(formatter, "Leave({node:?})"),
        }
    }
}
