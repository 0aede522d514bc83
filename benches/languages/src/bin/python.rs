//! The `python` example beside Ruff's parser and RustPython's: `cargo run --release --bin python -- FOLDER`

#[path = "../../../../examples/python"]
mod python {
    mod actions;
    mod ast;
    pub mod grammar;
}
#[allow(dead_code, reason = "shared with the other benchmarks")]
#[path = "../../../src"]
mod shared {
    pub mod table;
    pub mod timing;
}

use python::grammar::Python;
use rustpython_parser::{Parse, ast::Suite};
use shared::table::{Table, at_least};
use shared::timing::{Trial, best, speed, trial};
use std::error::Error;
use std::path::Path;

const ROUNDS: usize = 4;
const NAMES: [&str; 3] = ["llk", "Ruff", "RustPython"];

fn trials(text: &str) -> [Trial<'_>; 3] {
    [
        trial(move || Python::parse_module(text)),
        trial(move || ruff_python_parser::parse_module(text)),
        trial(move || Suite::parse(text, "")),
    ]
}

fn accepts(text: &str) -> [bool; 3] {
    [
        Python::parse_module(text).is_ok(),
        ruff_python_parser::parse_module(text).is_ok(),
        Suite::parse(text, "").is_ok(),
    ]
}

/// The `.py` files in UTF-8, without installed packages.
fn read(path: &Path, texts: &mut Vec<String>) -> std::io::Result<()> {
    if path.is_dir() && !path.ends_with("site-packages") {
        for entry in path.read_dir()? {
            read(&entry?.path(), texts)?;
        }
    } else if path.extension().is_some_and(|extension| extension == "py") {
        texts.extend(String::from_utf8(std::fs::read(path)?));
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    let folder = std::env::args_os().nth(1).ok_or("name a folder of Python files")?;
    let mut texts = Vec::new();
    read(folder.as_ref(), &mut texts)?;
    let (mut refused, mut seconds, mut files, mut bytes) = ([0; 3], [0.0; 3], 0, 0);
    for text in &texts {
        let verdicts = accepts(text);
        refused.iter_mut().zip(verdicts).for_each(|(count, accepts)| *count += usize::from(!accepts));
        if !verdicts.contains(&false) {
            seconds.iter_mut().zip(best(&trials(text), ROUNDS)).for_each(|(sum, time)| *sum += time);
            (files, bytes) = (files + 1, bytes + text.len());
        }
    }
    if files == 0 {
        return Err("found no .py file that all three parsers accept".into());
    }
    println!("All accept {files} of {} files, with {bytes} bytes.", texts.len());
    let mut table = Table::new(["", "MB/s", "Files refused"]);
    for ((name, seconds), refused) in NAMES.into_iter().zip(seconds).zip(refused) {
        table.row(name, [format!("{:.1}", speed(bytes, seconds)), refused.to_string()]);
    }
    table.print();
    at_least("llk's speed over Ruff's", seconds[1] / seconds[0], 1.25);
    Ok(())
}
