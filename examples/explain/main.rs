//! Shows why a grammar is or is not LL(k): its sets, tables, traces, automata and rewrites.
//!
//! ```text
//! cargo run --example explain -- FILE [-k K] [--input "b b a"] [--json | --html | --rust]
//! ```

mod document;
mod findings;
mod html;
mod json;
#[path = "../common/output.rs"]
mod output;
mod report;
mod rust;
#[path = "../common/source.rs"]
mod source;
mod text;

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;
use llk_core::textbook::{Grammar, MAX_K};

use findings::{Findings, Verdict};
use report::{Extras, Speller};
use source::{OtherBytes, Source};

/// Shows why a grammar is or is not LL(k).
#[derive(Parser)]
#[command(name = "explain")]
struct Arguments {
    /// A grammar with lines such as `S -> a A | ε`, or `-` for standard input
    file: PathBuf,
    /// The lookahead of the sets and tables [default: the least k if there is one, else 1]
    #[arg(short, value_parser = clap::value_parser!(u8).range(0..=MAX_K as i64))]
    k: Option<u8>,
    /// Parse these terminals, such as "b b a"; "" is the empty input
    #[arg(long, allow_hyphen_values = true, conflicts_with = "rust")]
    input: Option<String>,
    /// Print the analysis as JSON
    #[arg(long, group = "format")]
    json: bool,
    /// Print one self-contained web page, with railroad diagrams
    #[arg(long, group = "format")]
    html: bool,
    /// Print the grammar as a `grammar!` block
    #[arg(long, group = "format")]
    rust: bool,
    #[command(flatten)]
    extras: Extras,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let source = match Source::read(&arguments.file, OtherBytes::Refuse) {
        Ok(source) => source,
        Err(error) => return output::fail(error),
    };
    match explain(&arguments, &source) {
        Ok(text) => output::print(text),
        Err(error) => output::fail(format!("{}: {error}", source.name)),
    }
}

fn explain(arguments: &Arguments, source: &Source) -> Result<String> {
    let grammar: Grammar = source.text.parse()?;
    let k = arguments.k.map(usize::from);
    let verdict = Verdict::new(&grammar, k);
    if arguments.json || arguments.rust {
        // Standard output is for a program, so what a person should check goes beside it.
        remark(&format!("terminals: {}", Speller::new(&grammar, 1).terminals()));
        grammar.notes().iter().for_each(|note| remark(&format!("note: {note}")));
    }
    if arguments.rust {
        return Ok(rust::block(&grammar, &verdict));
    }
    let findings = Findings::new(&grammar, verdict, k, arguments.input.as_deref())?;
    if arguments.json {
        let (json, omissions) = json::object(&findings)?;
        omissions.iter().for_each(|omission| remark(&format!("note: {omission}")));
        return Ok(json);
    }
    let document = report::document(&findings, arguments.extras, arguments.html);
    Ok(if arguments.html { html::page(&source.name, &document) } else { text::render(&document) })
}

fn remark(line: &str) {
    use std::io::Write;
    // A closed standard error must not cost the result.
    let _ = writeln!(std::io::stderr(), "{line}");
}
