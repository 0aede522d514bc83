//! What a replay must know of each alternative. The macro's `emit/parser/recover.rs` writes it.

/// For each alternative the 32-bit offset of its record, and then the records. A record is one byte
/// of `alternative` flags, and one of `symbol` flags for each symbol.
pub struct ReplayPlan {
    pub bytes: &'static [u8],
    /// For each entry point, the alternatives of its rule.
    pub entries: &'static [&'static [u16]],
    pub max_depth: u32,
}

pub(super) mod alternative {
    /// It is a rule's, and not a group's or a suffix's.
    pub const WRITTEN: u8 = 1;
    /// Generated code makes its value. Otherwise that is the value of its used symbol, if any.
    pub const HAS_CODE: u8 = 2;
    /// Its rule has an `@error` alternative.
    pub const CATCHES: u8 = 4;
}

pub(super) mod symbol {
    /// The alternative's value needs this one's.
    pub const USED: u8 = 1;
    /// It counts against the nesting limit.
    pub const NESTS: u8 = 2;
    /// It is a literal, whose value is known without reading it.
    pub const KNOWN: u8 = 4;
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
