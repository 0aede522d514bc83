//! What a parse should not pay for.

use super::validation::Recognizer;
use crate::table::{Table, at_most};
use crate::timing::{best_of_two, trial};
use crate::{Options, Result, heap};
use json_llk::Json;
use lua_llk::Lua;
use statements_llk::Statements;
use std::sync::atomic::{AtomicUsize, Ordering};

pub fn errors(options: &Options) -> Result {
    let inputs = &options.inputs;
    let mut rows = Vec::new();
    for file in &inputs.json {
        rows.push((&*file.name, error_cost(&file.text, |text| Json::parse_value(text).map(kept), options)?));
    }
    let statements =
        error_cost(&inputs.statements, |text| Statements::parse_program(text).map(kept), options)?;
    rows.push(("statements", statements));
    let valid = inputs.lua.iter().filter(|file| lua_llk::parse(&file.text).is_some());
    if let Some(file) = valid.max_by_key(|file| file.text.len()) {
        rows.push((&file.name, error_cost(&file.text, |text| Lua::parse_chunk(text).map(kept), options)?));
    }

    let mut table = Table::new(["", "clean, ms", "failing, ms", "ratio"]);
    for (name, (clean, failing)) in &rows {
        table.row(name, [clean * 1e3, failing * 1e3, failing / clean].map(|figure| format!("{figure:.2}")));
    }
    table.print();
    let worst = rows.iter().map(|(_, (clean, failing))| failing / clean).fold(0.0, f64::max);
    at_most("failing / clean, at worst", worst, 2.5);
    Ok(())
}

trait Value {}

impl<T> Value for T {}

/// Hides a tree's type, so that it can be dropped after the clock has stopped.
fn kept<'a>(value: impl Sized + 'a) -> Box<dyn Value + 'a> {
    Box::new(value)
}

type Parse = for<'a> fn(&'a str) -> std::result::Result<Box<dyn Value + 'a>, llk::Error>;

/// The times of the text, and of the text with a stray bracket after it, its message included.
fn error_cost(text: &str, parse: Parse, options: &Options) -> Result<(f64, f64)> {
    let broken = format!("{text}\n]");
    parse(text)?;
    if parse(&broken).err().map(|error| error.span().end) != Some(broken.len()) {
        return Err("the stray bracket was not the error".into());
    }
    let failing = trial(|| parse(&broken).map_err(|error| error.to_string()));
    Ok(best_of_two(trial(|| parse(text)), failing, options.rounds))
}

static SCANS: AtomicUsize = AtomicUsize::new(0);

fn count_scan(_: &str, _: &str) -> Option<usize> {
    SCANS.fetch_add(1, Ordering::Relaxed);
    Some(0)
}

llk::grammar! {
    #![strict]
    #![k = 3]
    grammar Ahead;

    skip " ";
    token NAME = r"[a-z]+" => count_scan;
    token DOT = "." => count_scan;
    token COLON = ":" => count_scan;
    token END = ";" => count_scan;

    pub lines = (NAME COLON | NAME DOT END | NAME DOT NAME END)*;
}

pub fn waste(options: &Options) -> Result {
    let mut allocations = 0;
    for file in &options.inputs.json {
        let (result, usage) = heap::measure(|| Recognizer::parse_value(&file.text));
        result?;
        allocations += usage.allocations;
    }
    let tokens = "a : b . ; c . d ; ".repeat(10_000);
    let (result, usage) = heap::measure(|| Ahead::parse_lines(&tokens));
    result?;
    let scans = SCANS.swap(0, Ordering::Relaxed) as f64 / tokens.split_whitespace().count() as f64;
    println!();
    at_most("allocations to recognise the JSON files", allocations as f64, 0.0);
    at_most("allocations to recognise an LL(3) language", usage.allocations as f64, 0.0);
    at_most("scans of each of its tokens", scans, 1.0);
    Ok(())
}
