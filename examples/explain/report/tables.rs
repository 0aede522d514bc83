//! The parsing tables and their conflicts.

use std::collections::BTreeSet;

use llk_core::textbook::{
    Action, Operation, Production, Row, StackCell, StackTable, Symbol, Table, Terminal, Word,
};

use super::speller::{Speller, numbers};
use crate::document::{Block, Cell, Section};
use crate::findings::Findings;

/// With more lookaheads than this, a table is a list of its cells.
const MAX_COLUMNS: usize = 16;
const MAX_STACK_COLUMNS: usize = 7;

pub fn strong(findings: &Findings<'_>, speller: &Speller<'_>) -> Section {
    let table = Table::strong(&findings.sets);
    let caption =
        "A cell holds the number of the production to expand by. Several in one cell are a conflict.";
    let blocks = vec![Block::text(caption), grid(&table, speller)];
    Section::new(format!("Strong LL({}) table", findings.sets.k()), blocks)
}

pub fn full(findings: &Findings<'_>, speller: &Speller<'_>) -> Section {
    let blocks = findings.full.as_ref().map_err(Clone::clone).map(|table| {
        let rows = table.rows().iter().enumerate().flat_map(|(number, row)| {
            let rivals: BTreeSet<Production> =
                row.conflicts().into_iter().flat_map(|c| c.productions).collect();
            row.choices.iter().enumerate().map(move |(at, choice)| {
                let once = |text: String| Cell::from(if at == 0 { text } else { String::new() });
                [
                    once(format!("T{number}")),
                    once(speller.set(&row.follow)),
                    speller.numbered(choice.production).into(),
                    Cell {
                        text: speller.set(&choice.lookahead),
                        is_conflict: rivals.contains(&choice.production),
                    },
                    speller.symbols(&choice.push).into(),
                ]
            })
        });
        vec![
            Block::text("There is one table for each rule and each local follow set that it can have."),
            Block::table(["Table", "Local follow", "Production", "Lookahead", "Push"], rows),
        ]
    });
    super::section(format!("Full LL({}) tables", findings.sets.k()), blocks)
}

fn grid(table: &Table, speller: &Speller<'_>) -> Block {
    let cell = |productions: &[Production]| Cell {
        text: numbers(productions, ", "),
        is_conflict: productions.len() > 1,
    };
    let rows = table.rows().iter().map(|row| (speller.rule(row.rule), row.cells()));
    let Some(columns) = columns(table) else {
        let lines = rows.flat_map(|(label, cells)| {
            let line = move |(word, productions): (Word, Vec<Production>)| {
                [label.clone().into(), speller.word(word).into(), cell(&productions)]
            };
            cells.into_iter().map(line)
        });
        return Block::table(["Rule", "Lookahead", "Productions"], lines);
    };
    let header = ["Rule".to_owned()].into_iter().chain(columns.iter().map(|&word| speller.word(word)));
    let lines = rows.map(|(label, cells)| {
        let under =
            |column: &Word| cell(cells.iter().find(|cell| cell.0 == *column).map_or(&[], |cell| &cell.1));
        [label.into()].into_iter().chain(columns.iter().map(under)).collect::<Vec<Cell>>()
    });
    Block::table(header, lines)
}

/// The lookaheads in use with the end of the input last, unless they are too many.
fn columns(table: &Table) -> Option<Vec<Word>> {
    let mut columns = BTreeSet::new();
    for word in table.rows().iter().flat_map(|row| &row.choices).flat_map(|choice| choice.lookahead.iter()) {
        columns.insert((word.is_empty(), word));
        if columns.len() > MAX_COLUMNS {
            return None;
        }
    }
    Some(columns.into_iter().map(|(_, word)| word).collect())
}

