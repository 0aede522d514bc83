//! What going on past errors costs: on valid input, and on the worst.

use crate::input::SIZE;
use crate::table::{Table, at_most};
use crate::timing::{best, best_of_two, trial};
use crate::{Options, Result, heap};
use json_llk::Json;
use lua_llk::Lua;

pub fn all(options: &Options) -> Result {
    let mut table = Table::new(["Valid input, ms", "parse_…", "recover_…", "tree_…"]);
    let mut row =
        |name: &str, times: Vec<f64>| table.row(name, times.iter().map(|time| format!("{:.2}", time * 1e3)));
    if let Some(file) = options.inputs.json.first() {
        let text = &file.text;
        let trials = [
            trial(|| Json::parse_value(text)),
            trial(|| Json::recover_value(text)),
            trial(|| Json::tree_value(text)),
        ];
        row(&file.name, best(&trials, options.rounds));
    }
    if let Some(file) = options.inputs.lua.iter().max_by_key(|file| file.text.len()) {
        let text = &file.text;
        let trials = [
            trial(|| Lua::parse_chunk(text)),
            trial(|| Lua::recover_chunk(text)),
            trial(|| Lua::tree_chunk(text)),
        ];
        row(&file.name, best(&trials, options.rounds));
    }
    table.print();

    let half = 5 * SIZE;
    let (open, closed) = ("[".repeat(2 * half), "[".repeat(half) + &"]".repeat(half));
    let peak = |text| heap::measure(|| Json::tree_value(text)).1.peak as f64;
    let times = best_of_two(trial(|| Json::tree_value(&open)), trial(|| Json::tree_value(&closed)), 1);
    at_most("a tree of 10 MB of `[` / of 10 MB of closed brackets, time", times.0 / times.1, 5.0);
    at_most("the same for the heap's peak", peak(&open) / peak(&closed), 5.0);
    Ok(())
}
