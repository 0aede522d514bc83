//! Random grammars and the textbook's go through the real macro and rustc. Verdicts, values, the order
//! of actions, spans, trees and errors must equal the oracle's. `LLK_SEED` and `LLK_COUNT` choose
//! other grammars.

mod batch;
mod contextual;
mod lexicon;
mod meaning;
mod names;
mod prefer;
mod prefixes;
// Most of it runs only in the generated crates.
#[allow(dead_code)]
mod probe;
#[allow(dead_code)]
mod recovery;
mod scans;
mod specimen;
#[path = "../support/mod.rs"]
mod support;
mod textbook;
mod trials;

use batch::Batch;
use llk_core::analysis::analyze;
use llk_core::program::Step;
use llk_core::settings::Settings;
use oracle::ebnf::Ebnf;
use oracle::grammar::Grammar;
use oracle::{earley, ll, lr, random, yacc};
use specimen::Specimen;
use trials::{Reference, Trial, Trials, earley_reference};

#[test]
fn strict_grammars_compile_exactly_when_they_are_ll() {
    let mut specimens = Vec::new();
    let mut verdicts = Vec::new();
    for seed in random::seeds(200) {
        for k in 1..=3 {
            let specimen = Specimen::new(Ebnf::from(&random::bnf(seed)), seed * 3 + k as u64)
                .with_more_entries()
                .with_settings(format!("#![strict] #![k = {k}]"));
            verdicts.push(ll::is_ll_from(&specimen.plain, &specimen.entries, k));
            specimens.push(specimen);
        }
    }
    // An empty tail against what follows it.
    let tail = Grammar::from_bnf("S -> T [ 0 ] \n T -> t Q \n Q -> [ ] Q | ε");
    for (k, verdict) in [(1, false), (2, true)] {
        specimens.push(Specimen::new(Ebnf::from(&tail), 0).with_settings(format!("#![strict] #![k = {k}]")));
        verdicts.push(verdict);
    }
    let batch = Batch::build("strict", &specimens);
    assert_verdicts(&batch, &specimens, &verdicts);
    compare_with_earley(&batch, &specimens);
}

#[test]
fn rewriting_accepts_more_than_lr1_and_never_shows() {
    let specimens: Vec<_> =
        random::seeds(500).map(|seed| Specimen::new(Ebnf::from(&random::bnf(seed)), seed)).collect();
    let batch = Batch::build("rewritten", &specimens);
    compare_with_earley(&batch, &specimens);

    let lr1: Vec<_> = (0..specimens.len()).filter(|&index| lr::is_lr1(&specimens[index].plain)).collect();
    let missed = lr1.iter().filter(|&&index| !batch.compiles(index)).count();
    let compiled = specimens.len() - batch.refused.len();
    println!(
        "{compiled} of {} compile; {} are LR(1), and {missed} of those do not",
        specimens.len(),
        lr1.len()
    );
    assert!(compiled * 100 >= lr1.len() * 115, "1.15 times as many should compile as are LR(1)");
    assert_eq!(missed, 0);
}

#[test]
fn choices_that_are_put_off_never_show() {
    let families = |seed| [random::twins(seed), random::with_inline_rules(seed)].map(|it| (it, seed));
    let grammars =
        random::seeds(450).flat_map(families).filter(|(grammar, _)| has_exits_or_late_actions(grammar));
    let specimens: Vec<_> = grammars.map(|(grammar, seed)| Specimen::new(grammar, seed)).collect();
    assert!(specimens.len() >= 50, "{}", specimens.len());
    let batch = Batch::build("put_off", &specimens);
    assert_verdicts(&batch, &specimens, &vec![true; specimens.len()]);
    compare_with_earley(&batch, &specimens);
}

