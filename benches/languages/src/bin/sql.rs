//! The `sql` example beside sqlparser, on generated statements: `cargo run --release --bin sql`

#[path = "../../../../examples/sql"]
mod sql {
    mod ast;
    pub mod grammar;
}
#[allow(dead_code, reason = "shared with the other benchmarks")]
#[path = "../../../src"]
mod shared {
    pub mod table;
    pub mod timing;
}

use fastrand::Rng;
use shared::table::{Table, at_least};
use shared::timing::{best_of_two, speed, trial};
use sql::grammar::Sql;
use sqlparser::dialect::SQLiteDialect;
use sqlparser::parser::Parser;
use std::error::Error;

const STATEMENTS: usize = 10_000;
const ROUNDS: usize = 12;
const NAMES: [&str; 8] = ["id", "title", "author_id", "price", "created_at", "status", "book", "orders"];

fn name(rng: &mut Rng) -> &'static str {
    NAMES[rng.usize(..NAMES.len())]
}

fn list(rng: &mut Rng, item: impl Fn(&mut Rng) -> String) -> String {
    (0..rng.usize(1..5)).map(|_| item(rng)).collect::<Vec<_>>().join(", ")
}

fn value(rng: &mut Rng) -> String {
    match rng.u8(..8) {
        0 | 1 => rng.u32(..10_000).to_string(),
        2 => format!("'{} {}'", name(rng), name(rng)),
        3 => format!("{}.{}", name(rng), name(rng)),
        4 => format!("coalesce({}, {})", name(rng), value(rng)),
        5 => format!("({} * {})", value(rng), value(rng)),
        _ => name(rng).to_owned(),
    }
}

fn condition(rng: &mut Rng) -> String {
    match rng.u8(..6) {
        0 => format!("{} AND {}", condition(rng), condition(rng)),
        1 => format!("{} IN ({})", name(rng), list(rng, value)),
        2 => format!("{} IS NOT NULL", name(rng)),
        3 => format!("{} >= {}", value(rng), value(rng)),
        _ => format!("{} = {}", name(rng), value(rng)),
    }
}

fn statement(rng: &mut Rng) -> String {
    let (table, other, values, test) = (name(rng), name(rng), list(rng, value), condition(rng));
    match rng.u8(..6) {
        0 => format!("INSERT INTO {table} VALUES ({values});\n"),
        1 => format!("UPDATE {table} SET {other} = {} WHERE {test};\n", value(rng)),
        2 => format!("DELETE FROM {table} WHERE {test};\n"),
        3 => format!("SELECT {values} FROM {table} LEFT JOIN {other} ON {test} GROUP BY {};\n", name(rng)),
        _ => format!("SELECT {values} FROM {table} WHERE {test} ORDER BY {other} DESC LIMIT 20;\n"),
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut rng = Rng::with_seed(1);
    let text: String = (0..STATEMENTS).map(|_| statement(&mut rng)).collect();
    let (ours, theirs) = (|| Sql::parse_script(&text), || Parser::parse_sql(&SQLiteDialect {}, &text));
    if [ours()?.len(), theirs()?.len()] != [STATEMENTS; 2] {
        return Err("a parser miscounted the statements".into());
    }
    let (ours, theirs) = best_of_two(trial(ours), trial(theirs), ROUNDS);
    let mut table = Table::new([format!("{} bytes", text.len()), "MB/s".to_owned()]);
    table.row("llk", [format!("{:.1}", speed(text.len(), ours))]);
    table.row("sqlparser", [format!("{:.1}", speed(text.len(), theirs))]);
    table.print();
    at_least("llk / sqlparser", theirs / ours, 1.0);
    Ok(())
}
