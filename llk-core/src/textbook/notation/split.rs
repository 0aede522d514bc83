//! Finds the symbols in a word such as `aAaa`, `+TE'` or `(expr)`.
//!
//! A word is one symbol unless there is a reason to split it. Punctuation beside a rule's name is
//! one. So is a *compact* grammar: its rules are capital letters, and it glues them to other symbols.

use super::scan::{is_epsilon, is_epsilon_letter, is_name_char};
use llk_support::FastSet;

const OPERATORS: [&str; 6] = [":=", "==", "!=", "<=", ">=", "&&"];

/// An unquoted word of a body, and whether blanks separate the symbols around it.
pub type Use<'a> = (&'a str, bool);

pub struct Splitter<'a> {
    rules: FastSet<&'a str>,
    /// The lengths of the rules' names in bytes, longest first.
    lengths: Vec<usize>,
    /// The characters that are terminals on their own somewhere.
    singles: FastSet<char>,
    rules_are_letters: bool,
    is_compact: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Piece {
    Rule,
    /// A capital letter that has no rule.
    Capital,
    /// Other letters and digits.
    Run,
    Punctuation,
}

impl<'a> Splitter<'a> {
    /// `rules` are those whose names are written without brackets.
    pub fn new(rules: impl IntoIterator<Item = &'a str>, uses: &[Use<'_>]) -> Self {
        let rules: FastSet<&str> = rules.into_iter().collect();
        let mut lengths: Vec<usize> = rules.iter().map(|name| name.len()).collect();
        lengths.sort_by(|a, b| b.cmp(a));
        lengths.dedup();
        let rules_are_letters = !rules.is_empty() && rules.iter().all(|name| is_capital_letter(name));
        let mut splitter =
            Self { rules, lengths, singles: FastSet::default(), rules_are_letters, is_compact: false };

        let any_spaced = uses.iter().any(|&(_, is_spaced)| is_spaced);
        let mut uses: Vec<Use<'_>> =
            uses.iter().copied().filter(|(word, _)| !splitter.is_known(word)).collect();
        uses.sort_unstable();
        uses.dedup();
        for (word, _) in &uses {
            let runs =
                splitter.cut(word, rules_are_letters).into_iter().filter(|piece| piece.0 == Piece::Run);
            splitter.singles.extend(runs.filter_map(|(_, run)| only_char(run)));
        }
        uses.retain(|&(word, is_spaced)| !is_spaced && only_char(word).is_none());
        let is_letters = |word: &str| splitter.is_letters(word) && !word.contains(|c| matches!(c, '2'..='9'));
        splitter.is_compact = rules_are_letters
            && (uses.iter().any(|(word, _)| splitter.shows_compact(word, any_spaced))
                || (!any_spaced && !uses.is_empty() && uses.iter().all(|(word, _)| is_letters(word))));
        splitter
    }

    /// The symbols of a word.
    pub fn split<'w>(&self, (word, is_spaced): Use<'w>) -> Vec<&'w str> {
        if self.is_known(word) {
            return vec![word];
        }
        if self.is_compact {
            let pieces = self.cut(word, true);
            if count(&pieces, Piece::Capital) <= 1 && (!is_spaced || self.is_glued(&pieces)) {
                return pieces.into_iter().flat_map(|(piece, text)| self.letters(piece, text)).collect();
            }
        }
        let pieces = self.cut(word, false);
        // `end-stmt` is one name, and `expr-term` a difference.
        let is_hyphenated = pieces.iter().all(|&(piece, text)| piece != Piece::Punctuation || text == "-")
            && pieces.iter().any(|&(piece, text)| piece == Piece::Run && text.len() > 1);
        if count(&pieces, Piece::Rule) == 0 || is_hyphenated {
            return vec![word];
        }
        pieces.into_iter().map(|(_, text)| text).collect()
    }

    /// Whether a word that stays whole may well have been meant as several symbols.
    pub fn may_be_several(&self, word: &str) -> bool {
        let pieces = self.cut(word, self.rules_are_letters);
        let is_all_singles = word.chars().all(|c| self.singles.contains(&c));
        only_char(word).is_none()
            && ((count(&pieces, Piece::Rule) > 0 && count(&pieces, Piece::Capital) <= 1)
                || (self.is_letters(word) && (self.rules_are_letters || is_all_singles))
                || (word.contains(is_name_char)
                    && word.contains(['(', ')', '[', ']', '{', '}', ',', ';', '*', '+', '?']))
                || word.contains('ε'))
    }

    fn is_known(&self, word: &str) -> bool {
        self.rules.contains(word) || is_epsilon(word)
    }

    /// Beside alternatives with blanks, only a letter glued to a rule counts, and `Else` does not.
    fn shows_compact(&self, word: &str, any_spaced: bool) -> bool {
        let pieces = self.cut(word, true);
        if any_spaced {
            self.is_glued(&pieces) && pieces != self.cut(word, false)
        } else {
            count(&pieces, Piece::Rule) > 0
                && count(&pieces, Piece::Capital) == 0
                && !self.is_capitalized_word(word)
        }
    }

    /// `Stop`, as against `Sab`.
    fn is_capitalized_word(&self, word: &str) -> bool {
        let rest = word.trim_start_matches(char::is_uppercase);
        word.len() - rest.len() == 1
            && rest.len() > 2
            && rest.chars().all(char::is_lowercase)
            && !self.is_letters(rest)
    }

    /// Whether the pieces are rules, at least one, and terminals of one letter.
    fn is_glued(&self, pieces: &[(Piece, &str)]) -> bool {
        count(pieces, Piece::Rule) > 0
            && count(pieces, Piece::Capital) == 0
            && pieces.iter().all(|&(piece, text)| piece != Piece::Run || self.is_letters(text))
    }

    /// Whether a run is a string of terminals such as `ab` or `01`, and not a word such as `id`.
    /// Books take such terminals from the two ends of the alphabet.
    fn is_letters(&self, run: &str) -> bool {
        let is_usual =
            |c: char| matches!(c, 'a'..='h' | 'p' | 'q' | 'u'..='z' | '0'..='9') || self.singles.contains(&c);
        run.chars().all(|c| c.is_alphanumeric() && !c.is_uppercase())
            && (run.chars().all(is_usual) || (run.is_ascii() && !run.contains(['a', 'e', 'i', 'o', 'u'])))
    }

    fn letters<'w>(&self, piece: Piece, text: &'w str) -> Vec<&'w str> {
        if piece == Piece::Run && self.is_letters(text) {
            text.split_inclusive(|_| true).collect()
        } else {
            vec![text]
        }
    }

    /// A rule's name counts `within_words`, or else only between punctuation.
    fn cut<'w>(&self, word: &'w str, within_words: bool) -> Vec<(Piece, &'w str)> {
        let mut pieces = Vec::new();
        let mut rest = word;
        while let Some(first) = rest.chars().next() {
            let run = |is_part: &dyn Fn(char) -> bool| {
                let after = &rest[first.len_utf8()..];
                rest.len() - after.trim_start_matches(is_part).len()
            };
            let is_epsilon = |c: char| within_words && is_epsilon_letter(c.encode_utf8(&mut [0; 4]));
            let (piece, len) = match self.rule_at(rest, within_words) {
                Some(len) => (Piece::Rule, len),
                None if within_words && first.is_uppercase() => (Piece::Capital, run(&|c| c == '\'')),
                None if is_name_char(first) && !is_epsilon(first) => (
                    Piece::Run,
                    run(&|c| is_name_char(c) && !is_epsilon(c) && !(within_words && c.is_uppercase())),
                ),
                None if OPERATORS.iter().any(|operator| rest.starts_with(operator)) => {
                    (Piece::Punctuation, 2)
                }
                None => (Piece::Punctuation, first.len_utf8()),
            };
            pieces.push((piece, &rest[..len]));
            rest = &rest[len..];
        }
        pieces
    }

    fn rule_at(&self, text: &str, within_words: bool) -> Option<usize> {
        let goes_on = |c: char| if within_words { c == '\'' } else { is_name_char(c) };
        self.lengths.iter().copied().find(|&len| {
            text.split_at_checked(len)
                .is_some_and(|(name, rest)| !rest.starts_with(goes_on) && self.rules.contains(name))
        })
    }
}

/// `S`, `E'`, `A1` or `A_1`.
pub fn is_capital_letter(name: &str) -> bool {
    let marks = name.strip_prefix(char::is_uppercase);
    marks.is_some_and(|marks| marks.chars().all(|c| c.is_numeric() || matches!(c, '\'' | '_')))
}

fn only_char(text: &str) -> Option<char> {
    text.chars().next().filter(|c| c.len_utf8() == text.len())
}

fn count(pieces: &[(Piece, &str)], kind: Piece) -> usize {
    pieces.iter().filter(|piece| piece.0 == kind).count()
}