/// Whether the grammar is LR(1), and its parser needs more than recursive descent.
fn has_exits_or_late_actions(grammar: &Ebnf) -> bool {
    let core = oracle::bridge::to_core(grammar);
    let is_late = |step| matches!(step, Step::Reduce { alt, under: 1.. } if core.is_written(alt));
    lr::is_lr1(&oracle::written_out::written_out(grammar))
        && analyze(&core, Settings { k: 4, strict: false, scans: false }).is_ok_and(|it| {
            it.program.procs.values().any(|proc| proc.exits.len() > 1 || proc.steps().any(is_late))
        })
}

#[test]
fn groups_and_suffixes_give_their_values() {
    // Most have a short ambiguity, and would only cost time.
    let specimens: Vec<_> = random::seeds(600)
        .map(|seed| Specimen::new(random::ebnf(seed), seed).with_more_entries())
        .filter(|specimen| earley::ambiguity(&specimen.plain, 3).is_none())
        .collect();
    let batch = Batch::build("suffixes", &specimens);
    for (&index, message) in &batch.refused {
        let specimen = &specimens[index];
        assert!(!ll::is_ll_from(&specimen.plain, &specimen.entries, 2), "{message}\n{}", specimen.source());
    }
    compare_with_earley(&batch, &specimens);
}

#[test]
fn operators_bind_as_in_yacc() {
    let tables: Vec<_> = random::seeds(60).map(|seed| (seed, yacc::Table::random(seed))).collect();
    let dress = |(seed, table): &(u64, yacc::Table)| {
        let mut specimen = Specimen::new(Ebnf::from(&table.grammar), *seed);
        specimen.attributes = (0..table.levels.len()).map(|production| table.attribute(production)).collect();
        specimen
    };
    let specimens: Vec<_> = tables.iter().map(dress).collect();
    let batch = Batch::build("operators", &specimens);
    assert_verdicts(&batch, &specimens, &vec![true; specimens.len()]);
    let tables = &tables;
    compare(&batch, &specimens, |index, _| Box::new(move |prefix| tables[index].1.after(prefix)));
}

fn assert_verdicts(batch: &Batch, specimens: &[Specimen], verdicts: &[bool]) {
    for (index, (specimen, &verdict)) in specimens.iter().zip(verdicts).enumerate() {
        let outcome = batch.refused.get(&index).map_or("this should not compile", String::as_str);
        assert_eq!(batch.compiles(index), verdict, "{outcome}\n{}", specimen.source());
    }
}

fn compare_with_earley(batch: &Batch, specimens: &[Specimen]) {
    compare(batch, specimens, |index, rule| earley_reference(&specimens[index], rule));
}

fn compare<'a>(batch: &Batch, specimens: &'a [Specimen], reference: impl Fn(usize, usize) -> Reference<'a>) {
    let trials: Vec<_> = (batch.parsers.iter().enumerate())
        .flat_map(|(parser, &(index, rule))| {
            Trials::new(&specimens[index], reference(index, rule)).all(parser)
        })
        .collect();
    run_trials(batch, specimens, &trials);
}

/// Of all failures, shows the one with the smallest grammar and input.
fn run_trials(batch: &Batch, specimens: &[Specimen], trials: &[Trial]) {
    assert!(!trials.is_empty());
    let observations = batch.run(trials.iter().map(|trial| &trial.request));
    println!("{} parsers ran on {} inputs", batch.parsers.len(), trials.len());

    let failures: Vec<_> =
        trials.iter().zip(observations).filter(|(trial, seen)| !trial.is_met_by(seen)).collect();
    let sizes: Vec<_> =
        batch.parsers.iter().map(|&(index, _)| specimens[index].grammar.to_string().len()).collect();
    let smallest =
        failures.iter().min_by_key(|(trial, _)| (sizes[trial.request.parser], trial.request.input.len()));
    if let Some((trial, seen)) = smallest {
        let (index, rule) = batch.parsers[trial.request.parser];
        let specimen = &specimens[index];
        panic!(
            "{} inputs fail, such as this one from rule {} of\n{}\n{:?}\nwanted: {:#?}\nseen: {seen:#?}",
            failures.len(),
            specimen.plain.rules[rule],
            specimen.source(),
            trial.request,
            trial.wanted,
        );
    }
}
