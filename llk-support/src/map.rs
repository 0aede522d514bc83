//! A hash map and set that keep the order of insertion.
//!
//! Every user compiles the macro, and the standard maps are compiled anew for each type of key and
//! value. Here the hash table is not generic: it finds places in a plain vector. A hundred types of
//! key take 0.7 s to compile with it, and 1.2 s with `HashMap`. The order also keeps the macro's output the same.

use std::borrow::Borrow;
use std::hash::Hash;
use std::ops::Index;

use super::Sort;
use super::hash::hash_of;

#[derive(Clone)]
pub struct FastMap<K, V> {
    entries: Vec<(K, V)>,
    table: Buckets,
}

#[derive(Clone)]
pub struct FastSet<K>(FastMap<K, ()>);

pub struct Entry<'a, K, V> {
    map: &'a mut FastMap<K, V>,
    key: K,
}

impl<K: Hash + Eq, V> FastMap<K, V> {
    pub fn get<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        let at = self.table.find(hash_of(key), &|at| self.entries[at].0.borrow() == key)?;
        Some(&self.entries[at].1)
    }

    pub fn contains_key<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.get(key).is_some()
    }

    pub fn entry(&mut self, key: K) -> Entry<'_, K, V> {
        Entry { map: self, key }
    }

    /// Returns the value that the key had.
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        let at = self.place(&key);
        if at < self.entries.len() {
            return Some(std::mem::replace(&mut self.entries[at].1, value));
        }
        self.entries.push((key, value));
        None
    }

    /// The index of the key's entry. If it is the next one, the caller must push that.
    fn place(&mut self, key: &K) -> usize {
        let entries = &self.entries;
        self.table.find_or_add(hash_of(key), &|at| entries[at].0 == *key, entries.len())
    }
}

impl<'a, K: Hash + Eq, V> Entry<'a, K, V> {
    pub fn or_insert_with_key(self, make: impl FnOnce(&K) -> V) -> &'a mut V {
        let Self { map, key } = self;
        let at = map.place(&key);
        if at == map.entries.len() {
            let value = make(&key);
            map.entries.push((key, value));
        }
        &mut map.entries[at].1
    }

    pub fn or_insert_with(self, make: impl FnOnce() -> V) -> &'a mut V {
        self.or_insert_with_key(|_| make())
    }

    pub fn or_insert(self, value: V) -> &'a mut V {
        self.or_insert_with_key(|_| value)
    }

    pub fn or_default(self) -> &'a mut V
    where
        V: Default,
    {
        self.or_insert_with_key(|_| V::default())
    }
}

impl<K, V> FastMap<K, V> {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub fn entries_mut(&mut self) -> impl Iterator<Item = (&K, &mut V)> {
        self.entries.iter_mut().map(|(key, value)| (&*key, value))
    }

    /// The entries in the order of their keys.
    pub fn into_sorted(mut self) -> Vec<(K, V)>
    where
        K: Ord + Clone,
    {
        self.entries.order_by(|entry| entry.0.clone());
        self.entries
    }
}

impl<K, V> Default for FastMap<K, V> {
    fn default() -> Self {
        Self { entries: Vec::new(), table: Buckets { slots: Vec::new() } }
    }
}

impl<K: Hash + Eq + Borrow<Q>, Q: Hash + Eq + ?Sized, V> Index<&Q> for FastMap<K, V> {
    type Output = V;

    fn index(&self, key: &Q) -> &V {
        self.get(key).expect("the key was inserted")
    }
}

impl<K: Hash + Eq, V> FromIterator<(K, V)> for FastMap<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut map = Self::default();
        for (key, value) in entries {
            map.insert(key, value);
        }
        map
    }
}

impl<K: Hash + Eq> FastSet<K> {
    pub fn contains<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.0.get(key).is_some()
    }

    /// Returns whether the set grew.
    pub fn insert(&mut self, key: K) -> bool {
        self.0.insert(key, ()).is_none()
    }

    pub fn extend(&mut self, keys: impl IntoIterator<Item = K>) {
        for key in keys {
            self.insert(key);
        }
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = &K> {
        self.0.entries.iter().map(|entry| &entry.0)
    }
}

impl<K> Default for FastSet<K> {
    fn default() -> Self {
        Self(FastMap::default())
    }
}

impl<K: Hash + Eq> FromIterator<K> for FastSet<K> {
    fn from_iter<I: IntoIterator<Item = K>>(keys: I) -> Self {
        let mut set = Self::default();
        set.extend(keys);
        set
    }
}

/// Linear probing over a power of two of slots, at most half of them full.
#[derive(Clone)]
struct Buckets {
    slots: Vec<Bucket>,
}

#[derive(Clone, Copy)]
struct Bucket {
    hash: u32,
    entry: u32,
}

const FREE: Bucket = Bucket { hash: 0, entry: u32::MAX };

impl Buckets {
    fn find(&self, hash: u32, is_key: &dyn Fn(usize) -> bool) -> Option<usize> {
        if self.slots.is_empty() { None } else { self.probe(hash, is_key).ok() }
    }

    /// Adds the entry `next`, which is the number of entries, unless the key is there.
    fn find_or_add(&mut self, hash: u32, is_key: &dyn Fn(usize) -> bool, next: usize) -> usize {
        if 2 * next >= self.slots.len() {
            let larger = vec![FREE; (2 * self.slots.len()).max(8)];
            for slot in std::mem::replace(&mut self.slots, larger) {
                if slot.entry != FREE.entry
                    && let Err(free) = self.probe(slot.hash, &|_| false)
                {
                    self.slots[free] = slot;
                }
            }
        }
        self.probe(hash, is_key).unwrap_or_else(|free| {
            self.slots[free] = Bucket { hash, entry: next as u32 };
            next
        })
    }

    /// The key's entry, or else the free slot at which the search ended.
    fn probe(&self, hash: u32, is_key: &dyn Fn(usize) -> bool) -> Result<usize, usize> {
        let slots = self.slots.as_slice();
        let mut at = hash as usize;
        loop {
            at &= slots.len() - 1;
            let slot = slots[at];
            if slot.entry == FREE.entry {
                return Err(at);
            } else if slot.hash == hash && is_key(slot.entry as usize) {
                return Ok(slot.entry as usize);
            }
            at += 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use super::*;

    #[test]
    fn it_agrees_with_the_standard_map() {
        let mut rng = fastrand::Rng::with_seed(1);
        let (mut ours, mut theirs, mut order) = (FastMap::default(), HashMap::new(), Vec::new());
        for value in 0..20_000 {
            let key = (rng.u32(..100) << 20, rng.u8(..50));
            assert_eq!(ours.get(&key), theirs.get(&key));
            order.extend((!theirs.contains_key(&key)).then_some(key));
            if rng.bool() {
                assert_eq!(ours.insert(key, value), theirs.insert(key, value));
            } else {
                assert_eq!(ours.entry(key).or_insert(value), theirs.entry(key).or_insert(value));
            }
        }
        assert!(ours.entries_mut().map(|entry| *entry.0).eq(order));
    }
}
