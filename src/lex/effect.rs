//! What a token does once its pattern has won: call a scanner function, switch modes, or both.

use super::{Kind, LexState, kind};

/// Given the matched text and the rest of the input, how many more bytes belong to the token.
pub type Scanner = fn(&str, &str) -> Option<usize>;

pub struct Effect {
    pub kind: Kind,
    /// The mode that declares it.
    pub mode: u16,
    pub scanner: Option<Scanner>,
    pub switch: Switch,
}

#[derive(Clone, Copy)]
pub enum Switch {
    Stay,
    Push(u16),
    Pop,
}

impl Effect {
    /// The lexeme's kind and end. A fault switches no mode.
    pub(super) fn apply(
        &self,
        input: &str,
        start: usize,
        mut end: usize,
        state: &mut LexState,
    ) -> (Kind, usize) {
        if let Some(scanner) = self.scanner {
            let rest = &input[end..];
            match scanner(&input[start..end], rest) {
                Some(more) if rest.is_char_boundary(more) => end += more,
                Some(_) => return (kind::BAD_LENGTH, end),
                None => return (kind::UNFINISHED, input.len()),
            }
        }
        if matches!(self.switch, Switch::Push(_)) && state.is_full() {
            return (kind::TOO_DEEP, end);
        }
        self.switch.apply(state);
        (self.kind, end)
    }
}

impl Switch {
    pub(super) fn apply(self, state: &mut LexState) {
        match self {
            Self::Stay => {}
            Self::Push(mode) => state.push(mode),
            Self::Pop => state.pop(),
        }
    }
}
