//! The tables of a lexer.

/// The 16-bit words of a DFA state's record.
pub mod field {
    pub const OUTCOME: usize = 0;
    /// For a watched state, its number among them from 1; otherwise 0.
    pub const WATCHED: usize = 1;
    pub const ROW: usize = 2;
    /// Pairs of a class and a target that override the row. Most states of keywords share one row.
    pub const EXCEPTIONS: usize = 3;
    pub const COUNT: usize = EXCEPTIONS + 2 * super::MOST_EXCEPTIONS;
}

/// So many classes may lead a state elsewhere than its row says.
pub const MOST_EXCEPTIONS: usize = 3;

/// In a list of the patterns that match in a state, this bit marks a contextual one.
pub const CONTEXTUAL: u16 = 1 << 15;

/// Whether a contextual token competes, as far as the parser's place in its code tells.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Verdict {
    Refuse,
    Take,
    /// It depends on the callers.
    Ask,
}

/// A keyword's key is so many of its first bytes, padded with `0xFF`.
pub const KEY: usize = 16;

/// Its top bits choose a bucket. The next bits, changed by the bucket's displacement, choose the key's slot.
#[inline(always)]
pub const fn keyword_hash(key: u128, [low, high]: [u64; 2]) -> u64 {
    (key as u64).wrapping_mul(low).wrapping_add(((key >> 64) as u64).wrapping_mul(high))
}

/// A set of bytes, twice. The first 256 entries are 1 for a member. In the other 32, which a vector can look up at
/// once, a byte's top bit and low four bits choose the entry, and its other three a bit of that.
pub type RunTable = [u8; 256 + 32];

pub fn encode_run_table(is_member: impl Fn(u8) -> bool) -> RunTable {
    let mut table = [0; 256 + 32];
    for byte in (0..=u8::MAX).filter(|&byte| is_member(byte)) {
        table[usize::from(byte)] = 1;
        table[256 + usize::from(byte >> 7 << 4 | byte & 15)] |= 1 << (byte >> 4 & 7);
    }
    table
}
