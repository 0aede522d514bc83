//! On random grammars that fail to compile, every input shown is valid, every ambiguity is real,
//! short ambiguities are found, and advice works. `--nocapture` prints the counts, and `LLK_COUNT`
//! sets the number of grammars in each family.

use llk_core::analysis::{Analysis, analyze, prove};
use llk_core::check::{Defect, check};
use llk_core::counterexample::{Advice, Cause, Diagnosis, Evidence, Example, explain, with_exclusion};
use llk_core::grammar::{Grammar, PreferId, Symbol, TokenId};
use llk_core::operators::Operators;
use llk_core::program::Step;
use llk_core::settings::{DEFAULT_K, Settings};
use llk_support::Id;

use crate::samples::{Family, Sample};
use crate::validity::{Derivation, runs};
use oracle::{earley, random};

/// The length up to which the oracle looks for an ambiguity.
const SHORT: usize = 6;

#[derive(Debug, Default)]
struct Counts {
    rejected: usize,
    inputs_checked: usize,
    messages: usize,
    advice_checked: usize,
    raised_k_checked: usize,
    advice_untried: usize,
    without_input: usize,
    /// Grammars without defects that are ambiguous within `SHORT` tokens, and those proven so.
    short_grammars: usize,
    short_grammars_proven: usize,
    /// Their messages, and those that prove an ambiguity.
    short_messages: usize,
    short_messages_proven: usize,
    /// Those about a separate conflict that is no ambiguity: a higher `k` settles it, or the search
    /// saw all inputs through it.
    short_messages_unambiguous: usize,
}

#[test]
fn plain_grammars() {
    let counts = sweep(Family::Plain, 200);
    proves_short_ambiguities(&counts);
    assert!(counts.raised_k_checked > 0);
}

#[test]
fn grammars_with_pieces() {
    proves_short_ambiguities(&sweep(Family::Pieces, 40));
}

#[test]
fn grammars_with_precedence() {
    sweep(Family::Precedence, 60);
}

#[test]
fn grammars_with_prefer() {
    sweep(Family::Prefer, 40);
}

#[test]
#[ignore = "a share of 95% takes hundreds of conflicts to measure, and that takes minutes"]
fn many_grammars() {
    for family in [Family::Plain, Family::Pieces] {
        let counts = sweep(family, 500);
        proves_short_ambiguities(&counts);
        assert!(100 * counts.short_messages_proven >= 95 * counts.short_messages, "{family:?}: {counts:?}");
    }
    sweep(Family::Precedence, 500);
    sweep(Family::Prefer, 500);
}

fn proves_short_ambiguities(counts: &Counts) {
    assert!(counts.short_grammars > 0);
    assert!(100 * counts.short_grammars_proven >= 95 * counts.short_grammars, "{counts:?}");
}

