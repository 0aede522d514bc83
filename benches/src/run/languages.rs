//! Programming languages, each against one peer.

use crate::input::program;
use crate::table::{Table, at_least};
use crate::timing::{best_of_two, speed, trial};
use crate::{Options, Result};

pub fn statements(options: &Options) -> Result {
    let text = &options.inputs.statements;
    check_agreement(text)?;
    let times = best_of_two(
        trial(|| statements_llk::parse(text)),
        trial(|| statements_logos::parse(text)),
        options.rounds,
    );
    report("logos + hand", text.len(), times, 1.6);
    Ok(())
}

/// The same tree for the input, and the same result for a small program with any one byte dropped.
fn check_agreement(text: &str) -> Result {
    let tree = statements_llk::parse(text);
    if tree.is_none() || tree != statements_logos::parse(text) {
        return Err("the parsers of the statement language differ on its input".into());
    }
    let small = program::statements(4000);
    for at in 0..small.len() {
        let edited = [&small[..at], &small[at + 1..]].concat();
        if statements_llk::parse(&edited) != statements_logos::parse(&edited) {
            return Err(format!("the parsers of the statement language differ on:\n{edited}").into());
        }
    }
    Ok(())
}

pub fn lua(options: &Options) -> Result {
    let mut texts = Vec::new();
    for file in &options.inputs.lua {
        match (lua_llk::parse(&file.text), lua_full_moon::parse(&file.text)) {
            (Some(_), Some(_)) => texts.push(file.text.as_str()),
            (None, _) => println!("Left out, since llk refuses it: {}", file.name),
            (_, None) => println!("Left out, since full_moon refuses it: {}", file.name),
        }
    }
    if texts.is_empty() {
        return Err("no Lua is left to parse".into());
    }
    let ours = trial(|| texts.iter().map(|text| lua_llk::parse(text)).collect::<Vec<_>>());
    let theirs = trial(|| texts.iter().map(|text| lua_full_moon::parse(text)).collect::<Vec<_>>());
    let bytes = texts.iter().map(|text| text.len()).sum();
    println!("\nFiles: {}, of {bytes} bytes. full_moon's tree also keeps comments and blanks.", texts.len());
    report("full_moon", bytes, best_of_two(ours, theirs, options.rounds), 3.0);
    Ok(())
}

fn report(peer: &str, bytes: usize, (ours, theirs): (f64, f64), target: f64) {
    let mut table = Table::new(["", "MB/s"]);
    table.row("llk", [format!("{:.0}", speed(bytes, ours))]);
    table.row(peer, [format!("{:.0}", speed(bytes, theirs))]);
    table.print();
    at_least(&format!("llk / {peer}"), theirs / ours, target);
}
