//! `prefix_…` and `is_incomplete` on random grammars of every family, against the oracle.

use std::fmt::Write;
use std::fs::{self, File};

use llk_core::analysis::analyze;
use llk_core::settings::Settings;

use crate::lexicon::Style;
use crate::probe::{Observation, Request};
use crate::specimen::Specimen;
use crate::support::compile::{program, scratch, tool};
use crate::trials::{Reference, Trials, earley_reference, strings};
use oracle::ebnf::Ebnf;
use oracle::grammar::{Grammar, Token};
use oracle::{bridge, earley, random, yacc};

/// In each a token has an arm of a choice only for the sake of another caller, or a choice looks past an error.
const DOUBTFUL: [&str; 4] = [
    "S -> A | b A x y \n A -> x | ε",
    "S -> A | b A x y \n A -> x z | ε",
    "S -> A | B y | b B x | b A \n A -> a | ( A ) \n B -> a | ( B )",
    "S -> A x | b A x y z \n A -> x y | ε",
];

/// What runs in the generated crate, beside the probe.
const OBSERVE: &str = r#"
fn observe_prefix(outcome: Result<(impl std::fmt::Debug, usize), llk::Error>) -> probe::Observation {
    let actions = probe::ACTIONS.take().join(" ");
    match outcome {
        Ok((value, end)) => probe::Observation { result: format!("{value:?} to {end}"), actions, ..Default::default() },
        Err(error) => {
            let result = format!("{:?} at {:?}", error.kind(), error.span());
            probe::Observation { result, tree: error.is_incomplete().to_string(), ..Default::default() }
        }
    }
}"#;

fn compiles(grammar: &Ebnf) -> bool {
    earley::ambiguity(&grammar.expand(), 3).is_none()
        && analyze(&bridge::to_core(grammar), Settings { k: 4, strict: false, scans: true })
            .is_ok_and(|analysis| analysis.conflicts.is_empty())
}

fn source(specimens: &[Specimen]) -> String {
    let mut source = format!("#![allow(unused, deprecated)] mod probe; mod recovery; {OBSERVE}\n");
    for (index, specimen) in specimens.iter().enumerate() {
        let whole = specimen.source();
        let (grammar, entry) = whole.split_once("pub fn entry0").unwrap();
        let call = entry.split_once("G::parse_").unwrap().1.split_once("), &tree)").unwrap().0;
        let body = format!("let input = request.input.as_str(); crate::observe_prefix(G::prefix_{call}))");
        let entry = format!("pub fn entry(request: &Request) -> Observation {{ {body} }}");
        writeln!(source, "mod g{index} {{ use crate::probe::*;\n{grammar}{entry} }}").unwrap();
    }
    let entries: Vec<_> = (0..specimens.len()).map(|index| format!("g{index}::entry")).collect();
    source + &format!("fn main() {{ probe::serve(&[{}]) }}", entries.join(", "))
}

/// Viable prefixes, each with every token, or an invalid character, and up to two more after it.
fn inputs(specimen: &Specimen, reference: &Reference) -> Vec<Vec<Token>> {
    let (mut rng, count) = (fastrand::Rng::with_seed(specimen.seed), specimen.plain.tokens.len());
    let mut inputs = strings(count, 100);
    for _ in 0..8 {
        let mut walk = Vec::new();
        while let Some(&token) = rng.choice(&reference(&walk).0.tokens).filter(|_| walk.len() < 8) {
            walk.push(token);
            for next in 0..=count {
                let more: Vec<_> = (0..rng.usize(..=2)).map(|_| rng.usize(..=count)).collect();
                inputs.insert([&walk, &[next][..], &more].concat());
            }
        }
    }
    inputs.into_iter().collect()
}

