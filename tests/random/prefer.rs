//! Ambiguous grammars with `#[prefer]` strewn in. Which reading wins depends on the rewriting, so
//! `tree_…` chooses it. It must be a derivation of the input, and all else must agree with it.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

use crate::batch::Batch;
use crate::probe::{Observation, Request};
use crate::run_trials;
use crate::specimen::Specimen;
use crate::trials::{self, Trials};
use oracle::earley::{self, Expected, Tree};
use oracle::ebnf::Ebnf;
use oracle::grammar::{Grammar, Symbol, Token};
use oracle::random;

#[test]
fn both_ways_to_run_take_the_same_preferred_reading() {
    let specimens: Vec<_> = random::seeds(300).filter_map(specimen).collect();
    let batch = Batch::build("prefer", &specimens);

    let mut trials = Vec::new();
    for (parser, &(index, _)) in batch.parsers.iter().enumerate() {
        let specimen = &specimens[index];
        let inputs = trials::strings(specimen.plain.tokens.len(), 400);
        let seen = observe(&batch, parser, specimen, &inputs);
        let reference =
            |prefix: &[Token]| (expected(specimen, &seen[prefix]), tree(specimen, prefix, &seen[prefix]));
        for mut trial in Trials::new(specimen, Box::new(reference)).on(parser, &inputs) {
            trial.may_be_beyond_repair = batch.dead_ends.contains(&index);
            trials.push(trial);
        }
    }
    run_trials(&batch, &specimens, &trials);
}

fn specimen(seed: u64) -> Option<Specimen> {
    let grammar = random::bnf(seed);
    earley::ambiguity(&grammar, 5)?;
    let mut specimen = Specimen::new(Ebnf::from(&grammar), seed);
    let mut rng = Rng::with_seed(seed);
    for rule in 0..grammar.rules.len() {
        let productions: Vec<_> = grammar.productions_of(rule).collect();
        specimen.attributes[rng.choice(productions)?.0] = "#[prefer]".to_owned();
    }
    Some(specimen)
}

fn observe(
    batch: &Batch,
    parser: usize,
    specimen: &Specimen,
    inputs: &BTreeSet<Vec<Token>>,
) -> BTreeMap<Vec<Token>, Observation> {
    let request = |tokens: &Vec<Token>| {
        let input = specimen.lexicon.write(tokens, &mut Rng::with_seed(0)).input;
        Request { parser, failing_action: None, offsets: vec![input.len()], input }
    };
    let requests: Vec<_> = inputs.iter().map(request).collect();
    inputs.iter().cloned().zip(batch.run(requests.iter())).collect()
}

fn expected(specimen: &Specimen, seen: &Observation) -> Expected {
    let [names]: [Vec<String>; 1] = serde_json::from_str(&seen.expected_at).unwrap();
    let entries = &specimen.lexicon.entries;
    let tokens = (0..entries.len()).filter(|&token| names.contains(&entries[token].spelling)).collect();
    Expected { tokens, end: !seen.left_parse.is_empty() }
}

fn tree(specimen: &Specimen, input: &[Token], seen: &Observation) -> Option<Tree> {
    let left_parse: Vec<usize> = serde_json::from_str(&seen.left_parse).ok()?;
    let (mut steps, mut derived) = (left_parse.iter(), Vec::new());
    let tree = derive(&specimen.plain, 0, &mut steps, &mut derived);
    let is_derivation = tree.is_some() && steps.len() == 0 && derived == input;
    assert!(is_derivation, "{left_parse:?} does not derive {input:?} in\n{}", specimen.source());
    tree
}

fn derive(
    grammar: &Grammar,
    rule: usize,
    steps: &mut std::slice::Iter<usize>,
    derived: &mut Vec<Token>,
) -> Option<Tree> {
    let production =
        steps.next().map(|number| number - 1).filter(|&index| grammar.productions[index].rule == rule)?;
    let child = |&symbol: &Symbol| match symbol {
        Symbol::Rule(inner) => derive(grammar, inner, steps, derived),
        Symbol::Token(token) => {
            derived.push(token);
            Some(Tree::Leaf(derived.len() - 1))
        }
    };
    Some(Tree::Node {
        production,
        children: grammar.productions[production].symbols.iter().map(child).collect::<Option<_>>()?,
    })
}
