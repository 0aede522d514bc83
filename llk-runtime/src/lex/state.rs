//! What a generated lexer remembers between tokens.

use super::blocks::Blocks;
use super::failures::Failures;
use super::stack::{Saved, Stack};
use alloc::boxed::Box;
use alloc::vec::Vec;

/// How many modes can wait before their stack needs the heap.
const INLINE_MODES: usize = 32;

/// The modes, the layout, and the failed attempts that keep longest match linear. It serves one input.
#[derive(Clone)]
pub struct LexState {
    /// The start mode is number 0.
    mode: u16,
    waiting: Stack<u16, INLINE_MODES>,
    pub(super) max_depth: usize,
    pub(super) line: Line,
    /// How many are open.
    pub(super) brackets: u32,
    /// Where the farthest long attempt that failed has ended.
    pub(super) failed_until: usize,
    rare: Option<Box<Rare>>,
}

/// Where the lexer is in its line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) enum Line {
    /// Before its indentation.
    #[default]
    Fresh,
    /// Past the indentation that begins at this offset, and before its first token.
    Indented(usize),
    /// Past a token.
    Open,
    /// Just past a `NEWLINE`.
    Ended,
    /// Past a `NEWLINE`, and the next token's line begins at this offset.
    Closing(usize),
    /// Past a `NEWLINE` that repair put in. What follows has no indentation of its own.
    Split,
}

/// What only some grammars need. It is made on first use.
#[derive(Clone)]
struct Rare {
    blocks: Blocks,
    /// The long attempts that failed while all tokens competed.
    failures: Failures,
    /// The same for each other set of contextual tokens.
    failures_among: Vec<(Vec<bool>, Failures)>,
}

/// All that decides how a [`LexState`] lexes. The default is the state at the start of the input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Checkpoint {
    mode: u16,
    waiting: Saved,
    line: Line,
    brackets: u32,
    blocks: Saved,
}

impl LexState {
    /// `max_depth` limits the modes that wait, and the open blocks. Allocates nothing.
    #[inline]
    pub fn new(max_depth: usize) -> Self {
        Self {
            mode: 0,
            waiting: Stack::new(),
            max_depth,
            line: Line::Fresh,
            brackets: 0,
            failed_until: 0,
            rare: None,
        }
    }

    #[inline(always)]
    pub fn mode(&self) -> usize {
        self.mode as usize
    }

    /// Whether a long attempt has run over this offset and failed. If so, only the table may scan.
    #[inline(always)]
    pub fn has_failed_past(&self, offset: usize) -> bool {
        offset < self.failed_until
    }

    /// Whether the line has had a token. Until then, only the layout may scan.
    #[inline(always)]
    pub fn is_line_open(&self) -> bool {
        matches!(self.line, Line::Open)
    }

    /// Takes amortised constant time. The checkpoint means something only to this state.
    pub fn save(&mut self) -> Checkpoint {
        let blocks = self.rare.as_mut().map(|rare| rare.blocks.save()).unwrap_or_default();
        Checkpoint {
            mode: self.mode,
            waiting: self.waiting.save(),
            line: self.line,
            brackets: self.brackets,
            blocks,
        }
    }

    /// Failed attempts stay known, since they fail in any state.
    pub fn restore(&mut self, checkpoint: &Checkpoint) {
        (self.mode, self.line, self.brackets) = (checkpoint.mode, checkpoint.line, checkpoint.brackets);
        self.waiting.restore(checkpoint.waiting);
        if let Some(rare) = &mut self.rare {
            rare.blocks.restore(checkpoint.blocks);
        }
    }

    /// The innermost block will close without a `DEDENT`, since repair has dropped its `INDENT`.
    pub fn mute_block(&mut self) {
        self.blocks().mute();
    }

    #[inline]
    pub(super) fn is_full(&self) -> bool {
        self.waiting.len() >= self.max_depth
    }

    #[inline]
    pub(super) fn push(&mut self, mode: u16) {
        self.waiting.push(self.mode);
        self.mode = mode;
    }

    #[inline]
    pub(super) fn pop(&mut self) {
        self.mode = self.waiting.pop().unwrap_or(self.mode);
    }

    #[inline]
    pub(super) fn switch(&mut self, mode: u16) {
        self.mode = mode;
    }

    #[inline]
    pub(super) fn blocks(&mut self) -> &mut Blocks {
        &mut self.rare().blocks
    }

    pub(super) fn failures(&self) -> Option<&Failures> {
        self.rare.as_ref().map(|rare| &rare.failures)
    }

    pub(super) fn failures_mut(&mut self) -> &mut Failures {
        &mut self.rare().failures
    }

    /// The attempts that fail when just these contextual tokens compete.
    pub(super) fn failures_among(&mut self, competing: &[bool]) -> &mut Failures {
        let all = &mut self.rare().failures_among;
        let index = all.iter().position(|(known, _)| known == competing).unwrap_or_else(|| {
            all.push((competing.to_vec(), Failures::new()));
            all.len() - 1
        });
        &mut all[index].1
    }

    #[inline]
    fn rare(&mut self) -> &mut Rare {
        self.rare.get_or_insert_with(|| {
            Box::new(Rare { blocks: Blocks::new(), failures: Failures::new(), failures_among: Vec::new() })
        })
    }
}

impl Checkpoint {
    pub fn mode(&self) -> usize {
        self.mode as usize
    }
}
