//! Lexes on demand, from any place and in any state of the lexer.
//!
//! Lexing all of an input first is fastest, but it is right only while the lexer can do without the parser.
//! A contextual token needs to know what the parser can take, and after `a = "x` a quote that repair assumes
//! changes the mode in which the next line is read. So here the lexer's state is a value, a [`Place`], that
//! goes with the machine's threads.

use super::{Leaf, Mode, Role, Tables};
use crate::input::Input;
use crate::lex::{Checkpoint, Kind, LayoutToken, LexState, Lexer, TokenSource, kind};

/// All that decides which tokens come next, beside the parser.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Place {
    pub offset: usize,
    /// How many of an outside lexer's tokens lie before it.
    lexeme: usize,
    lexer: Checkpoint,
}

impl Place {
    /// Grows with each leaf but the empty ones of layout.
    pub fn progress(self) -> usize {
        self.offset + self.lexeme
    }

    pub fn mode(self) -> Mode {
        self.lexer.mode() as Mode
    }

    /// The same lexer's state at another place of the input.
    pub fn moved_to(self, other: Self) -> Self {
        Self { lexer: self.lexer, ..other }
    }

    /// Only for the grammar's own lexer.
    pub fn at(self, offset: usize) -> Self {
        Self { offset, ..self }
    }
}

/// The source for a tree, which has no limit on nesting.
pub(crate) fn unlimited(source: TokenSource) -> TokenSource {
    match source {
        TokenSource::Own(lexer) => TokenSource::Own(Lexer { max_depth: usize::MAX, ..lexer }),
        TokenSource::Recorded(_) => source,
    }
}

/// It serves one input.
pub(crate) struct Reader<'a> {
    tables: Tables,
    source: TokenSource<'a>,
    state: LexState,
    has_state: bool,
}

impl<'a> Reader<'a> {
    pub fn new(tables: &Tables, source: TokenSource<'a>) -> Self {
        let (max_depth, has_state) = match source {
            TokenSource::Own(lexer) => (lexer.max_depth, lexer.has_state()),
            TokenSource::Recorded(_) => (0, false),
        };
        Self { tables: *tables, source, state: LexState::new(max_depth), has_state }
    }

    /// The token or skipped text at `place`, which moves past it. `competes` is asked of contextual tokens.
    pub fn leaf(&mut self, input: Input, place: &mut Place, competes: &mut dyn FnMut(Kind) -> bool) -> Leaf {
        let (at, mode) = (place.offset, place.mode());
        let leaf = match self.source {
            TokenSource::Own(_) if at < input.start() => Leaf::new(Role::Skipped, kind::END, input.start()),
            TokenSource::Own(lexer) => {
                let (kind, end) = self.in_state(place, |state| lexer.next(input, at, state, competes));
                Leaf::new(if self.tables.is_skip(kind) { Role::Skipped } else { Role::Token }, kind, end)
            }
            TokenSource::Recorded(recording) => match recording.lexemes.get(place.lexeme) {
                Some(next) if at < next.start => Leaf::new(Role::Skipped, kind::END, next.start),
                Some(next) => {
                    place.lexeme += 1;
                    Leaf::new(Role::Token, next.kind, next.end)
                }
                None if at < input.len() => Leaf::new(Role::Skipped, kind::END, input.len()),
                None => Leaf::new(Role::Token, kind::END, at),
            },
        };
        place.offset = leaf.end();
        leaf.in_mode(mode)
    }

    /// See [`Leaves::open_from`](super::Leaves::open_from).
    pub fn open_from(&self, input: Input) -> usize {
        let TokenSource::Own(lexer) = self.source else { return usize::MAX };
        lexer.table.open_from(input.len(), &self.state)
    }

    /// Changes the lexer's state as if the token had been read.
    pub fn assume(&mut self, place: &mut Place, token: Kind) {
        if let (TokenSource::Own(lexer), true) = (self.source, self.has_state) {
            self.in_state(place, |state| lexer.assume(token, state));
        }
    }

    /// The place after the token between `before` and `after`, as if the input did not hold it.
    pub fn without(&mut self, token: Kind, before: Place, mut after: Place) -> Place {
        if self.layout_token(token) == Some(LayoutToken::Indent) {
            self.in_state(&mut after, LexState::mute_block);
            return after;
        }
        // An empty token comes of the lexer's state alone, and would come again.
        if before.offset < after.offset { before.moved_to(after) } else { after }
    }

    pub fn layout_token(&self, token: Kind) -> Option<LayoutToken> {
        if let TokenSource::Own(lexer) = self.source { lexer.layout_token(token) } else { None }
    }

    /// The place after `leaves`, which are the first of the input and may have been repaired.
    pub fn after(&mut self, input: Input, leaves: &[Leaf]) -> Place {
        let mut place = Place { offset: leaves.last().map_or(0, |leaf| leaf.end()), ..Place::default() };
        if let TokenSource::Recorded(_) = self.source {
            place.lexeme = leaves.iter().filter(|leaf| leaf.role() == Role::Token).count();
        } else if self.has_state {
            place.offset = 0;
            self.follow(input, &mut place, leaves);
        }
        place
    }

    /// Moves `place` over the leaves, and tells whether the grammar's own lexer still gives them.
    pub fn follow(&mut self, input: Input, place: &mut Place, leaves: &[Leaf]) -> bool {
        let mut agrees = true;
        for &leaf in leaves {
            match leaf.role() {
                Role::Token | Role::Skipped => agrees &= self.read_again(input, place, leaf),
                Role::Assumed | Role::Hole => self.assume(place, leaf.kind()),
                Role::Dropped => {}
            }
            place.offset = leaf.end();
        }
        agrees
    }

    fn read_again(&mut self, input: Input, place: &mut Place, leaf: Leaf) -> bool {
        loop {
            let before = *place;
            let read = self.leaf(input, place, &mut |token| token == leaf.kind()).kind();
            // Otherwise it is an empty token that repair has dropped.
            if read == leaf.kind() || read == kind::END || place.offset > before.offset {
                return (read, place.offset) == (leaf.kind(), leaf.end());
            }
            *place = self.without(read, before, *place);
        }
    }

    fn in_state<T>(&mut self, place: &mut Place, work: impl FnOnce(&mut LexState) -> T) -> T {
        if !self.has_state {
            return work(&mut self.state);
        }
        self.state.restore(&place.lexer);
        let result = work(&mut self.state);
        place.lexer = self.state.save();
        result
    }
}
