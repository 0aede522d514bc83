//! Whether a text may be a literal, misspelled.

use crate::input::{decode, first_char};

/// The fewest letters that abbreviate a word, and the fewest in a word that may have one or two typos.
const ABBREVIATION: usize = 2;
const ONE_TYPO: usize = 3;
const TWO_TYPOS: usize = 6;

pub(super) fn is_word(text: &[u8]) -> bool {
    first_char(text).is_some_and(char::is_alphabetic)
}

pub(super) fn looks_like(text: &[u8], literal: &[u8]) -> bool {
    if !is_word(literal) {
        // `=` for `==`, or the reverse.
        let first = decode(literal).next();
        return !text.is_empty() && decode(text).chain(decode(literal)).all(|other| Some(other) == first);
    }
    let abbreviates = text.len() >= ABBREVIATION
        && literal.get(..text.len()).is_some_and(|start| start.eq_ignore_ascii_case(text));
    let typos = usize::from(literal.len() >= ONE_TYPO) + usize::from(literal.len() >= TWO_TYPOS);
    is_word(text) && (abbreviates || is_within(text, literal, typos))
}

/// Whether so many letters added, left out, changed or swapped make one word the other.
fn is_within(a: &[u8], b: &[u8], typos: usize) -> bool {
    let same = a.iter().zip(b).take_while(|(a, b)| a.eq_ignore_ascii_case(b)).count();
    let (a, b) = (&a[same..], &b[same..]);
    if a.is_empty() || b.is_empty() || typos == 0 {
        return a.len().max(b.len()) <= typos;
    }
    let is_swap =
        matches!((a, b), ([a0, a1, ..], [b0, b1, ..]) if [*a0, *a1].eq_ignore_ascii_case(&[*b1, *b0]));
    let mut lengths = [(1, 0), (0, 1), (1, 1)].into_iter().chain(is_swap.then_some((2, 2)));
    lengths.any(|(of_a, of_b)| is_within(&a[of_a..], &b[of_b..], typos - 1))
}