fn sweep(family: Family, count: u64) -> Counts {
    let mut counts = Counts::default();
    for seed in random::seeds(count) {
        let sample = Sample::new(family, seed);
        let Err(refusal) = prove(&sample.core, sample.settings) else { continue };
        let diagnosis = explain(&sample.core, sample.settings, refusal);
        assert!(
            diagnosis.defects.len() + diagnosis.causes.len() > 0 || diagnosis.overrun.is_some(),
            "{sample}"
        );
        counts.rejected += 1;
        let is_analysed =
            family == Family::Prefer && diagnosis.defects.is_empty() && diagnosis.overrun.is_none();
        let analysis = is_analysed.then(|| analyze(&sample.core, sample.settings).unwrap());
        let of_defects = diagnosis.defects.iter().filter_map(|(_, example)| example.as_ref());
        for example in of_defects.chain(diagnosis.causes.iter().filter_map(|it| it.evidence.example())) {
            check_example(&sample, &diagnosis, analysis.as_ref(), example);
            counts.inputs_checked += 2 - usize::from(example.is_ambiguous());
        }
        // Each advice was tried on top of the `#[inline]` advice, and of the first for each earlier cause.
        let mut advised = sample.core.clone();
        let all = diagnosis.causes.iter().flat_map(|cause| &cause.advice);
        all.filter(|it| matches!(it, Advice::Inline { .. })).for_each(|it| follow(&sample, &mut advised, it));
        for cause in &diagnosis.causes {
            let is_ambiguous = cause.evidence.example().is_some_and(Example::is_ambiguous);
            assert_eq!(is_ambiguous, matches!(cause.evidence, Evidence::Ambiguous(_)), "{sample}");
            counts.without_input += usize::from(cause.evidence.example().is_none());
            counts.advice_checked +=
                cause.advice.iter().filter(|advice| check_advice(&sample, &advised, advice)).count();
            cause.advice.iter().take(1).for_each(|advice| follow(&sample, &mut advised, advice));
            let is_raise = |advice: &&Advice| matches!(advice, Advice::RaiseK { compiles: true, .. });
            counts.raised_k_checked += cause.advice.iter().filter(is_raise).count();
            counts.messages += 1;
            counts.advice_untried += usize::from(cause.is_untried);
        }
        if diagnosis.defects.is_empty() && matches!(family, Family::Plain | Family::Pieces) {
            count_proofs(&sample, &diagnosis, &mut counts);
        }
    }
    println!("{family:?}: {counts:?}");
    assert!(counts.inputs_checked > 0);
    counts
}

fn check_example(sample: &Sample, diagnosis: &Diagnosis, analysis: Option<&Analysis>, example: &Example) {
    let (grammar, plain) = (&sample.core, sample.ebnf.expand());
    let least_trees = if example.is_ambiguous() { 2 } else { 1 };
    for reading in &example.readings {
        let tokens: Vec<TokenId> = reading.input.iter().map(|&symbol| token(symbol)).collect();
        let input = for_oracle(&tokens);
        let context = format!("{sample}input: {}", plain.text(&input));
        assert!(earley::parse(&plain, &input).map_or(0, |trees| trees.len()) >= least_trees, "{context}");

        let (mut left_parse, mut derived) = (reading.left_parse(), Vec::new());
        let derivation = Derivation::new(grammar, reading.entry, &mut left_parse, &mut derived);
        assert!(derived == reading.input && left_parse.next().is_none(), "{context}");
        assert!(
            has_tangled_operators(grammar, diagnosis) || derivation.obeys_precedence(grammar),
            "{context}"
        );
        if let Some(analysis) = analysis.filter(|analysis| !analysis.preferences.is_empty()) {
            assert!(whole_runs(analysis, &tokens) >= least_trees, "{context}");
        }
    }
    let [first, second] = &example.readings;
    assert!(!first.left_parse().eq(second.left_parse()), "{sample}");
    if example.is_ambiguous() {
        let (brackets, parting) = example.contrast(grammar);
        assert!(
            brackets.around[0] != brackets.around[1] || brackets.read_by.is_some(),
            "{sample}{brackets:?}"
        );
        assert!(parting <= first.input.len(), "{sample}");
    }
    assert!(example.fork <= first.input.len(), "{sample}");
    if !example.is_ambiguous() {
        let seen = example.fork + sample.settings.k;
        let [one, other] = [first, second].map(|reading| reading.input.get(..seen));
        assert!(one.is_some() && one == other, "{sample}");
    }
}

/// Precedence has no meaning in a rule that recurs in a way which the same build reports.
fn has_tangled_operators(grammar: &Grammar, diagnosis: &Diagnosis) -> bool {
    diagnosis.defects.iter().any(|(defect, _)| match defect {
        Defect::Cycle { chain }
        | Defect::HiddenLeftRecursion { chain }
        | Defect::IndirectOperator { chain } => {
            chain.iter().any(|link| Operators::new(grammar).uses_precedence(link.user(grammar)))
        }
        _ => false,
    })
}

fn token(symbol: Symbol) -> TokenId {
    let Symbol::Token(token) = symbol else { panic!("every rule of a sample can finish") };
    token
}

