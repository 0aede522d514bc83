//! Sends many grammars through the real macro and rustc, in one generated crate.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::path::PathBuf;

use serde_json::Value;

use crate::probe::{Observation, Request};
use crate::specimen::Specimen;
use crate::support::compile::{program, scratch, tool};

/// A built crate. It holds one parser for each entry point of each specimen that compiles.
pub struct Batch {
    folder: PathBuf,
    /// For each specimen that the macro refused, its first message.
    pub refused: BTreeMap<usize, String>,
    /// The specimens in which, as the macro warns, `#[prefer]` leaves an input no way to finish.
    pub dead_ends: BTreeSet<usize>,
    /// The specimen and the rule of each parser.
    pub parsers: Vec<(usize, usize)>,
}

impl Batch {
    /// Panics on any message of rustc's own, and on a panic of the macro.
    pub fn build(name: &str, specimens: &[Specimen]) -> Self {
        let mut batch = Self {
            folder: scratch(&format!("random-{name}")),
            refused: BTreeMap::new(),
            dead_ends: BTreeSet::new(),
            parsers: Vec::new(),
        };
        fs::write(batch.folder.join("probe.rs"), include_str!("probe.rs")).unwrap();
        fs::write(batch.folder.join("recovery.rs"), include_str!("recovery.rs")).unwrap();
        batch.refused = batch.compile(specimens);
        if !batch.refused.is_empty() {
            assert_eq!(batch.compile(specimens), BTreeMap::new(), "the macro changed its mind");
        }
        batch
    }

    pub fn compiles(&self, specimen: usize) -> bool {
        !self.refused.contains_key(&specimen)
    }

    pub fn run<'a>(&self, requests: impl Iterator<Item = &'a Request>) -> Vec<Observation> {
        let requests: Vec<_> = requests.collect();
        let path = self.folder.join("requests.txt");
        fs::write(&path, requests.iter().map(|request| request.encode() + "\n").collect::<String>()).unwrap();
        let output = program(&self.folder).stdin(File::open(path).unwrap()).output().unwrap();
        let seen: Vec<_> =
            String::from_utf8(output.stdout).unwrap().lines().map(Observation::decode).collect();
        if let Some(request) = requests.get(seen.len()) {
            let specimen = self.parsers[request.parser].0;
            panic!("g{specimen} in {} crashed on {request:?}: {}", self.folder.display(), output.status);
        }
        seen
    }

    /// Builds the specimens not yet refused, and returns those that the macro refuses now.
    fn compile(&mut self, specimens: &[Specimen]) -> BTreeMap<usize, String> {
        let (owners, source) = self.source(specimens);
        let output = tool("rustc", &self.folder, &source, &[]).arg("--error-format=json").output().unwrap();
        let mut refused = BTreeMap::new();
        for line in String::from_utf8_lossy(&output.stderr).lines() {
            let message = &serde_json::from_str::<Value>(line).unwrap_or_else(|_| panic!("{line}"));
            let Some(specimen) = line_in_main(message).and_then(|line| owners[line - 1]) else {
                let is_summary = message["spans"].as_array().is_some_and(Vec::is_empty);
                assert!(
                    is_summary || message["level"] != "error",
                    "{}",
                    message["rendered"].as_str().unwrap()
                );
                continue;
            };
            let text = message["message"].as_str().unwrap();
            match (message["level"].as_str(), message["code"]["code"].as_str()) {
                (Some("error"), None) if !text.contains("panicked") => {
                    refused.entry(specimen).or_insert_with(|| text.to_owned());
                }
                (Some("warning"), Some("deprecated")) if text.contains("and never finish") => {
                    self.dead_ends.insert(specimen);
                }
                // The macro's other warnings, here about unused tokens.
                (Some("warning"), Some("deprecated")) => {}
                _ => panic!("{}\n{}", message["rendered"].as_str().unwrap(), specimens[specimen].source()),
            }
        }
        assert!(
            output.status.success() || !refused.is_empty(),
            "{}",
            String::from_utf8_lossy(&output.stderr)
        );
        refused
    }

    /// The specimen that each line belongs to, and the lines.
    fn source(&mut self, specimens: &[Specimen]) -> (Vec<Option<usize>>, String) {
        let mut lines = vec![(
            None,
            "#![forbid(unsafe_code)] #[allow(dead_code)] mod probe; #[allow(dead_code)] mod recovery;"
                .to_owned(),
        )];
        let mut functions = Vec::new();
        self.parsers.clear();
        for (index, specimen) in
            specimens.iter().enumerate().filter(|(index, _)| !self.refused.contains_key(index))
        {
            let module = format!("mod g{index} {{ use crate::probe::*;\n{}}}", specimen.source());
            lines.extend(module.lines().map(|line| (Some(index), line.to_owned())));
            for (number, &rule) in specimen.entries.iter().enumerate() {
                self.parsers.push((index, rule));
                functions.push(format!("g{index}::entry{number}"));
            }
        }
        lines.push((None, format!("fn main() {{ probe::serve(&[{}]) }}", functions.join(", "))));
        let (owners, lines): (Vec<_>, Vec<_>) = lines.into_iter().unzip();
        (owners, lines.join("\n"))
    }
}

/// The line of `main.rs` that a message points at, if need be through macro calls.
fn line_in_main(message: &Value) -> Option<usize> {
    let mut span = message["spans"].as_array()?.iter().find(|span| span["is_primary"] == true)?;
    while !span["file_name"].as_str()?.ends_with("main.rs") {
        span = &span["expansion"]["span"];
    }
    span["line_start"].as_u64()?.try_into().ok()
}
