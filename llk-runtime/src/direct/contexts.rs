//! Which contextual tokens a direct-coded parser can take.
//!
//! Its place in the code nearly always tells. Where that depends on its callers, and another token
//! matches the same text, it asks a table machine that follows it through the input.

use crate::input::{Input, Text};
use crate::lex::{CanTake, Cursor, Kind, LexOutcome, LexState, Lexer};
use crate::machine::{Referee, Tables};
use alloc::boxed::Box;
use llk_format::lexer::Verdict;

const REFUSE: u8 = Verdict::Refuse as u8;
const TAKE: u8 = Verdict::Take as u8;

pub struct Contexts {
    /// For each token its column, in 16 bits. Those whose competing changes nothing share column 0.
    pub columns: &'static [u8],
    pub width: usize,
    /// A row for each context: a [`Verdict`] in each column.
    pub verdicts: &'static [u8],
    pub tables: &'static Tables,
    pub lexer: Lexer,
}

impl Contexts {
    /// Whether a token that wins among all tokens certainly stands.
    #[inline(always)]
    pub fn is_taken(&self, context: u16, kind: LexOutcome) -> bool {
        self.verdict(context, kind) == TAKE
    }

    /// Calls `scan` for the lexeme at `at`.
    #[inline]
    pub fn scan(
        &self,
        cursor: &mut Cursor<impl Text + ?Sized>,
        at: usize,
        scan: impl FnOnce(Input, &mut LexState, CanTake) -> (Kind, usize),
    ) -> (Kind, usize) {
        let input = cursor.input();
        let Cursor { state, context, entry, referee, .. } = cursor;
        let new_referee = || {
            let mut referee = Referee::new(self.tables, usize::from(*entry), self.lexer);
            Box::new(move |input: Input, at, kind| referee.can_take(input, at, kind)) as _
        };
        scan(input, state, &mut |kind| match self.verdict(*context, kind) {
            REFUSE => false,
            TAKE => true,
            _ => referee.get_or_insert_with(new_referee)(input, at, kind),
        })
    }

    #[inline(always)]
    fn verdict(&self, context: u16, kind: Kind) -> u8 {
        let column = u16::from_le_bytes(self.columns.as_chunks().0[usize::from(kind)]);
        self.verdicts[usize::from(context) * self.width + usize::from(column)]
    }
}
