//! CPython 3.13 as a judge. `LLK_PYTHON` names its program.

pub mod dump;

use crate::run::run_command;
use std::io::{BufRead, BufReader, Write};
use std::path::PathBuf;
use std::process::{Child, ChildStdout, Command, Stdio};

pub struct CPython {
    process: Child,
    answers: BufReader<ChildStdout>,
}

fn program(script: &str) -> Command {
    let mut command = Command::new(std::env::var_os("LLK_PYTHON").unwrap_or("python3.13".into()));
    command.args(["-I", "-c", script]);
    command
}

impl CPython {
    pub fn start() -> Self {
        let mut command = program(include_str!("oracle.py"));
        let mut process =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().expect("no Python 3.13");
        Self { answers: BufReader::new(process.stdout.take().unwrap()), process }
    }

    pub fn accepts(&mut self, source: &[u8]) -> bool {
        self.ask("check", source) == "ok"
    }

    /// In the form of [`dump::suite`]. `None` for a syntax error.
    pub fn tree(&mut self, source: &[u8]) -> Option<String> {
        self.ask("dump", source).strip_prefix("ok ").map(str::to_owned)
    }

    fn ask(&mut self, request: &str, source: &[u8]) -> String {
        let header = format!("{request} {}\n", source.len());
        self.process.stdin.as_mut().unwrap().write_all(&[header.as_bytes(), source].concat()).unwrap();
        (&mut self.answers).lines().next().expect("CPython has stopped").unwrap()
    }
}

impl Drop for CPython {
    fn drop(&mut self) {
        // That closes its input, at which it ends.
        _ = self.process.wait();
    }
}

/// In order.
pub fn standard_library() -> Vec<PathBuf> {
    let script = "import pathlib, sysconfig
for path in sorted(pathlib.Path(sysconfig.get_path('stdlib')).rglob('*.py')):
    if 'site-packages' not in path.parts: print(path)";
    run_command(program(script), b"").output().lines().map(PathBuf::from).collect()
}
