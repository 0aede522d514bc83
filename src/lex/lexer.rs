//! A generated lexer, as the table machine sees it.

use super::{Kind, LexState, LexTable, Switch};

#[derive(Clone, Copy)]
pub struct Lexer {
    /// The kind and the end of the token or skip at an offset.
    pub scan: fn(&str, usize, &mut LexState) -> (Kind, usize),
    pub table: &'static LexTable,
    pub max_depth: usize,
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
    pub fn next(
        &self,
        input: &str,
        at: usize,
        state: &mut LexState,
        _can_take: &mut dyn FnMut(Kind) -> bool,
    ) -> (Kind, usize) {
        (self.scan)(input, at, state)
    }

    /// Changes the state as reading the token would.
    pub fn assume(&self, kind: Kind, state: &mut LexState) {
        let mut effects = self.table.effects.iter();
        if let Some(effect) = effects.find(|it| it.kind == kind && usize::from(it.mode) == state.mode()) {
            effect.switch.apply(state);
        }
    }

    /// Whether [`next`](Self::next) ever asks what the parser can take.
    pub fn is_contextual(&self) -> bool {
        false
    }

    /// Whether two checkpoints can differ.
    pub fn has_state(&self) -> bool {
        self.table.effects.iter().any(|effect| !matches!(effect.switch, Switch::Stay))
    }

    pub fn layout_token(&self, _kind: Kind) -> Option<LayoutToken> {
        None
    }
}
