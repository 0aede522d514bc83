//! Tokens that overlap, some or all of them contextual, against a lexer that asks Earley at each token.

use std::collections::BTreeSet;

use fastrand::Rng;
use regex::Regex;

use crate::batch::Batch;
use crate::lexicon::{Style, Text};
use crate::run_trials;
use crate::specimen::Specimen;
use crate::trials::{Trials, earley_reference, strings};
use oracle::earley::{self, Chart};
use oracle::ebnf::Ebnf;
use oracle::grammar::Token;
use oracle::random;

/// Every text is tried up to the greatest length at which there are at most this many.
const SHORT_TEXTS: usize = 130;
const LONG_TEXTS: usize = 40;

struct Lexer<'a> {
    specimen: &'a Specimen,
    /// For each token, one that matches a whole text.
    regexes: Vec<Regex>,
    /// How often the context has changed which token won.
    steered: usize,
}

impl<'a> Lexer<'a> {
    fn new(specimen: &'a Specimen) -> Self {
        let whole = |pattern: &String| Regex::new(&format!("^(?:{pattern})$")).unwrap();
        Self {
            specimen,
            regexes: specimen.lexicon.entries.iter().map(|entry| whole(&entry.pattern)).collect(),
            steered: 0,
        }
    }

    /// The tokens up to and with the first that is wrong.
    fn read(&mut self, input: &str) -> (Vec<Token>, Text) {
        let entries = &self.specimen.lexicon.entries;
        let (mut chart, mut tokens, mut spans) =
            (Chart::new(&self.specimen.plain, 0), Vec::new(), Vec::new());
        let mut rest = input.trim_start();
        while !rest.is_empty() {
            let expected = chart.expected().tokens;
            let of_all = self.longest(rest, |_| true);
            let found =
                self.longest(rest, |token| !entries[token].is_contextual || expected.contains(&token));
            self.steered += usize::from(found.is_some() && found != of_all);
            let (token, length) = found.or(of_all).unwrap_or((entries.len(), 1));
            let start = input.len() - rest.len();
            tokens.push(token);
            spans.push(start..start + length);
            rest =
                if expected.contains(&token) && chart.push(token) { rest[length..].trim_start() } else { "" };
        }
        (tokens, Text { input: input.to_owned(), spans })
    }

    /// The longest match, then a literal, then the first declared.
    fn longest(&self, text: &str, competes: impl Fn(Token) -> bool) -> Option<(Token, usize)> {
        (1..=text.len()).rev().find_map(|length| {
            let matching = (0..self.regexes.len())
                .filter(|&token| competes(token) && self.regexes[token].is_match(&text[..length]));
            Some((matching.min_by_key(|&token| !self.specimen.lexicon.entries[token].is_literal())?, length))
        })
    }
}

/// All short texts, and the tokens of random walks with and without blanks between.
fn texts(specimen: &Specimen) -> BTreeSet<String> {
    let spell = |letters: Vec<usize>| letters.into_iter().map(|letter| ['a', 'b', ' '][letter]).collect();
    let mut texts: BTreeSet<String> = strings(3, SHORT_TEXTS).into_iter().map(spell).collect();
    let mut rng = Rng::with_seed(specimen.seed);
    for _ in 0..LONG_TEXTS {
        let (mut chart, mut text) = (Chart::new(&specimen.plain, 0), String::new());
        while let Some(&token) = rng.choice(&chart.expected().tokens)
            && text.len() < 24
            && !(chart.accepts() && rng.u32(..4) == 0)
        {
            chart.push(token);
            text += &specimen.lexicon.entries[token].text;
            text += if rng.bool() { " " } else { "" };
        }
        texts.insert(text);
    }
    texts
}

#[test]
fn contextual_tokens_compete_exactly_where_they_are_expected() {
    let grammar = |seed| if seed % 2 == 0 { Ebnf::from(&random::bnf(seed)) } else { random::ebnf(seed) };
    let specimens: Vec<_> = random::seeds(500)
        .map(|seed| Specimen::in_style(grammar(seed), seed, Some(Style::Overlapping)))
        .filter(|specimen| earley::ambiguity(&specimen.plain, 4).is_none())
        .collect();
    let batch = Batch::build("contextual", &specimens);

    let (mut trials, mut steered) = (Vec::new(), 0);
    for (parser, &(index, rule)) in batch.parsers.iter().enumerate() {
        let specimen = &specimens[index];
        let (mut lexer, mut maker) =
            (Lexer::new(specimen), Trials::new(specimen, earley_reference(specimen, rule)));
        for input in texts(specimen) {
            let (tokens, text) = lexer.read(&input);
            trials.extend(maker.on_text(parser, &tokens, text));
        }
        steered += lexer.steered;
    }
    println!("the context chose another token than longest match {steered} times");
    assert!(steered * 20 > trials.len(), "too few inputs depend on the context");
    run_trials(&batch, &specimens, &trials);
}
