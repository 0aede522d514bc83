//! Time and memory must grow in step with the input, whatever it holds.

use crate::input::{SIZE, json, program};
use crate::table::Table;
use crate::timing::{best_of_two, trial};
use crate::{Options, Result, heap};
use json_llk::Json;
use lua_llk::Lua;
use statements_llk::Statements;
use std::hint::black_box;

llk::grammar! {
    /// Each `x` begins an attempt at `RUN` that fails only at the end of the input.
    grammar Runs;
    token RUN = r"x*y";
    pub all = ("x" | RUN)*;
}

/// A name, an input of a given size, whether that is valid, and a parse that tells.
type Case = (&'static str, fn(usize) -> String, bool, fn(&str) -> bool);

const CASES: &[Case] = &[
    ("JSON", json::records, true, |text| black_box(Json::parse_value(text)).is_ok()),
    (
        "JSON, error at the end",
        |size| json::records(size) + "]",
        false,
        |text| Json::parse_value(text).is_ok(),
    ),
    ("JSON tree", json::records, true, |text| Json::tree_value(text).errors().is_empty()),
    (
        "JSON tree, open brackets",
        |size| "[".repeat(size),
        false,
        |text| Json::tree_value(text).errors().is_empty(),
    ),
    ("Lua", program::lua, true, |text| black_box(Lua::parse_chunk(text)).is_ok()),
    ("Lua tree, noise", noise, false, |text| Lua::tree_chunk(text).errors().is_empty()),
    ("statements tree, open comments", open_comments, false, |text| {
        Statements::tree_program(text).errors().is_empty()
    }),
    ("x beside x*y", |size| "x".repeat(size), true, |text| Runs::parse_all(text).is_ok()),
    (
        "x beside x*y, error at the end",
        |size| "x".repeat(size) + "?",
        false,
        |text| Runs::parse_all(text).is_ok(),
    ),
    ("x beside x*y, tree", |size| "x".repeat(size), true, |text| Runs::tree_all(text).errors().is_empty()),
];

fn noise(size: usize) -> String {
    let mut rng = fastrand::Rng::with_seed(1);
    (0..size).map(|_| if rng.u8(..40) == 0 { '\n' } else { rng.char(' '..='~') }).collect()
}

fn open_comments(size: usize) -> String {
    "a /* ".repeat(size / 5)
}

pub fn all(options: &Options) -> Result {
    let mut table =
        Table::new(["", "1 MB, ms", "10 MB, ms", "ratio", "1 MB, heap kB", "10 MB, heap kB", "ratio"]);
    for &(name, input, is_valid, parse) in CASES {
        let texts = [input(SIZE), input(10 * SIZE)];
        let [small, large] = texts.each_ref().map(|text| heap::measure(|| parse(text)));
        if small.0 != is_valid || large.0 != is_valid {
            return Err(format!("the wrong verdict on {name}").into());
        }
        let times =
            best_of_two(trial(|| parse(&texts[0])), trial(|| parse(&texts[1])), options.rounds.div_ceil(6));
        let peaks = (small.1.peak as f64 / 1e3, large.1.peak as f64 / 1e3);
        let figures = [times.0 * 1e3, times.1 * 1e3, times.1 / times.0, peaks.0, peaks.1, peaks.1 / peaks.0];
        table.row(name, figures.map(|figure| format!("{figure:.1}")));
    }
    table.print();
    println!("Times include the drop. A vector doubles, so a linear heap can give a ratio from 5 to 20.");
    Ok(())
}
