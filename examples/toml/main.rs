//! Prints a TOML document as JSON: `cargo run --example toml -- [--tagged] [FILE]`

#[path = "../common/mod.rs"]
mod common;
mod document;
mod grammar;
mod json;
mod scalars;

use clap::Parser;
use common::output::{fail, print};
use common::source::{OtherBytes, Source, for_stdout};
use std::path::PathBuf;
use std::process::ExitCode;

/// Reads TOML 1.0 and prints it as JSON, or shows its first error and exits with 1.
#[derive(Parser)]
#[command(name = "toml")]
struct Options {
    /// Print each scalar as {"type": …, "value": …}, as the toml-test suite does
    #[arg(long)]
    tagged: bool,
    /// The file to read; `-` is standard input
    #[arg(default_value = "-")]
    file: PathBuf,
}

fn main() -> ExitCode {
    let options = Options::parse();
    let Source { name, text } = match Source::read(&options.file, OtherBytes::RefuseUtf16Too) {
        Ok(source) => source,
        Err(error) => return fail(error),
    };
    match grammar::parse(&text) {
        Ok(document) => print(for_stdout(json::write(&document, options.tagged) + "\n")),
        Err(error) => fail(error.render(&name, &text)),
    }
}
