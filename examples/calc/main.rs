//! Evaluates its argument: `cargo run --example calc -- "r = 2; pi * r^2"`

mod grammar;
#[path = "../common/output.rs"]
mod output;

use grammar::{Calc, constants};
use output::{fail, print};
use std::process::ExitCode;

const USAGE: &str = "\
Usage: calc EXPRESSION

Operators: + - * / % ^    Functions: abs sqrt exp ln sin cos tan    Constants: e pi
Variables: calc \"r = 2; pi * r^2\"
";

fn main() -> ExitCode {
    // No option parser: `-2 * 3` is an expression.
    let arguments: Vec<_> =
        std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    let input = arguments.strip_prefix(&["--".to_owned()]).unwrap_or(&arguments).join(" ");
    if arguments.is_empty() {
        fail(USAGE);
        return ExitCode::from(2);
    }
    if matches!(input.as_str(), "-h" | "--help") {
        return print(USAGE);
    }
    match Calc::parse_program(&input, &mut constants()) {
        // Adding zero turns -0 into 0.
        Ok(value) => print(format!("{}\n", value + 0.0)),
        Err(error) => fail(error.render("<argument>", &input)),
    }
}
