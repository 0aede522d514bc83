//! What a grammar allows its choices.

/// The lookahead of a grammar that names none.
pub const DEFAULT_K: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Settings {
    /// The most tokens that a choice may look ahead.
    pub k: usize,
    /// No choice is put off.
    pub strict: bool,
    /// A choice that nothing else settles may look any distance ahead. Not under `strict`.
    pub scans: bool,
}