pub fn stack_operations(speller: &Speller<'_>) -> Section {
    let grammar = speller.grammar;
    let name =
        |symbol: Option<Symbol>| symbol.map_or(speller.end, |symbol| grammar.spelling(symbol)).to_owned();
    let nexts: Vec<Option<Terminal>> = grammar.terminals().map(Some).chain([None]).collect();
    let heading = |next: Option<Terminal>| name(next.map(Symbol::from));
    let blocks = StackTable::new(grammar).map(|table| {
        let tops = table.tops().iter().copied().map(Some).chain([None]);
        let cell = |top, next| operations(table.get(top, next), speller);
        let listing = if nexts.len() <= MAX_STACK_COLUMNS {
            let header = ["Top".to_owned()].into_iter().chain(nexts.iter().copied().map(heading));
            let row =
                |top| [name(top).into()].into_iter().chain(nexts.iter().map(move |&next| cell(top, next)));
            Block::table(header, tops.map(row))
        } else {
            let places = tops.flat_map(|top| nexts.iter().map(move |&next| (top, next)));
            let filled = places.filter(|&(top, next)| !table.get(top, next).is_empty());
            let line = |(top, next)| [name(top).into(), heading(next).into(), cell(top, next)];
            Block::table(["Top", "Next", "Operations"], filled.map(line))
        };
        vec![
            Block::text(
                "`push` leaves its first symbol on top. Where there is no operation, the parser rejects.",
            ),
            listing,
        ]
    });
    super::section("LL(1) stack operations", blocks)
}

fn operations(ways: &[StackCell], speller: &Speller<'_>) -> Cell {
    let operation = |operation: &Operation| match operation {
        Operation::Push(symbols) => format!("push {}", speller.symbols(symbols)),
        other => format!("{other:?}").to_lowercase(),
    };
    let way = |way: &StackCell| {
        let operations = way.operations.iter().map(operation).collect::<Vec<_>>().join(", ");
        match way.action {
            Action::Expand(production) | Action::ExpandAndMatch(production, _) if ways.len() > 1 => {
                format!("({}) {operations}", production.number())
            }
            _ => operations,
        }
    };
    Cell { text: ways.iter().map(way).collect::<Vec<_>>().join("; or "), is_conflict: ways.len() > 1 }
}

pub fn conflicts(findings: &Findings<'_>, speller: &Speller<'_>) -> Section {
    let k = findings.sets.k();
    let title = format!("Conflicts for k = {k}");
    if findings.sets.is_strong() {
        return Section::new(title, vec![Block::text("None: each rule's lookahead sets are disjoint.")]);
    }
    let mut blocks = vec![
        Block::text(format!(
            "The grammar is not strong LL({k}), because these productions share a lookahead:"
        )),
        conflict_list("Rule", &Table::strong(&findings.sets), |_, row| speller.rule(row.rule), speller),
    ];
    match (findings.is_ll(), &findings.full) {
        (Ok(true), _) => {
            blocks.push(Block::text(format!(
                "Under each local follow set they are disjoint, so it is LL({k})."
            )));
        }
        (Ok(false), _) if k <= 1 => {
            blocks.push(Block::text(format!("For k = {k} that means it is not LL({k}).")))
        }
        (Ok(false), Ok(full)) => {
            blocks.push(Block::text(format!("It is not LL({k}) either. Local follow sets leave these:")));
            blocks.push(conflict_list("Table", full, |number, _| format!("T{number}"), speller));
        }
        (Ok(false), Err(_)) => blocks.push(Block::text(format!("It is not LL({k}) either."))),
        (Err(error), _) => blocks.push(Block::omitted(error)),
    }
    Section::new(title, blocks)
}

fn conflict_list(
    corner: &str,
    table: &Table,
    label: impl Fn(usize, &Row) -> String,
    speller: &Speller<'_>,
) -> Block {
    let conflicts = table.rows().iter().enumerate().flat_map(|(number, row)| {
        let label = label(number, row);
        row.conflicts().into_iter().map(move |conflict| (label.clone(), conflict))
    });
    let lines = conflicts.flat_map(|(label, conflict)| {
        let mut once = Some((label, speller.set(&conflict.lookahead)));
        conflict.productions.into_iter().map(move |production| {
            let (label, lookahead) = once.take().unwrap_or_default();
            [label, speller.numbered(production), lookahead]
        })
    });
    Block::table([corner, "Productions", "Shared lookahead"], lines)
}
