//! Sixteen bytes at a time with SSE2, and 32 with AVX2. SSSE3 adds tables.
#![allow(unsafe_code)]

use super::{Block, Range};
use core::arch::x86_64::*;

#[cfg(target_feature = "avx2")]
pub(super) use Avx as Wide;
#[cfg(not(target_feature = "avx2"))]
pub(super) use Sse as Wide;

/// The two widths differ only in the names of their instructions.
macro_rules! in_ranges {
    ($load:ident, $splat:ident, $equal:ident, $add:ident, $greater:ident, $or:ident, $mask:ident) => {
        #[cfg_attr(debug_assertions, inline)]
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn in_ranges<const N: usize>(block: &[u8], ranges: [Range; N]) -> u64 {
            assert!(block.len() == Self::BYTES);
            // SAFETY: each type is built only for targets with its instructions. The one access to memory
            // reads `block`, whose length has been checked, and needs no alignment.
            unsafe {
                let block = $load(block.as_ptr().cast());
                let (mut members, mut index) = ($splat(0), 0);
                while index < N {
                    let (first, last) = ranges[index];
                    let inside = if first == last {
                        $equal(block, $splat(first as i8))
                    } else {
                        // Comparison is signed, so move the range to begin at -128.
                        let moved = $add(block, $splat(0x80u8.wrapping_sub(first) as i8));
                        $greater($splat((last - first).wrapping_add(0x81) as i8), moved)
                    };
                    members = $or(members, inside);
                    index += 1;
                }
                u64::from($mask(members) as u32)
            }
        }
    };
}

pub(super) struct Sse;

impl Block for Sse {
    const BYTES: usize = 16;
    const BITS: u32 = 1;
    const ALL: u64 = 0xffff;

    in_ranges!(
        _mm_loadu_si128,
        _mm_set1_epi8,
        _mm_cmpeq_epi8,
        _mm_add_epi8,
        _mm_cmpgt_epi8,
        _mm_or_si128,
        _mm_movemask_epi8
    );

    #[cfg(target_feature = "ssse3")]
    #[inline(always)]
    fn in_table(block: &[u8], table: &llk_format::lexer::RunTable) -> Option<u64> {
        let [block, ascii, high]: [&[u8; 16]; 3] =
            [block.first_chunk()?, table[256..].first_chunk()?, table.last_chunk()?];
        // SAFETY: the target has SSSE3. Each load reads an array of sixteen bytes, and needs no alignment.
        unsafe {
            let [block, ascii, high] =
                [block, ascii, high].map(|bytes| _mm_loadu_si128(bytes.as_ptr().cast()));
            // A shuffle gives 0 for an index with its top bit set, so just one of the two answers.
            let flipped = _mm_xor_si128(block, _mm_set1_epi8(i8::MIN));
            let rows = _mm_or_si128(_mm_shuffle_epi8(ascii, block), _mm_shuffle_epi8(high, flipped));
            let upper_halves = _mm_and_si128(_mm_srli_epi16(block, 4), _mm_set1_epi8(7));
            let bits = _mm_shuffle_epi8(_mm_set1_epi64x(0x8040_2010_0804_0201_u64 as i64), upper_halves);
            Some(_mm_movemask_epi8(_mm_cmpeq_epi8(_mm_and_si128(rows, bits), bits)) as u64)
        }
    }
}

#[cfg(target_feature = "avx2")]
pub(super) struct Avx;

#[cfg(target_feature = "avx2")]
impl Block for Avx {
    const BYTES: usize = 32;
    const BITS: u32 = 1;
    const ALL: u64 = 0xffff_ffff;

    in_ranges!(
        _mm256_loadu_si256,
        _mm256_set1_epi8,
        _mm256_cmpeq_epi8,
        _mm256_add_epi8,
        _mm256_cmpgt_epi8,
        _mm256_or_si256,
        _mm256_movemask_epi8
    );
}
