//! On seeded random grammars, each table, automaton and rewrite has the Earley oracle's language,
//! and the sets and verdicts are the oracle's. `LLK_COUNT` sets how many.

use std::collections::BTreeSet;

use llk_core::textbook::{
    Action, Automaton, FirstRounds, Grammar, Sets, StackTable, Symbol, Table, Terminal, Trace,
};

use oracle::{self, earley, ll, random};

const MAX_LEN: usize = 4;

/// One grammar in three gets more productions, which may be useless, repeated or cyclic.
fn texts(count: u64) -> impl Iterator<Item = String> {
    random::seeds(count).map(|seed| {
        let mut text = random::bnf(seed).to_string();
        let mut rng = fastrand::Rng::with_seed(seed);
        for _ in 0..if seed % 3 == 0 { 3 } else { 0 } {
            let mut pick =
                |names: &str| format!("{} ", rng.choice(names.split(' ').collect::<Vec<_>>()).unwrap());
            text += &format!("{}-> {}{}\n", pick("S A U V"), pick("S A U V a ε"), pick("S U b ε ε"));
        }
        text
    })
}

fn sentences(text: &str) -> BTreeSet<String> {
    let grammar = oracle::grammar::Grammar::from_bnf(text);
    earley::sentences(&grammar, MAX_LEN + 1).iter().map(|input| grammar.text(input)).collect()
}

/// Each short input with the oracle's left parses: none, one or two.
fn inputs(text: &str, grammar: &Grammar) -> Vec<(Vec<Terminal>, Vec<Vec<usize>>)> {
    let reference = oracle::grammar::Grammar::from_bnf(text);
    let mut inputs = vec![Vec::new()];
    for at in 0.. {
        let Some(shorter) = inputs.get(at).filter(|input| input.len() < MAX_LEN).cloned() else { break };
        inputs.extend(grammar.terminals().map(|terminal| [&shorter[..], &[terminal]].concat()));
    }
    let with_parses = |input: Vec<Terminal>| {
        let names: Vec<&str> = input.iter().map(|&terminal| grammar.name(terminal)).collect();
        let trees =
            earley::parse(&reference, &reference.input(&names.join(" ")).unwrap()).unwrap_or_default();
        (input, trees.iter().map(|tree| tree.left_parse(usize::MAX)).collect())
    };
    inputs.into_iter().map(with_parses).collect()
}

fn left_parse(trace: &Trace) -> Vec<usize> {
    trace.left_parse().map(|production| production.number()).collect()
}

/// The input that the trace's productions derive, each applied to the leftmost rule.
fn derive(grammar: &Grammar, trace: &Trace) -> Vec<Symbol> {
    let mut form = vec![Symbol::Rule(grammar.start())];
    for production in trace.left_parse() {
        let at = form.iter().position(|symbol| matches!(symbol, Symbol::Rule(_))).unwrap();
        assert_eq!(form[at], grammar.head(production).into());
        form.splice(at..=at, grammar.body(production).iter().copied());
    }
    form
}

#[test]
fn automata_and_tables_parse_as_the_oracle_does() {
    let (mut accepted, mut ambiguous, mut deterministic) = (0, 0, 0);
    for text in texts(60) {
        let grammar: Grammar = text.parse().unwrap();
        let (plain, greibach) =
            (Automaton::expand_and_match(&grammar), Automaton::greibach(&grammar).unwrap());
        let sets = [1, 2, 3].map(|k| Sets::new(&grammar, k).unwrap());
        let tables: Vec<Table> =
            sets.iter().flat_map(|sets| [Table::strong(sets), Table::full(sets).unwrap()]).collect();
        let stack_table = StackTable::new(&grammar).unwrap();
        let mut conflicts: Vec<bool> = tables.iter().map(Table::has_conflict).collect();
        conflicts.push(conflicts[0]);

        for (input, parses) in inputs(&text, &grammar) {
            let symbols: Vec<Symbol> = input.iter().map(|&terminal| terminal.into()).collect();
            let (paths, greibach_paths) = (plain.run(&input).unwrap(), greibach.run(&input).unwrap());
            assert_eq!(paths.len(), parses.len(), "{text}{input:?}");
            assert_eq!(greibach_paths.is_empty(), parses.is_empty(), "{text}{input:?}");
            assert!(paths.iter().all(|path| derive(&grammar, path) == symbols), "{text}{input:?}");
            assert!(
                greibach_paths.iter().all(|path| derive(greibach.grammar(), path) == symbols),
                "{text}{input:?}"
            );
            if let [first, second] = &paths[..] {
                assert_ne!(left_parse(first), left_parse(second), "{text}{input:?}");
                ambiguous += 1;
            }
            accepted += paths.len().min(1);

            let runs = tables.iter().map(|table| table.run(&input)).chain([stack_table.run(&input)]);
            for (run, &has_conflict) in runs.map(Result::unwrap).zip(&conflicts) {
                match run.steps().next_back().unwrap().action() {
                    Action::Accept => assert_eq!([left_parse(&run)], parses[..], "{text}{input:?}"),
                    Action::Conflict => assert!(has_conflict, "{text}{input:?}"),
                    _ => assert!(parses.is_empty(), "{text}{input:?}"),
                }
                deterministic += usize::from(run.is_accepted());
            }
        }
    }
    assert!(
        accepted > 100 && ambiguous > 20 && deterministic > 100,
        "{accepted} {ambiguous} {deterministic}"
    );
}

