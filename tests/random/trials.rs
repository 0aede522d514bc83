//! The inputs to try on a parser, each with what must be observed.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use fastrand::Rng;

use crate::lexicon::Text;
use crate::meaning::Meaning;
use crate::probe::{Observation, Request};
use crate::recovery::VALID_REPAIR;
use crate::specimen::Specimen;
use oracle::earley::{self, Expected, Tree};
use oracle::grammar::Token;

/// Every viable prefix is tried up to the greatest length at which there are at most this many.
const PREFIXES: usize = 80;
const MAX_PREFIX_LEN: usize = 10;
/// Every string of tokens is tried up to the greatest length at which there are at most this many.
const STRINGS: usize = 130;
const LONG_INPUTS: usize = 8;

/// Given a viable prefix: what may follow it, and its tree if it is whole.
pub type Reference<'a> = Box<dyn Fn(&[Token]) -> (Expected, Option<Tree>) + 'a>;

pub fn earley_reference(specimen: &Specimen, entry: usize) -> Reference<'_> {
    Box::new(move |prefix| {
        let mut chart = earley::Chart::new(&specimen.plain, entry);
        assert!(prefix.iter().all(|&token| chart.push(token)));
        let mut trees = chart.trees();
        assert!(
            trees.len() < 2,
            "`{}` is ambiguous, yet this compiles:\n{}",
            specimen.plain.text(prefix),
            specimen.source()
        );
        (chart.expected(), trees.pop())
    })
}

pub struct Trial {
    pub request: Request,
    pub wanted: Observation,
    /// The macro has warned of a dead end, where no valid text goes on from what has been read.
    pub may_be_beyond_repair: bool,
}

impl Trial {
    pub fn is_met_by(&self, seen: &Observation) -> bool {
        let is_excused = self.may_be_beyond_repair && seen.broken == format!("{VALID_REPAIR};");
        self.wanted == *seen
            || is_excused && self.wanted == Observation { broken: String::new(), ..seen.clone() }
    }
}

pub struct Trials<'a> {
    specimen: &'a Specimen,
    reference: Reference<'a>,
    known: BTreeMap<Vec<Token>, (Expected, Option<Tree>)>,
    rng: Rng,
}

impl<'a> Trials<'a> {
    pub fn new(specimen: &'a Specimen, reference: Reference<'a>) -> Self {
        Self { specimen, reference, known: BTreeMap::new(), rng: Rng::with_seed(specimen.seed) }
    }

    /// For the parser with this number.
    pub fn all(mut self, parser: usize) -> Vec<Trial> {
        let mut inputs = strings(self.token_count(), STRINGS);
        for prefix in self.viable_prefixes() {
            inputs.extend(self.spoilt(&prefix));
            inputs.insert(prefix);
        }
        for _ in 0..LONG_INPUTS {
            let mut input = self.long_input();
            inputs.insert(input.clone());
            if !input.is_empty() {
                let at = self.rng.usize(..input.len());
                input[at] = self.rng.usize(..=self.token_count());
                inputs.insert(input);
            }
        }
        self.on(parser, &inputs)
    }

    pub fn on(mut self, parser: usize, inputs: &BTreeSet<Vec<Token>>) -> Vec<Trial> {
        inputs.iter().flat_map(|tokens| self.trials(parser, tokens)).collect()
    }

    fn token_count(&self) -> usize {
        self.specimen.plain.tokens.len()
    }

    fn after(&mut self, prefix: &[Token]) -> &(Expected, Option<Tree>) {
        self.known.entry(prefix.to_vec()).or_insert_with(|| (self.reference)(prefix))
    }

    fn viable_prefixes(&mut self) -> BTreeSet<Vec<Token>> {
        by_length(PREFIXES, |prefix| self.after(prefix).0.tokens.clone())
    }

    /// The prefix with each wrong token, or an invalid character, and up to two more for lookahead to see.
    fn spoilt(&mut self, prefix: &[Token]) -> Vec<Vec<Token>> {
        let (count, right) = (self.token_count(), self.after(prefix).0.tokens.clone());
        let spoil = |wrong| {
            let more = (0..self.rng.usize(..=2)).map(|_| self.rng.usize(..=count));
            prefix.iter().copied().chain([wrong]).chain(more).collect()
        };
        (0..=count).filter(|token| !right.contains(token)).map(spoil).collect()
    }

    /// A random walk that stops, once it is long enough, at the first whole input.
    fn long_input(&mut self) -> Vec<Token> {
        let mut input = Vec::new();
        while input.len() < 20 {
            let expected = self.after(&input).0.clone();
            match self.rng.choice(&expected.tokens) {
                Some(&token) if !(expected.end && input.len() >= 8) => input.push(token),
                _ => break,
            }
        }
        input
    }

