//! Reading the bytes of an input.

/// The byte at an offset. Past the end it is `0xFF`, which UTF-8 never holds.
#[inline(always)]
pub fn at(bytes: &[u8], offset: usize) -> u8 {
    if offset < bytes.len() { bytes[offset] } else { 0xff }
}

/// Like [`at`], where `0xFF` is of interest. Past the end it is 256.
#[inline(always)]
pub fn any_at(bytes: &[u8], offset: usize) -> u16 {
    if offset < bytes.len() { bytes[offset] as u16 } else { 256 }
}

/// Whether `text` stands at an offset.
#[inline]
pub fn has<const N: usize>(bytes: &[u8], offset: usize, text: &[u8; N]) -> bool {
    chunk(bytes, offset) == Some(text)
}

/// The length of the character that begins with `first`.
#[inline]
pub fn char_len(first: u8) -> usize {
    if first.is_ascii() { 1 } else { first.leading_ones() as usize }
}

#[inline(always)]
pub(super) fn chunk<const N: usize>(bytes: &[u8], offset: usize) -> Option<&[u8; N]> {
    block(bytes, offset, N)?.first_chunk()
}

/// So many bytes at an offset, if there are as many.
#[inline(always)]
pub(super) fn block(bytes: &[u8], offset: usize, len: usize) -> Option<&[u8]> {
    // The bound does not depend on the offset, so a loop makes one comparison a step.
    if offset < bytes.len().saturating_sub(len - 1) { bytes[offset..].get(..len) } else { None }
}

/// The 16-bit number at an index of a table that was emitted as a byte string.
#[inline(always)]
pub(super) fn word(table: &[u8], index: usize) -> u16 {
    u16::from_le_bytes([table[2 * index], table[2 * index + 1]])
}
