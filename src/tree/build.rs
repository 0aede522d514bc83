//! Builds the branches of a tree from the machine's reduces.

use crate::machine::{Alternative, Explorer, Leaves, Observer, Tables, run};
use alloc::vec::Vec;

/// The node of a rule. A tree keeps them in preorder, so the root is the first.
#[derive(Clone, Copy)]
pub(super) struct Branch {
    pub alternative: Alternative,
    pub first_leaf: u32,
    pub end_leaf: u32,
    /// The number of branches inside it.
    pub inner: u32,
    /// The root is its own.
    pub parent: u32,
}

/// `None` if the leaves hold an error.
pub(super) fn branches(tables: &Tables, entry: usize, leaves: &Leaves) -> Option<Vec<Branch>> {
    let mut builder = Builder { branches: Vec::with_capacity(leaves.len() / 2), marks: Vec::new(), read: 0 };
    run(&mut Explorer::new(tables), entry, leaves, usize::MAX, &mut builder).ok()?;
    let mut branches = builder.branches;
    let root = branches.last_mut()?;
    (root.first_leaf, root.end_leaf) = (0, leaves.end() as u32);
    into_preorder(&mut branches);
    branches.shrink_to_fit();
    Some(branches)
}

struct Builder {
    /// In postorder.
    branches: Vec<Branch>,
    /// One for each value that the direct parser would hold.
    marks: Vec<Mark>,
    /// The leaves up to and with the last token read.
    read: u32,
}

/// Where a value begins: at its first token, or else the next one, and after so many branches.
#[derive(Clone, Copy)]
struct Mark {
    leaf: u32,
    branches: u32,
}

impl Builder {
    #[inline(always)]
    fn mark(&self, leaf: usize) -> Mark {
        Mark { leaf: leaf as u32, branches: self.branches.len() as u32 }
    }
}

impl Observer for Builder {
    const REDUCES: bool = true;

    #[inline(always)]
    fn token(&mut self, leaf: usize) {
        self.marks.push(self.mark(leaf));
        self.read = leaf as u32 + 1;
    }

    #[inline(always)]
    fn node(&mut self, alternative: Alternative, symbols: usize, next: usize) {
        self.merge(symbols, 0, next);
        let mark = self.marks[self.marks.len() - 1];
        self.branches.push(Branch {
            alternative,
            // Without tokens, it stands after the token before.
            first_leaf: mark.leaf.min(self.read),
            end_leaf: self.read,
            inner: self.branches.len() as u32 - mark.branches,
            parent: 0,
        });
    }

    #[inline(always)]
    fn merge(&mut self, symbols: usize, under: usize, next: usize) {
        let end = self.marks.len() - under;
        match (symbols, under) {
            (0, 0) => self.marks.push(self.mark(next)),
            (_, 0) => self.marks.truncate(end + 1 - symbols),
            (0, _) => self.marks.insert(end, self.marks[end]),
            _ => drop(self.marks.drain(end + 1 - symbols..end)),
        }
    }
}

/// Reorders in place and links each branch to its parent.
///
/// In preorder a branch comes after its ancestors and after all that end before it begins. Going
/// backwards, that place has been read by the time the branch's own subtree has.
fn into_preorder(branches: &mut [Branch]) {
    struct Ancestor {
        branch: Branch,
        /// The postorder index at which its subtree begins.
        subtree: usize,
    }

    let mut ancestors: Vec<Ancestor> = Vec::new();
    for index in (0..branches.len()).rev() {
        let mut branch = branches[index];
        if let Some(parent) = ancestors.last() {
            branch.parent = (parent.subtree + ancestors.len() - 1) as u32;
            // An empty branch at the start of its parent moves past the skipped text before that.
            branch.first_leaf = branch.first_leaf.max(parent.branch.first_leaf);
            branch.end_leaf = branch.end_leaf.max(branch.first_leaf);
        }
        if branch.inner > 0 {
            ancestors.push(Ancestor { branch, subtree: index - branch.inner as usize });
            continue;
        }
        branches[index + ancestors.len()] = branch;
        while let Some(finished) = ancestors.pop_if(|ancestor| ancestor.subtree == index) {
            branches[index + ancestors.len()] = finished.branch;
        }
    }
}
