//! Random grammars with exclusions, against all the derivations of each short input that obey them.

use llk_core::analysis::Analysis;
use llk_core::settings::Settings;
use llk_support::IdVec;

use crate::scans::left_parse;
use crate::{DEFAULT, compile, interpreter};
use oracle::bridge::to_core;
use oracle::derivations::derivations;
use oracle::{earley, random};

#[test]
fn an_exclusion_rules_out_exactly_its_inputs() {
    let (mut compiled, mut narrowed, mut settled) = (0, 0, 0);
    for seed in random::seeds(900) {
        let grammar = random::with_exclusions(seed);
        let Some(analysis) = compile(&grammar, Settings { k: 2, ..DEFAULT }) else { continue };
        assert!(can_all_finish(&analysis), "seed {seed} has a dead end:\n{grammar}");
        let (core, plain) = (to_core(&grammar), grammar.expand());
        let (mut has_lost, mut has_chosen) = (false, false);
        for input in earley::sentences(&plain, 6) {
            let wanted: Vec<_> = derivations(&grammar, &plain, &input)
                .iter()
                .map(|it| left_parse(&grammar, &plain, it))
                .collect();
            let found = Vec::from_iter(interpreter::parse(&core, &analysis, &input));
            assert_eq!(found, wanted, "seed {seed}, on `{}`:\n{grammar}", plain.text(&input));
            has_lost |= wanted.is_empty();
            has_chosen |= !wanted.is_empty() && earley::parse(&plain, &input).unwrap().len() > 1;
        }
        compiled += 1;
        narrowed += usize::from(has_lost);
        settled += usize::from(has_chosen);
    }
    println!(
        "{compiled} compile. Exclusions take inputs from {narrowed}, and settle an ambiguity in {settled}"
    );
    assert!(narrowed >= 50 && settled >= 5);
}

/// Then the first token that a parser cannot read is the first that no valid input has there.
fn can_all_finish(analysis: &Analysis) -> bool {
    let procs = &analysis.productions.program.procs;
    let mut finishes = IdVec::filled(false, procs.len());
    for _ in procs.ids() {
        for (id, proc) in procs.iter() {
            finishes[id] = proc
                .paths
                .values()
                .any(|path| path.steps.iter().filter_map(|step| step.runs()).all(|it| finishes[it]));
        }
    }
    procs.ids().all(|proc| finishes[proc] || !analysis.sets.reachable[proc])
}
