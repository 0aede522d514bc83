//! Builds the branches of a tree from the machine's reduces.

use super::reorder::run_in_postorder;
use crate::machine::{Alternative, ElementNumber, Explorer, Leaves, Observer, Tables, run};
use alloc::vec::Vec;

/// The node of a rule. A tree keeps them in preorder, so the root is the first.
#[derive(Clone, Copy)]
pub(super) struct Branch {
    pub alternative: Alternative,
    pub element: ElementNumber,
    pub first_leaf: u32,
    pub end_leaf: u32,
    /// The number of branches inside it.
    pub inner: u32,
    /// The root is its own.
    pub parent: u32,
}

/// The branches, and the elements of the leaves, unless no leaf has one. If the leaves hold an error,
/// one that lies at or before it.
pub(super) fn branches(
    tables: &Tables,
    entry: usize,
    leaves: &Leaves,
) -> Result<(Vec<Branch>, Vec<ElementNumber>), usize> {
    let new_builder = || TreeBuilder {
        tables: *tables,
        branches: Vec::with_capacity(leaves.len() / 2),
        elements: Vec::new(),
        leaves: leaves.len(),
        marks: Vec::new(),
        read: 0,
        is_disordered: false,
    };
    let mut builder = new_builder();
    run(&mut Explorer::new(tables), entry, leaves, usize::MAX, &mut builder)?;
    if builder.is_disordered {
        builder = new_builder();
        run_in_postorder(tables, entry, leaves, &mut builder)?;
    }
    let TreeBuilder { mut branches, elements, .. } = builder;
    let root = branches.last_mut().ok_or(0_usize)?;
    (root.first_leaf, root.end_leaf) = (0, leaves.end() as u32);
    into_preorder(&mut branches);
    branches.shrink_to_fit();
    Ok((branches, elements))
}

struct TreeBuilder {
    tables: Tables,
    /// In postorder.
    branches: Vec<Branch>,
    elements: Vec<ElementNumber>,
    leaves: usize,
    /// One for each value that the direct parser would hold.
    marks: Vec<ValueStart>,
    /// The leaves up to and with the last token read.
    read: u32,
    /// An `#[inline]` rule has ended late, so the branches are of no use.
    is_disordered: bool,
}

/// Where a value begins: at its first token, or else the next one, and after so many branches.
#[derive(Clone, Copy)]
struct ValueStart {
    leaf: u32,
    branches: u32,
}

impl TreeBuilder {
    #[inline(always)]
    fn mark(&self, leaf: usize) -> ValueStart {
        ValueStart { leaf: leaf as u32, branches: self.branches.len() as u32 }
    }

    /// For the alternative whose symbols are the top values.
    #[inline(never)]
    fn assign_labelled(&mut self, alternative: Alternative, symbols: usize) {
        for label in self.tables.labels(alternative) {
            let element = label.element(&self.tables);
            // A stand-in for a huge rule has fewer values than the alternative has symbols.
            if usize::from(element) <= symbols {
                self.assign(self.marks.len() - symbols + usize::from(element) - 1, element);
            }
        }
    }

    /// Gives the element to the outermost nodes of the value with the index `value`.
    fn assign(&mut self, value: usize, element: ElementNumber) {
        let start = self.marks[value];
        let mut end = self.marks.get(value + 1).copied().unwrap_or(self.mark(self.read as usize));
        loop {
            let last = (end.branches > start.branches).then(|| &mut self.branches[end.branches as usize - 1]);
            let tokens = last.as_ref().map_or(start.leaf, |branch| branch.end_leaf.max(start.leaf))..end.leaf;
            if !tokens.is_empty() {
                self.elements.resize(self.leaves, 0);
                self.elements[tokens.start as usize..tokens.end as usize].fill(element);
            }
            let Some(branch) = last else { return };
            branch.element = element;
            end = ValueStart { leaf: branch.first_leaf, branches: end.branches - 1 - branch.inner };
        }
    }
}

impl Observer for TreeBuilder {
    const REDUCES: bool = true;

    #[inline(always)]
    fn token(&mut self, leaf: usize) {
        self.marks.push(self.mark(leaf));
        self.read = leaf as u32 + 1;
    }

    #[inline(always)]
    fn node(&mut self, alternative: Alternative, symbols: usize, under: usize, next: usize) {
        if under > 0 {
            self.is_disordered = true;
            return self.merge(alternative, symbols, under, next);
        }
        if self.tables.needs_elements(alternative) {
            self.assign_labelled(alternative, symbols);
        }
        self.merge(alternative, symbols, 0, next);
        let mark = self.marks[self.marks.len() - 1];
        self.branches.push(Branch {
            alternative,
            element: 0,
            // Without tokens, it stands after the token before.
            first_leaf: mark.leaf.min(self.read),
            end_leaf: self.read,
            inner: self.branches.len() as u32 - mark.branches,
            parent: 0,
        });
    }

    #[inline(always)]
    fn merge(&mut self, _: Alternative, symbols: usize, under: usize, next: usize) {
        let end = self.marks.len() - under;
        match (symbols, under) {
            (1, _) => {}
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
