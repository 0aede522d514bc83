//! Takes keywords out of the DFA that becomes code.
//!
//! A keyword is a word of which other patterns, its *hosts*, match every spelling. Leaving it out
//! changes the length of no match, so the lexer can scan a name and then look its text up.

use super::nfa::Nfa;
use super::syntax::{CharSet, Expr, SetId};
use super::{Alphabet, Dfa, PatternId, StateId, Unit, minimize, subset};
use llk_support::{FastSet, IdVec, Sort};

/// Each round puts back the words that had no host. Nearly always the second one settles.
const ROUNDS: usize = 3;

/// A DFA that, with its keywords, decides as the full one does.
pub struct Hot {
    pub dfa: Dfa,
    pub keywords: Vec<Keyword>,
    /// Whether the keywords match in either ASCII case. Their texts are then in lower case.
    pub ignore_case: bool,
    /// The patterns whose text may be a keyword.
    pub is_host: IdVec<PatternId, bool>,
    /// The states where a wide character may go on a keyword, as `ſ` does for `s`. There the full
    /// DFA must be asked.
    pub hides_wide: IdVec<StateId, bool>,
}

pub struct Keyword {
    pub pattern: PatternId,
    pub mode: usize,
    /// ASCII.
    pub text: Vec<u8>,
}

/// A pattern that matches one ASCII text, in one case or in all.
struct Word {
    keyword: Keyword,
    /// `None` if it has no letters.
    ignore_case: Option<bool>,
    /// For each byte, whether wide characters can stand for it.
    has_wide: Vec<bool>,
}

impl Hot {
    pub(super) fn new(
        exprs: &[(PatternId, Expr)],
        sets: &IdVec<SetId, CharSet>,
        nfa: &Nfa,
        alphabet: &Alphabet,
        full: &Dfa,
    ) -> Self {
        let roots = exprs.iter().zip(&nfa.roots);
        let mut words: Vec<Word> =
            roots.filter_map(|((pattern, expr), root)| Word::new(*pattern, root.mode, expr, sets)).collect();
        let count = |case| words.iter().filter(|word| word.ignore_case == Some(case)).count();
        let ignore_case = count(true) > count(false);
        let mut seen = FastSet::default();
        words.retain(|word| {
            word.ignore_case != Some(!ignore_case)
                && !(alphabet.unit == Unit::Byte && word.has_wide.contains(&true))
                && seen.insert((word.keyword.mode, word.keyword.text.clone()))
        });
        let mut ranks = IdVec::filled(0, nfa.pattern_count);
        for (rank, (pattern, _)) in exprs.iter().enumerate() {
            ranks[*pattern] = rank;
        }

        for _ in 0..ROUNDS {
            let mut is_word = IdVec::filled(false, nfa.pattern_count);
            for word in &words {
                is_word[word.keyword.pattern] = true;
            }
            if words.is_empty() {
                break;
            }
            let Ok(subsets) = subset::determinize(nfa, alphabet, |pattern| !is_word[pattern]) else { break };
            let mut hot = Self::plain(minimize::by_winner(&subsets.dfa), nfa.pattern_count, ignore_case);
            let before = words.len();
            words.retain(|word| hot.host(word, alphabet, &ranks));
            if words.len() == before {
                hot.keywords = words.into_iter().map(|word| word.keyword).collect();
                return hot;
            }
        }
        Self::plain(minimize::by_winner(full), nfa.pattern_count, false)
    }

    fn plain(dfa: Dfa, pattern_count: usize, ignore_case: bool) -> Self {
        let (is_host, hides_wide) =
            (IdVec::filled(false, pattern_count), IdVec::filled(false, dfa.accepts.len()));
        Self { dfa, keywords: Vec::new(), ignore_case, is_host, hides_wide }
    }

    /// Marks the word's hosts. Returns whether each ASCII spelling has one, and one that the word beats.
    fn host(&mut self, word: &Word, alphabet: &Alphabet, ranks: &IdVec<PatternId, usize>) -> bool {
        let mut states = vec![self.dfa.starts[word.keyword.mode]];
        for (&byte, &has_wide) in word.keyword.text.iter().zip(&word.has_wide) {
            let other = if self.ignore_case { byte.to_ascii_uppercase() } else { byte };
            let mut next = Vec::new();
            for &state in &states {
                self.hides_wide[state] |= has_wide;
                next.push(self.dfa.next(state, alphabet.narrow()[usize::from(byte)]));
                next.push(self.dfa.next(state, alphabet.narrow()[usize::from(other)]));
            }
            next.order();
            next.dedup();
            states = next;
        }
        // The runtime pads a name with `0xFF`, so it could not tell the word from one that goes on with that.
        let padding = alphabet.narrow().get(0xff);
        states.iter().all(|&state| {
            padding.is_none_or(|&class| self.dfa.next(state, class) == StateId::DEAD)
                && self.dfa.accepts[state].is_some_and(|host| {
                    self.is_host[host] = true;
                    ranks[word.keyword.pattern] < ranks[host]
                })
        })
    }
}

impl Word {
    /// `None` for punctuation too, which is better off in the DFA.
    fn new(pattern: PatternId, mode: usize, expr: &Expr, sets: &IdVec<SetId, CharSet>) -> Option<Self> {
        let items = match expr {
            Expr::Concat(items) => items,
            other => std::slice::from_ref(other),
        };
        let keyword = Keyword { pattern, mode, text: Vec::new() };
        let mut word = Self { keyword, ignore_case: None, has_wide: Vec::new() };
        for item in items {
            let Expr::Set(set) = item else { return None };
            let set = &sets[*set];
            let mut ascii = set.iter().flat_map(|&(start, end)| start..end).take_while(|&code| code < 0x80);
            let first = ascii.next()? as u8;
            let (byte, both_cases) = match (ascii.next(), ascii.next()) {
                (None, _) => (first, false),
                (Some(second), None) if second as u8 == first.to_ascii_lowercase() => (second as u8, true),
                _ => return None,
            };
            if byte.is_ascii_alphabetic() && word.ignore_case.replace(both_cases) == Some(!both_cases) {
                return None;
            }
            word.keyword.text.push(byte);
            word.has_wide.push(set.last()?.1 > 0x80);
        }
        (word.ignore_case.is_some() || word.keyword.text.contains(&b'_')).then_some(word)
    }
}
