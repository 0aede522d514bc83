//! Sixteen bytes at a time on 64-bit ARM.
#![allow(unsafe_code)]

use super::{Block, Range};
use core::arch::aarch64::*;
use llk_format::lexer::RunTable;

pub(super) struct Neon;

impl Block for Neon {
    const BYTES: usize = 16;
    const BITS: u32 = 4;
    const ALL: u64 = u64::MAX;

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn in_ranges<const N: usize>(block: &[u8], ranges: [Range; N]) -> u64 {
        assert!(block.len() == Self::BYTES);
        // SAFETY: this module is built only for targets with NEON. The one access to memory reads `block`,
        // whose length has been checked, and needs no alignment.
        unsafe {
            let block = vld1q_u8(block.as_ptr());
            let (mut members, mut index) = (vdupq_n_u8(0), 0);
            while index < N {
                let (first, last) = ranges[index];
                members =
                    vorrq_u8(members, vcleq_u8(vsubq_u8(block, vdupq_n_u8(first)), vdupq_n_u8(last - first)));
                index += 1;
            }
            mask(members)
        }
    }

    #[inline(always)]
    fn in_table(block: &[u8], table: &RunTable) -> Option<u64> {
        let (block, rows): (&[u8; 16], &[u8; 32]) = (block.first_chunk()?, table.last_chunk()?);
        // SAFETY: the target has NEON. The loads read those two arrays, and need no alignment.
        unsafe {
            let (block, rows) = (vld1q_u8(block.as_ptr()), vld1q_u8_x2(rows.as_ptr()));
            let index = vorrq_u8(vandq_u8(block, vdupq_n_u8(15)), vshlq_n_u8(vshrq_n_u8(block, 7), 4));
            let upper_halves = vandq_u8(vshrq_n_u8(block, 4), vdupq_n_u8(7));
            let bits = vshlq_u8(vdupq_n_u8(1), vreinterpretq_s8_u8(upper_halves));
            Some(mask(vtstq_u8(vqtbl2q_u8(rows, index), bits)))
        }
    }
}

/// Four bits of each byte. No instruction gathers one.
#[inline(always)]
fn mask(bytes: uint8x16_t) -> u64 {
    // SAFETY: the target has NEON, and no memory is touched.
    unsafe { vget_lane_u64(vreinterpret_u64_u8(vshrn_n_u16(vreinterpretq_u16_u8(bytes), 4)), 0) }
}
