//! Lossless syntax trees, for any input.

mod build;
mod completion;
mod derive;
mod display;
mod node;
mod reorder;
mod repair;
mod terminal;
mod trace;
mod walk;
mod written;

pub use completion::Completion;
pub use node::Node;
pub use terminal::Terminal;
pub use walk::WalkEvent;

pub(crate) use derive::{Event, derive};

use crate::Error;
use crate::input::{Input, Text};
use crate::lex::{Lexer, TokenSource};
use crate::machine::{ElementNumber, Leaves, Tables, names, unlimited};
use alloc::vec::Vec;
use build::Branch;
use core::fmt;
use core::marker::PhantomData;
use repair::Unrepaired;
use trace::Trace;

/// The syntax tree of an input, valid or not, with every byte of it.
///
/// A grammar's `tree_…` functions return one, and `K` is the grammar's enum. With `#![bytes]`, `T` is `[u8]`.
/// `Display` shows the tree, indented. It is stored flat, so nothing done with it recurses, however deep it is.
pub struct Tree<'input, K, T: ?Sized = str> {
    syntax: Syntax<'input>,
    /// By the index of the variant.
    kinds: &'input [K],
    text: PhantomData<&'input T>,
}

/// All of a tree that does not depend on the type of its kinds.
struct Syntax<'input> {
    tables: &'static Tables,
    entry: usize,
    input: Input<'input>,
    leaves: Leaves,
    branches: Vec<Branch>,
    /// By leaf. It is empty if the tokens' places tell their labels.
    elements: Vec<ElementNumber>,
    errors: Vec<Error>,
    unrepaired: Option<Unrepaired>,
    /// The grammar's own.
    lexer: Option<Lexer>,
}

/// Parses `input` from an entry point, and repairs its errors.
pub fn tree<'input, K, T: Text + ?Sized>(
    tables: &'static Tables,
    kinds: &'static [K],
    entry: usize,
    input: &'input T,
    source: TokenSource,
) -> Tree<'input, K, T> {
    Tree { syntax: Syntax::parse(tables, entry, input.as_input(), source), kinds, text: PhantomData }
}

impl<'input> Syntax<'input> {
    fn parse(tables: &'static Tables, entry: usize, input: Input<'input>, source: TokenSource) -> Self {
        let source = unlimited(source);
        let mut leaves = Leaves::of(tables, entry, input, source);
        let (mut errors, mut unrepaired) = (Vec::new(), None);
        let (branches, elements) = match build::branches(tables, entry, &leaves) {
            Ok(built) => built,
            Err(failed_at) => {
                let repaired = repair::repair(tables, entry, input, source, leaves, failed_at);
                (leaves, errors, unrepaired) = (repaired.leaves, repaired.errors, Some(repaired.unrepaired));
                build::branches(tables, entry, &leaves).expect("repair leaves no error")
            }
        };
        let lexer = if let TokenSource::Own(lexer) = source { Some(lexer) } else { None };
        let mut syntax = Self { tables, entry, input, leaves, branches, elements, errors, unrepaired, lexer };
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
}

impl<K: Copy, T: Text + ?Sized> Tree<'_, K, T> {
    /// The node of the entry rule. It spans the whole input.
    pub fn root(&self) -> Node<'_, K, T> {
        Node::root(&self.syntax, self.kinds)
    }

    /// The syntax errors in order, at most 100. The first is the one that `parse_…` gives.
    pub fn errors(&self) -> &[Error] {
        &self.syntax.errors
    }

    /// The leaf that holds the byte at `offset`, if that is inside the input. Its
    /// [`ancestors`](Node::ancestors) are the rules around it.
    pub fn node_at(&self, offset: usize) -> Option<Node<'_, K, T>> {
        self.root().leaf_at(offset)
    }

    /// The tokens that may follow the input before `offset`, listed like [`Error::expected`].
    ///
    /// A token that `offset` lies inside does not count as read, so the answer is what could stand in its
    /// place. Past an error, the answer is for the input as repaired. It takes time in proportion to
    /// `offset`.
    pub fn expected_at(&self, offset: usize) -> Vec<&'static str> {
        let (tokens, mode) = self.syntax.tokens_at(offset.min(self.syntax.input.len()));
        names(self.syntax.tables, &tokens, mode)
    }

    /// What an editor may offer with its cursor at `offset`: the tokens that could stand in place of the word
    /// being typed, and that word's range. Inside a comment or a string there are none.
    pub fn completion_at(&self, offset: usize) -> Completion<K> {
        self.syntax.completion_at(self.kinds, offset.min(self.syntax.input.len()))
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

impl<K: Copy, T: Text + ?Sized> fmt::Display for Tree<'_, K, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.root().fmt(formatter)
    }
}

impl<K: Copy, T: Text + ?Sized> fmt::Debug for Tree<'_, K, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Tree").field("root", &self.root()).field("errors", &self.errors()).finish()
    }
}
