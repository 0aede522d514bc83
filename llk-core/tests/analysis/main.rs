//! The analysis against the oracle, on seeded random grammars. `LLK_SEED` and `LLK_COUNT` choose others.

mod exclusions;
mod interpreter;
mod prefer;
mod scans;

use std::cell::Cell;
use std::collections::BTreeSet;

use llk_core::analysis::{self, Analysis};
use llk_core::check;
use llk_core::grammar::{self as core_grammar, PreferId, RuleKind, TokenId};
use llk_core::program::{ProcId, Program, Step};
use llk_core::settings::Settings;
use llk_support::Id;
use oracle::bridge::to_core;
use oracle::earley::{self, Tree};
use oracle::ebnf::Ebnf;
use oracle::grammar::{Grammar, Token};
use oracle::written_out::written_out;
use oracle::{ll, lr, random, shrink};

const DEFAULT: Settings = Settings { k: 4, strict: false, scans: false };

#[test]
fn more_grammars_compile_than_are_lr1() {
    let (mut unambiguous, mut ll1, mut ll4, mut lr1, mut compiled, mut missed) = (0, 0, 0, 0, 0, 0);
    let seeds = random::seeds(500);
    for seed in seeds.clone() {
        let grammar = random::bnf(seed);
        let compiles = compile(&Ebnf::from(&grammar), DEFAULT).is_some();
        let is_lr1 = lr::is_lr1(&grammar);
        if is_lr1 && !compiles {
            println!("seed {seed} is LR(1) and does not compile:\n{grammar}");
            missed += 1;
        }
        unambiguous += usize::from(earley::ambiguity(&grammar, 6).is_none());
        ll1 += usize::from(ll::is_ll(&grammar, 1));
        ll4 += usize::from(ll::least_k(&grammar, 4).is_some());
        lr1 += usize::from(is_lr1);
        compiled += usize::from(compiles);
    }
    println!("{:5} grammars", seeds.count());
    println!("{unambiguous:5} have no ambiguity within six tokens");
    println!("{ll1:5} are LL(1) as written");
    println!("{ll4:5} are LL(4) as written");
    println!("{lr1:5} are LR(1)");
    println!("{compiled:5} compile");
    println!("{missed:5} are LR(1) and do not compile");
    assert!(compiled * 100 >= lr1 * 115, "1.15 times as many should compile as are LR(1)");
    assert_eq!(missed, 0);
}

#[test]
fn every_lr1_grammar_compiles() {
    let (lr1, not_ll1) = (Cell::new(0), Cell::new(0));
    for_grammars(3000, |grammar| {
        lr::is_lr1(&written_out(grammar)).then_some(())?;
        lr1.set(lr1.get() + 1);
        not_ll1.set(not_ll1.get() + usize::from(!ll::is_ll(&grammar.expand(), 1)));
        let refused =
            [1, DEFAULT.k].into_iter().find(|&k| compile(grammar, Settings { k, ..DEFAULT }).is_none());
        refused.map(|k| format!("it is LR(1) and does not compile at k = {k}"))
    });
    println!("{} grammars are LR(1), and {} of those are not LL(1)", lr1.get(), not_ll1.get());
    assert!(not_ll1.get() > 100);
}

#[test]
fn no_ambiguous_grammar_compiles() {
    for_all_grammars(|grammar| {
        compile(grammar, DEFAULT)?;
        let plain = grammar.expand();
        earley::ambiguity(&plain, 6).map(|input| format!("`{}` has two trees", plain.text(&input)))
    });
}

#[test]
fn whatever_is_ll_as_written_compiles() {
    for_all_grammars(|grammar| {
        let k = ll::least_k(&grammar.expand(), 3)?;
        let refused =
            [k, DEFAULT.k].into_iter().find(|&k| compile(grammar, Settings { k, ..DEFAULT }).is_none());
        refused.map(|refused| format!("it is LL({k}) and does not compile at k = {refused}"))
    });
}

#[test]
fn strict_verdicts_equal_the_definition() {
    for_all_grammars(|grammar| {
        (1..=3).find_map(|k| {
            let is_ll = ll::is_ll(&grammar.expand(), k);
            let compiles = compile(grammar, Settings { k, strict: true, scans: false }).is_some();
            (is_ll != compiles).then(|| format!("LL({k}): {is_ll}, but compiles under `strict`: {compiles}"))
        })
    });
}

#[test]
fn what_a_preference_settles_as_written_stays_settled() {
    let mut settled = 0;
    for seed in random::seeds(2500) {
        let (grammar, mut rng) = (random::ebnf(seed), fastrand::Rng::with_seed(seed));
        let mut core = to_core(&grammar);
        let mut marked = Vec::new();
        for rule in core.rules.ids() {
            // The reading on of an option or a list, or any one alternative.
            let alts = &core.rules[rule].alts;
            let alt = match core.rules[rule].kind {
                RuleKind::Written | RuleKind::Group => alts[rng.usize(..alts.len())],
                _ => *alts.iter().max_by_key(|&&alt| core.alts[alt].symbols.len()).unwrap(),
            };
            if core.rules[rule].kind != RuleKind::Group && rng.u8(..4) > 0 {
                core.alts[alt].prefer = Some(PreferId::new(alt.index()));
                marked.push((core.rules[rule].name.clone(), core.alts[alt].symbols.clone()));
            }
        }
        let verdict = |strict| {
            let settings = Settings { k: 2, strict, scans: false };
            let analysis =
                check::check(&core, settings).is_empty().then(|| analysis::analyze(&core, settings));
            analysis.and_then(Result::ok).filter(|analysis| analysis.conflicts.is_empty())
        };
        if verdict(true).is_some_and(|analysis| !analysis.preferences.is_empty()) {
            assert!(verdict(false).is_some(), "seed {seed}, with marks on {marked:?}:\n{grammar}");
            settled += 1;
        }
    }
    assert!(settled >= 100, "{settled}");
}

