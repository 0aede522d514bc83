//! Each pass over a small grammar, with the program before and after it.

use super::{apply_exclusions, apply_precedence, loop_lists, wrap_left_recursion};
use crate::analysis::analyze;
use crate::grammar::{Associativity, Grammar, Precedence, RuleKind, Symbol};
use crate::program::{ProcId, Program, Step};
use crate::settings::Settings;
use llk_support::{Budget, Id};

/// Rules as `name = words | words`, the first being the entry. A word that names no rule is a token.
/// `x+` is a list, `!x` an exclusion, `left1` and `prec1` are attributes, and a rule whose name begins with `_` is `#[inline]`.
fn grammar(rules: &[&str]) -> Grammar {
    let mut grammar = Grammar::new();
    let rules = rules.iter().map(|rule| rule.split_once(" = ").unwrap());
    let rules: Vec<_> = rules.map(|(name, body)| (grammar.add_rule(name, RuleKind::Written), body)).collect();
    grammar.rules[rules[0].0].is_entry = true;
    for (rule, body) in rules {
        grammar.rules[rule].is_inline = grammar.rules[rule].name.starts_with('_');
        for text in body.split('|') {
            let mut words = text.split_whitespace().peekable();
            let precedence = words.peek().and_then(|word| attribute(word));
            let symbols =
                words.skip(precedence.iter().len()).map(|word| symbol(&mut grammar, word)).collect();
            let alt = grammar.add_alt(rule, symbols);
            grammar.alts[alt].precedence = precedence;
        }
    }
    grammar
}

fn attribute(word: &str) -> Option<Precedence> {
    let (name, level) = word.split_at_checked(4)?;
    let associativity = (name == "left").then_some(Associativity::Left);
    Some(Precedence { level: level.parse().ok()?, associativity })
}

fn symbol(grammar: &mut Grammar, word: &str) -> Symbol {
    let mut known = grammar.rules.ids().map(Symbol::Rule).chain(grammar.tokens.ids().map(Symbol::Token));
    let known = known.find(|&symbol| grammar.name(symbol) == word);
    match (known, word.strip_suffix('+')) {
        (Some(symbol), _) => symbol,
        (None, _) if word.len() > 1 && word.starts_with('!') => {
            let Symbol::Token(token) = symbol(grammar, &word[1..]) else { panic!("{word} excludes a rule") };
            Symbol::Rule(grammar.add_exclusion(word, vec![vec![token]]))
        }
        (None, None | Some("")) => Symbol::Token(grammar.add_token(word)),
        (None, Some(item)) => {
            let item = symbol(grammar, item);
            Symbol::Rule(grammar.add_list(word, item, None, None))
        }
    }
}

/// The program must be sound, and read as `expected` does without its indentation.
#[track_caller]
fn assert_program(grammar: &Grammar, program: &Program, expected: &str) {
    let lines = |text: &str| text.trim().lines().map(|line| line.trim().to_owned()).collect::<Vec<_>>();
    let text = program.text(grammar).replace("\n    ", " ");
    assert_eq!(program.check(grammar), Ok(()), "\n{text}");
    assert!(lines(&text) == lines(expected), "the program is\n{text}");
}

#[track_caller]
fn assert_rewrite<T>(rules: &[&str], pass: fn(&Grammar, &mut Program) -> T, before: &str, after: &str) {
    let grammar = grammar(rules);
    let mut program = Program::as_written(&grammar);
    assert_program(&grammar, &program, before);
    pass(&grammar, &mut program);
    assert_program(&grammar, &program, after);
}

/// With one token of lookahead, and after all the rewrites.
#[track_caller]
fn assert_ascent(rules: &[&str], after: &str) {
    let grammar = grammar(rules);
    let settings = Settings { k: 1, strict: false, scans: false };
    let analysis = analyze(&grammar, settings).unwrap();
    assert!(analysis.conflicts.is_empty(), "{:?}", analysis.conflicts);
    assert_program(&grammar, &analysis.program, after);
}

#[test]
fn a_list_becomes_a_first_item_and_a_loop() {
    assert_rewrite(
        &["s = x+"],
        loop_lists,
        "s = x+ {s.1}
         x+ = x {x+.1} | x+ x {x+.2}",
        "s = x+ {s.1}
         x+ = x {x+.1} x+'1
         x+'1(x+) = x {x+.2} x+'1 | ()",
    );
}