    fn trials(&mut self, parser: usize, tokens: &[Token]) -> Vec<Trial> {
        let text = self.specimen.lexicon.write(tokens, &mut self.rng);
        self.on_text(parser, tokens, text)
    }

    /// The tokens may end with the first that is wrong.
    pub fn on_text(&mut self, parser: usize, tokens: &[Token], text: Text) -> Vec<Trial> {
        let viable = (0..tokens.len())
            .take_while(|&at| self.after(&tokens[..at]).0.tokens.contains(&tokens[at]))
            .count();
        let span_of = |at: usize| text.spans.get(at).cloned().unwrap_or(text.input.len()..text.input.len());
        let asked = [self.rng.usize(..=viable), viable];
        let expected = asked.map(|at| self.expected_names(&tokens[..at]));
        let offsets = asked.map(|at| span_of(at).start).into();
        let request = Request { parser, failing_action: None, offsets, input: text.input.clone() };
        let mut wanted = Observation { expected_at: format!("{expected:?}"), ..Observation::default() };

        if viable == tokens.len()
            && let Some(tree) = self.after(tokens).1.clone()
        {
            return self.valid_trials(
                tokens,
                &text,
                &tree,
                Trial { request, wanted, may_be_beyond_repair: false },
            );
        }
        let kind = match tokens.get(viable) {
            None => "UnexpectedEnd",
            Some(&token) if token == self.token_count() => "InvalidToken",
            Some(_) => "UnexpectedToken",
        };
        wanted.result = format!("{kind} at {}: expected {:?}", place(&text, span_of(viable)), expected[1]);
        wanted.tree = wanted.result.clone();
        vec![Trial { request, wanted, may_be_beyond_repair: false }]
    }

    /// Completes `trial`, and adds one in which an action fails.
    fn valid_trials(&mut self, tokens: &[Token], text: &Text, tree: &Tree, mut trial: Trial) -> Vec<Trial> {
        let mut meaning = Meaning::new(self.specimen, tokens, text);
        trial.wanted.result = meaning.value(tree);
        trial.wanted.tree = meaning.outline(tree).concat();
        trial.wanted.left_parse = format!("{:?}", tree.left_parse(self.specimen.grammar.written()));
        let calls: Vec<_> = meaning.calls.iter().map(|call| call.text.as_str()).collect();
        trial.wanted.actions = calls.join(" ");

        let fallible: Vec<_> = meaning.calls.iter().enumerate().filter(|(_, call)| call.can_fail).collect();
        let failing = self.rng.choice(fallible).map(|(index, call)| Trial {
            may_be_beyond_repair: false,
            request: Request { failing_action: Some(index), ..trial.request.clone() },
            wanted: Observation {
                result: format!("Action at {}: #{} failed", place(text, call.span.clone()), call.number),
                actions: calls[..=index].join(" "),
                ..trial.wanted.clone()
            },
        });
        [trial].into_iter().chain(failing).collect()
    }

    fn expected_names(&mut self, prefix: &[Token]) -> Vec<&'a str> {
        let entries = &self.specimen.lexicon.entries;
        let expected = &self.after(prefix).0;
        let mut names: Vec<_> =
            expected.tokens.iter().map(|&token| entries[token].spelling.as_str()).collect();
        names.sort_unstable();
        names.extend(expected.end.then_some("end of input"));
        names
    }
}

/// All strings of tokens up to the greatest length at which there are at most `limit`.
pub fn strings(token_count: usize, limit: usize) -> BTreeSet<Vec<Token>> {
    by_length(limit, |_| (0..token_count).collect())
}

/// Grows strings from the empty one, a whole length at a time, while there are at most `limit`.
fn by_length(limit: usize, mut next: impl FnMut(&[Token]) -> BTreeSet<Token>) -> BTreeSet<Vec<Token>> {
    let mut longest = vec![Vec::new()];
    let mut all = BTreeSet::new();
    for _ in 0..=MAX_PREFIX_LEN {
        if all.len() + longest.len() > limit {
            break;
        }
        all.extend(longest.iter().cloned());
        longest = (longest.iter())
            .flat_map(|string| next(string).into_iter().map(|token| [string, &[token][..]].concat()))
            .collect();
    }
    all
}

fn place(text: &Text, span: Range<usize>) -> String {
    let lines: Vec<_> = text.input[..span.start].split('\n').collect();
    format!("{span:?}, {}:{}", lines.len(), lines[lines.len() - 1].chars().count() + 1)
}
