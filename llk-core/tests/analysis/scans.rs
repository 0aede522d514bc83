//! A wrong proof would be a silent wrong parse. So each random grammar that compiles with a scan is
//! searched for an ambiguity, and its parser is run on all its short sentences and on long ones.

use fastrand::Rng;
use llk_core::settings::Settings;

use crate::interpreter::{self, LeftParse};
use crate::{DEFAULT, compile};
use oracle::bridge::to_core;
use oracle::earley::{self, Tree};
use oracle::ebnf::Ebnf;
use oracle::grammar::Grammar;
use oracle::random;

#[test]
fn a_scan_takes_the_one_reading_of_each_input() {
    let (mut unambiguous, mut compiled, mut scanning, mut inputs) = (0, 0, 0, 0);
    for seed in random::seeds(600) {
        for grammar in [Ebnf::from(&random::bnf(seed)), random::with_brackets(seed)] {
            let plain = grammar.expand();
            if earley::ambiguity(&plain, 4).is_some() && seed % 8 > 0 {
                continue;
            }
            let (analysis, ambiguity) =
                (compile(&grammar, Settings { scans: true, ..DEFAULT }), earley::ambiguity(&plain, 6));
            unambiguous += usize::from(ambiguity.is_none());
            let Some(analysis) = analysis else { continue };
            assert_eq!(ambiguity, None, "seed {seed} compiles:\n{grammar}");
            compiled += 1;
            scanning += usize::from(!analysis.scans.is_empty());
            let (core, mut rng) = (to_core(&grammar), Rng::with_seed(seed));
            let long = (0..if analysis.scans.is_empty() { 5 } else { 60 })
                .filter_map(|_| plain.random_sentence(&mut rng, 30));
            for input in earley::sentences(&plain, 6).into_iter().chain(long) {
                let wanted: Vec<_> = earley::parse(&plain, &input)
                    .unwrap()
                    .iter()
                    .map(|it| left_parse(&grammar, &plain, it))
                    .collect();
                let found = Vec::from_iter(interpreter::parse(&core, &analysis, &input));
                assert_eq!(found, wanted, "seed {seed}, on `{}`:\n{grammar}", plain.text(&input));
                inputs += 1;
            }
        }
    }
    println!(
        "{unambiguous} grammars have no ambiguity within six tokens, {compiled} compile, {scanning} with a scan"
    );
    println!("{inputs} inputs were parsed");
    assert!(scanning >= 30, "{scanning}");
}

pub fn left_parse(grammar: &Ebnf, plain: &Grammar, tree: &Tree) -> LeftParse {
    let place = |number: usize| {
        let rule = plain.productions[number - 1].rule;
        (rule, plain.productions_of(rule).take_while(|&(production, _)| production < number - 1).count())
    };
    let all = tree.left_parse(grammar.written()).into_iter().map(place);
    all.filter(|&(rule, _)| grammar.rules[rule].excluded.is_empty()).collect()
}
