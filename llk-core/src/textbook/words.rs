//! Strings of at most k terminals, and sets of them. `X ⊕k Y` holds the first k terminals of each
//! `x y` with `x` in X and `y` in Y.

use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use super::limit::{MAX_K, TooLarge, Work};
use super::{Symbol, Terminal};

const MAX_SET: usize = 100_000;
pub(super) const MAX_SET_STEPS: usize = 6_000_000;

/// Bits for each terminal of a word. Zero stands for none.
const WIDTH: usize = 16;

/// A string of at most [`MAX_K`] terminals. In a FOLLOW or lookahead set, one that is shorter
/// than k means that the input ends there.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Word {
    // Filled from the top, so that the order of the numbers is that of a dictionary.
    high: u128,
    low: u128,
}

impl Word {
    /// The first `k` of the terminals.
    pub(super) fn new(terminals: &[Terminal], k: usize) -> Self {
        let single = |terminal: &Terminal| Self { high: (terminal.0 as u128 + 1) << (128 - WIDTH), low: 0 };
        let placed = terminals.iter().take(k).map(single).enumerate();
        placed.fold(Self::default(), |word, (len, next)| word.join(len, next))
    }

    /// How many terminals it has.
    pub fn len(self) -> usize {
        let unused = if self.low == 0 { 128 + self.high.trailing_zeros() } else { self.low.trailing_zeros() };
        MAX_K - unused as usize / WIDTH
    }

    /// Whether it is ε.
    pub fn is_empty(self) -> bool {
        self.high == 0
    }

    /// Its terminals in order.
    pub fn terminals(self) -> impl ExactSizeIterator<Item = Terminal> {
        (0..self.len()).map(move |at| {
            let half = if at * WIDTH < 128 { self.high } else { self.low };
            Terminal((half >> (128 - WIDTH - at * WIDTH % 128)) as u16 as usize - 1)
        })
    }

    /// Puts `tail` after this word's `len` terminals.
    #[inline(always)]
    fn join(self, len: usize, tail: Self) -> Self {
        let (high, low) = match len * WIDTH {
            0 => (tail.high, tail.low),
            shift @ 1..128 => (tail.high >> shift, tail.high << (128 - shift) | tail.low >> shift),
            shift => (0, tail.high >> (shift - 128)),
        };
        Self { high: self.high | high, low: self.low | low }
    }

    #[inline(always)]
    fn cut(self, len: usize) -> Self {
        match len * WIDTH {
            bits @ 0..128 => Self { high: self.high & !(u128::MAX >> bits), low: 0 },
            bits @ 128..256 => Self { high: self.high, low: self.low & !(u128::MAX >> (bits - 128)) },
            _ => self,
        }
    }
}

// Written out because sorting words is most of the work, often in an unoptimised build.
impl Ord for Word {
    #[inline(always)]
    fn cmp(&self, other: &Self) -> Ordering {
        if self.high == other.high { self.low.cmp(&other.low) } else { self.high.cmp(&other.high) }
    }
}

impl PartialOrd for Word {
    #[inline(always)]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }

    #[inline(always)]
    fn lt(&self, other: &Self) -> bool {
        self.high < other.high || (self.high == other.high && self.low < other.low)
    }
}

impl fmt::Debug for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.terminals()).finish()
    }
}

/// A set of [`Word`]s in dictionary order. It is cheap to clone.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct WordSet {
    words: Arc<Vec<Word>>,
}

impl WordSet {
    pub(super) fn new(mut words: Vec<Word>) -> Self {
        words.sort();
        words.dedup();
        Self { words: Arc::new(words) }
    }

    /// `{ε}`.
    pub(super) fn epsilon() -> Self {
        Self::new(vec![Word::default()])
    }

    /// How many words it has.
    pub fn len(&self) -> usize {
        self.words.len()
    }

    /// Whether it has no word, not even ε.
    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    /// Whether it has this word.
    pub fn contains(&self, word: Word) -> bool {
        self.words.binary_search(&word).is_ok()
    }

    /// Its words in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Word> {
        self.words.iter().copied()
    }
}

