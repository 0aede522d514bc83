//! Stable sorting that is compiled once.
//!
//! Every user builds the macro. The standard sorts are compiled anew for each type and closure, which was measured
//! at a tenth of the macro's code.

use std::cmp::Ordering;

pub trait Sort<T> {
    fn order_by<K: Ord>(&mut self, key: impl FnMut(&T) -> K);

    fn order(&mut self)
    where
        T: Ord;
}

impl<T> Sort<T> for [T] {
    /// Finds each key once, from first to last.
    fn order_by<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        let mut keys = Vec::with_capacity(self.len());
        while keys.len() < self.len() {
            keys.push(key(&self[keys.len()]));
        }
        permute(&mut sources(keys.len(), &|a, b| keys[a].cmp(&keys[b])), &mut |a, b| self.swap(a, b));
    }

    fn order(&mut self)
    where
        T: Ord,
    {
        permute(&mut sources(self.len(), &|a, b| self[a].cmp(&self[b])), &mut |a, b| self.swap(a, b));
    }
}

/// For each place, the index of the item that belongs there.
fn sources(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut sources: Vec<usize> = (0..len).collect();
    sources.sort_by(|&a, &b| compare(a, b));
    sources
}

/// Follows each cycle once, and marks its places as done.
fn permute(sources: &mut [usize], swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..sources.len() {
        let mut at = start;
        while sources[at] != start {
            let source = std::mem::replace(&mut sources[at], at);
            if source == at {
                break;
            }
            swap(at, source);
            at = source;
        }
        sources[at] = at;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_the_standard_sort() {
        let mut rng = fastrand::Rng::with_seed(1);
        for len in 0..200 {
            let mut ours: Vec<(u8, u8)> = (0..len).map(|_| (rng.u8(..9), rng.u8(..))).collect();
            let mut theirs = ours.clone();
            ours.order_by(|item| item.0);
            theirs.sort_by_key(|item| item.0);
            assert_eq!(ours, theirs);
            ours.order();
            theirs.sort();
            assert_eq!(ours, theirs);
        }
    }
}
