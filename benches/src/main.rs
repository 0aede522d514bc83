//! Measures llk beside its peers, at run time and at build time.

mod build;
mod chart;
mod heap;
mod input;
mod run;
mod table;
mod timing;

use input::Inputs;
use std::path::PathBuf;
use std::process::ExitCode;

const USAGE: &str = "\
usage: cargo run --release -- [SECTION...] [FILE...] [--rounds N] [--chart OUT.svg]

Without a section, all of them run. A FILE is a .json or .lua file, or a folder of them; without
one, input is generated. A time is the best of N rounds, 12 by default. --chart draws the JSON race.
";

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;
type Section = (&'static str, &'static str, fn(&Options) -> Result);

const SECTIONS: &[Section] = &[
    // It comes first, since a child process starts with its parent's peak of memory.
    ("build", "Building a grammar's crate, in the default profile", build::time::all),
    ("edit", "Building again after an edit of the Python grammar", build::edit::python),
    ("json", "JSON into a borrowed tree", run::json::race),
    ("validation", "JSON checked, and nothing built", run::validation::race),
    ("small", "A million small JSON texts", run::json::small),
    ("statements", "A language of keywords, comments and operators", run::languages::statements),
    ("lua", "Lua into a typed tree", run::languages::lua),
    ("toml", "TOML into a document", run::toml::race),
    ("http", "The head of an HTTP request", run::http::race),
    ("tree", "The lossless JSON tree against pest's pairs", run::json::tree),
    ("errors", "An error at the end of the input", run::costs::errors),
    ("recovery", "Going on past errors", run::recovery::all),
    ("waste", "Allocations without values, and scans with lookahead", run::costs::waste),
    ("scaling", "Ten times the input", run::scaling::all),
    ("scans", "Choices that look any distance ahead", run::scans::all),
    ("size", "Release code, beyond that of a program without a parser", build::size::all),
];

pub struct Options {
    inputs: Inputs,
    rounds: usize,
    chart: Option<PathBuf>,
}

fn main() -> ExitCode {
    match run_sections() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run_sections() -> Result {
    let (mut chosen, mut files, mut rounds, mut chart) = (Vec::new(), Vec::new(), 12, None);
    let mut arguments = std::env::args().skip(1);
    while let Some(argument) = arguments.next() {
        match argument.as_str() {
            "--help" | "-h" => {
                println!("{USAGE}");
                SECTIONS.iter().for_each(|(name, title, _)| println!("  {name:<12}{title}"));
                return Ok(());
            }
            "--rounds" => {
                let count = arguments.next().and_then(|count| count.parse().ok());
                rounds = count.filter(|&count| count > 0).ok_or("--rounds needs a number above 0")?;
            }
            "--chart" => chart = Some(arguments.next().ok_or("--chart needs a path")?.into()),
            name if SECTIONS.iter().any(|section| section.0 == name) => chosen.push(argument),
            path if std::fs::exists(path)? => files.push(PathBuf::from(argument)),
            other => return Err(format!("{other:?} is neither a section nor a file; try --help").into()),
        }
    }
    if chart.is_some() && !chosen.is_empty() {
        chosen.push("json".to_owned());
    }
    let options = Options { inputs: Inputs::read(&files)?, rounds, chart };
    for (name, title, run) in SECTIONS {
        if chosen.is_empty() || chosen.iter().any(|choice| choice == name) {
            println!("\n## {title}");
            run(&options)?;
        }
    }
    Ok(())
}
