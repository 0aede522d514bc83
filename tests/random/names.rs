//! `#[name]` on one rule of a random grammar. The oracle gives that rule one more alternative, a token of its
//! own, which is then expected exactly where the rule could begin.

use fastrand::Rng;

use crate::batch::Batch;
use crate::probe::NAMED;
use crate::run_trials;
use crate::specimen::Specimen;
use crate::trials::{Trials, earley_reference};
use oracle::earley::{self, Chart};
use oracle::ebnf::Ebnf;
use oracle::grammar::{Grammar, Production, Symbol, Token};
use oracle::random;

const LONGEST_PREFIX: usize = 5;

/// The grammar with the token of the rule, and that token.
fn marked(grammar: &Grammar, rule: usize) -> (Grammar, Token) {
    let (mut grammar, token) = (grammar.clone(), grammar.tokens.len());
    grammar.tokens.push("mark".to_owned());
    grammar.productions.push(Production { rule, symbols: vec![Symbol::Token(token)] });
    (grammar, token)
}

#[test]
fn a_rule_is_named_exactly_where_it_could_begin() {
    let dress = |seed: u64| {
        let grammar =
            if seed.is_multiple_of(2) { Ebnf::from(&random::bnf(seed)) } else { random::ebnf(seed) };
        let rule = Rng::with_seed(seed).usize(..grammar.rules.len());
        Specimen::new(grammar, seed).with_name_on(rule)
    };
    let is_plain = |specimen: &Specimen| earley::ambiguity(&specimen.plain, 4).is_none();
    let specimens: Vec<_> = random::seeds(300).map(dress).filter(is_plain).collect();
    let batch = Batch::build("names", &specimens);

    let (mut trials, mut said) = (Vec::new(), 0);
    for (parser, &(index, entry)) in batch.parsers.iter().enumerate() {
        let specimen = &specimens[index];
        let (rule, mut rng) = (specimen.named.unwrap(), Rng::with_seed(specimen.seed));
        let (grammar, mark) = marked(&specimen.plain, rule);
        let has_first_tokens = !Chart::new(&specimen.plain, rule).expected().tokens.is_empty();
        let mut maker = Trials::new(specimen, earley_reference(specimen, entry));
        Chart::new(&grammar, entry).explore(LONGEST_PREFIX, &mut |chart| {
            if chart.input().contains(&mark) {
                return false;
            }
            // To the lexicon, the mark is an invalid character.
            let tokens = [chart.input(), &[mark]].concat();
            let mut trial =
                maker.on_text(parser, &tokens, specimen.lexicon.write(&tokens, &mut rng)).remove(0);
            if has_first_tokens && chart.expected().tokens.contains(&mark) {
                trial.wanted.result += NAMED;
                trial.wanted.tree += NAMED;
                said += 1;
            }
            trials.push(trial);
            true
        });
    }
    println!("the name is due at {said} places");
    assert!(said * 10 > trials.len() && said * 10 < trials.len() * 9);
    run_trials(&batch, &specimens, &trials);
}
