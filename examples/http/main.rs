//! Prints a line for each HTTP/1.1 request as it arrives: `cargo run --example http -- [FILE]`

#[path = "../common/mod.rs"]
mod common;
mod framing;
mod grammar;
mod requests;
mod stream;

use clap::Parser;
use common::output::fail;
use common::source::printable;
use requests::Requests;
use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// Reads HTTP/1.1 requests and prints a line for each. At the first bad one it exits with 1.
#[derive(Parser)]
#[command(name = "http")]
struct Options {
    /// The file to read; `-` is standard input
    #[arg(default_value = "-")]
    file: PathBuf,
    /// The most bytes of a request's head, of a chunk's line and of a trailer
    #[arg(long, value_name = "BYTES", default_value = "16384")]
    max_head: NonZeroUsize,
}

fn main() -> ExitCode {
    let Options { file, max_head } = Options::parse();
    if file == Path::new("-") {
        return list(Requests::new(io::stdin().lock(), "<stdin>", max_head.get()));
    }
    let name = printable(&file.to_string_lossy());
    match File::open(file) {
        Ok(file) => list(Requests::new(file, &name, max_head.get())),
        Err(error) => fail(format!("{name}: {error}")),
    }
}

fn list(mut requests: Requests<impl Read>) -> ExitCode {
    loop {
        match requests.read().map(|request| request.map(|request| writeln!(io::stdout(), "{request}"))) {
            Ok(Some(Ok(()))) => {}
            Ok(Some(Err(error))) if error.kind() != ErrorKind::BrokenPipe => {
                return fail(format!("cannot write the output: {error}"));
            }
            Ok(_) => return ExitCode::SUCCESS,
            Err(message) => return fail(message),
        }
    }
}
