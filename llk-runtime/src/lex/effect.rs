//! What a token does once its pattern has won: call a scanner function, switch modes, open or close
//! brackets.

use super::{Kind, LexState, kind};
use crate::input::Input;

/// Given the matched text and the rest of the input, how many more bytes belong to the token.
#[derive(Clone, Copy)]
pub enum Scanner {
    Text(ScannerOf<str>),
    Bytes(ScannerOf<[u8]>),
}

pub type ScannerOf<T> = fn(&T, &T) -> Option<usize>;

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
    pub(super) fn apply(
        &self,
        input: Input,
        start: usize,
        end: usize,
        state: &mut LexState,
    ) -> (Kind, usize) {
        match if self.scanner.is_some() { self.scan(input, start, end) } else { Ok(end) } {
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
    pub(super) fn scan(&self, input: Input, start: usize, end: usize) -> Result<usize, (Kind, usize)> {
        let more = match (self.scanner, input) {
            (Some(Scanner::Text(scanner)), Input::Text(text)) => scanner(&text[start..end], &text[end..]),
            (Some(Scanner::Bytes(scanner)), _) => scanner(&input[start..end], &input[end..]),
            _ => return Ok(end),
        };
        match more {
            Some(more) if input.is_boundary(end.saturating_add(more)) => Ok(end + more),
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
