//! A node of a tree, and the steps from it to its neighbours.

use super::Syntax;
use super::build::Branch;
use crate::input::Text;
use crate::lex::kind;
use crate::machine::{ElementNumber, Leaf, Role};
use core::hash::{Hash, Hasher};
use core::iter::{self, FusedIterator};
use core::marker::PhantomData;
use core::ops::Range;
use core::ptr;

/// A rule, a token, skipped text or an error in a [`Tree`](crate::Tree).
///
/// It is a small handle that borrows the tree. Two are equal if they are the same node of the same tree.
/// `Display` shows it with its descendants, indented.
pub struct Node<'tree, K, T: ?Sized = str> {
    pub(super) syntax: &'tree Syntax<'tree>,
    pub(super) kinds: &'tree [K],
    place: Location,
    text: PhantomData<&'tree T>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Location {
    Branch(u32),
    Leaf { parent: u32, before: Gap },
}

/// A place between two children, as the first leaf and the first branch after it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Gap {
    leaf: u32,
    branch: u32,
}

/// What a node stands for.
#[derive(Clone, Copy)]
pub(super) enum Content {
    Branch(Branch),
    Leaf(Leaf),
}

impl<'tree, K: Copy, T: Text + ?Sized> Node<'tree, K, T> {
    /// The rule, named token or named skip. It is `None` for literals, unnamed skips and errors.
    pub fn kind(&self) -> Option<K> {
        let tables = self.syntax.tables;
        let variant = match self.content() {
            Content::Branch(branch) => tables.rule_variant(branch.alternative),
            Content::Leaf(_) if self.is_error() => None,
            Content::Leaf(leaf) => tables.token_variant(leaf.kind(), leaf.mode()),
        };
        Some(self.kinds[variant?])
    }

    /// Its bytes in the input. A rule runs from its first token to its last, but the root spans all.
    pub fn span(&self) -> Range<usize> {
        let (start, end) = (self.before().leaf, self.after().leaf);
        self.syntax.leaves.start_of(start as usize)..self.syntax.leaves.start_of(end as usize)
    }

