//! For k > 1 the textbook API lists its sets by a fixed point, which also copes with left recursion,
//! while the macro derives only the strings in dispute. Where both apply, they must be equal.

use std::collections::BTreeSet;

use llk_core::analysis::analyze;
use llk_core::grammar::{RuleId, TokenId};
use llk_core::lookahead::{self, TermId, Terms};
use llk_core::program::{PathId, ProcId, Program};
use llk_core::settings::Settings;
use llk_core::textbook::{Grammar, Sets, Table, WordSet};
use llk_support::{Budget, Id};

use oracle::ebnf::Ebnf;
use oracle::{bridge, random};

/// Grammars without left recursion and useless productions, each in both forms.
fn grammars() -> Vec<(Grammar, llk_core::grammar::Grammar)> {
    let both = |reference| {
        let model = bridge::to_core(&Ebnf::from(&reference));
        let grammar: Grammar = ToString::to_string(&reference).parse().unwrap();
        let applies = grammar.productions().all(|production| grammar.is_useful(production))
            && !grammar.rules().any(|rule| grammar.is_left_recursive(rule));
        applies.then_some((grammar, model))
    };
    random::seeds(300).map(random::bnf).filter_map(both).collect()
}

#[test]
fn first_follow_and_lookahead_sets_are_the_macros() {
    let grammars = grammars();
    assert!(grammars.len() > 100, "{}", grammars.len());
    for (grammar, model) in &grammars {
        let program = Program::as_written(model);
        let (bits, mut budget) = (lookahead::Sets::new(&program), Budget::new(usize::MAX));
        let mut terms = Terms::new(&program, &bits, &mut budget);
        for k in 1..=4 {
            let sets = Sets::new(grammar, k).unwrap();
            let assert_same = |terms: &mut Terms<'_>, term: TermId, set: &WordSet| {
                let spell = |string: Vec<TokenId>| {
                    let tokens = string.into_iter().filter(|&token| token != TokenId::END);
                    tokens.map(|token| model.tokens[token].name.trim_matches('"')).collect()
                };
                let derived: BTreeSet<Vec<&str>> =
                    terms.strings(term, k).unwrap().into_iter().map(spell).collect();
                let listed = set.iter().map(|word| word.terminals().map(|t| grammar.name(t)).collect());
                assert_eq!(derived, listed.collect(), "{grammar}k = {k}");
            };
            for (index, rule) in grammar.rules().enumerate() {
                let proc = ProcId::new(index);
                let (first, follow) = (terms.proc(proc), terms.follow(proc));
                assert_same(&mut terms, first, sets.first(rule));
                assert_same(&mut terms, follow, sets.follow(rule));
                for (path, &production) in grammar.productions_of(rule).iter().enumerate() {
                    let body = terms.path(proc, PathId::new(path));
                    let lookahead = terms.then(body, follow);
                    assert_same(&mut terms, lookahead, sets.lookahead(production));
                }
            }
        }
    }
}

/// That is the number on a grammar's rustdoc page.
#[test]
fn a_rule_needs_the_least_lookahead_that_frees_its_tables_of_conflicts() {
    let mut seen = BTreeSet::new();
    for (grammar, model) in grammars() {
        let analysis = analyze(&model, Settings { k: 4, strict: true, scans: false }).unwrap();
        if !analysis.conflicts.is_empty() {
            continue;
        }
        let tables = [0, 1, 2, 3, 4].map(|k| Table::full(&Sets::new(&grammar, k).unwrap()).unwrap());
        for (index, rule) in grammar.rules().enumerate() {
            let is_free =
                |table: &Table| table.rows().iter().all(|row| row.rule != rule || row.conflicts().is_empty());
            let needed = analysis.summaries[RuleId::new(index)].lookahead;
            assert_eq!(tables.iter().position(is_free), Some(needed), "{grammar}{}", grammar.name(rule));
            seen.insert(needed);
        }
    }
    assert!(seen.is_superset(&[0, 1, 2, 3].into()), "{seen:?}");
}
