//! A hash function for code that runs unoptimised, where SipHash would dominate the profile.
//!
//! In such a build it hashes a key of five numbers in a sixth of the time of `DefaultHasher`.

use std::hash::{Hash, Hasher};

/// Unseeded, so it is the same on every run.
pub(super) fn hash_of(value: &(impl Hash + ?Sized)) -> u32 {
    let mut hasher = Multiplicative(0);
    value.hash(&mut hasher);
    (hasher.0 >> 32) as u32
}

struct Multiplicative(u64);

impl Hasher for Multiplicative {
    fn finish(&self) -> u64 {
        self.0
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
