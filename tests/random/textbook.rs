//! The textbook's grammars against their recorded verdicts and parses.

use std::fs;
use std::path::Path;

use fastrand::Rng;
use serde_json::Value;

use crate::batch::Batch;
use crate::probe::Request;
use crate::specimen::Specimen;
use crate::{assert_verdicts, compare_with_earley};
use oracle::ebnf::Ebnf;
use oracle::grammar::Grammar;
use oracle::{earley, ll, lr};

#[test]
fn textbook_grammars_compile_and_parse_as_recorded() {
    let grammars = grammars();
    let (mut specimens, mut verdicts, mut records) = (Vec::new(), Vec::new(), Vec::new());
    for (grammar, record) in &grammars {
        let mut add = |settings: String, verdict: bool| {
            specimens
                .push(Specimen::new(Ebnf::from(grammar), specimens.len() as u64).with_settings(settings));
            verdicts.push(verdict);
            records.push(record);
        };
        for (k, at_k) in record["by_k"].as_object().unwrap() {
            add(format!("#![strict] #![k = {k}]"), at_k["ll"] == true);
        }
        add("#![strict]".to_owned(), !record["least_k"].is_null());
        if !record["least_k"].is_null() || lr::is_lr1(grammar) {
            add(String::new(), true);
        } else if earley::ambiguity(grammar, 6).is_some() {
            add(String::new(), false);
        }
    }
    let batch = Batch::build("textbook", &specimens);
    assert_verdicts(&batch, &specimens, &verdicts);

    let (mut requests, mut left_parses) = (Vec::new(), Vec::new());
    for (parser, &(index, _)) in batch.parsers.iter().enumerate() {
        let Specimen { plain, lexicon, .. } = &specimens[index];
        for (input, parses) in recorded_inputs(records[index]) {
            let input = lexicon.write(&plain.input(input).unwrap(), &mut Rng::with_seed(0)).input;
            requests.push(Request { parser, failing_action: None, offsets: Vec::new(), input });
            left_parses.push(parses.first().map_or(String::new(), |parse| format!("{parse:?}")));
        }
    }
    for ((request, seen), wanted) in requests.iter().zip(batch.run(requests.iter())).zip(left_parses) {
        let specimen = &specimens[batch.parsers[request.parser].0];
        assert_eq!(seen.left_parse, wanted, "{request:?} gives {}\n{}", seen.result, specimen.source());
    }
    compare_with_earley(&batch, &specimens);
}

#[test]
fn the_oracle_itself_agrees_with_the_records() {
    for (grammar, record) in grammars() {
        let least_k = record["least_k"].as_u64().map(|k| k.max(1) as usize);
        assert_eq!(ll::least_k(&grammar, 4), least_k, "{grammar}");
        for (input, mut wanted) in recorded_inputs(&record) {
            let trees = earley::parse(&grammar, &grammar.input(input).unwrap()).unwrap_or_default();
            let mut found: Vec<_> =
                trees.iter().map(|tree| tree.left_parse(grammar.productions.len())).collect();
            found.sort();
            wanted.sort();
            assert_eq!(found, wanted, "`{input}` in\n{grammar}");
        }
    }
}

#[test]
fn the_lr1_test_knows_the_classic_cases() {
    let is_lr1 = |text| lr::is_lr1(&Grammar::from_bnf(text));
    assert!(is_lr1("E -> E + T | T \n T -> T * x | x"));
    assert!(is_lr1("S -> L = R | R \n L -> * R | x \n R -> L"), "LALR(1), though not SLR(1)");
    assert!(is_lr1("S -> a A d | b B d | a B e | b A e \n A -> c \n B -> c"), "LR(1), though not LALR(1)");
    assert!(!is_lr1("S -> A x y | B x z \n A -> c \n B -> c"), "LR(2)");
    assert!(!is_lr1("S -> a S a | b S b | ε"), "unambiguous, though LR(k) for no k");
    assert!(!is_lr1("S -> i S | i S e S | x"), "ambiguous");
    assert!(!is_lr1("S -> S | x"), "cyclic");
}

fn grammars() -> Vec<(Grammar, Value)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("llk-core/tests/textbook/grammars");
    let read = |name: &str| fs::read_to_string(folder.join(name)).unwrap();
    let records: serde_json::Map<_, _> = serde_json::from_str(&read("expected.json")).unwrap();
    records
        .into_iter()
        .map(|(name, record)| (Grammar::from_bnf(&read(&format!("{name}.bnf"))), record))
        .collect()
}

/// Each input with its left parses: none if it is rejected.
fn recorded_inputs(record: &Value) -> impl Iterator<Item = (&str, Vec<Vec<usize>>)> {
    let accepted = record["accepts"].as_object().unwrap().iter();
    let rejected = record["rejects"].as_array().unwrap().iter();
    (accepted.map(|(input, parses)| (input.as_str(), serde_json::from_value(parses.clone()).unwrap())))
        .chain(rejected.map(|input| (input.as_str().unwrap(), Vec::new())))
}
