//! The automata, and the runs of tables and automata on the input.

use llk_core::textbook::{Action, Automaton, StackTable, Step, Table, Terminal, TooLarge, Trace, Transition};

use super::section;
use super::speller::{Speller, numbers};
use crate::document::{Block, Cell, Section};
use crate::findings::Findings;

pub fn input(findings: &Findings<'_>, speller: &Speller<'_>) -> Option<Section> {
    let blocks = match findings.input.as_ref()? {
        Ok(input) => parse(findings, input, speller),
        Err(error) => Ok(vec![Block::text(format!("The input is rejected: {error}."))]),
    };
    Some(section("Input", blocks))
}

fn parse(findings: &Findings<'_>, input: &[Terminal], speller: &Speller<'_>) -> Result<Vec<Block>, TooLarge> {
    let k = findings.sets.k();
    let (name, run) = match &findings.full {
        _ if k == 1 => {
            ("the LL(1) stack operations".to_owned(), StackTable::new(findings.grammar)?.run(input)?)
        }
        Ok(full) if !findings.sets.is_strong() => (format!("the full LL({k}) tables"), full.run(input)?),
        _ => (format!("the strong LL({k}) table"), Table::strong(&findings.sets).run(input)?),
    };
    let is_stuck = run.steps().next_back().is_some_and(|step| step.action() == Action::Conflict);
    let derivations = match run.is_accepted() {
        true => vec![run.clone()],
        false if is_stuck => findings.derivations(input)?,
        false => Vec::new(),
    };
    let mut blocks = vec![Block::text(match derivations.len() {
        0 => "The input is rejected.",
        1 => "The input is accepted.",
        _ => "The input is accepted, and is ambiguous.",
    })];
    let left_parse = |trace: &Trace| numbers(&trace.left_parse().collect::<Vec<_>>(), " ");
    blocks.extend(derivations.iter().map(|trace| Block::Field("Left parse", left_parse(trace))));
    let ending = if is_stuck {
        " It stops at a conflict, so the answer above comes from trying every choice."
    } else {
        ""
    };
    blocks.push(Block::text(format!(
        "This is the run of {name}, with the top of the stack on the left.{ending}"
    )));
    blocks.push(steps(&run, input, speller));
    Ok(blocks)
}

pub fn automata(findings: &Findings<'_>) -> [Section; 2] {
    let input = findings.input.as_ref().and_then(|input| input.as_deref().ok());
    let plain = automaton(&Automaton::expand_and_match(findings.grammar), input);
    let greibach = Automaton::greibach(findings.grammar).map(|greibach| {
        [Block::Code(greibach.grammar().to_string())].into_iter().chain(automaton(&greibach, input)).collect()
    });
    [
        Section::new("Expand-and-match automaton", plain),
        section("Greibach normal form and its automaton", greibach),
    ]
}

fn automaton(automaton: &Automaton, input: Option<&[Terminal]>) -> Vec<Block> {
    let grammar = automaton.grammar();
    let speller = &Speller::new(grammar, 1);
    let row = |transition: &Transition| {
        let read = transition.read.map_or("ε", |terminal| grammar.spelling(terminal));
        [read.to_owned(), grammar.spelling(transition.pop).to_owned(), speller.symbols(&transition.push)]
    };
    let start = speller.rule(grammar.start());
    let mut blocks = vec![
        Block::text(format!(
            "It has one state, starts with `{start}` on the stack, and accepts by empty stack."
        )),
        Block::table(["Read", "Pop", "Push"], automaton.transitions().iter().map(row)),
    ];
    if let Some(input) = input {
        match automaton.run(input).as_deref() {
            Ok([]) => blocks.push(Block::text("No path accepts the input.")),
            Ok([path, ..]) => {
                blocks.extend([Block::text("A path that accepts the input:"), steps(path, input, speller)])
            }
            Err(error) => blocks.push(Block::omitted(error)),
        }
    }
    blocks
}

fn steps(trace: &Trace, input: &[Terminal], speller: &Speller<'_>) -> Block {
    let row = |step: Step<'_>| {
        let text = match step.action() {
            Action::Expand(production) => format!("expand {}", speller.numbered(production)),
            Action::Match(terminal) => format!("match {}", speller.grammar.spelling(terminal)),
            Action::ExpandAndMatch(production, terminal) => {
                format!(
                    "expand {} and match {}",
                    speller.numbered(production),
                    speller.grammar.spelling(terminal)
                )
            }
            other => format!("{other:?}").to_lowercase(),
        };
        let action = Cell { text, is_conflict: step.action() == Action::Conflict };
        [speller.stack(step.stack()).into(), speller.input(&input[step.position()..]).into(), action]
    };
    Block::table(["Stack", "Input", "Action"], trace.steps().map(row))
}
