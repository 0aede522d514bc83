//! Lossless syntax trees, for any input.

mod build;
#[allow(dead_code)]
mod derive;
mod display;
mod node;
mod repair;
mod terminal;
mod trace;
mod walk;
mod written;

pub use node::Node;
pub use terminal::Terminal;
pub use walk::WalkEvent;

#[allow(unused_imports)]
pub(crate) use derive::{Event, derive};

use crate::Error;
use crate::lex::Source;
use crate::machine::{Element, Leaves, Role, Tables, expected_after};
use alloc::vec::Vec;
use build::Branch;
use core::fmt;
use trace::Trace;

/// The syntax tree of an input, valid or not, with every byte of it.
///
/// A grammar's `tree_…` functions return one, and `K` is the grammar's enum. `Display` shows the tree,
/// indented. It is stored flat, so nothing done with it recurses, however deep it is.
pub struct Tree<'input, K> {
    syntax: Syntax<'input>,
    /// By the index of the variant.
    kinds: &'input [K],
}

/// All of a tree that does not depend on the type of its kinds.
struct Syntax<'input> {
    tables: &'static Tables,
    entry: usize,
    input: &'input str,
    leaves: Leaves,
    branches: Vec<Branch>,
    /// By leaf. It is empty if no token has a label.
    elements: Vec<Element>,
    errors: Vec<Error>,
    /// The leaves before the first error as they were before any repair.
    unrepaired: Option<Leaves>,
}

/// Parses `input` from an entry point, and repairs its errors.
pub fn tree<'input, K>(
    tables: &'static Tables,
    kinds: &'static [K],
    entry: usize,
    input: &'input str,
    source: Source,
) -> Tree<'input, K> {
    Tree { syntax: Syntax::parse(tables, entry, input, source), kinds }
}

impl<'input> Syntax<'input> {
    fn parse(tables: &'static Tables, entry: usize, input: &'input str, source: Source) -> Self {
        let mut leaves = Leaves::of(tables, input, source);
        let (mut errors, mut unrepaired) = (Vec::new(), None);
        let (branches, elements) = build::branches(tables, entry, &leaves).unwrap_or_else(|| {
            let repaired = repair::repair(tables, entry, input, source, &leaves);
            unrepaired = Some(Leaves::ended(leaves[..repaired.valid_leaves].to_vec()));
            (leaves, errors) = (repaired.leaves, repaired.errors);
            build::branches(tables, entry, &leaves).expect("repair leaves no error")
        });
        let mut syntax = Self { tables, entry, input, leaves, branches, elements, errors, unrepaired };
        repair::close_by_indentation(&mut syntax);
        syntax.leaves.shrink_to_fit();
        syntax
    }

    /// The number of branches that begin at or before the leaf.
    fn branches_up_to(&self, leaf: usize) -> usize {
        self.branches.partition_point(|branch| branch.first_leaf as usize <= leaf)
    }

    /// The innermost branch that holds the leaf.
    fn parent_of(&self, leaf: usize) -> usize {
        let mut parent = self.branches_up_to(leaf) - 1;
        while self.branches[parent].end_leaf as usize <= leaf {
            parent = self.branches[parent].parent as usize;
        }
        parent
    }

    fn expected_at(&self, offset: usize) -> Vec<&'static str> {
        let is_before_errors = self
            .errors
            .first()
            .is_some_and(|error| offset < error.span().end || offset == error.span().start);
        if let Some(leaves) = self.unrepaired.as_ref().filter(|_| is_before_errors) {
            return expected_after(self.tables, self.entry, leaves, leaves.count_before(offset));
        }
        // What repair put in at the offset is still for the user to write.
        let mut count = self.leaves.count_before(offset);
        while let Some(last) = count.checked_sub(1) {
            match self.leaves[last].role() {
                Role::Token => break,
                Role::Assumed if !self.leaves.span(last).is_empty() => break,
                _ => count = last,
            }
        }
        expected_after(self.tables, self.entry, &self.leaves, count)
    }
}

impl<K: Copy> Tree<'_, K> {
    /// The node of the entry rule. It spans the whole input.
    pub fn root(&self) -> Node<'_, K> {
        Node::root(&self.syntax, self.kinds)
    }

    /// The syntax errors in order, at most 100. The first is the one that `parse_…` gives.
    pub fn errors(&self) -> &[Error] {
        &self.syntax.errors
    }

    /// The leaf that holds the byte at `offset`, if that is inside the input. Its
    /// [`ancestors`](Node::ancestors) are the rules around it.
    pub fn node_at(&self, offset: usize) -> Option<Node<'_, K>> {
        self.root().leaf_at(offset)
    }

    /// The tokens that may follow the input before `offset`, listed like [`Error::expected`].
    ///
    /// A token that `offset` lies inside does not count as read, so the answer is what could stand in its
    /// place. Past an error, the answer is for the input as repaired. It takes time in proportion to
    /// `offset`.
    pub fn expected_at(&self, offset: usize) -> Vec<&'static str> {
        self.syntax.expected_at(offset.min(self.syntax.input.len()))
    }

    /// The leftmost derivation: for each rule's node, parents first, the alternative that it took. The
    /// alternatives of all rules are numbered from 1 in the order written.
    pub fn left_parse(&self) -> Vec<usize> {
        self.syntax.branches.iter().map(|branch| self.syntax.tables.number(branch.alternative)).collect()
    }

    /// The steps of a predictive parser for the grammar as written, one a line: its stack, the remaining
    /// input, and its action.
    pub fn trace(&self) -> impl fmt::Display {
        Trace(self.root())
    }
}

impl<K: Copy> fmt::Display for Tree<'_, K> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.root().fmt(formatter)
    }
}

impl<K: Copy> fmt::Debug for Tree<'_, K> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Tree").field("root", &self.root()).field("errors", &self.errors()).finish()
    }
}
