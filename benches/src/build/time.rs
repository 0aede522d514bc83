//! Clean builds, macro expansion and `cargo check`.

use super::process::{self, Cost};
use super::{benches, cargo, chain, large, package, scratch};
use crate::table::{Table, at_most};
use crate::{Options, Result};
use std::path::{Path, PathBuf};
use std::process::Command;

const LARGE: usize = 1500;

pub fn all(options: &Options) -> Result {
    let runs = options.rounds.div_ceil(4);
    let pest = clean_build("json-pest", Origin::Fetched, runs)?;
    let llk = clean_build("json-llk", Origin::Fetched, runs)?;
    let by_path = clean_build("json-llk", Origin::Path, runs)?;
    let library = Library::build()?;
    let (lua, sql) = (library.expand("lua", "ast.rs", runs)?, library.expand("sql", "ast/mod.rs", runs)?);
    let (small, large) = (library.check(LARGE / 10, runs)?, library.check(LARGE, runs)?);

    let mut table = Table::new(["", "seconds", "CPU seconds", "peak MB"]);
    for (name, cost) in [
        ("clean build, JSON in llk", llk),
        ("clean build, JSON in llk as a path dependency", by_path),
        ("clean build, JSON in pest", pest),
        ("rustc up to expansion, Lua", lua),
        ("rustc up to expansion, SQL", sql),
        ("cargo check, 150 alternatives and 30 keywords", small),
        ("cargo check, 1,500 alternatives and 300 keywords", large),
    ] {
        let usage = cost.usage.map(|it| [format!("{:.2}", it.cpu_seconds), format!("{:.0}", it.megabytes)]);
        table.row(name, [format!("{:.2}", cost.seconds)].into_iter().chain(usage.unwrap_or_default()));
    }
    table.print();
    for package in ["json-llk", "json-pest"] {
        chain::print_longest(package)?;
    }
    println!();
    at_most("clean build, llk / pest", llk.seconds / pest.seconds, 1.0);
    at_most("clean build, llk by path / pest", by_path.seconds / pest.seconds, 1.2);
    at_most("expanding Lua, seconds", lua.seconds, 0.3);
    at_most("expanding SQL, seconds", sql.seconds, 1.0);
    at_most("the large check / pest's clean build", large.seconds / pest.seconds, 0.5);
    at_most("the large check / the small one", large.seconds / small.seconds, 12.0);
    if let Some(usage) = large.usage {
        at_most("the large check's memory, MB", usage.megabytes, 1000.0);
    }
    Ok(())
}

/// Cargo builds a path dependency incrementally, which is slower the first time. It does not do so
/// for one that it has fetched from a registry or by git.
#[derive(Clone, Copy, PartialEq)]
enum Origin {
    Fetched,
    Path,
}

fn clean_build(package: &str, origin: Origin, runs: usize) -> Result<Cost> {
    process::best(runs, || {
        let mut build = cargo("build", benches(), &scratch("clean")?);
        build
            .args(["--package", package])
            .env("CARGO_INCREMENTAL", if origin == Origin::Path { "1" } else { "0" });
        process::run(&mut build)
    })
}

/// A package that depends on llk, with llk built already.
struct Library {
    folder: PathBuf,
    target: PathBuf,
    /// The compiled `llk` crate.
    metadata: String,
}

impl Library {
    fn build() -> Result<Self> {
        let dependency = format!("[dependencies]\nllk-parser = {{ path = {:?} }}\n", benches().join(".."));
        let folder = package("library", &dependency)?;
        let target = folder.join("target");
        std::fs::write(folder.join("src/lib.rs"), "")?;
        let output = cargo("check", &folder, &target).arg("--message-format=json").output()?;
        let messages = serde_json::Deserializer::from_slice(&output.stdout).into_iter::<serde_json::Value>();
        let ours = messages
            .flatten()
            .find(|message| message["target"]["name"] == "llk" && message["filenames"].is_array());
        let metadata = ours.and_then(|message| Some(message["filenames"][0].as_str()?.to_owned()));
        let metadata = metadata.ok_or_else(|| String::from_utf8_lossy(&output.stderr).into_owned())?;
        Ok(Self { folder, target, metadata })
    }

    /// Asked only for the list of source files, rustc stops soon after it has expanded the macros.
    fn expand(&self, example: &str, ast: &str, runs: usize) -> Result<Cost> {
        let folder = benches().join("../examples").join(example);
        let (ast, grammar) = (folder.join(ast), folder.join("grammar.rs"));
        std::fs::write(
            self.source(),
            format!("#[path = {ast:?}] pub mod ast;\n#[path = {grammar:?}] pub mod grammar;\n"),
        )?;
        let dependencies = Path::new(&self.metadata).parent().ok_or("llk was built in no folder")?;
        let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
        rustc.args(["--edition=2024", "--crate-type=lib", "--emit=dep-info", "--extern"]);
        rustc.arg(format!("llk={}", self.metadata)).arg("-L").arg(dependencies).arg(self.source());
        process::best(runs, || process::run(rustc.current_dir(&self.folder)))
    }

    /// A first check, which finds nothing in the incremental cache.
    fn check(&self, alternatives: usize, runs: usize) -> Result<Cost> {
        std::fs::write(self.source(), large::source(alternatives))?;
        process::best(runs, || {
            process::run(cargo("clean", &self.folder, &self.target).args(["--package", "library"]))?;
            process::run(&mut cargo("check", &self.folder, &self.target))
        })
    }

    fn source(&self) -> PathBuf {
        self.folder.join("src/lib.rs")
    }
}
