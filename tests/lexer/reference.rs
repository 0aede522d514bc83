//! Longest match by the engine of the `regex` crate, and its comparison with a generated lexer.

use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::{Anchored, Input, MatchKind};
use std::fmt::Debug;

/// A token's name and its text.
pub type Lexeme<'a> = (String, &'a str);

/// Declares a test that the lexer of these patterns agrees with the reference on texts made of the
/// pieces. It does so in two grammars, since a parser that looks ahead gets its tokens in another way.
macro_rules! agrees {
    ($test:ident $(#[$setting:ident])?
     skips { $($skip:ident = $skip_text:tt;)* } tokens { $($token:ident = $text:tt;)* } pieces $pieces:expr) => {
        #[test]
        fn $test() {
            let patterns = [
                $((stringify!($skip), stringify!($skip_text), $skip_text, true),)*
                $((stringify!($token), stringify!($text), $text, false),)*
            ];
            let mut reference = $crate::reference::Reference::new(&patterns, stringify!($($setting)?) != "");
            llk::grammar! {
                $(#![$setting])?
                grammar Direct;
                $(skip $skip = $skip_text;)*
                $(token $token = $text;)*
                pub all -> Vec<(String, &'input str)> = any*;
                any -> (String, &'input str) = $(| text:$token { (stringify!($token).to_owned(), text) })*;
            }
            llk::grammar! {
                #![strict]
                $(#![$setting])?
                grammar Ahead;
                $(skip $skip = $skip_text;)*
                $(token $token = $text;)*
                pub all -> Vec<(String, &'input str)>
                    = first:any second:any rest:all { [vec![first, second], rest].concat() }
                    | last:any { vec![last] }
                    | () { Vec::new() };
                any -> (String, &'input str) = $(| text:$token { (stringify!($token).to_owned(), text) })*;
            }
            for text in reference.texts(&$pieces) {
                reference.check_parse(&text, Direct::parse_all(&text));
                reference.check_parse(&text, Ahead::parse_all(&text));
                reference.check_tree(&text, &Direct::tree_all(&text));
            }
        }
    };
}

pub struct Reference {
    /// In the order in which they win a tie.
    patterns: Vec<Pattern>,
    skips: Vec<&'static str>,
}

struct Pattern {
    name: &'static str,
    dfa: DFA,
    cache: Cache,
}

impl Reference {
    /// Each pattern is its name, its spelling, its value and whether it is a skip.
    pub fn new(patterns: &[(&'static str, &str, &str, bool)], ignore_case: bool) -> Self {
        let mut ranked = patterns.to_vec();
        ranked.sort_by_key(|(_, spelling, ..)| spelling.starts_with('r'));
        let compile = |&(name, spelling, text, _): &(&'static str, &str, &str, bool)| {
            let source = match (spelling.starts_with('r'), ignore_case) {
                (true, _) => text.to_owned(),
                (false, true) => format!("(?i){}", regex::escape(text)),
                (false, false) => regex::escape(text),
            };
            let dfa =
                DFA::builder().configure(DFA::config().match_kind(MatchKind::All)).build(&source).unwrap();
            Pattern { name, cache: dfa.create_cache(), dfa }
        };
        let skips = patterns.iter().filter(|pattern| pattern.3).map(|pattern| pattern.0).collect();
        Self { patterns: ranked.iter().map(compile).collect(), skips }
    }

    /// The tokens and skips, and where the first invalid text begins.
    fn lex<'a>(&mut self, text: &'a str) -> (Vec<Lexeme<'a>>, Option<usize>) {
        let (mut lexemes, mut at) = (Vec::new(), 0);
        while at < text.len() {
            let input = Input::new(text).range(at..).anchored(Anchored::Yes);
            let matches = self.patterns.iter_mut().rev().filter_map(|Pattern { name, dfa, cache }| {
                Some((dfa.try_search_fwd(cache, &input).unwrap()?.offset(), *name))
            });
            let Some((end, name)) = matches.max_by_key(|&(end, _)| end) else { return (lexemes, Some(at)) };
            lexemes.push((name.to_owned(), &text[at..end]));
            at = end;
        }
        (lexemes, None)
    }

    /// Valid texts, each also with one more piece, which often spoils it. Some pieces repeat long
    /// enough for the wide loops and for the memory of failed attempts.
    pub fn texts(&mut self, pieces: &[&str]) -> Vec<String> {
        let (mut rng, mut texts) = (fastrand::Rng::with_seed(7), Vec::new());
        let mut piece = || {
            let count = if rng.u8(..16) == 0 { rng.usize(2..80) } else { 1 };
            (0..rng.usize(1..4)).map(|_| pieces[rng.usize(..pieces.len())]).collect::<String>().repeat(count)
        };
        for round in 0..60 {
            let mut text = String::new();
            for _ in 0..round % 10 {
                let longer = text.clone() + &piece() + &piece();
                if self.lex(&longer).1.is_none() {
                    text = longer;
                }
            }
            texts.extend([piece(), text.clone() + &piece(), piece() + &text, text]);
        }
        texts.retain(|text| self.lex(text).0.len() < 400);
        texts
    }

    pub fn check_parse(&mut self, text: &str, parsed: Result<Vec<Lexeme<'_>>, llk::Error>) {
        let (mut tokens, invalid) = self.lex(text);
        tokens.retain(|(name, _)| !self.skips.contains(&name.as_str()));
        let expected = invalid.map_or(Ok(tokens), |at| Err((llk::ErrorKind::InvalidToken, at)));
        assert_eq!(parsed.map_err(|error| (error.kind(), error.span().start)), expected, "on {text:?}");
    }

    pub fn check_tree<K: Copy + Debug>(&mut self, text: &str, tree: &llk::Tree<'_, K>) {
        let ((expected, invalid), leaves) = (self.lex(text), leaves(tree));
        assert_eq!(leaves.iter().map(|leaf| leaf.1).collect::<String>(), text);
        assert_eq!(tree.errors().first().map(|error| error.span().start), invalid, "on {text:?}");
        assert_eq!(leaves[..expected.len()], expected, "on {text:?}");
    }
}

/// The leaves that hold text. An error's name is `!`, and that of a literal is empty.
pub fn leaves<'a, K: Copy + Debug>(tree: &'a llk::Tree<'_, K>) -> Vec<Lexeme<'a>> {
    let (mut leaves, mut waiting) = (Vec::new(), vec![tree.root()]);
    while let Some(node) = waiting.pop() {
        let children: Vec<_> = node.children().collect();
        if node.is_error() && !node.text().is_empty() {
            leaves.push(("!".to_owned(), node.text()));
        } else if children.is_empty() && !node.text().is_empty() {
            leaves.push((node.kind().map_or(String::new(), |kind| format!("{kind:?}")), node.text()));
        } else {
            waiting.extend(children.into_iter().rev());
        }
    }
    leaves
}
