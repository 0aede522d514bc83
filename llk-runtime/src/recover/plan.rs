//! What a replay must know of each alternative.

pub struct ReplayPlan {
    /// In the format of [`llk_format::replay`].
    pub bytes: &'static [u8],
    /// For each entry point, the alternatives of its rule.
    pub entries: &'static [&'static [u16]],
    pub max_depth: u32,
}

impl ReplayPlan {
    pub(super) fn is_of_entry(&self, alt: usize, entry: usize) -> bool {
        self.entries[entry].iter().any(|&own| usize::from(own) == alt)
    }

    /// The flags of the alternative, and those of its symbols.
    #[inline]
    pub(super) fn record(&self, alt: usize, symbols: usize) -> (u8, &'static [u8]) {
        let offset = u32::from_le_bytes(self.bytes.as_chunks().0[alt]) as usize;
        (self.bytes[offset], &self.bytes[offset + 1..][..symbols])
    }
}