#[test]
fn a_left_recursive_rule_gets_a_wrapper() {
    assert_rewrite(
        &["s = s + n | n"],
        wrap_left_recursion,
        "s = s + n {s.1} | n {s.2}",
        "s = s'1
         s'1 = s'1 + n {s.1} | n {s.2}",
    );
}

#[test]
fn an_exclusion_splits_the_rules_that_end_in_it() {
    assert_rewrite(
        &["s = if s !else | if s else s | x"],
        |grammar, program| assert!(apply_exclusions(grammar, program, &mut Budget::new(10_000)).is_ok()),
        "s = if s !else {s.1} | if s else s {s.2} | x {s.3}
         !else = {!else.1}",
        "s = if s'1 {!else.1} {s.1} | if s'2 {!else.1} {s.1} | if s'1 else s {s.2} | x {s.3}
         s'1 = if s'1 else s'1 {s.2} | x {s.3}
         s'2 = if s'1 {!else.1} {s.1} | if s'2 {!else.1} {s.1} | if s'1 else s'2 {s.2}",
    );
}

#[test]
fn operators_become_a_head_and_a_tail() {
    assert_rewrite(
        &["e = left1 e + e | prec2 - e | n"],
        |grammar, program| apply_precedence(grammar, program, &[]),
        "e = e + e {e.1} | - e {e.2} | n {e.3}",
        "e = e'1 e'2
         e'1 = n {e.3} | - e>5 {e.2}
         e'2(e) = @2 e'3 e'2 | ()
         e'3(e) = + e>3 {e.1}",
    );
}

#[test]
fn an_operator_rule_that_is_used_by_itself_makes_strata() {
    assert_rewrite(
        &["s = sum ;", "e = sum | n", "sum = left1 e + e"],
        |grammar, program| apply_precedence(grammar, program, &[]),
        "s = sum ; {s.1}
         e = sum {e.1} | n {e.2}
         sum = e + e {sum.1}",
        "s = sum ; {s.1}
         sum = e'1 + e'2 {sum.1}
         e'1 = sum'1 {e.1} | n {e.2}
         e'2 = n {e.2}
         sum'1 = e'1 + e'2 {sum.1}",
    );
}

#[test]
fn the_ascent_leaves_an_ll1_grammar_as_written() {
    assert_ascent(&["s = ( s ) | n"], "s = ( s ) {s.1} | n {s.2}");
}

#[test]
fn the_ascent_factors_a_common_prefix() {
    assert_ascent(
        &["s = a b | a c"],
        "s = a s'1
         s'1(a) = b {s.1} | c {s.2}",
    );
}

#[test]
fn the_ascent_turns_left_recursion_into_a_loop() {
    assert_ascent(
        &["s = s + n | n"],
        "s = n {s.2} s'1
         s'1(s) = () | + n {s.1} s'1",
    );
}

#[test]
fn the_ascent_reads_for_two_rules_and_says_which_it_found() {
    assert_ascent(
        &["s = a | b", "a = x a | y", "b = x b | z"],
        "s = x a'1 [{s.1} | {s.2}] | y {a.2} {s.1} | z {b.2} {s.2}
         a'1(x) -> a | b = x a'1 [{a.1} => 0 | {b.1} => 1] | y {a.2} {a.1} => 0 | z {b.2} {b.1} => 1",
    );
}

#[test]
fn the_ascent_reduces_an_inline_rule_late() {
    assert_ascent(
        &["s = _a y 1 | x y 2", "_a = x"],
        "s = x y s'1
         s'1(x y) = {_a.1/1} 1 {s.1} | 2 {s.2}",
    );
}

#[test]
fn the_check_finds_a_step_that_is_missing_or_out_of_place() {
    let grammar = grammar(&["s = a b"]);
    let edits: [fn(&mut Vec<Step>); 3] =
        [|steps| _ = steps.pop(), |steps| _ = steps.remove(0), |steps| steps.swap(0, 1)];
    for edit in edits {
        let mut program = Program::as_written(&grammar);
        edit(&mut program.procs[ProcId::new(0)].paths.values_mut().next().unwrap().steps);
        assert!(program.check(&grammar).is_err(), "{}", program.text(&grammar));
    }
}