fn trials<'a>(
    parser: usize,
    specimen: &'a Specimen,
    reference: impl Fn() -> Reference<'a>,
) -> Vec<(Request, Observation)> {
    let (after, mut oracle) = (reference(), Trials::new(specimen, reference()));
    let (mut rng, mut trials) = (fastrand::Rng::with_seed(specimen.seed), Vec::new());
    let request =
        |input: &str| Request { parser, failing_action: None, offsets: Vec::new(), input: input.to_owned() };
    for tokens in inputs(specimen, &after) {
        let mut text = specimen.lexicon.write(&tokens, &mut rng);
        // So that no more input could make another token of the last.
        text.input.push(' ');
        let viable =
            (0..tokens.len()).take_while(|&at| after(&tokens[..at]).0.tokens.contains(&tokens[at])).count();
        let (asked, end) = (request(&text.input), text.spans[..viable].last().map_or(0, |span| span.end));
        let wanted = if after(&tokens[..viable]).0.end {
            let whole = oracle.on_text(parser, &tokens[..viable], text).remove(0).wanted;
            Observation {
                result: format!("{} to {end}", whole.result),
                actions: whole.actions,
                ..Default::default()
            }
        } else {
            let error = oracle.on_text(parser, &tokens, text).remove(0).wanted.result;
            let result = error.split_once(',').unwrap().0.to_owned();
            Observation { result, tree: (viable == tokens.len()).to_string(), ..Default::default() }
        };
        trials.push((asked, wanted));
    }
    trials
}

#[test]
fn a_prefix_is_all_that_goes_on_a_valid_input() {
    let families = |seed| {
        let bnf = Ebnf::from(&random::bnf(seed));
        [bnf, random::ebnf(seed), random::twins(seed), random::with_brackets(seed)].map(|it| (it, seed))
    };
    let doubtful = DOUBTFUL.iter().zip(0..).flat_map(|(text, seed)| {
        let dress = move |style| Specimen::in_style(Ebnf::from(&Grammar::from_bnf(text)), seed, Some(style));
        [Style::Mixed, Style::Extern].map(dress)
    });
    let scanning = random::seeds(6).map(|seed| (crate::scans::lookalikes(seed), seed));
    let grammars =
        random::seeds(50).flat_map(families).chain(scanning).filter(|(grammar, _)| compiles(grammar));
    let mut specimens: Vec<_> =
        grammars.map(|(grammar, seed)| Specimen::new(grammar, seed)).chain(doubtful).collect();
    let first_table = specimens.len();
    let tables: Vec<_> = random::seeds(8).map(|seed| (seed, yacc::Table::random(seed))).collect();
    for (seed, table) in &tables {
        let mut specimen = Specimen::new(Ebnf::from(&table.grammar), *seed);
        specimen.attributes = (0..table.levels.len()).map(|production| table.attribute(production)).collect();
        specimens.push(specimen);
    }
    let mut all = Vec::new();
    for (index, specimen) in specimens.iter().enumerate() {
        all.extend(trials(index, specimen, || match index.checked_sub(first_table) {
            Some(table) => Box::new({
                let table = &tables[table].1;
                move |prefix| table.after(prefix)
            }),
            None => earley_reference(specimen, 0),
        }));
    }

    let folder = scratch("random-prefixes");
    fs::write(folder.join("probe.rs"), include_str!("probe.rs")).unwrap();
    fs::write(folder.join("recovery.rs"), include_str!("recovery.rs")).unwrap();
    let built = tool("rustc", &folder, &source(&specimens), &[]).output().unwrap();
    assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));
    let path = folder.join("requests.txt");
    fs::write(&path, all.iter().map(|(request, _)| request.encode() + "\n").collect::<String>()).unwrap();
    let output = program(&folder).stdin(File::open(path).unwrap()).output().unwrap();
    let seen: Vec<_> = String::from_utf8(output.stdout).unwrap().lines().map(Observation::decode).collect();
    assert_eq!(seen.len(), all.len());
    for ((request, wanted), seen) in all.iter().zip(&seen) {
        assert_eq!(seen, wanted, "{:?} with\n{}", request.input, specimens[request.parser].source());
    }
    let values = seen.iter().filter(|seen| seen.tree.is_empty()).count();
    println!("{} parsers ran on {} inputs, of which {values} gave a value", specimens.len(), all.len());
    assert!(values * 10 > all.len() && values * 10 < all.len() * 9);
}
