//! Sets of bytes, as generated code tests them.

/// In a lexer of characters, the bytes past ASCII are in it all together or not at all, and stand for the
/// wide characters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ByteSet {
    ascii: u128,
    high: u128,
}

impl ByteSet {
    pub const WIDE: Self = Self { ascii: 0, high: u128::MAX };

    pub fn of(byte: u8) -> Self {
        let bit = 1 << (byte & 0x7f);
        if byte.is_ascii() { Self { ascii: bit, high: 0 } } else { Self { ascii: 0, high: bit } }
    }

    pub fn from_fn(is_member: impl Fn(usize) -> bool) -> Self {
        let half = |first: usize| (0..128).filter(|bit| is_member(first + bit)).map(|bit| 1 << bit).sum();
        Self { ascii: half(0), high: half(128) }
    }

    pub fn contains(self, byte: u8) -> bool {
        !self.intersection(Self::of(byte)).is_empty()
    }

    pub fn is_empty(self) -> bool {
        self.ascii == 0 && self.high == 0
    }

    pub fn is_ascii(self) -> bool {
        self.high == 0
    }

    /// Its member, if it has just one.
    pub fn only(self) -> Option<u8> {
        (self.ascii.count_ones() + self.high.count_ones() == 1).then(|| self.ranges()[0].0)
    }

    pub fn complement(self) -> Self {
        Self { ascii: !self.ascii, high: !self.high }
    }

    pub fn union(self, other: Self) -> Self {
        Self { ascii: self.ascii | other.ascii, high: self.high | other.high }
    }

    pub fn intersection(self, other: Self) -> Self {
        Self { ascii: self.ascii & other.ascii, high: self.high & other.high }
    }

    /// The first and the last byte of each run of members.
    pub fn ranges(self) -> Vec<(u8, u8)> {
        let mut ranges: Vec<(u8, u8)> = Vec::new();
        for (offset, mut left) in [(0, self.ascii), (128, self.high)] {
            while left != 0 {
                let first = left.trailing_zeros();
                let end = first + (left >> first).trailing_ones();
                match (ranges.last_mut(), (offset + first) as u8, (offset + end - 1) as u8) {
                    (Some((_, last @ 0x7f)), 0x80, further) => *last = further,
                    (_, first, last) => ranges.push((first, last)),
                }
                left &= u128::MAX.checked_shl(end).unwrap_or(0);
            }
        }
        ranges
    }
}
