//! The report for people, section by section.

mod runs;
mod speller;
mod tables;

use llk_core::textbook::{FirstRounds, Grammar, Rule, TooLarge};

use crate::document::{Block, Document, Section};
use crate::findings::{Findings, Verdict};
pub use speller::Speller;

const MAX_DIAGRAM_SYMBOLS: usize = 5000;
const MAX_ROUNDS: usize = 1000;

/// The sections that come on request.
#[derive(Clone, Copy, clap::Args)]
#[command(next_help_heading = "More sections, for text and --html")]
pub struct Extras {
    /// Each round of the FIRST fixed point
    #[arg(long)]
    rounds: bool,
    /// The pushdown automata and Greibach normal form, with their runs on the input
    #[arg(long)]
    automata: bool,
    /// The grammar without left recursion, and factored
    #[arg(long)]
    rewrites: bool,
    /// All of these, and the full tables for k = 1 too
    #[arg(long)]
    all: bool,
}

pub fn document(findings: &Findings<'_>, extras: Extras, with_diagrams: bool) -> Document {
    let (grammar, k) = (findings.grammar, findings.sets.k());
    let speller = &Speller::new(grammar, k);
    let mut sections = vec![reading(speller)];
    sections.extend(with_diagrams.then(|| diagrams(grammar)));
    sections.extend((extras.rounds || extras.all).then(|| rounds(speller, k)));
    sections.push(sets(findings, speller));
    sections.push(tables::strong(findings, speller));
    sections.extend((k == 1).then(|| tables::stack_operations(speller)));
    sections.extend((k > 1 || extras.all).then(|| tables::full(findings, speller)));
    sections.push(tables::conflicts(findings, speller));
    sections.extend(runs::input(findings, speller));
    if extras.automata || extras.all {
        sections.extend(runs::automata(findings));
    }
    sections.extend((extras.rewrites || extras.all).then(|| rewrites(findings)));
    let verdict = format!("The grammar is {}.", findings.verdict.phrase());
    Document { verdict, is_ll: findings.verdict.least_k().is_some(), sections }
}

/// The grammar as it was read.
fn reading(speller: &Speller<'_>) -> Section {
    let grammar = speller.grammar;
    let rows = grammar.productions().map(|p| [p.number().to_string(), speller.production(p)]);
    let mut blocks =
        vec![Block::table(["No.", "Production"], rows), Block::Field("Terminals", speller.terminals())];
    let rules = |holds: fn(&Grammar, Rule) -> bool| {
        let names = grammar.rules().filter(|&rule| holds(grammar, rule)).map(|rule| grammar.spelling(rule));
        Some(names.collect::<Vec<_>>().join(" ")).filter(|names| !names.is_empty())
    };
    blocks.push(match rules(Grammar::is_nullable) {
        Some(names) => Block::Field("Nullable rules", names),
        None => Block::text("No rule is nullable."),
    });
    blocks.extend(rules(Grammar::is_left_recursive).map(|names| Block::Field("Left-recursive rules", names)));
    blocks.extend(grammar.notes().iter().map(|note| Block::Warning(note.to_string())));
    let useless: Vec<_> = grammar.productions().filter(|&p| !grammar.is_useful(p)).collect();
    if !useless.is_empty() {
        let numbers = speller::numbers(&useless, ", ");
        let reason = "the start does not reach them, or they never finish";
        blocks.push(Block::Warning(format!("no input uses these productions ({reason}): {numbers}")));
    }
    Section::new("Grammar", blocks)
}

fn diagrams(grammar: &Grammar) -> Section {
    let size: usize = grammar.productions().map(|production| grammar.body(production).len() + 1).sum();
    let diagram = |rule| Block::Diagram { name: grammar.name(rule).to_owned(), svg: grammar.diagram(rule) };
    let blocks = match size {
        ..=MAX_DIAGRAM_SYMBOLS => grammar.rules().map(diagram).collect(),
        _ => vec![Block::omitted(format!("the grammar has more than {MAX_DIAGRAM_SYMBOLS} symbols"))],
    };
    Section::new("Diagrams", blocks)
}

fn rounds(speller: &Speller<'_>, k: usize) -> Section {
    let grammar = speller.grammar;
    let blocks = FirstRounds::new(grammar, k).map(|rounds| {
        let rounds = &rounds;
        let rows = (0..rounds.count().min(MAX_ROUNDS + 1)).flat_map(|round| {
            let grew = move |&rule: &Rule| {
                round == 0 || rounds.get(round, rule).len() > rounds.get(round - 1, rule).len()
            };
            let row = move |rule| {
                [round.to_string(), speller.rule(rule), speller.first_set(rounds.get(round, rule))]
            };
            grammar.rules().filter(grew).map(row)
        });
        let caption =
            "Each round reads only the one before. After round 0, only the sets that grow are listed.";
        vec![Block::text(caption), Block::table(["Round", "Rule", "Set"], rows)]
    });
    section(format!("Rounds of FIRST_{k}"), blocks)
}

fn sets(findings: &Findings<'_>, speller: &Speller<'_>) -> Section {
    let (grammar, sets, k) = (findings.grammar, &findings.sets, findings.sets.k());
    let of_rule = |rule| {
        let (follow, lookahead) = (speller.set(sets.follow(rule)), speller.set(sets.rule_lookahead(rule)));
        [speller.rule(rule), speller.first_set(sets.first(rule)), follow, lookahead]
    };
    let of_production = |p| [speller.numbered(p), speller.set(sets.lookahead(p))];
    let rule_header =
        ["Rule".to_owned(), format!("FIRST_{k}"), format!("FOLLOW_{k}"), "Lookahead".to_owned()];
    let production_header = ["Production", if k == 1 { "Lookahead (selection set)" } else { "Lookahead" }];
    let blocks = vec![
        Block::text(format!("`{}` is the end of the input.", speller.end)),
        Block::table(rule_header, grammar.rules().map(of_rule)),
        Block::table(production_header, grammar.productions().map(of_production)),
    ];
    Section::new(format!("Sets for k = {k}"), blocks)
}

fn rewrites(findings: &Findings<'_>) -> Section {
    let grammar = findings.grammar;
    let (mut blocks, mut shown) = (Vec::new(), Vec::new());
    for (title, rewrite) in [
        ("Without left recursion", grammar.without_left_recursion()),
        ("Left-factored", grammar.left_factored()),
        ("Factored left and right", grammar.left_and_right_factored()),
        ("Without left recursion, then factored", grammar.rewritten()),
    ] {
        match rewrite {
            Ok(Some(rewritten)) if !shown.contains(&rewritten.to_string()) => {
                let verdict = Verdict::new(&rewritten, None).phrase();
                blocks.extend([
                    Block::text(format!("{title}. It is {verdict}.")),
                    Block::Code(rewritten.to_string()),
                ]);
                shown.push(rewritten.to_string());
            }
            Ok(_) => {}
            Err(error) => blocks.push(Block::omitted(error)),
        }
    }
    if blocks.is_empty() {
        blocks.push(Block::text("None applies: no rule is left-recursive or has a common prefix."));
    }
    Section::new("Rewrites", blocks)
}

/// A section that is too large costs only itself.
fn section(title: impl Into<String>, blocks: Result<Vec<Block>, TooLarge>) -> Section {
    Section::new(title, blocks.unwrap_or_else(|error| vec![Block::omitted(error)]))
}
