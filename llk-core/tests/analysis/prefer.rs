//! `#[prefer]` on random ambiguous grammars, against its definition in the oracle.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;
use llk_core::analysis::analyze;
use llk_core::check::check;
use llk_core::grammar::{AltId, PreferId};
use llk_core::settings::Settings;
use llk_support::Id;

use crate::interpreter::Failure;
use crate::scans::left_parse;
use crate::{DEFAULT, interpreter};
use oracle::bridge::to_core;
use oracle::derivations::derivations;
use oracle::ebnf::Ebnf;
use oracle::grammar::Token;
use oracle::prefer::outranks;
use oracle::{earley, random};

/// The search for a dead end tries so many inputs, and so many ways to go on from each.
const TRIES: usize = 1000;
/// How many tokens it will read to have the parser owe one step less. Without any, it tries the shortest first.
const GREED: [usize; 3] = [8, 3, 0];
/// After so few tokens, that finds an end if there is one.
const SURELY_FINISHED: usize = 3;

#[test]
fn the_reading_that_is_taken_is_one_that_no_other_outranks() {
    let (mut compiled, mut contests) = (0, 0);
    for seed in random::seeds(2500) {
        let (plain, mut rng) = (random::bnf(seed), Rng::with_seed(seed));
        let grammar = Ebnf::from(&plain);
        let (mut core, marked) = (to_core(&grammar), rng.usize(..plain.productions.len()));
        core.alts[AltId::new(marked)].prefer = Some(PreferId::new(0));
        let settings = Settings { k: rng.usize(1..=4), ..DEFAULT };
        let analysis = check(&core, settings).is_empty().then(|| analyze(&core, settings).ok()).flatten();
        let Some(analysis) = analysis.filter(|it| it.conflicts.is_empty() && !it.used_marks.is_empty())
        else {
            continue;
        };
        compiled += 1;
        for input in earley::sentences(&plain, 6) {
            let Some(found) = interpreter::parse(&core, &analysis, &input) else { continue };
            let context =
                format!("seed {seed}, on `{}`, with a mark on {marked} of\n{plain}", plain.text(&input));
            let readings = derivations(&grammar, &plain, &input);
            let taken = readings.iter().find(|it| left_parse(&grammar, &plain, it) == found).expect(&context);
            let is_outranked = readings.iter().any(|other| outranks(&plain, &[marked], other, taken));
            assert!(!is_outranked, "{found:?}: {context}");
            contests += usize::from(readings.iter().any(|other| outranks(&plain, &[marked], taken, other)));
        }
    }
    println!("{compiled} grammars need their mark, and it chose among the readings of {contests} inputs");
    assert!(compiled >= 50 && contests >= 100);
}

#[test]
fn a_dead_end_is_found_exactly_where_a_parser_reads_what_it_cannot_finish() {
    let mut counts = [0, 0];
    for seed in random::seeds(1200) {
        let (plain, mut rng) = (random::bnf(seed), Rng::with_seed(seed));
        let (mut core, tokens) = (to_core(&Ebnf::from(&plain)), plain.tokens.len());
        // A larger one can need more tokens to finish than the search below tries.
        if plain.productions.iter().map(|it| it.symbols.len()).sum::<usize>() > 13 {
            continue;
        }
        for rule in core.rules.ids() {
            let alt = *rng.choice(&core.rules[rule].alts).unwrap();
            core.alts[alt].prefer = Some(PreferId::new(rule.index()));
        }
        // With one token of lookahead, a token is read whatever comes after it.
        let settings = Settings { k: 1, scans: false, ..DEFAULT };
        let analysis = check(&core, settings).is_empty().then(|| analyze(&core, settings).ok()).flatten();
        let Some(analysis) = analysis.filter(|it| it.conflicts.is_empty() && !it.preferences.is_empty())
        else {
            continue;
        };
        // Each input that the parser reads to its end, from `start` on, and whether it accepts it.
        let read_from = |start: Vec<Token>, greed: usize| {
            let (core, analysis, mut waiting) = (&core, &analysis, BinaryHeap::new());
            let offer = move |input: Vec<Token>| match interpreter::run(core, analysis, &input) {
                Ok(_) => Some((Reverse(input.len()), input, true)),
                Err(Failure { unread: 0, owed }) => Some((Reverse(input.len() + greed * owed), input, false)),
                Err(_) => None,
            };
            waiting.extend(offer(start));
            let next = move || {
                let (_, input, is_accepted) = waiting.pop()?;
                waiting.extend((0..tokens).filter_map(|token| offer([&input[..], &[token]].concat())));
                Some((input, is_accepted))
            };
            std::iter::from_fn(next).take(TRIES)
        };
        let finishes =
            |start: &Vec<Token>| GREED.iter().any(|&greed| read_from(start.clone(), greed).any(|it| it.1));
        let has_dead_end = analysis.dead_end().is_some();
        let longest = if has_dead_end { usize::MAX } else { SURELY_FINISHED };
        let starts = read_from(Vec::new(), 0).map(|(input, _)| input);
        let stuck = starts.take_while(|it| it.len() <= longest).find(|it| !finishes(it));
        assert_eq!(has_dead_end, stuck.is_some(), "seed {seed}, on {stuck:?} in\n{plain}");
        counts[usize::from(has_dead_end)] += 1;
    }
    println!("without and with a dead end: {counts:?}");
    assert!(counts.iter().all(|&count| count >= 10));
}
