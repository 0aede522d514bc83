//! The shape of what is built, on grammars small enough to check by eye.

use llk_core::textbook::{
    Action, Automaton, Grammar, Operation, Sets, StackSymbol, StackTable, Table, TooLarge,
};

use crate::read;

fn text(rewrite: Result<Option<Grammar>, TooLarge>) -> String {
    rewrite.unwrap().map_or("none".to_owned(), |grammar| grammar.to_string())
}

#[test]
fn left_recursion_becomes_a_primed_tail() {
    let direct = read("E -> E + T | T\nT -> ( E ) | id");
    assert_eq!(text(direct.without_left_recursion()), "E -> T E'\nE' -> + T E' | ε\nT -> ( E ) | id\n");
    let indirect = read("S -> A a | b\nA -> A c | S d | ε");
    assert_eq!(
        text(indirect.without_left_recursion()),
        "S -> A a | b\nA -> b d A' | A'\nA' -> c A' | a d A' | ε\n"
    );
    assert_eq!(text(read("S -> a S | b").without_left_recursion()), "none");
}

#[test]
fn factoring_takes_the_left_or_both_sides() {
    let grammar = read("S -> b B d | b C d\nB -> b\nC -> c");
    assert_eq!(text(grammar.left_factored()), "S -> b S'\nS' -> B d | C d\nB -> b\nC -> c\n");
    assert_eq!(text(grammar.left_and_right_factored()), "S -> b X d\nX -> B | C\nB -> b\nC -> c\n");
    assert_eq!(text(read("S -> a X | a").rewritten()), "S -> a X1\nX1 -> X | ε\n");
    assert_eq!(text(read("S -> a c | b c").rewritten()), "none");
}

#[test]
fn a_common_suffix_stays_in_where_cutting_it_would_cost_lookahead() {
    let rewritten = read("S -> a b b | a c b | a c b b").rewritten().unwrap().unwrap();
    assert_eq!(rewritten.least_k(4), Ok(Some(1)));
}

#[test]
fn greibach_form_keeps_the_empty_production_for_the_start() {
    let greibach = |text| read(text).greibach().unwrap().to_string();
    assert_eq!(greibach("S -> a T b\nT -> a T b | ε"), "S -> a T B | a B\nT -> a T B | a B\nB -> b\n");
    assert_eq!(greibach("S -> a S | ε"), "S' -> a S | a | ε\nS -> a S | a\n");
    assert_eq!(greibach("S -> S S | ε"), "S' -> ε\n");
}

#[test]
fn the_full_tables_run_on_their_own_numbers() {
    let grammar = read("S -> a A a a | b A b a\nA -> b | ε");
    let sets = Sets::new(&grammar, 2).unwrap();
    let input = grammar.read_input("b b a").unwrap();
    let [a, b] = [input[2], input[0]].map(StackSymbol::Terminal);

    let trace = Table::full(&sets).unwrap().run(&input).unwrap();
    let seen: Vec<_> =
        trace.steps().map(|step| (step.stack().collect::<Vec<_>>(), step.position())).collect();
    let [t0, t2] = [0, 2].map(StackSymbol::Table);
    let stacks = [vec![t0], vec![b, t2, b, a], vec![t2, b, a], vec![b, a], vec![a], vec![]];
    assert_eq!(seen, stacks.into_iter().zip([0, 0, 1, 1, 2, 3]).collect::<Vec<_>>());

    let stuck = Table::strong(&sets).run(&input).unwrap();
    assert_eq!(stuck.steps().next_back().unwrap().action(), Action::Conflict);
}

#[test]
fn a_leading_terminal_is_read_and_never_pushed() {
    let grammar = read("S -> c S b | ε");
    let table = StackTable::new(&grammar).unwrap();
    let [c, b] = grammar.read_input("c b").unwrap()[..] else { panic!() };
    let start = grammar.start().into();
    let operations =
        |top, next| table.get(top, next).iter().flat_map(|way| way.operations.clone()).collect::<Vec<_>>();
    assert_eq!(table.tops(), [start, b.into()]);
    let push = Operation::Push(vec![start, b.into()]);
    assert_eq!(operations(Some(start), Some(c)), [Operation::Pop, push, Operation::Advance]);
    assert_eq!(operations(Some(start), None), [Operation::Pop]);
    assert_eq!(operations(Some(b.into()), Some(b)), [Operation::Pop, Operation::Advance]);
    assert_eq!(operations(None, None), [Operation::Accept]);
    assert_eq!(operations(None, Some(b)), []);
}

#[test]
fn useless_productions_cause_no_conflict() {
    let grammar = read("S -> a | a N\nN -> N a\nU -> U u | u");
    assert_eq!(grammar.productions().filter(|&production| grammar.is_useful(production)).count(), 1);
    assert_eq!(grammar.least_k(4), Ok(Some(0)));
    for k in 1..=2 {
        let sets = Sets::new(&grammar, k).unwrap();
        assert!(sets.is_strong());
        assert_eq!(grammar.rules().map(|rule| sets.first(rule).len()).collect::<Vec<_>>(), [1, 0, k]);
        assert_eq!(grammar.rules().map(|rule| sets.follow(rule).len()).collect::<Vec<_>>(), [1, 0, 0]);
    }
}

#[test]
fn a_cycle_gives_two_paths_and_no_hang() {
    let grammar = read("S -> S | S S | a | ε");
    for input in ["", "a", "a a a a a a a a"] {
        let paths = Automaton::expand_and_match(&grammar).run(&grammar.read_input(input).unwrap()).unwrap();
        assert_eq!(paths.len(), 2);
    }
}
