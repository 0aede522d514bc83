//! A stack that can be saved, compared and restored in constant time.
//!
//! Repair tries many readings of one place, each with the lexer's modes as they would then be, and
//! an input may nest modes a million deep. So saving moves the values into a tree that holds each
//! stack once, and a saved stack is a node of it. A parser that never saves has a plain stack.

use alloc::boxed::Box;
use alloc::vec::Vec;

/// Equal for equal contents of one [`Stack`]. It is a node's number from 1, or 0 for no value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Saved(u32);

/// The values of `base`, then those pushed since. The first `INLINE` of these need no heap.
#[derive(Clone)]
pub(super) struct Stack<T, const INLINE: usize> {
    base: Saved,
    pushed: usize,
    inline: [T; INLINE],
    /// One pointer, since every parse makes and drops a stack.
    heap: Option<Box<Heap<T>>>,
}

#[derive(Clone, Default)]
struct Heap<T> {
    spilled: Vec<T>,
    nodes: Vec<SavedValue<T>>,
    /// The first child of the empty stack.
    roots: Saved,
}

#[derive(Clone, Copy)]
struct SavedValue<T> {
    value: T,
    len: usize,
    parent: Saved,
    first_child: Saved,
    next_sibling: Saved,
}

impl<T: Copy + Default + PartialEq, const INLINE: usize> Stack<T, INLINE> {
    #[inline]
    pub fn new() -> Self {
        Self { base: Saved(0), pushed: 0, inline: [T::default(); INLINE], heap: None }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.node(self.base).map_or(0, |node| node.len) + self.pushed
    }

    #[inline]
    pub fn top(&self) -> Option<&T> {
        match self.pushed.checked_sub(1) {
            Some(index) => self.pushed_value(index),
            None => self.node(self.base).map(|node| &node.value),
        }
    }

    #[inline]
    pub fn push(&mut self, value: T) {
        match self.inline.get_mut(self.pushed) {
            Some(slot) => *slot = value,
            None => self.heap.get_or_insert_default().spilled.push(value),
        }
        self.pushed += 1;
    }

    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        if self.pushed > 0 {
            self.pushed -= 1;
            return self.inline.get(self.pushed).copied().or_else(|| self.heap.as_mut()?.spilled.pop());
        }
        let SavedValue { value, parent, .. } = *self.node(self.base)?;
        self.base = parent;
        Some(value)
    }

    pub fn save(&mut self) -> Saved {
        for index in 0..self.pushed {
            let value = self.pushed_value(index).copied().unwrap_or_default();
            self.base = self.child(self.base, value);
        }
        self.restore(self.base);
        self.base
    }

    pub fn restore(&mut self, saved: Saved) {
        (self.base, self.pushed) = (saved, 0);
        if let Some(heap) = &mut self.heap {
            heap.spilled.clear();
        }
    }

    #[inline]
    fn pushed_value(&self, index: usize) -> Option<&T> {
        self.inline.get(index).or_else(|| self.heap.as_ref()?.spilled.get(index - INLINE))
    }

    fn node(&self, saved: Saved) -> Option<&SavedValue<T>> {
        let index = saved.0.checked_sub(1)?;
        self.heap.as_ref()?.nodes.get(index as usize)
    }

    /// The stack `parent` with `value` on top.
    fn child(&mut self, parent: Saved, value: T) -> Saved {
        let roots = self.heap.get_or_insert_default().roots;
        let (first, len) = self.node(parent).map_or((roots, 0), |node| (node.first_child, node.len));
        let mut child = first;
        while let Some(node) = self.node(child) {
            if node.value == value {
                return child;
            }
            child = node.next_sibling;
        }
        let heap = self.heap.get_or_insert_default();
        heap.nodes.push(SavedValue {
            value,
            len: len + 1,
            parent,
            first_child: Saved(0),
            next_sibling: first,
        });
        let child = Saved(heap.nodes.len() as u32);
        match parent.0.checked_sub(1) {
            Some(index) => heap.nodes[index as usize].first_child = child,
            None => heap.roots = child,
        }
        child
    }
}

#[cfg(test)]
mod tests {
    use super::Stack;
    use alloc::vec::Vec;

    #[test]
    fn acts_as_a_vec_and_saves_equal_contents_alike() {
        let mut random = fastrand::Rng::with_seed(1);
        let (mut stack, mut plain, mut saved) = (Stack::<u8, 2>::new(), Vec::new(), Vec::new());
        for _ in 0..3000 {
            match random.u8(..12) {
                0..5 => {
                    plain.push(random.u8(..2));
                    stack.push(plain[plain.len() - 1]);
                }
                5..10 => assert_eq!(stack.pop(), plain.pop()),
                10 => saved.push((stack.save(), plain.clone())),
                _ => {
                    let Some((id, contents)) = random.choice(&saved) else { continue };
                    stack.restore(*id);
                    plain.clone_from(contents);
                }
            }
            assert_eq!((stack.len(), stack.top().copied()), (plain.len(), plain.last().copied()));
        }
        for (id, contents) in &saved {
            assert!(saved.iter().all(|other| (other.0 == *id) == (other.1 == *contents)));
        }
    }
}
