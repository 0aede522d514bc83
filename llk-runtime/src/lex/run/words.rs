//! Eight bytes at a time in an ordinary register, for any target.

use super::{Block, Range};

const ONES: u64 = u64::MAX / 0xff;
const TOPS: u64 = ONES * 0x80;

#[allow(dead_code, reason = "a target with vectors only tests it")]
pub(super) struct Word;

impl Block for Word {
    const BYTES: usize = 8;
    const BITS: u32 = 8;
    const ALL: u64 = TOPS;

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn in_ranges<const N: usize>(block: &[u8], ranges: [Range; N]) -> u64 {
        let word = block.first_chunk().map_or(0, |&bytes| u64::from_le_bytes(bytes));
        ranges.iter().fold(0, |members, &range| members | in_range(word, range))
    }
}

/// The top bit of each byte that is in the range.
#[inline(always)]
pub fn in_range(word: u64, (first, last): Range) -> u64 {
    // Sums of seven bits do not carry into the next byte.
    let low = word & !TOPS;
    let from_first = low + ONES * (0x80 - (first & 0x7f) as u64);
    let to_last = !(low + ONES * (0x7f - (last & 0x7f) as u64));
    TOPS & match (first.is_ascii(), last.is_ascii()) {
        (true, true) => from_first & to_last & !word,
        (true, false) => from_first & !word | to_last & word,
        (false, _) => from_first & to_last & word,
    }
}
