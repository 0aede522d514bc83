//! Fills in a template: `echo 'Hello, {{ upper(name) }}!' | cargo run --example template -- --set name=world`

#[path = "../common/mod.rs"]
mod common;
mod grammar;
mod value;

use clap::Parser;
use common::output::{fail, print};
use common::source::{OtherBytes, Source, for_stdout};
use grammar::Template;
use std::path::PathBuf;
use std::process::ExitCode;

/// Prints a text with each {{ expression }} replaced by its value.
#[derive(Parser)]
#[command(name = "template")]
struct Options {
    /// The template; `-` is standard input
    #[arg(default_value = "-")]
    file: PathBuf,
    /// Give a variable its value
    #[arg(long, value_name = "NAME=VALUE", value_parser = assignment)]
    set: Vec<(String, String)>,
}

fn assignment(argument: &str) -> Result<(String, String), &'static str> {
    let (name, value) = argument.split_once('=').ok_or("there is no `=`")?;
    Ok((name.to_owned(), value.to_owned()))
}

fn main() -> ExitCode {
    let options = Options::parse();
    let Source { name, text } = match Source::read(&options.file, OtherBytes::Refuse) {
        Ok(source) => source,
        Err(error) => return fail(error),
    };
    match Template::parse_template(&text, &options.set.into_iter().collect()) {
        Ok(filled) => print(for_stdout(filled)),
        Err(error) => fail(error.render(&name, &text)),
    }
}
