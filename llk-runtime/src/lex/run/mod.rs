//! Passes over a run of bytes of one set, a block at a time.
//!
//! Most of an input lies in such runs: names, digits, blanks and the insides of strings. A set is a few ranges,
//! none of all 256 bytes, or else a table. Both are constants in generated code, so the loops over them unroll.
//! The instructions are those that the target is compiled for; nothing is detected at run time.

#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
mod neon;
#[cfg(test)]
mod tests;
pub(super) mod words;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod x86;

#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
use neon::{Neon as Wide, Neon as Narrow};
#[cfg(not(any(
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
)))]
use words::{Word as Wide, Word as Narrow};
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
use x86::{Sse as Narrow, Wide};

use super::bytes;
use llk_format::lexer::RunTable;

/// Its first and its last byte.
type Range = (u8, u8);

/// A way to test some bytes at once. Each gives a mask, in which the first byte has the lowest bits.
trait Block {
    const BYTES: usize;
    /// For each byte. A member has some of them set, and always the same.
    const BITS: u32;
    /// The mask of a block of members.
    const ALL: u64;

    /// `block` has [`BYTES`](Self::BYTES) bytes.
    fn in_ranges<const N: usize>(block: &[u8], ranges: [Range; N]) -> u64;

    /// `None` where the target cannot look up a block's bytes at once.
    #[inline(always)]
    fn in_table(_block: &[u8], _table: &RunTable) -> Option<u64> {
        None
    }
}

/// The first offset from `at` whose byte is in none of the ranges, or the end.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run_while<const N: usize>(bytes: &[u8], at: usize, ranges: [Range; N]) -> usize {
    find::<Wide, Narrow, N>(bytes, at, ranges, false)
}

/// The first offset from `at` whose byte is in one of the ranges, or the end.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run_until<const N: usize>(bytes: &[u8], at: usize, ranges: [Range; N]) -> usize {
    find::<Wide, Narrow, N>(bytes, at, ranges, true)
}

/// Like [`run_while`], for a set of too many ranges.
#[inline]
pub fn run_table(bytes: &[u8], mut at: usize, table: &RunTable) -> usize {
    while let Some(members) =
        bytes::block(bytes, at, Narrow::BYTES).and_then(|block| Narrow::in_table(block, table))
    {
        if members != Narrow::ALL {
            return at + first::<Narrow>(members ^ Narrow::ALL);
        }
        at += Narrow::BYTES;
    }
    while let Some(block) = bytes::chunk::<8>(bytes, at) {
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

/// The first offset from `at` where being in the ranges equals `inside`, or the end.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
fn find<B: Block, Last: Block, const N: usize>(
    bytes: &[u8],
    mut at: usize,
    ranges: [Range; N],
    inside: bool,
) -> usize {
    while let Some(block) = bytes::block(bytes, at, B::BYTES) {
        let members = B::in_ranges(block, ranges);
        if inside && members != 0 {
            return at + first::<B>(members);
        } else if !inside && members != B::ALL {
            // Adding one carries up to the first bit that is clear, and is a step shorter than a negation.
            return at + first::<B>(if B::ALL & 1 == 1 { members + 1 } else { members ^ B::ALL });
        }
        at += B::BYTES;
    }
    find_near_the_end::<Last, N>(bytes, at, ranges, inside)
}

/// In a short message much lies within a block of the end, so the last block is read, and partly again.
#[cold]
#[inline(never)]
fn find_near_the_end<B: Block, const N: usize>(
    bytes: &[u8],
    mut at: usize,
    ranges: [Range; N],
    inside: bool,
) -> usize {
    let Some(last) = bytes.len().checked_sub(B::BYTES) else {
        return find_bytewise(bytes, at, ranges, inside);
    };
    while at < bytes.len() {
        let start = at.min(last);
        let stops = B::in_ranges(&bytes[start..][..B::BYTES], ranges) ^ if inside { 0 } else { B::ALL };
        match stops >> ((at - start) as u32 * B::BITS) {
            0 => at = start + B::BYTES,
            stops => return at + first::<B>(stops),
        }
    }
    at
}

fn find_bytewise<const N: usize>(bytes: &[u8], mut at: usize, ranges: [Range; N], inside: bool) -> usize {
    while at < bytes.len()
        && ranges.iter().any(|&(first, last)| (first..=last).contains(&bytes[at])) != inside
    {
        at += 1;
    }
    at
}

/// The index of the first byte that a mask holds.
#[inline(always)]
fn first<B: Block>(mask: u64) -> usize {
    (mask.trailing_zeros() / B::BITS) as usize
}
