//! The `toml` example beside the `toml` crate. Both check the whole document, and decode strings and numbers.

use crate::table::{Table, at_least};
use crate::timing::{best, speed, trial};
use crate::{Options, Result, input};
use document::{Document, Value};

#[path = "../../../examples/toml/document.rs"]
mod document;
#[path = "../../../examples/toml/grammar.rs"]
mod grammar;
#[path = "../../../examples/toml/scalars.rs"]
mod scalars;

pub fn race(options: &Options) -> Result {
    let settings = settings(input::SIZE);
    let texts =
        [("this folder's Cargo.lock", include_str!("../../Cargo.lock")), ("generated settings", &settings)];
    let mut table = Table::new(["MB/s", "llk", "toml::Table", "toml::de::DeTable"]);
    let mut least = [f64::INFINITY; 2];
    for (name, text) in texts {
        if convert(&grammar::parse(text)?, &Value::Table(Document::ROOT))?
            != toml::Value::Table(text.parse()?)
        {
            return Err(format!("the TOML parsers differ on {name}").into());
        }
        let trials = [
            trial(|| grammar::parse(text)),
            trial(|| text.parse::<toml::Table>()),
            trial(|| toml::de::DeTable::parse(text)),
        ];
        let times = best(&trials, options.rounds);
        table.row(name, times.iter().map(|&time| format!("{:.0}", speed(text.len(), time))));
        least = [least[0].min(times[1] / times[0]), least[1].min(times[2] / times[0])];
    }
    table.print();
    at_least("llk / toml::Table, at worst", least[0], 2.0);
    at_least("llk / toml::de::DeTable, which borrows as llk does, at worst", least[1], 2.0);
    Ok(())
}

fn convert(document: &Document, value: &Value) -> Result<toml::Value> {
    Ok(match *value {
        Value::String(ref text) => text.as_ref().into(),
        Value::Integer(number) => number.into(),
        Value::Float(number) => number.into(),
        Value::Boolean(value) => value.into(),
        Value::OffsetDateTime(text)
        | Value::LocalDateTime(text)
        | Value::LocalDate(text)
        | Value::LocalTime(text) => toml::Value::Datetime(text.parse()?),
        Value::Array(ref items) | Value::ArrayOfTables(ref items) => {
            toml::Value::Array(items.iter().map(|item| convert(document, item)).collect::<Result<_>>()?)
        }
        Value::Table(table) => {
            let entries = document
                .entries(table)
                .iter()
                .map(|(key, value)| Ok((key.to_string(), convert(document, value)?)));
            toml::Value::Table(entries.collect::<Result<_>>()?)
        }
    })
}

/// Seeded tables with every kind of key and value.
fn settings(size: usize) -> String {
    let (mut rng, mut text) = (fastrand::Rng::with_seed(1), String::new());
    while text.len() < size {
        text += &format!("\n# Section {0}\n[service.\"node {0}\"]\n", text.len());
        for index in 0..rng.usize(3..14) {
            let number = rng.u32(..100_000);
            let value = match rng.u8(..10) {
                0 => format!("{number}"),
                1 => format!("{number}.25e-3"),
                2 => format!("{}", rng.bool()),
                3 => format!("2024-0{}-17T08:30:00Z", rng.u8(1..10)),
                4 => format!("[{number}, 0x{number:x}, -1_000]"),
                5 => format!("{{ version = \"1.{number}\", features = [\"std\", \"derive\"] }}"),
                6 => format!("'C:\\data\\{number}' # where it lies"),
                7 => format!("\"\"\"\nfirst line\\tof {number}\nsecond line\"\"\""),
                _ => format!("\"https://example.org/items/{number}\""),
            };
            text += &format!("{}setting_{index} = {value}\n", ["", "", "", "limits."][rng.usize(..4)]);
        }
    }
    text
}