#[test]
fn rewriting_keeps_the_language_and_the_order_of_reduces() {
    const MAX_LEN: usize = 6;
    for_all_grammars(|grammar| {
        let program = compile(grammar, DEFAULT)?.productions.program;
        let mut runs = Runs { grammar: &to_core(grammar), program: &program, found: BTreeSet::new() };
        let pending = vec![Step::Call(program.starts[0])];
        if let Err(fault) = runs.go_on(Run { pending, values: Vec::new(), events: Vec::new() }, MAX_LEN) {
            return Some(fault);
        }
        let plain = grammar.expand();
        let events =
            |input: &Vec<Token>| events_of(grammar, &plain, input, &earley::parse(&plain, input).unwrap()[0]);
        let wanted = earley::sentences(&plain, MAX_LEN).iter().map(events).collect();
        let odd = runs.found.symmetric_difference(&wanted).min_by_key(|events| events.len())?;
        Some(format!("only {} has {odd:?}", if wanted.contains(odd) { "the oracle" } else { "the program" }))
    });
}

fn for_all_grammars(fault: impl Fn(&Ebnf) -> Option<String>) {
    for_grammars(500, fault);
}

/// Fails with a shrunken grammar if `fault` finds one in so many grammars of each family.
fn for_grammars(count: u64, fault: impl Fn(&Ebnf) -> Option<String>) {
    for seed in random::seeds(count) {
        for grammar in [
            Ebnf::from(&random::bnf(seed)),
            random::ebnf(seed),
            random::with_inline_rules(seed),
            random::twins(seed),
        ] {
            if fault(&grammar).is_some() {
                let small = shrink::shrink(grammar, |grammar| fault(grammar).is_some());
                panic!("seed {seed}, shrunk: {}\n{small}", fault(&small).unwrap());
            }
        }
    }
}

fn compile(grammar: &Ebnf, settings: Settings) -> Option<Analysis> {
    let core = to_core(grammar);
    if !check::check(&core, settings).is_empty() {
        return None;
    }
    let outcome = std::panic::catch_unwind(|| analysis::analyze(&core, settings));
    let outcome = outcome.unwrap_or_else(|_| panic!("the analysis panicked with {settings:?} on\n{grammar}"));
    let analysis = outcome.ok()?;
    for program in [&analysis.program, &analysis.productions.program] {
        program
            .check(&core)
            .unwrap_or_else(|fault| panic!("{fault}, in\n{grammar}\n{}", program.text(&core)));
    }
    analysis.conflicts.is_empty().then_some(analysis)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    Read(Token),
    /// A written rule that is not `#[inline]`, and the index of its alternative.
    Reduce(usize, usize),
}

fn events_of(written: &Ebnf, plain: &Grammar, input: &[Token], tree: &Tree) -> Vec<Event> {
    match tree {
        Tree::Leaf(at) => vec![Event::Read(input[*at])],
        Tree::Node { production, children } => {
            let rule = plain.productions[*production].rule;
            let alternative = plain.productions_of(rule).position(|(index, _)| index == *production).unwrap();
            let own = written
                .rules
                .get(rule)
                .is_some_and(|it| !it.is_inline)
                .then_some(Event::Reduce(rule, alternative));
            children.iter().flat_map(|child| events_of(written, plain, input, child)).chain(own).collect()
        }
    }
}

/// Follows every path of a program, whatever the lookahead.
struct Runs<'a> {
    grammar: &'a core_grammar::Grammar,
    program: &'a Program,
    found: BTreeSet<Vec<Event>>,
}

#[derive(Clone)]
struct Run {
    /// The next step is the last.
    pending: Vec<Step>,
    values: Vec<core_grammar::Symbol>,
    events: Vec<Event>,
}

impl Runs<'_> {
    fn go_on(&mut self, mut run: Run, mut tokens_left: usize) -> Result<(), String> {
        while let Some(step) = run.pending.pop() {
            match step {
                Step::Match(TokenId::END) => {}
                Step::Match(_) if tokens_left == 0 => return Ok(()),
                Step::Match(token) => {
                    tokens_left -= 1;
                    run.values.push(core_grammar::Symbol::Token(token));
                    run.events.push(Event::Read(token.index() - 1));
                }
                Step::Call(proc) => return self.call(proc, &run, tokens_left),
                Step::Operand { .. } => return Err("an operand without precedence".to_owned()),
                Step::Reduce { alt, under } => {
                    let core_grammar::Alt { rule, symbols, .. } = &self.grammar.alts[alt];
                    let end = run.values.len().saturating_sub(under as usize);
                    if !run.values[..end].ends_with(symbols) {
                        return Err(format!("{step:?} finds the values {:?}", run.values));
                    }
                    run.values.splice(end - symbols.len()..end, [core_grammar::Symbol::Rule(*rule)]);
                    if !self.grammar.may_end_late(*rule) {
                        let index = self.grammar.rules[*rule].alts.iter().position(|&other| other == alt);
                        run.events.push(Event::Reduce(rule.index(), index.unwrap()));
                    }
                }
            }
        }
        self.found.insert(run.events);
        Ok(())
    }

    fn call(&mut self, proc: ProcId, run: &Run, tokens_left: usize) -> Result<(), String> {
        let proc = &self.program.procs[proc];
        if !run.values.ends_with(&proc.inputs) {
            return Err(format!("a procedure takes {:?} and finds {:?}", proc.inputs, run.values));
        }
        proc.paths.values().try_for_each(|path| {
            let mut run = run.clone();
            run.pending.extend(path.steps.iter().rev());
            self.go_on(run, tokens_left)
        })
    }
}
