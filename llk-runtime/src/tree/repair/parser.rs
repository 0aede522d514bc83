//! The machine and its lexer as one value that repair can copy, edit and run on.

use crate::input::Input;
use crate::lex::{Kind, Lexeme, TokenSource, kind};
use crate::machine::{Explorer, Leaf, Place, Reader, Role, Tables, Thread};
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::hash::{Hash, Hasher};
use core::mem;
use core::ops::Range;

/// A token that takes more bytes than this, with the skips before it, is lexed only once for all repairs.
const LONG_TOKEN: usize = 256;

/// Lexing so many bytes counts as a step.
const BYTES_PER_STEP: usize = 64;

/// The parser between two tokens.
#[derive(Clone)]
pub(super) struct ParserState {
    pub threads: Vec<Thread>,
    /// Just after the last token.
    pub place: Place,
    /// The last text that was read or replaced; at the start, an empty end.
    pub last: Lexeme,
    /// How many tokens of the input it has read.
    pub count: usize,
    /// It has read the end.
    pub is_finished: bool,
    /// Its latest link, from 1; or 0.
    trail: u32,
}

impl ParserState {
    pub fn new(thread: Thread, place: Place, last: Lexeme) -> Self {
        Self { threads: Vec::from([thread]), place, last, count: 0, is_finished: false, trail: 0 }
    }

    pub fn with_threads(&self, threads: Vec<Thread>) -> Self {
        Self { threads, ..*self }
    }

    pub fn progress(&self) -> usize {
        if self.is_finished { usize::MAX } else { self.place.progress() }
    }
}

/// The token that a state would read next.
#[derive(Clone)]
pub(super) struct Next {
    pub token: Lexeme,
    /// After the skips.
    pub before: Place,
    pub after: Place,
    leaf: Leaf,
    skips: Range<u32>,
}

/// The leaves that a state has made since the last commit are a chain of these, which states share.
struct Link {
    skips: Range<u32>,
    leaf: Leaf,
    before: u32,
}

/// A long token, and the answers about contextual tokens that led to it.
struct Known {
    place: Place,
    answers: Vec<(Kind, bool)>,
    next: Next,
}

pub(super) struct RepairParser<'a> {
    pub tables: &'a Tables,
    pub input: Input<'a>,
    pub source: TokenSource<'a>,
    pub explorer: Explorer,
    pub reader: Reader<'a>,
    /// The work done so far: about the number of tokens tried.
    pub steps: u64,
    /// The leaves that are committed.
    pub leaves: Vec<Leaf>,
    links: Vec<Link>,
    skips: Vec<Leaf>,
    /// By offset.
    known: BTreeMap<usize, Vec<Known>>,
    spare: Vec<Thread>,
}

impl<'a> RepairParser<'a> {
    pub fn new(tables: &'a Tables, input: Input<'a>, source: TokenSource<'a>, explorer: Explorer) -> Self {
        let (reader, known) = (Reader::new(tables, source), BTreeMap::new());
        let (leaves, links, skips, spare) = Default::default();
        Self { tables, input, source, explorer, reader, steps: 0, leaves, links, skips, known, spare }
    }

    pub fn peek(&mut self, state: &ParserState) -> Next {
        let Self { explorer, reader, .. } = self;
        let mut competes = |token| explorer.competes(&state.threads, token);
        for known in self.known.get(&state.place.offset).into_iter().flatten() {
            if known.place == state.place
                && known.answers.iter().all(|&(token, answer)| competes(token) == answer)
            {
                return known.next.clone();
            }
        }

        let (mut after, first_skip, mut answers) = (state.place, self.skips.len() as u32, Vec::new());
        let mut ask = |token| {
            answers.push((token, competes(token)));
            answers[answers.len() - 1].1
        };
        let next = loop {
            let before = after;
            let leaf = reader.leaf(self.input, &mut after, &mut ask);
            if leaf.role() == Role::Token {
                let token = Lexeme { kind: leaf.kind(), start: before.offset, end: after.offset };
                break Next { token, before, after, leaf, skips: first_skip..self.skips.len() as u32 };
            }
            self.skips.push(leaf);
        };
        let length = after.offset - state.place.offset;
        if length > LONG_TOKEN {
            self.steps += (length / BYTES_PER_STEP) as u64;
            let known = Known { place: state.place, answers, next: next.clone() };
            self.known.entry(state.place.offset).or_default().push(known);
        }
        next
    }

