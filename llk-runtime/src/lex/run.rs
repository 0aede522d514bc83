//! Passes over a run of bytes of one set, many at a time.
//!
//! A set is a few ranges, each of its first and last byte. No range holds all 256.
//! The ranges are constants in generated code, so the loops over them unroll.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
use sse2 as wide;
#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
use words as wide;

type Range = (u8, u8);

/// The first offset from `at` whose byte is in none of the ranges, or the end.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run_while<const N: usize>(bytes: &[u8], at: usize, ranges: [Range; N]) -> usize {
    wide::find(bytes, at, ranges, false)
}

/// The first offset from `at` whose byte is in one of the ranges, or the end.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run_until<const N: usize>(bytes: &[u8], at: usize, ranges: [Range; N]) -> usize {
    wide::find(bytes, at, ranges, true)
}

/// Like [`run_while`], for a set of too many ranges. Its members are not 0 in the table.
#[inline]
pub fn run_table(bytes: &[u8], mut at: usize, table: &[u8; 256]) -> usize {
    while let Some(block) = super::bytes::chunk::<8>(bytes, at) {
        if let Some(stop) = block.iter().position(|&byte| table[usize::from(byte)] == 0) {
            return at + stop;
        }
        at += block.len();
    }
    while at < bytes.len() && table[usize::from(bytes[at])] != 0 {
        at += 1;
    }
    at
}

/// The first offset from `at` where being in the ranges equals `inside`, or the end. It serves only
/// the input's last bytes.
#[cold]
#[inline(never)]
fn find_bytewise<const N: usize>(bytes: &[u8], mut at: usize, ranges: [Range; N], inside: bool) -> usize {
    while at < bytes.len()
        && ranges.iter().any(|&(first, last)| (first..=last).contains(&bytes[at])) != inside
    {
        at += 1;
    }
    at
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[allow(unsafe_code)]
mod sse2 {
    use super::Range;
    use crate::lex::bytes::chunk;
    use core::arch::x86_64::{
        _mm_add_epi8, _mm_cmpeq_epi8, _mm_cmplt_epi8, _mm_loadu_si128, _mm_movemask_epi8, _mm_or_si128,
        _mm_set1_epi8, _mm_setzero_si128,
    };

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find<const N: usize>(bytes: &[u8], mut at: usize, ranges: [Range; N], inside: bool) -> usize {
        while let Some(block) = chunk(bytes, at) {
            let found = members(block, ranges) ^ if inside { 0 } else { 0xffff };
            if found != 0 {
                return at + found.trailing_zeros() as usize;
            }
            at += block.len();
        }
        find_near_the_end(bytes, at, ranges, inside)
    }

    /// In a short message much lies within a block of the end, so the last block is read, and partly again.
    #[cold]
    #[inline(never)]
    fn find_near_the_end<const N: usize>(bytes: &[u8], at: usize, ranges: [Range; N], inside: bool) -> usize {
        let (Some(block), Some(left)) = (bytes.last_chunk(), bytes.len().checked_sub(at)) else {
            return super::find_bytewise(bytes, at, ranges, inside);
        };
        let found = members(block, ranges) ^ if inside { 0 } else { 0xffff };
        at + ((found | 1 << block.len()) >> (block.len() - left)).trailing_zeros() as usize
    }

    /// A bit for each byte that is in one of the ranges.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn members<const N: usize>(block: &[u8; 16], ranges: [Range; N]) -> u32 {
        // SAFETY: this module is built only for targets with SSE2. The one access to memory reads
        // the sixteen bytes of `block`, and needs no alignment.
        unsafe {
            let block = _mm_loadu_si128(block.as_ptr().cast());
            let (mut found, mut index) = (_mm_setzero_si128(), 0);
            while index < N {
                let (first, last) = ranges[index];
                let inside = if first == last {
                    _mm_cmpeq_epi8(block, _mm_set1_epi8(first as i8))
                } else {
                    // Comparison is signed, so move the range to begin at -128.
                    let moved = _mm_add_epi8(block, _mm_set1_epi8(0x80u8.wrapping_sub(first) as i8));
                    _mm_cmplt_epi8(moved, _mm_set1_epi8((last - first).wrapping_add(0x81) as i8))
                };
                found = _mm_or_si128(found, inside);
                index += 1;
            }
            _mm_movemask_epi8(found) as u32
        }
    }
}

pub(super) mod words {
    use super::Range;

    const ONES: u64 = u64::MAX / 0xff;
    const TOPS: u64 = ONES * 0x80;

    #[cfg(any(test, not(all(target_arch = "x86_64", target_feature = "sse2"))))]
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find<const N: usize>(bytes: &[u8], mut at: usize, ranges: [Range; N], inside: bool) -> usize {
        while let Some(block) = crate::lex::bytes::chunk(bytes, at) {
            let word = u64::from_le_bytes(*block);
            let members = ranges.iter().fold(0, |members, &range| members | in_range(word, range));
            let found = members ^ if inside { 0 } else { TOPS };
            if found != 0 {
                return at + found.trailing_zeros() as usize / 8;
            }
            at += block.len();
        }
        super::find_bytewise(bytes, at, ranges, inside)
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
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::vec::Vec;

    /// Three sorted ranges, as generated code gives them.
    fn random_ranges(rng: &mut fastrand::Rng) -> [Range; 3] {
        let top = if rng.bool() { 0x7f } else { 0xfe };
        let mut ends: [u8; 6] = core::array::from_fn(|_| if rng.u8(..8) == 0 { 0 } else { rng.u8(..=top) });
        ends.sort_unstable();
        let last = match rng.u8(..4) {
            0 => (0x80, 0xff),
            1 => (ends[4].max(1), 0xff),
            2 => (ends[4], top),
            _ => (ends[4], ends[5]),
        };
        [(ends[0], ends[0]), (ends[2], ends[3]), last]
    }

    #[test]
    fn wide_loops_agree_with_the_byte_loop() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..3000 {
            let (ranges, inside) = (random_ranges(&mut rng), rng.bool());
            let stops =
                |byte: u8| ranges.iter().any(|&(first, last)| first <= byte && byte <= last) == inside;
            // Mostly bytes of the run, and those at the edges of the ranges.
            let edges: Vec<u8> =
                ranges.iter().flat_map(|&(a, b)| [a.wrapping_sub(1), a, b, b.wrapping_add(1)]).collect();
            let mut bytes = Vec::new();
            for _ in 0..rng.usize(..120) {
                let byte = if rng.bool() { rng.u8(..) } else { edges[rng.usize(..edges.len())] };
                bytes.extend((!stops(byte) || rng.u8(..20) == 0).then_some(byte));
            }
            let at = rng.usize(..=bytes.len());
            let expected = (at..bytes.len()).find(|&offset| stops(bytes[offset])).unwrap_or(bytes.len());
            assert_eq!(find_bytewise(&bytes, at, ranges, inside), expected);
            assert_eq!(words::find(&bytes, at, ranges, inside), expected, "{ranges:?} in {bytes:?}");
            assert_eq!(wide::find(&bytes, at, ranges, inside), expected, "{ranges:?} in {bytes:?}");
            let table = core::array::from_fn(|byte| u8::from(!stops(byte as u8)));
            assert_eq!(run_table(&bytes, at, &table), expected);
        }
    }
}
