//! Choices that look any distance ahead.
//!
//! `(a, b) => c` and `(a, b)` part only after the bracket, which may hold more of the same. The macro has
//! built an automaton that tells them apart, for which a bracket with all inside it is one letter.
//!
//! Run afresh at each choice it would take quadratic time: at each level of `((((…))))`, or at each
//! item of a list that waits for the last token. So the end of each group is remembered, and along a
//! long scan, its verdict.

use crate::lex::{Kind, kind};
use alloc::vec::Vec;
use llk_format::scan::{CLOSES, OPENS};

/// No path can be right.
const NO_PATH: u32 = u32::MAX;

/// A scan leaves its verdict at every so many letters. A later one that joins it meets one soon.
const STRIDE: usize = 16;

/// The automata of all of a grammar's scans, in the format of [`llk_format::scan`].
pub struct Scans {
    pub tokens: &'static [u8],
    pub width: usize,
    pub steps: &'static [u8],
    /// Whether some state has a step for the end of the input.
    pub meet_the_end: bool,
}

/// What scans have found out. A place is the index of a token.
pub(super) struct Memory {
    /// For each place, as far as any is known.
    notes: Vec<Known>,
    verdicts: Vec<KnownPath>,
    /// Room for the scan at hand: its open brackets, and where it will leave its verdict.
    open: Vec<usize>,
    trail: Vec<(usize, u32)>,
}

/// 0 stands for nothing known.
#[derive(Clone, Copy, Default)]
struct Known {
    /// For an opening bracket, the place after its group, or [`UNCLOSED`].
    after_group: usize,
    /// The number, from 1, of the latest verdict here.
    verdict: usize,
}

const UNCLOSED: usize = usize::MAX;

struct KnownPath {
    state: u32,
    path: u32,
    /// The number of the one before it at its place.
    earlier: usize,
}

impl Scans {
    /// The path that the tokens from `place` on call for. `kind_at` is asked for no place before `place`,
    /// none after the end, and none with a gap before it.
    #[inline(always)]
    pub(super) fn run(
        &self,
        mut state: u32,
        mut place: usize,
        memory: &mut Memory,
        mut kind_at: impl FnMut(usize) -> Kind,
    ) -> u32 {
        let mut letters = 0;
        let path = loop {
            let Some(token) = word(self.tokens, kind_at(place).into()) else { break NO_PATH };
            let step = u32::from_le_bytes(
                self.steps.as_chunks().0[state as usize * self.width + usize::from(token >> 2)],
            );
            if step == 0 {
                break NO_PATH;
            } else if step & 1 == 1 {
                break step >> 1;
            } else if let Some(known) = memory.verdict(place, state) {
                break known;
            }
            letters += 1;
            if letters % STRIDE == 0 {
                memory.trail.push((place, state));
            }
            state = (step >> 1) - 1;
            place =
                if token & OPENS == 0 { place + 1 } else { self.after_group(place, memory, &mut kind_at) };
            if place == UNCLOSED {
                break NO_PATH;
            }
        };
        if letters >= STRIDE {
            memory.leave_verdict(path);
        }
        path
    }

    #[inline(always)]
    fn after_group(
        &self,
        opener: usize,
        memory: &mut Memory,
        kind_at: &mut impl FnMut(usize) -> Kind,
    ) -> usize {
        if let Some(note) = memory.notes.get(opener).filter(|note| note.after_group != 0) {
            return note.after_group;
        }
        let (mut innermost, mut place) = (opener, opener + 1);
        loop {
            let kind = if place == UNCLOSED { kind::END } else { kind_at(place) };
            let token = word(self.tokens, kind.into()).unwrap_or(0);
            if token & OPENS != 0 {
                match memory.notes.get(place).map_or(0, |note| note.after_group) {
                    0 => {
                        memory.open.push(innermost);
                        (innermost, place) = (place, place + 1);
                    }
                    known => place = known,
                }
            } else if token & CLOSES != 0 || kind == kind::END {
                place = if kind == kind::END { UNCLOSED } else { place + 1 };
                memory.note(innermost).after_group = place;
                let Some(outer) = memory.open.pop() else { return place };
                innermost = outer;
            } else {
                place += 1;
            }
        }
    }
}

impl Memory {
    pub const EMPTY: Self =
        Self { notes: Vec::new(), verdicts: Vec::new(), open: Vec::new(), trail: Vec::new() };

    /// For when places are numbered anew.
    #[inline]
    pub fn clear(&mut self) {
        self.notes.clear();
        self.verdicts.clear();
    }

    #[inline(always)]
    fn verdict(&self, place: usize, state: u32) -> Option<u32> {
        let mut number = self.notes.get(place)?.verdict;
        loop {
            let verdict = self.verdicts.get(number.checked_sub(1)?)?;
            if verdict.state == state {
                return Some(verdict.path);
            }
            number = verdict.earlier;
        }
    }

    #[cold]
    fn leave_verdict(&mut self, path: u32) {
        while let Some((place, state)) = self.trail.pop() {
            let number = self.verdicts.len() + 1;
            let earlier = core::mem::replace(&mut self.note(place).verdict, number);
            self.verdicts.push(KnownPath { state, path, earlier });
        }
    }

    #[inline]
    fn note(&mut self, place: usize) -> &mut Known {
        if place >= self.notes.len() {
            self.notes.resize(place + 1, Known::default());
        }
        &mut self.notes[place]
    }
}

#[inline(always)]
fn word(table: &[u8], index: usize) -> Option<u16> {
    table.as_chunks().0.get(index).copied().map(u16::from_le_bytes)
}

#[cfg(test)]
mod tests {
    use super::{Memory, NO_PATH, STRIDE, Scans};

    /// The tokens are the end, `x`, `(`, `)` and `!`. It passes `x` and groups, and takes path 0 at the end and 1 at `!`.
    const TO_THE_MARK: Scans = Scans {
        tokens: &[0, 0, 4, 0, 5, 0, 10, 0, 12, 0],
        width: 4,
        steps: &[1, 0, 0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 3, 0, 0, 0],
        meet_the_end: true,
    };

    fn plainly(text: &[u8]) -> u32 {
        let mut depth = 0;
        for &byte in text {
            match (byte, depth) {
                (b'(', _) => depth += 1,
                (b')', 0) => return NO_PATH,
                (b')', _) => depth -= 1,
                (b'!', 0) => return 1,
                _ => {}
            }
        }
        if depth == 0 { 0 } else { NO_PATH }
    }

    #[test]
    fn scans_from_every_place_agree_with_a_plain_one_and_take_linear_time() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut texts = ["x".repeat(2000) + "!", "(".repeat(2000), "(x".repeat(500) + &")x".repeat(500)]
            .map(|text| text.into_bytes())
            .to_vec();
        for letters in [&b"xxxxxxxx()"[..], b"x()", b"xxxxxxxxxxxxxxxxxxxxxxxx(())!"] {
            texts.push((0..2000).map(|_| letters[random.usize(..letters.len())]).collect());
        }
        for text in texts {
            let (mut memory, mut reads) = (Memory::EMPTY, 0);
            for start in 0..=text.len() {
                let path = TO_THE_MARK.run(0, start, &mut memory, |place| {
                    reads += 1;
                    text.get(place)
                        .map_or(0, |byte| 1 + b"x()!".iter().position(|known| known == byte).unwrap() as u16)
                });
                assert_eq!(path, plainly(&text[start..]));
            }
            assert!(reads <= (STRIDE + 4) * text.len(), "{reads}");
        }
    }
}
