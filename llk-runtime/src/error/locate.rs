//! From offsets to lines and columns.

use crate::input::Input;

/// Both count from 1.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Position {
    pub line: usize,
    pub column: usize,
}

/// Locates rising offsets in one pass over the input.
pub(crate) struct Locator<'a> {
    input: Input<'a>,
    offset: usize,
    position: Position,
}

impl<'a> Locator<'a> {
    pub fn new(input: Input<'a>) -> Self {
        Self { input, offset: input.start(), position: Position { line: 1, column: 1 } }
    }

    pub fn locate(&mut self, offset: usize) -> Position {
        let offset = offset.min(self.input.len()).max(self.offset);
        let mut passed = &self.input.as_bytes()[self.offset..offset];
        // Between the CR and the LF of a pair, the line has not ended yet.
        let open_pair = passed.ends_with(b"\r") && self.input.get(offset) == Some(&b'\n');
        let closed = &passed[..passed.len() - usize::from(open_pair)];
        if let Some(last) = closed.iter().rposition(|&byte| byte == b'\n' || byte == b'\r') {
            self.position =
                Position { line: self.position.line + 1 + line_ends(&passed[..=last]), column: 1 };
            passed = &passed[last + 1..];
        }
        self.position.column += match self.input {
            Input::Text(_) => passed.iter().filter(|&&byte| byte & 0xc0 != 0x80).count(),
            Input::Bytes(_) => passed.len(),
        };
        self.offset = offset;
        self.position
    }
}

/// Counts the lines that end before the last byte, in blocks whose sums fit a byte and so vectorise.
fn line_ends(text: &[u8]) -> usize {
    let ends_line =
        |(&byte, &next): (&u8, &u8)| u8::from((byte == b'\n') | (byte == b'\r') & (next != b'\n'));
    let in_block = |(bytes, nexts): (&[u8], &[u8])| bytes.iter().zip(nexts).map(ends_line).sum::<u8>();
    text.chunks(128).zip(text[1..].chunks(128)).map(in_block).map(usize::from).sum()
}