/// The operations on sets for one k, under one budget.
pub(super) struct Algebra {
    pub k: usize,
    pub work: Work,
}

impl Algebra {
    pub fn new(subject: &str, k: usize) -> Self {
        Self { k, work: Work::new(format!("{subject} for k = {k}"), MAX_SET_STEPS) }
    }

    pub fn union(&mut self, sets: &[WordSet]) -> Result<WordSet, TooLarge> {
        if let [only] = sets {
            return Ok(only.clone());
        }
        let mut words = Vec::new();
        for set in sets {
            self.work.spend(set.len() + 1)?;
            words.extend_from_slice(&set.words);
        }
        self.bounded(words)
    }

    /// `heads ⊕k tails`.
    pub fn concat(&mut self, heads: &WordSet, tails: &WordSet) -> Result<WordSet, TooLarge> {
        self.work.spend(heads.len() + 1)?;
        if tails.is_empty() || matches!(heads.words[..], [only] if only.is_empty()) {
            return Ok(tails.clone());
        }
        if self.is_full(heads) {
            return Ok(heads.clone());
        }
        let mut cut_tails: Vec<Option<Vec<Word>>> = vec![None; self.k];
        let mut words = Vec::new();
        for &head in heads.words.iter() {
            let len = head.len();
            if len == self.k {
                words.push(head);
                continue;
            }
            if cut_tails[len].is_none() {
                self.work.spend(tails.len())?;
            }
            let tails = cut_tails[len].get_or_insert_with(|| {
                let mut cut: Vec<Word> = tails.words.iter().map(|tail| tail.cut(self.k - len)).collect();
                cut.dedup();
                cut
            });
            self.work.spend(tails.len())?;
            words.extend(tails.iter().map(|&tail| head.join(len, tail)));
            // A word comes about at most once for each length of its head.
            if words.len() > MAX_SET * (self.k + 1) {
                return Err(self.too_many());
            }
        }
        self.bounded(words)
    }

    /// FIRST_k of a string of symbols, given that of each rule.
    pub fn first_of(&mut self, symbols: &[Symbol], first: &[WordSet]) -> Result<WordSet, TooLarge> {
        self.work.spend(symbols.len() + 10)?;
        if symbols.iter().filter_map(|symbol| symbol.rule()).any(|rule| first[rule.0].is_empty()) {
            return Ok(WordSet::default());
        }
        let mut set = WordSet::epsilon();
        for &symbol in symbols {
            if self.is_full(&set) {
                break;
            }
            set = match symbol {
                Symbol::Rule(rule) => self.concat(&set, &first[rule.0])?,
                Symbol::Terminal(next) => self.concat(&set, &WordSet::new(vec![Word::new(&[next], 1)]))?,
            };
        }
        Ok(set)
    }

    fn is_full(&self, set: &WordSet) -> bool {
        set.words.iter().all(|word| word.len() == self.k)
    }

    fn bounded(&self, words: Vec<Word>) -> Result<WordSet, TooLarge> {
        let set = WordSet::new(words);
        if set.len() > MAX_SET { Err(self.too_many()) } else { Ok(set) }
    }

    fn too_many(&self) -> TooLarge {
        self.work.refuse(MAX_SET, "strings in one set")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn packed_words_behave_as_vectors() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut terminals = || -> Vec<Terminal> {
            (0..random.usize(..=MAX_K)).map(|_| Terminal([0, 1, 255, 65_534][random.usize(..4)])).collect()
        };
        for k in (1..=MAX_K).cycle().take(2000) {
            let (a, b) = (terminals(), terminals());
            let (x, y) = (Word::new(&a, MAX_K), Word::new(&b, MAX_K));
            assert_eq!(x.terminals().collect::<Vec<_>>(), a);
            assert_eq!((x.cmp(&y), x < y), (a.cmp(&b), a < b));
            assert_eq!(x.cut(k), Word::new(&a, k));
            if a.len() < k {
                assert_eq!(x.join(a.len(), y.cut(k - a.len())), Word::new(&[a, b].concat(), k));
            }
        }
    }
}
