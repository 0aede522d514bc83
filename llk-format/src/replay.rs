//! What `recover_…` must know of each alternative: a 32-bit offset for each, and then their records.
//!
//! A record is one byte of [`alternative`] flags, and one of [`symbol`] flags for each symbol.

pub mod alternative {
    /// It is a rule's, and not a group's or a suffix's.
    pub const WRITTEN: u8 = 1;
    /// Generated code makes its value. Otherwise that is the value of its used symbol, if any.
    pub const HAS_CODE: u8 = 2;
    /// Its rule has an `@error` alternative.
    pub const CATCHES: u8 = 4;
}

pub mod symbol {
    /// The alternative's value needs this one's.
    pub const USED: u8 = 1;
    /// It counts against the nesting limit.
    pub const NESTS: u8 = 2;
    /// It is a literal, whose value is known without reading it.
    pub const KNOWN: u8 = 4;
}
