//! Longest match over bytes by `regex::bytes`, and its comparison with a generated lexer.

use regex::bytes::Regex;
use std::fmt::Debug;

/// A token's name and its bytes.
type Lexeme<'a> = (String, &'a [u8]);

/// Declares a test that the lexer of these patterns agrees with the reference, in a parse, a prefix and a
/// tree. `ranked` has them as regexes, in the order in which they win.
macro_rules! agrees_on_bytes {
    ($test:ident [$($setting:tt)*] skips { $($skip:ident = $skip_text:tt;)* } tokens { $($token:ident = $text:tt;)* }
     ranked $ranked:expr, pieces $pieces:expr) => {
        #[test]
        fn $test() {
            llk::grammar! {
                #![bytes] $($setting)*
                grammar G;
                $(skip $skip = $skip_text;)*
                $(token $token = $text;)*
                pub all -> Vec<(String, &'input [u8])> = any*;
                any -> (String, &'input [u8]) = $(| text:$token { (stringify!($token).to_owned(), text) })*;
            }
            let reference = $crate::reference::Reference::new(&$ranked, &[$(stringify!($skip)),*]);
            for input in reference.inputs(&$pieces) {
                reference.check(&input, G::parse_all(&input), G::prefix_all(&input), &G::tree_all(&input));
            }
        }
    };
}

pub struct Reference {
    /// Each with a regex for a whole text.
    patterns: Vec<(&'static str, Regex)>,
    skips: Vec<&'static str>,
}

impl Reference {
    pub fn new(ranked: &[(&'static str, &str)], skips: &[&'static str]) -> Self {
        let whole = |&(name, source): &(_, &str)| (name, Regex::new(&format!("(?-u)^(?:{source})$")).unwrap());
        Self { patterns: ranked.iter().map(whole).collect(), skips: skips.to_vec() }
    }

    /// The tokens and skips, and where the first invalid bytes begin.
    fn lex<'a>(&self, input: &'a [u8]) -> (Vec<Lexeme<'a>>, Option<usize>) {
        let (mut lexemes, mut at) = (Vec::new(), 0);
        while at < input.len() {
            let winner = |text: &'a [u8]| Some((self.patterns.iter().find(|it| it.1.is_match(text))?.0, text));
            let longest = (at + 1..=input.len()).rev().find_map(|end| winner(&input[at..end]));
            let Some((name, text)) = longest else { return (lexemes, Some(at)) };
            lexemes.push((name.to_owned(), text));
            at += text.len();
        }
        (lexemes, None)
    }

    /// Valid inputs, each also with one more piece. Some pieces repeat long enough for the wide loops.
    pub fn inputs(&self, pieces: &[&[u8]]) -> Vec<Vec<u8>> {
        let (mut rng, mut inputs) = (fastrand::Rng::with_seed(7), Vec::new());
        let mut piece = || match rng.u8(..24) {
            0 => pieces[rng.usize(..pieces.len())].repeat(18),
            1..4 => vec![rng.u8(..)],
            _ => (0..rng.usize(1..4)).flat_map(|_| pieces[rng.usize(..pieces.len())]).copied().collect(),
        };
        for round in 0..30 {
            let mut input = Vec::new();
            for _ in 0..round % 6 {
                let longer = [input.clone(), piece()].concat();
                if longer.len() < 40 && self.lex(&longer).1.is_none() {
                    input = longer;
                }
            }
            inputs.extend([[input.clone(), piece()].concat(), input]);
        }
        inputs
    }

    pub fn check<K: Copy + Debug>(
        &self,
        input: &[u8],
        parsed: Result<Vec<Lexeme>, llk::Error>,
        prefix: Result<(Vec<Lexeme>, usize), llk::Error>,
        tree: &llk::Tree<'_, K, [u8]>,
    ) {
        let (mut lexemes, invalid) = self.lex(input);
        let name = |leaf: llk::Node<'_, K, [u8]>| leaf.kind().map_or(String::new(), |kind| format!("{kind:?}"));
        let leaves = tree.root().leaves().filter(|leaf| !leaf.text().is_empty());
        let leaves: Vec<_> = leaves.map(|leaf| (name(leaf), leaf.text())).take(lexemes.len()).collect();
        assert_eq!(leaves, lexemes, "on {input:x?}");
        assert_eq!(tree.errors().first().map(|error| error.span().start), invalid, "on {input:x?}");

        lexemes.retain(|(name, _)| !self.skips.contains(&name.as_str()));
        let end = lexemes.last().map_or(0, |(_, text)| text.as_ptr_range().end.addr() - input.as_ptr().addr());
        assert_eq!(prefix, Ok((lexemes.clone(), end)), "on {input:x?}");
        assert_eq!(parsed.map_err(|error| error.span().start), invalid.map_or(Ok(lexemes), Err), "on {input:x?}");
    }
}
