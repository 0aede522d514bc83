//! Tells the keywords from other names, by a perfect hash of their first sixteen bytes.

use super::LexOutcome;
use super::bytes::{chunk, word};
use llk_format::lexer::{KEY, keyword_hash};

const SLOT: usize = KEY + size_of::<LexOutcome>();

/// Sixteen bytes of this, from `KEY - n` on, cover all but the first `n` bytes of a key.
static PADDING: [[u8; KEY]; 2] = [[0; KEY], [0xff; KEY]];

/// Only one slot may hold a key, and [`keyword_hash`] tells which.
pub struct Keywords {
    pub ignore_case: bool,
    pub multipliers: [u64; 2],
    /// A power of two of 16-bit numbers.
    pub displacements: &'static [u8],
    /// A power of two of keys, each with its outcome. That is `UNDECIDED` for a key without padding.
    pub slots: &'static [u8],
}

impl Keywords {
    /// The outcome of the keyword at `start..end`, or else `name`.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find(&self, bytes: &[u8], start: usize, end: usize, name: LexOutcome) -> LexOutcome {
        let text = match chunk(bytes, start) {
            Some(text) => u128::from_le_bytes(*text),
            None => last_bytes(bytes, start),
        };
        let padding = chunk(PADDING.as_flattened(), KEY.saturating_sub(end - start));
        let mut key = text | padding.map_or(0, |padding| u128::from_le_bytes(*padding));
        if self.ignore_case {
            key = u128::from(lower_case(key as u64)) | u128::from(lower_case((key >> 64) as u64)) << 64;
        }
        let hash = keyword_hash(key, self.multipliers);

        let (slots, _) = self.slots.as_chunks::<SLOT>();
        let (bucket_bits, slot_bits) = ((self.displacements.len() / 2).ilog2(), slots.len().ilog2());
        let displacement = word(self.displacements, (hash >> (64 - bucket_bits)) as usize);
        let index = (hash >> (64 - bucket_bits - slot_bits)) as usize ^ usize::from(displacement);
        let [stored @ .., low, high] = slots[index & (slots.len() - 1)];
        if u128::from_le_bytes(stored) == key { u16::from_le_bytes([low, high]) } else { name }
    }
}

#[cold]
fn last_bytes(bytes: &[u8], start: usize) -> u128 {
    bytes[start..].iter().rev().fold(0, |text, &byte| text << 8 | u128::from(byte))
}

#[inline(always)]
fn lower_case(word: u64) -> u64 {
    word | super::run::words::in_range(word, (b'A', b'Z')) >> 2
}
