//! What a grammar reads: text, or with `#![bytes]` any bytes.
//!
//! Only values and nodes have the input's own type. The lexer, the table machine and repair are compiled
//! once, for an [`Input`], which is either.

use core::ops::{Deref, Range};

/// The type of a grammar's input: `str`, or `[u8]` with `#![bytes]`. No other type can implement it.
pub trait Text: Sealed {}

impl Text for str {}
impl Text for [u8] {}

pub trait Sealed: AsRef<[u8]> + 'static {
    fn as_input(&self) -> Input<'_>;

    /// The reverse of [`as_input`](Self::as_input).
    fn of_input(input: Input<'_>) -> &Self;

    fn of_literal(literal: &[u8]) -> &Self;

    /// Empty if the range runs backwards.
    fn between(&self, start: usize, end: usize) -> &Self;

    /// For a range that is known to be a token's.
    fn token(&self, start: usize, end: usize) -> &Self;
}

impl Sealed for str {
    #[inline(always)]
    fn as_input(&self) -> Input<'_> {
        Input::Text(self)
    }

    #[inline]
    fn of_input(input: Input<'_>) -> &Self {
        if let Input::Text(text) = input { text } else { no_text() }
    }

    fn of_literal(literal: &[u8]) -> &Self {
        str::from_utf8(literal).unwrap_or_default()
    }

    #[inline(always)]
    fn between(&self, start: usize, end: usize) -> &Self {
        self.get(start..end).unwrap_or_default()
    }

    #[inline(always)]
    fn token(&self, start: usize, end: usize) -> &Self {
        match self.get(start..end) {
            Some(text) => text,
            None => no_text(),
        }
    }
}

impl Sealed for [u8] {
    #[inline(always)]
    fn as_input(&self) -> Input<'_> {
        Input::Bytes(self)
    }

    #[inline]
    fn of_input(input: Input<'_>) -> &Self {
        input.as_bytes()
    }

    fn of_literal(literal: &[u8]) -> &Self {
        literal
    }

    #[inline(always)]
    fn between(&self, start: usize, end: usize) -> &Self {
        self.get(start..end).unwrap_or_default()
    }

    #[inline(always)]
    fn token(&self, start: usize, end: usize) -> &Self {
        match self.get(start..end) {
            Some(bytes) => bytes,
            None => no_text().as_bytes(),
        }
    }
}

/// For what cannot happen. Saying so saves a conditional move.
#[cold]
fn no_text() -> &'static str {
    ""
}

/// An input or a part of one. Its *units* are characters for text, and else bytes.
#[derive(Clone, Copy)]
pub enum Input<'a> {
    Text(&'a str),
    Bytes(&'a [u8]),
}

impl<'a> Input<'a> {
    #[inline(always)]
    pub fn as_bytes(self) -> &'a [u8] {
        match self {
            Self::Text(text) => text.as_bytes(),
            Self::Bytes(bytes) => bytes,
        }
    }

    /// The offset after a text's byte-order mark, if it has one.
    #[inline]
    pub fn start(self) -> usize {
        match self {
            Self::Text(text) if text.starts_with('\u{feff}') => '\u{feff}'.len_utf8(),
            _ => 0,
        }
    }

    /// Whether the offset lies between two units, or at either end.
    #[inline]
    pub(crate) fn is_boundary(self, offset: usize) -> bool {
        match self {
            Self::Text(text) => text.is_char_boundary(offset),
            Self::Bytes(bytes) => offset <= bytes.len(),
        }
    }

    /// The last boundary at or before the offset.
    pub(crate) fn floor(self, offset: usize) -> usize {
        (0..=offset.min(self.len())).rfind(|&offset| self.is_boundary(offset)).unwrap_or(0)
    }

    /// The unit that starts at a boundary. At the end it is empty.
    pub(crate) fn unit_at(self, start: usize) -> Range<usize> {
        start..(start + 1..=self.len()).find(|&end| self.is_boundary(end)).unwrap_or(start)
    }

    /// Between two boundaries.
    #[inline]
    pub(crate) fn part(self, range: Range<usize>) -> Self {
        match self {
            Self::Text(text) => Self::Text(&text[range]),
            Self::Bytes(bytes) => Self::Bytes(&bytes[range]),
        }
    }

    /// Made-up bytes as an input of the same type. For text they must be UTF-8.
    pub(crate) fn like(self, bytes: &[u8]) -> Input<'_> {
        match self {
            Self::Text(_) => Input::Text(str::of_literal(bytes)),
            Self::Bytes(_) => Input::Bytes(bytes),
        }
    }
}

impl Deref for Input<'_> {
    type Target = [u8];

    #[inline(always)]
    fn deref(&self) -> &[u8] {
        self.as_bytes()
    }
}

/// The character that the bytes begin with, if they begin with UTF-8.
pub(crate) fn first_char(bytes: &[u8]) -> Option<char> {
    bytes[..bytes.len().min(4)].utf8_chunks().next()?.valid().chars().next()
}

/// Each character, or byte that is no part of one.
pub(crate) fn decode(bytes: &[u8]) -> impl Iterator<Item = Result<char, u8>> {
    let mut rest = bytes;
    core::iter::from_fn(move || {
        let next = first_char(rest).ok_or(*rest.first()?);
        rest = &rest[next.map_or(1, char::len_utf8)..];
        Some(next)
    })
}
