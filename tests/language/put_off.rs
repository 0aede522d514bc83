//! Choices that are put off, `#[inline]`, and operators in rules of their own.
