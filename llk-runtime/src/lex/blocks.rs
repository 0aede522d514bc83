//! The blocks that indentation has opened, and where a line stands among them.

use super::stack::Stack;

/// The blanks and tabs that begin a line, by their place in the input.
#[derive(Clone, Copy, Default)]
pub(super) struct Indentation {
    start: usize,
    len: usize,
    has_tabs: bool,
}

impl Indentation {
    /// That of the line that begins at `start`.
    #[inline]
    pub fn at(input: &[u8], start: usize) -> Self {
        let mut end = super::run_while(input, start, [(b' ', b' ')]);
        let has_tabs = input.get(end) == Some(&b'\t');
        if has_tabs {
            end = super::run_while(input, end, [(b'\t', b'\t'), (b' ', b' ')]);
        }
        Self { start, len: end - start, has_tabs }
    }

    #[inline]
    pub fn end(self) -> usize {
        self.start + self.len
    }

    /// How much further it goes than `known`, if it begins with that.
    #[inline(always)]
    fn beyond(self, input: &[u8], known: Self) -> Option<usize> {
        let more = self.len.checked_sub(known.len).filter(|_| known.len > 0)?;
        (!self.has_tabs && !known.has_tabs || self.text(input).starts_with(known.text(input))).then_some(more)
    }

    fn text(self, input: &[u8]) -> &[u8] {
        &input[self.start..][..self.len]
    }

    /// A bit for each tab, so that up to 64 characters can be compared without the input.
    fn tabs(self, input: &[u8]) -> u64 {
        let text = if self.has_tabs { self.text(input) } else { &[] };
        text.iter().fold(0, |tabs, &byte| tabs.rotate_left(1) ^ u64::from(byte == b'\t'))
    }
}

/// Its indentation extends that of the block around it.
#[derive(Clone, Copy, Default)]
pub(super) struct IndentedBlock {
    indentation: Indentation,
    /// The last indentation that fitted no block here. It counts as this one's, so that one misplaced run
    /// of lines is one error.
    stray: Indentation,
    /// The longest indentation that belongs to the block around it.
    outer_len: usize,
    /// The [`Indentation::tabs`] of the two.
    tabs: [u64; 2],
    /// It closes without a `DEDENT`.
    pub is_mute: bool,
}

/// Blocks on different lines are equal if they are indented alike, so that saved stacks share them.
impl PartialEq for IndentedBlock {
    fn eq(&self, other: &Self) -> bool {
        let key = |block: &Self| (block.indentation.len, block.stray.len, block.tabs, block.is_mute);
        key(self) == key(other)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fit {
    Same,
    Opens,
    Closes,
    Nowhere,
}

pub(super) type Blocks = Stack<IndentedBlock, 0>;

impl Blocks {
    /// What a line with this indentation does to the innermost block.
    #[inline]
    pub fn fit(&self, input: &[u8], line: Indentation) -> Fit {
        let Some(top) = self.top() else { return if line.len == 0 { Fit::Same } else { Fit::Opens } };
        match line.beyond(input, top.indentation).or_else(|| line.beyond(input, top.stray)) {
            Some(0) => Fit::Same,
            Some(_) => Fit::Opens,
            None if line.len <= top.outer_len => Fit::Closes,
            None => Fit::Nowhere,
        }
    }

    pub fn open(&mut self, input: &[u8], indentation: Indentation) {
        let outer_len = self.top().map_or(0, |outer| outer.indentation.len.max(outer.stray.len));
        self.push(IndentedBlock {
            indentation,
            outer_len,
            tabs: [indentation.tabs(input), 0],
            ..IndentedBlock::default()
        });
    }

    pub fn tolerate(&mut self, input: &[u8], stray: Indentation) {
        if let Some(top) = self.pop() {
            self.push(IndentedBlock { stray, tabs: [top.tabs[0], stray.tabs(input)], ..top });
        }
    }

    pub fn mute(&mut self) {
        if let Some(top) = self.pop() {
            self.push(IndentedBlock { is_mute: true, ..top });
        }
    }
}