    /// Reads the next token, or returns `false` and leaves `state` as it is.
    pub fn advance(&mut self, state: &mut ParserState) -> bool {
        let Next { token, after, leaf, skips, .. } = self.peek(state);
        self.steps += 1;
        self.spare.clear();
        if !self.explorer.step(&state.threads, token.kind, &mut self.spare) {
            return false;
        }
        mem::swap(&mut state.threads, &mut self.spare);
        self.link(state, skips, leaf);
        (state.place, state.count, state.is_finished) = (after, state.count + 1, token.kind == kind::END);
        let is_layout = self.reader.layout_token(token.kind).is_some();
        if token.start < token.end && !is_layout || matches!(self.source, TokenSource::Recorded(_)) {
            state.last = token;
        }
        true
    }

    /// The threads after `token`, if any can read it.
    pub fn after(&mut self, threads: &[Thread], token: Kind) -> Option<Vec<Thread>> {
        self.steps += 1;
        let mut next = Vec::new();
        self.explorer.step(threads, token, &mut next).then_some(next)
    }

    /// Puts in a token that the state's threads have read.
    pub fn insert(&mut self, state: &mut ParserState, token: Kind) {
        self.link(
            state,
            0..0,
            Leaf::new(Role::Assumed, token, state.place.offset).in_mode(state.place.mode()),
        );
        self.reader.assume(&mut state.place, token);
    }

    /// Passes over the text from the `next` token to `resume`. It is dropped, or replaced by a token that the
    /// state's threads have read.
    pub fn cover(&mut self, state: &mut ParserState, next: &Next, resume: Place, token: Option<Kind>) {
        let (role, kind) = token.map_or((Role::Dropped, kind::INVALID), |token| (Role::Assumed, token));
        self.link(state, next.skips.clone(), Leaf::new(role, kind, resume.offset).in_mode(resume.mode()));
        (state.place, state.last) = (resume, Lexeme { end: resume.offset, ..next.token });
        if let Some(token) = token {
            self.reader.assume(&mut state.place, token);
        }
    }

    /// The place after the `next` token, as if the input did not hold it.
    pub fn without(&mut self, next: &Next) -> Place {
        self.reader.without(next.token.kind, next.before, next.after)
    }

    /// The token at a place that no thread has come to.
    pub fn peek_at(&mut self, place: Place) -> Next {
        let last = Lexeme { kind: kind::END, start: 0, end: 0 };
        self.steps += 1;
        self.peek(&ParserState { threads: Vec::new(), place, last, count: 0, is_finished: false, trail: 0 })
    }

    pub fn text(&self, token: Lexeme) -> &'a [u8] {
        &self.input.as_bytes()[token.start..token.end]
    }

    pub fn skips_before(&self, next: &Next) -> &[Leaf] {
        &self.skips[next.skips.start as usize..next.skips.end as usize]
    }

    /// Makes the state's leaves final, and frees memory. Forgets all other states.
    pub fn commit(&mut self, state: &mut ParserState) {
        let first = self.leaves.len();
        while let Some(link) = state.trail.checked_sub(1).map(|index| &self.links[index as usize]) {
            self.leaves.push(link.leaf);
            self.leaves.extend(self.skips[link.skips.start as usize..link.skips.end as usize].iter().rev());
            state.trail = link.before;
        }
        self.leaves[first..].reverse();
        self.links.clear();
        self.skips.clear();
        self.known.clear();
        if let [only] = &mut state.threads[..] {
            *only = self.explorer.commit(*only);
        }
    }

    /// Equal for states that will act alike, and almost never otherwise.
    pub fn fingerprint(&self, state: &ParserState) -> u64 {
        let mut mixer = Mixer(self.explorer.fingerprint(&state.threads));
        state.place.hash(&mut mixer);
        mixer.finish()
    }

    fn link(&mut self, state: &mut ParserState, skips: Range<u32>, leaf: Leaf) {
        self.links.push(Link { skips, leaf, before: state.trail });
        state.trail = self.links.len() as u32;
    }
}

/// `core` has no hasher of its own that is not deprecated.
struct Mixer(u64);

impl Hasher for Mixer {
    fn write(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(8) {
            self.write_u64(chunk.iter().fold(0, |word, &byte| word << 8 | u64::from(byte)));
        }
    }

    fn write_u64(&mut self, word: u64) {
        self.0 = (self.0.rotate_left(29) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    }

    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
