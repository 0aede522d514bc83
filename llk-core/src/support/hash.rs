//! Hash maps for code that runs unoptimised, where SipHash would dominate the profile.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasherDefault, Hasher};

/// Unseeded, so even its order of iteration is the same on every run.
pub type FastMap<K, V> = HashMap<K, V, BuildHasherDefault<Multiplicative>>;
pub type FastSet<K> = HashSet<K, BuildHasherDefault<Multiplicative>>;

#[derive(Default)]
pub struct Multiplicative(u64);

impl Hasher for Multiplicative {
    #[inline(always)]
    fn finish(&self) -> u64 {
        self.0 ^ (self.0 >> 32)
    }

    fn write(&mut self, mut bytes: &[u8]) {
        while let [byte, rest @ ..] = bytes {
            self.write_u64(*byte as u64);
            bytes = rest;
        }
    }

    #[inline(always)]
    fn write_u32(&mut self, word: u32) {
        self.write_u64(word as u64);
    }

    #[inline(always)]
    fn write_u64(&mut self, word: u64) {
        self.0 = (self.0 ^ (self.0 >> 29) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    }

    #[inline(always)]
    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }
}