/// Whether the advice makes a promise, which then holds.
fn check_advice(sample: &Sample, advised: &Grammar, advice: &Advice) -> bool {
    let settings = match *advice {
        Advice::RaiseK { k, compiles: true } => Settings { k, scans: false, ..sample.settings },
        Advice::DropStrict { compiles: true } => Settings { strict: false, ..sample.settings },
        Advice::Prefer { ruled_out: Some(ref input), .. } => {
            let mut marked = advised.clone();
            follow(sample, &mut marked, advice);
            check_ruled_out(sample, &marked, input);
            return true;
        }
        Advice::DropK => Settings { k: DEFAULT_K, strict: false, scans: true },
        Advice::Exclude { at, ref excluded, ruled_out: Some(ref input), .. } => {
            check_ruled_out(sample, &with_exclusion(&sample.core, at, excluded), input);
            return true;
        }
        Advice::Inline { compiles: true, .. } => {
            assert!(compiles(advised, sample.settings), "{sample}{advice:?}");
            return true;
        }
        _ => return false,
    };
    assert!(compiles(&sample.core, settings), "{sample}{advice:?}");
    true
}

/// Writes the attributes that the advice names.
fn follow(sample: &Sample, grammar: &mut Grammar, advice: &Advice) {
    match advice {
        Advice::Inline { rules, .. } => rules.iter().for_each(|&rule| grammar.rules[rule].is_inline = true),
        Advice::Precedence { operators, .. } => {
            operators.iter().for_each(|&(alt, precedence)| grammar.alts[alt].precedence = Some(precedence));
        }
        Advice::Prefer { marks, .. } => {
            let last = grammar.alts.values().filter_map(|alt| alt.prefer).max();
            let fresh = PreferId::new(last.map_or(0, |last| last.index() + 1));
            marks.iter().for_each(|mark| mark.apply(&sample.core, grammar, fresh));
        }
        _ => {}
    }
}

fn check_ruled_out(sample: &Sample, marked: &Grammar, input: &[Symbol]) {
    let tokens: Vec<TokenId> = input.iter().map(|&symbol| token(symbol)).collect();
    assert!(earley::accepts(&sample.ebnf.expand(), &for_oracle(&tokens)), "{sample}{tokens:?}");
    assert_eq!(whole_runs(&analyze(marked, sample.settings).unwrap(), &tokens), 0, "{sample}{tokens:?}");
}

fn for_oracle(tokens: &[TokenId]) -> Vec<usize> {
    tokens.iter().map(|token| token.index() - 1).collect()
}

fn whole_runs(analysis: &Analysis, tokens: &[TokenId]) -> usize {
    runs(analysis, &[Step::Call(analysis.program.starts[0])], &[tokens, &[TokenId::END]].concat())
}

fn compiles(grammar: &Grammar, settings: Settings) -> bool {
    check(grammar, settings).is_empty() && analyze(grammar, settings).is_ok_and(|it| it.conflicts.is_empty())
}

fn count_proofs(sample: &Sample, diagnosis: &Diagnosis, counts: &mut Counts) {
    let Some(shortest) = earley::ambiguity(&sample.ebnf.expand(), SHORT) else { return };
    let examples = diagnosis.causes.iter().filter_map(|cause| cause.evidence.example());
    let proofs: Vec<_> =
        examples.filter(|it| it.is_ambiguous()).map(|it| it.readings[0].input.len()).collect();
    if let Some(&shown) = proofs.iter().min() {
        assert_eq!(shown, shortest.len(), "{sample}no message shows a shortest ambiguous input");
    }
    counts.short_grammars += 1;
    counts.short_grammars_proven += usize::from(!proofs.is_empty());
    counts.short_messages += diagnosis.causes.len().max(1);
    counts.short_messages_proven += proofs.len();
    let is_unambiguous = |cause: &&Cause| {
        matches!(cause.evidence, Evidence::Alike { gave_up: false, .. })
            || matches!(cause.advice[..], [Advice::RaiseK { .. }, ..])
    };
    if !proofs.is_empty() {
        counts.short_messages_unambiguous += diagnosis.causes.iter().filter(is_unambiguous).count();
    }
}
