//! What a token does once its pattern has won: call a scanner function, switch modes, open or close
//! brackets.

use super::{Kind, LexState, kind};

/// Given the matched text and the rest of the input, how many more bytes belong to the token.
pub type Scanner = fn(&str, &str) -> Option<usize>;

pub struct Effect {
    pub kind: Kind,
    /// The mode that has it.
    pub mode: u16,
    pub scanner: Option<Scanner>,
    pub switch: Switch,
    /// How many more it opens than it closes, for layout.
    pub brackets: i8,
}

#[derive(Clone, Copy)]
pub enum Switch {
    Stay,
    Push(u16),
    Pop,
    To(u16),
}

impl Effect {
    /// The lexeme's kind and end. A fault leaves the state alone.
    #[inline]
    pub(super) fn apply(&self, input: &str, start: usize, end: usize, state: &mut LexState) -> (Kind, usize) {
        match self.scan(input, start, end) {
            Err(fault) => fault,
            Ok(end) if matches!(self.switch, Switch::Push(_)) && state.is_full() => (kind::TOO_DEEP, end),
            Ok(end) => {
                self.change(state);
                (self.kind, end)
            }
        }
    }

    /// The token's end, given that of its pattern.
    #[inline]
    pub(super) fn scan(&self, input: &str, start: usize, end: usize) -> Result<usize, (Kind, usize)> {
        let Some(scanner) = self.scanner else { return Ok(end) };
        let rest = &input[end..];
        match scanner(&input[start..end], rest) {
            Some(more) if rest.is_char_boundary(more) => Ok(end + more),
            Some(_) => Err((kind::BAD_LENGTH, end)),
            None => Err((kind::UNFINISHED, input.len())),
        }
    }

    #[inline]
    pub(super) fn change(&self, state: &mut LexState) {
        state.brackets = state.brackets.saturating_add_signed(self.brackets.into());
        match self.switch {
            Switch::Stay => {}
            Switch::Push(mode) => state.push(mode),
            Switch::Pop => state.pop(),
            Switch::To(mode) => state.switch(mode),
        }
    }
}
