//! Calls rustc and rustdoc on generated sources, with the libraries that the tests were built with.
//! A cargo package for each would build the macro again, and cargo would run them one at a time.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use serde_json::Value;

/// Cargo's account of the examples and all that they depend on. A full `cargo test` has built them
/// already, but `cargo test --test NAME` has not.
static ARTIFACTS: LazyLock<Vec<Value>> = LazyLock::new(|| {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(env!("CARGO_MANIFEST_DIR"));
    cargo.args([
        "build",
        "--offline",
        "--workspace",
        "--examples",
        "--message-format=json-render-diagnostics",
    ]);
    cargo.arg(if cfg!(debug_assertions) { "--profile=test" } else { "--release" });
    cargo.args(cfg!(feature = "diagrams").then_some("--features=diagrams"));
    cargo.args(cfg!(feature = "miette").then_some("--features=miette"));
    let built = cargo.output().unwrap();
    assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));
    serde_json::Deserializer::from_slice(&built.stdout).into_iter().map(Result::unwrap).collect()
});

/// The file that cargo built for a library or an example.
pub fn artifact(kind: &str, name: &str) -> PathBuf {
    let is_it = |unit: &&Value| unit["target"]["kind"][0] == kind && unit["target"]["name"] == name;
    // A library that a macro uses too is built twice. The macro's has no debug information, or is
    // not optimised.
    let rank = |unit: &&Value| (unit["profile"]["debuginfo"] != 0, unit["profile"]["opt_level"] != "0");
    let unit = ARTIFACTS.iter().filter(is_it).max_by_key(rank).unwrap_or_else(|| panic!("no {kind} {name}"));
    unit["filenames"][0].as_str().unwrap().into()
}

/// A folder for one test's files.
pub fn scratch(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::create_dir_all(&folder).unwrap();
    folder
}

/// `rustc` or `rustdoc`, set to read `source` as `main.rs` in the folder, with `llk` and the other
/// libraries at hand. The crate, and so the program, is called `generated`.
pub fn tool(tool: &str, folder: &Path, source: &str, libraries: &[&str]) -> Command {
    std::fs::write(folder.join("main.rs"), source).unwrap();
    let mut command = Command::new(std::env::var_os(tool.to_uppercase()).unwrap_or(tool.into()));
    command.current_dir(folder).args(["main.rs", "--edition=2024", "--crate-name=generated"]);
    for library in libraries.iter().chain(&["llk"]) {
        command.arg("--extern").arg(format!("{library}={}", artifact("lib", library).display()));
    }
    command.arg("-L").arg(artifact("lib", "fastrand").parent().unwrap());
    command
}

/// The program that `rustc` has built in the folder.
pub fn program(folder: &Path) -> Command {
    Command::new(folder.join("generated"))
}
