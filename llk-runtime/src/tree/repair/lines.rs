//! Lines and their indentation. People type a line at a time, and indent what they mean to nest.

use core::cmp::Ordering;

const BREAKS: [u8; 2] = *b"\n\r";

/// Indentation is not looked for further back, which keeps a huge line from costing its length each time.
const LONGEST_LINE: usize = 2048;

const TAB_WIDTH: usize = 8;

/// The offset of the first line break in `text`.
pub(super) fn first_break(text: &[u8]) -> Option<usize> {
    text.iter().position(|byte| BREAKS.contains(byte))
}

/// The offset of the first line break from `offset` on, or the end.
pub(super) fn end_of_line(input: &[u8], offset: usize) -> usize {
    first_break(&input[offset..]).map_or(input.len(), |length| offset + length)
}

/// Whether a line ends between the offset `after` and a token that starts at `next`, or with that token.
pub(super) fn ends_line(input: &[u8], after: usize, next: usize) -> bool {
    input.get(next).is_none_or(|byte| BREAKS.contains(byte)) || first_break(&input[after..next]).is_some()
}

/// Of the line that holds `offset`.
pub(super) fn indentation(input: &[u8], offset: usize) -> usize {
    let mut before = input[..offset].iter().rev().take(LONGEST_LINE);
    let start = match before.position(|byte| BREAKS.contains(byte)) {
        Some(length) => offset - length,
        None if offset <= LONGEST_LINE => 0,
        None => return 0,
    };
    let width = |&byte: &u8| match byte {
        b' ' => Some(1),
        b'\t' => Some(TAB_WIDTH),
        _ => None,
    };
    input[start..].iter().take(LONGEST_LINE).map_while(width).sum()
}

/// How the first text from `next` on is indented, against the line that holds `offset`.
fn step(input: &[u8], offset: usize, next: usize) -> Ordering {
    let text =
        next + input[next..].iter().take(LONGEST_LINE).take_while(|byte| byte.is_ascii_whitespace()).count();
    if text < input.len() {
        indentation(input, text).cmp(&indentation(input, offset))
    } else {
        Ordering::Equal
    }
}

/// Whether the first text from `next` on is indented deeper than the line that holds `offset`.
pub(super) fn goes_deeper(input: &[u8], offset: usize, next: usize) -> bool {
    step(input, offset, next).is_gt()
}

/// The same for less deep.
pub(super) fn goes_back(input: &[u8], offset: usize, next: usize) -> bool {
    step(input, offset, next).is_lt()
}

/// The same for deeper or less deep.
pub(super) fn changes_indentation(input: &[u8], offset: usize, next: usize) -> bool {
    step(input, offset, next).is_ne()
}