    /// The input within its span.
    pub fn text(&self) -> &'tree T {
        T::of_input(self.syntax.input.part(self.span()))
    }

    /// Whether it is a rule. All other nodes are leaves.
    pub fn is_rule(&self) -> bool {
        matches!(self.place, Location::Branch(_))
    }

    /// Whether it is text between tokens: a skip, a byte-order mark, or a gap that an outside lexer left.
    pub fn is_skipped(&self) -> bool {
        self.role() == Some(Role::Skipped)
    }

    /// Whether repair made it: text that was left out, or a token that was [`assumed`](Self::assumed).
    pub fn is_error(&self) -> bool {
        matches!(self.role(), Some(Role::Dropped | Role::Assumed | Role::Hole))
    }

    /// The token that repair put here, named as in [`Error::expected`](crate::Error::expected). The node is
    /// empty if the token was missing, and else holds the text that the token replaces.
    /// [`terminal`](Self::terminal) tells the same to a program.
    pub fn assumed(&self) -> Option<&'static str> {
        let Content::Leaf(leaf) = self.content() else { return None };
        let is_assumed = matches!(leaf.role(), Role::Assumed | Role::Hole) && leaf.kind() != kind::END;
        is_assumed.then(|| self.syntax.tables.shown_in(leaf.kind(), leaf.mode()))
    }

    /// The rule that holds it, unless it is the root.
    pub fn parent(&self) -> Option<Self> {
        Some(self.at(Location::Branch(self.parent_index()?)))
    }

    /// The node itself, its parent, and so on to the root.
    pub fn ancestors(&self) -> impl FusedIterator<Item = Self> + Clone + use<'tree, K, T> {
        iter::successors(Some(*self), Self::parent)
    }

    /// Its children in order, skipped text and errors among them.
    pub fn children(&self) -> impl FusedIterator<Item = Self> + Clone + use<'tree, K, T> {
        iter::successors(self.first_child(), Self::next_sibling)
    }

    /// The next child of its parent.
    pub fn next_sibling(&self) -> Option<Self> {
        self.child_after(self.parent_index()?, self.after())
    }

    /// The child of its parent before it.
    pub fn prev_sibling(&self) -> Option<Self> {
        let (parent, gap) = (self.parent_index()?, self.before());
        let mut branch = gap.branch - 1;
        if branch != parent {
            while self.branch(branch).parent != parent {
                branch = self.branch(branch).parent;
            }
            if self.branch(branch).end_leaf == gap.leaf {
                return Some(self.at(Location::Branch(branch)));
            }
        }
        let is_first = gap.leaf == self.branch(parent).first_leaf;
        (!is_first).then(|| self.at(Location::Leaf { parent, before: Gap { leaf: gap.leaf - 1, ..gap } }))
    }

    pub(super) fn root(syntax: &'tree Syntax<'tree>, kinds: &'tree [K]) -> Self {
        Self { syntax, kinds, place: Location::Branch(0), text: PhantomData }
    }

    /// The leaf of the same tree that holds the byte at `offset`.
    pub(super) fn leaf_at(&self, offset: usize) -> Option<Self> {
        let leaf = (offset < self.syntax.input.len()).then(|| self.syntax.leaves.count_before(offset))?;
        let before = Gap { leaf: leaf as u32, branch: self.syntax.branches_up_to(leaf) as u32 };
        Some(self.at(Location::Leaf { parent: self.syntax.parent_of(leaf) as u32, before }))
    }

    pub(super) fn first_child(&self) -> Option<Self> {
        let Location::Branch(index) = self.place else { return None };
        self.child_after(index, Gap { leaf: self.branch(index).first_leaf, branch: index + 1 })
    }

    pub(super) fn content(&self) -> Content {
        match self.place {
            Location::Branch(index) => Content::Branch(*self.branch(index)),
            Location::Leaf { before, .. } => Content::Leaf(self.syntax.leaves[before.leaf as usize]),
        }
    }

    pub(super) fn element(&self) -> ElementNumber {
        match self.place {
            Location::Branch(index) => self.branch(index).element,
            Location::Leaf { before, .. } => {
                self.syntax.elements.get(before.leaf as usize).copied().unwrap_or(0)
            }
        }
    }

    fn role(&self) -> Option<Role> {
        if let Content::Leaf(leaf) = self.content() { Some(leaf.role()) } else { None }
    }

    fn at(&self, place: Location) -> Self {
        Self { place, ..*self }
    }

    fn branch(&self, index: u32) -> &'tree Branch {
        &self.syntax.branches[index as usize]
    }

    fn parent_index(&self) -> Option<u32> {
        match self.place {
            Location::Branch(0) => None,
            Location::Branch(index) => Some(self.branch(index).parent),
            Location::Leaf { parent, .. } => Some(parent),
        }
    }

    fn before(&self) -> Gap {
        match self.place {
            Location::Branch(index) => Gap { leaf: self.branch(index).first_leaf, branch: index },
            Location::Leaf { before, .. } => before,
        }
    }

    fn after(&self) -> Gap {
        match self.place {
            Location::Branch(index) => {
                let branch = self.branch(index);
                Gap { leaf: branch.end_leaf, branch: index + 1 + branch.inner }
            }
            Location::Leaf { before, .. } => Gap { leaf: before.leaf + 1, ..before },
        }
    }

    fn child_after(&self, parent: u32, gap: Gap) -> Option<Self> {
        let holder = self.branch(parent);
        if gap.branch <= parent + holder.inner && self.branch(gap.branch).first_leaf == gap.leaf {
            return Some(self.at(Location::Branch(gap.branch)));
        }
        (gap.leaf < holder.end_leaf).then(|| self.at(Location::Leaf { parent, before: gap }))
    }
}

impl<K, T: ?Sized> Clone for Node<'_, K, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K, T: ?Sized> Copy for Node<'_, K, T> {}

impl<K, T: ?Sized> PartialEq for Node<'_, K, T> {
    fn eq(&self, other: &Self) -> bool {
        ptr::eq(self.syntax, other.syntax) && self.place == other.place
    }
}

impl<K, T: ?Sized> Eq for Node<'_, K, T> {}

impl<K, T: ?Sized> Hash for Node<'_, K, T> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.place.hash(hasher);
    }
}
