//! Prints JSON compactly: `cargo run --example json -- [FILE]`

mod ast;
#[path = "../common/mod.rs"]
mod common;
mod grammar;

use clap::Parser;
use common::output::{fail, print};
use common::source::{OtherBytes, Source, for_stdout};
use grammar::Json;
use std::path::PathBuf;
use std::process::ExitCode;

/// Reads JSON and prints it compactly, or shows its first error and exits with 1.
#[derive(Parser)]
#[command(name = "json")]
struct Options {
    /// The file to read; `-` is standard input
    #[arg(default_value = "-")]
    file: PathBuf,
}

fn main() -> ExitCode {
    let Source { name, text } = match Source::read(&Options::parse().file, OtherBytes::Refuse) {
        Ok(source) => source,
        Err(error) => return fail(error),
    };
    match Json::parse_value(&text) {
        Ok(value) => print(for_stdout(format!("{value}\n"))),
        Err(error) => fail(error.render(&name, &text)),
    }
}
