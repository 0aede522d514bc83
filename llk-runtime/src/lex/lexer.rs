//! A generated lexer, as the table machine sees it.

use super::{CanTake, Kind, Layout, LexState, LexTable, Recording, Switch};
use crate::input::Input;

#[derive(Clone, Copy)]
pub struct Lexer {
    /// The kind and the end of the token or skip at an offset, if all tokens compete. With layout some
    /// lexemes are empty, and the last is `END`.
    pub scan: fn(Input, usize, &mut LexState) -> (Kind, usize),
    /// For a lexer with contextual tokens.
    pub scan_in_context: Option<ScanInContext>,
    pub table: &'static LexTable,
    pub layout: Option<&'static Layout>,
    pub max_depth: usize,
}

type ScanInContext = fn(Input, usize, &mut LexState, CanTake) -> (Kind, usize);

/// Where the table machine gets its tokens.
#[derive(Clone, Copy)]
pub enum TokenSource<'a> {
    Own(Lexer),
    Recorded(&'a Recording),
}

impl TokenSource<'_> {
    /// `None` for an outside one.
    pub(crate) fn lexer(&self) -> Option<&Lexer> {
        if let Self::Own(lexer) = self { Some(lexer) } else { None }
    }
}

/// One of the tokens that line breaks and indentation give.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LayoutToken {
    Newline,
    Indent,
    Dedent,
}

impl Lexer {
    /// The kind and the end of the token or skip at `at`. `can_take` tells whether a contextual
    /// token competes there.
    #[inline]
    pub fn next(&self, input: Input, at: usize, state: &mut LexState, can_take: CanTake) -> (Kind, usize) {
        match self.scan_in_context {
            Some(scan) => scan(input, at, state, can_take),
            None => (self.scan)(input, at, state),
        }
    }

    /// Changes the state as reading the token would.
    pub fn assume(&self, kind: Kind, state: &mut LexState) {
        let mut effects = self.table.effects.iter();
        if let Some(effect) = effects.find(|it| it.kind == kind && usize::from(it.mode) == state.mode()) {
            effect.change(state);
        }
        if let Some(layout) = self.layout {
            layout.assume(kind, state);
        }
    }

    /// Whether [`next`](Self::next) ever asks what the parser can take.
    pub const fn is_contextual(&self) -> bool {
        self.scan_in_context.is_some()
    }

    /// Whether two checkpoints can differ.
    pub fn has_state(&self) -> bool {
        self.layout.is_some()
            || self.table.effects.iter().any(|effect| !matches!(effect.switch, Switch::Stay))
    }

    pub fn layout_token(&self, kind: Kind) -> Option<LayoutToken> {
        let layout = self.layout?;
        match layout.block_tokens {
            _ if kind == layout.newline => Some(LayoutToken::Newline),
            Some((indent, _)) if kind == indent => Some(LayoutToken::Indent),
            Some((_, dedent)) if kind == dedent => Some(LayoutToken::Dedent),
            _ => None,
        }
    }

    /// Whether the token's pattern in that mode matches the whole text, whichever token wins it.
    pub fn matches(&self, kind: Kind, mode: usize, text: &[u8]) -> bool {
        self.table.matches(kind, mode, text)
    }
}
