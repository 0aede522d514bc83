//! Large grammars get an answer or a refusal that names the cause.

use std::fmt::Debug;

use llk_core::textbook::{Automaton, FirstRounds, Grammar, Sets, StackTable, Table, TooLarge};

use crate::read;

#[track_caller]
fn assert_refused<T: Debug>(result: Result<T, TooLarge>, subject: &str) {
    let message = result.map(drop).unwrap_err().to_string();
    assert!(message.contains(subject) && message.contains("too large"), "{message}");
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|n| line(n) + "\n").collect()
}

#[test]
fn sets_that_explode_are_refused_though_the_verdict_is_not() {
    let grammar = read(&("S -> T S | ε\n".to_owned() + &lines(60, |n| format!("T -> t{n}"))));
    assert_refused(Sets::new(&grammar, 8), "sets for k = 8");
    assert_refused(FirstRounds::new(&grammar, 8), "FIRST sets");
    assert_refused(Sets::new(&grammar, usize::MAX), "the limit is 16");
    assert_eq!(grammar.is_ll(8), Ok(true));
    assert_eq!(grammar.least_strong_k(8), Ok(Some(1)));
}

#[test]
fn too_many_local_follow_sets_are_refused() {
    let level = |n| format!("r{n} -> a r{0} o{n} | b r{0}\no{n} -> t{n} | ε", n + 1);
    let grammar = read(&(lines(20, level) + "r20 -> c"));
    assert_refused(Table::full(&Sets::new(&grammar, 1).unwrap()), "full LL(k) tables");
}

#[test]
fn greibach_form_survives_what_substitution_does_not() {
    let level = |n| format!("r{n} -> r{0} a | r{0} b", n + 1);
    let grammar = read(&(lines(40, level) + "r40 -> r0 c | d"));
    assert_refused(grammar.without_left_recursion(), "without left recursion");
    assert!(grammar.greibach().unwrap().productions().len() < 100);

    let many_nullable = read(&format!("S -> {}\nA -> a | ε", "A ".repeat(30)));
    assert!(many_nullable.greibach().unwrap().productions().len() < 5000);
}

#[test]
fn a_derivation_of_exponential_length_is_refused() {
    let grammar = read(&(lines(40, |n| format!("r{n} -> r{0} r{0}", n + 1)) + "r40 -> ε"));
    assert_refused(Automaton::expand_and_match(&grammar).run(&[]), "run on this input");
    assert_refused(StackTable::new(&grammar).unwrap().run(&[]), "the trace");
}

#[test]
fn long_chains_and_long_inputs_need_no_deep_stack() {
    let chain = read(&(lines(3000, |n| format!("r{n} -> r{}", n + 1)) + "r3000 -> a r3000 | ε"));
    assert_eq!(FirstRounds::new(&chain, 1).unwrap().count(), 3002);
    let input = chain.read_input(&"a".repeat(10_000)).unwrap();
    let paths = Automaton::expand_and_match(&chain).run(&input).unwrap();
    assert_eq!(paths[0].left_parse().count(), 13_001);
}

#[test]
fn the_reader_has_limits() {
    for (text, cause) in [
        (format!("S -> {}", "a ".repeat(251)), "more than 250 symbols"),
        (format!("S -> {}", "a".repeat(201)), "longer than 200 characters"),
        ("S -> a a a a a a a a a\n".repeat(5001), "more than 50000 symbols"),
        (" ".repeat(1_000_001), "more than 1000000 bytes"),
    ] {
        assert!(text.parse::<Grammar>().unwrap_err().to_string().contains(cause), "{cause}");
    }
}
