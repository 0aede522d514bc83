//! Writing that does not panic, as `println!` does once `| head` has closed the pipe.

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::process::ExitCode;

/// Writes to standard output. A reader that has seen enough is no failure.
pub fn print(text: impl Display) -> ExitCode {
    let mut out = BufWriter::new(io::stdout().lock());
    match write!(out, "{text}").and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            fail(format!("cannot write the output: {error}"))
        }
        _ => ExitCode::SUCCESS,
    }
}

/// Writes a message to standard error and gives the exit code 1.
pub fn fail(message: impl Display) -> ExitCode {
    let line = format!("{}\n", message.to_string().trim_end_matches('\n'));
    // There is nowhere left to report a failure to report.
    let _ = io::stderr().write_all(line.as_bytes());
    ExitCode::FAILURE
}
