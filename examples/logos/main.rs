//! Parses tokens from logos: `printf 'if x:\n    y = 1\n' | cargo run --example logos`

mod ast;
#[path = "../common/mod.rs"]
mod common;
mod grammar;
mod lexer;

use clap::Parser;
use common::layout::lay_out;
use common::output::{fail, print};
use common::source::{OtherBytes, Source};
use grammar::Script;
use std::path::PathBuf;
use std::process::ExitCode;

/// Prints the syntax tree of a script whose blocks are indented, or its first error.
#[derive(Parser)]
#[command(name = "logos")]
struct Options {
    /// The script; `-` is standard input
    #[arg(default_value = "-")]
    file: PathBuf,
}

fn main() -> ExitCode {
    let Source { name, text } = match Source::read(&Options::parse().file, OtherBytes::Refuse) {
        Ok(source) => source,
        Err(error) => return fail(error),
    };
    match Script::parse_file(&text, lexer::tokens(&text)) {
        Ok(block) => print(lay_out(&block)),
        Err(error) => fail(error.render(&name, &text)),
    }
}