#[test]
fn rewrites_keep_the_language_and_reach_their_form() {
    let is_left_recursive = |grammar: &Grammar| grammar.rules().any(|rule| grammar.is_left_recursive(rule));
    let is_factored = |grammar: &Grammar| {
        let firsts: BTreeSet<_> =
            grammar.productions().map(|p| (grammar.head(p), grammar.body(p).first())).collect();
        firsts.len() == grammar.productions().len()
    };
    let mut rewrites = 0;
    for text in texts(120) {
        let grammar: Grammar = text.parse().unwrap();
        let removed = grammar.without_left_recursion().unwrap();
        let factored = [grammar.left_factored().unwrap(), grammar.left_and_right_factored().unwrap()];
        let rewritten = grammar.rewritten().unwrap();
        assert_eq!(removed.is_some(), is_left_recursive(&grammar), "{text}");
        assert!(!removed.iter().chain(&rewritten).any(is_left_recursive), "{text}");
        assert!(factored.iter().flatten().chain(&rewritten).all(is_factored), "{text}");

        let greibach = grammar.greibach().unwrap();
        let start = greibach.start();
        for production in greibach.productions() {
            let is_in_form = match greibach.body(production) {
                [] => {
                    greibach.head(production) == start
                        && greibach.productions().all(|other| !greibach.body(other).contains(&start.into()))
                }
                [Symbol::Terminal(_), rest @ ..] => {
                    rest.iter().all(|symbol| matches!(symbol, Symbol::Rule(_)))
                }
                _ => false,
            };
            assert!(is_in_form, "{text}\n{greibach}");
        }

        let language = sentences(&text);
        for other in factored.into_iter().chain([removed, rewritten, Some(greibach)]).flatten() {
            assert_eq!(sentences(&other.to_string()), language, "{text}\n{other}");
            rewrites += 1;
        }
    }
    assert!(rewrites > 240, "{rewrites}");
}

#[test]
fn explicit_sets_and_tables_agree_with_the_verdict_and_the_oracle() {
    let mut least_ks = BTreeSet::new();
    for text in texts(200) {
        let (grammar, reference): (Grammar, _) =
            (text.parse().unwrap(), oracle::grammar::Grammar::from_bnf(&text));
        let (least, least_strong) = (grammar.least_k(3).unwrap(), grammar.least_strong_k(3).unwrap());
        least_ks.insert(least);
        for k in 0..=3 {
            let sets = Sets::new(&grammar, k).unwrap();
            let full = Table::full(&sets).unwrap();
            let is_ll = least.is_some_and(|least| least <= k);
            assert_eq!(!full.has_conflict(), is_ll, "{text}k = {k}");
            assert_eq!(
                !Table::strong(&sets).has_conflict(),
                least_strong.is_some_and(|least| least <= k),
                "{text}"
            );
            if k > 0 && reference.is_reduced() {
                assert_eq!(ll::is_ll(&reference, k), is_ll, "{text}k = {k}");
            }

            let rounds = FirstRounds::new(&grammar, k).unwrap();
            for (rule, first) in grammar.rules().zip(ll::first(&reference, k)) {
                let spell = |word: llk_core::textbook::Word| {
                    word.terminals().map(|terminal| grammar.name(terminal)).collect::<Vec<_>>().join(" ")
                };
                let expected: BTreeSet<String> = first.iter().map(|string| reference.text(string)).collect();
                assert_eq!(
                    sets.first(rule).iter().map(spell).collect::<BTreeSet<_>>(),
                    expected,
                    "{text}k = {k}"
                );
                assert_eq!(rounds.get(rounds.count() - 1, rule), sets.first(rule), "{text}k = {k}");
                assert_eq!(
                    grammar.is_nullable(rule) || (k == 0 && !first.is_empty()),
                    expected.contains(""),
                    "{text}"
                );

                let local =
                    full.rows().iter().filter(|row| row.rule == rule).flat_map(|row| row.follow.iter());
                assert_eq!(
                    local.collect::<BTreeSet<_>>(),
                    sets.follow(rule).iter().collect(),
                    "{text}k = {k}"
                );
            }
        }
    }
    assert!([None, Some(0), Some(1), Some(2)].iter().all(|k| least_ks.contains(k)), "{least_ks:?}");
}
