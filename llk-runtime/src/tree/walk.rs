//! Walks over a whole subtree, in constant space.

use super::Node;
use crate::input::Text;
use core::fmt;
use core::iter::{self, FusedIterator};

/// A step of [`Node::walk`].
pub enum WalkEvent<'tree, K, T: ?Sized = str> {
    /// Comes before the node's descendants.
    Enter(Node<'tree, K, T>),
    /// Comes after them.
    Leave(Node<'tree, K, T>),
}

impl<'tree, K: Copy, T: Text + ?Sized> Node<'tree, K, T> {
    /// Enters and leaves the node and each of its descendants, in the order of the input. With a stack of
    /// your own, this folds a tree of any depth without recursion.
    pub fn walk(&self) -> impl FusedIterator<Item = WalkEvent<'tree, K, T>> + Clone + use<'tree, K, T> {
        use WalkEvent::{Enter, Leave};
        let top = *self;
        iter::successors(Some(Enter(top)), move |&event| match event {
            Enter(node) => Some(node.first_child().map_or(Leave(node), Enter)),
            Leave(node) if node == top => None,
            Leave(node) => node.next_sibling().map(Enter).or_else(|| node.parent().map(Leave)),
        })
    }

    /// The node itself and all below it, each parent before its children.
    pub fn descendants(&self) -> impl FusedIterator<Item = Self> + Clone + use<'tree, K, T> {
        self.walk().filter_map(|event| if let WalkEvent::Enter(node) = event { Some(node) } else { None })
    }

    /// The tokens, skipped text and errors within it. Their texts, joined, are its text.
    pub fn leaves(&self) -> impl FusedIterator<Item = Self> + Clone + use<'tree, K, T> {
        self.descendants().filter(|node| !node.is_rule())
    }
}

impl<K: Copy, T: Text + ?Sized> fmt::Debug for WalkEvent<'_, K, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Enter(node) => write!(formatter, "Enter({node:?})"),
            Self::Leave(node) => write!(formatter, "Leave({node:?})"),
        }
    }
}

// Derived, these would ask the same of `T`, which has no size.
impl<K: Clone, T: ?Sized> Clone for WalkEvent<'_, K, T> {
    fn clone(&self) -> Self {
        match *self {
            Self::Enter(node) => Self::Enter(node),
            Self::Leave(node) => Self::Leave(node),
        }
    }
}

impl<K: Copy, T: ?Sized> Copy for WalkEvent<'_, K, T> {}

impl<K, T: ?Sized> PartialEq for WalkEvent<'_, K, T> {
    fn eq(&self, other: &Self) -> bool {
        matches!((self, other), (Self::Enter(a), Self::Enter(b)) | (Self::Leave(a), Self::Leave(b)) if a == b)
    }
}

impl<K, T: ?Sized> Eq for WalkEvent<'_, K, T> {}
