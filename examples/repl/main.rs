//! The calculator at a prompt: `cargo run --example repl`.
//!
//! Completion, colours and the continuation prompt all come from the grammar's tree.

mod assist;
#[path = "../calc/grammar.rs"]
mod grammar;

use assist::Assistant;
use grammar::{Calc, Variables};
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{CompletionType, Config, Editor};
use std::io::{self, IsTerminal, Write};
use std::mem;
use std::process::ExitCode;

const GREETING: &str = "Try `r = 2; pi * r ^ 2`. Tab completes, Ctrl-C cancels and Ctrl-D quits.";

fn main() -> ExitCode {
    match converse() {
        Ok(()) => ExitCode::SUCCESS,
        Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("repl: {error}");
            ExitCode::FAILURE
        }
    }
}

fn converse() -> rustyline::Result<()> {
    let config = Config::builder().completion_type(CompletionType::List).auto_add_history(true).build();
    let mut editor: Editor<Assistant, DefaultHistory> = Editor::with_config(config)?;
    if io::stdin().is_terminal() {
        writeln!(io::stdout(), "{GREETING}")?;
    }
    let mut variables = grammar::constants();
    let mut pending = String::new();
    loop {
        editor.set_helper(Some(Assistant::new(&pending, &variables)));
        let line = match editor.readline(if pending.is_empty() { "> " } else { ". " }) {
            Ok(line) => line,
            Err(ReadlineError::Interrupted) => {
                pending.clear();
                continue;
            }
            Err(ReadlineError::Eof) => return Ok(answer(&pending, &mut variables)?),
            Err(error) => return Err(error),
        };
        pending.push_str(&line);
        // An empty line gives up on an unfinished input.
        if !line.trim().is_empty() && is_unfinished(&pending) {
            pending.push('\n');
        } else {
            answer(&mem::take(&mut pending), &mut variables)?;
        }
    }
}

/// Asks the tree, because `parse_program` would run the statements that are finished, and run them again
/// with the next line.
fn is_unfinished(input: &str) -> bool {
    Calc::tree_program(input).errors().first().is_some_and(llk::Error::is_incomplete)
}

/// Prints the value of the input, or all its errors.
fn answer(input: &str, variables: &mut Variables) -> io::Result<()> {
    let input = input.trim_end();
    if input.is_empty() {
        return Ok(());
    }
    let report = |error: &llk::Error| writeln!(io::stderr(), "{}", error.render("input", input));
    match Calc::tree_program(input).errors() {
        [] => match Calc::parse_program(input, variables) {
            // Adding zero turns -0 into 0.
            Ok(value) => writeln!(io::stdout(), "{}", value + 0.0),
            Err(error) => report(&error),
        },
        errors => errors.iter().try_for_each(report),
    }
}
