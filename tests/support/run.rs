//! Runs the examples' programs.

use std::io::Write;
use std::process::{Command, Stdio};

use super::compile::{artifact, scratch};

#[derive(Debug, PartialEq)]
pub struct Outcome {
    /// `None` if a signal ended the program.
    pub code: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Outcome {
    /// The output of a run that must succeed.
    #[track_caller]
    pub fn output(self) -> String {
        assert_eq!((self.code, self.err.as_str()), (Some(0), ""));
        self.out
    }

    /// The messages of a run that must fail.
    #[track_caller]
    pub fn errors(self) -> String {
        assert_eq!((self.code, self.out.as_str()), (Some(1), ""), "{}", self.err);
        self.err
    }
}

/// The example, set to run in the folder that [`save`] writes to.
pub fn example(name: &str) -> Command {
    let mut command = Command::new(artifact("example", name));
    command.current_dir(scratch("examples"));
    command
}

pub fn run(name: &str, arguments: &[&str], input: impl AsRef<[u8]>) -> Outcome {
    let mut command = example(name);
    command.args(arguments);
    run_command(command, input.as_ref())
}

pub fn run_command(mut command: Command, input: &[u8]) -> Outcome {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // The program need not read all of its input.
        scope.spawn(move || stdin.write_all(input).ok());
        child.wait_with_output().unwrap()
    });
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Outcome { code: output.status.code(), out: text(&output.stdout), err: text(&output.stderr) }
}

pub fn save(name: &str, contents: impl AsRef<[u8]>) {
    std::fs::write(scratch("examples").join(name), contents).unwrap();
}
