//! What parsers cost to build. These sections run cargo and rustc on crates in a scratch folder.

mod chain;
pub mod edit;
mod large;
mod process;
pub mod size;
pub mod time;

use crate::Result;
use std::path::{Path, PathBuf};
use std::process::Command;

fn benches() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The target folder that this program was built in.
fn target() -> Result<PathBuf> {
    let program = std::env::current_exe()?;
    Ok(program.ancestors().nth(2).ok_or("this program is in no target folder")?.to_owned())
}

/// An empty folder.
fn scratch(name: &str) -> Result<PathBuf> {
    let folder = target()?.join("scratch").join(name);
    if folder.exists() {
        std::fs::remove_dir_all(&folder)?;
    }
    std::fs::create_dir_all(&folder)?;
    Ok(folder)
}

/// A new package with the versions of the benchmarks' lock file. `rest` ends its manifest.
fn package(name: &str, rest: &str) -> Result<PathBuf> {
    let folder = scratch(name)?;
    std::fs::create_dir_all(folder.join("src/bin"))?;
    let manifest = format!("[package]\nname = '{name}'\nedition = '2024'\n[workspace]\n{rest}");
    std::fs::write(folder.join("Cargo.toml"), manifest)?;
    std::fs::copy(benches().join("Cargo.lock"), folder.join("Cargo.lock"))?;
    Ok(folder)
}

/// Offline, since all that is needed was fetched to build this program.
fn cargo(action: &str, folder: &Path, target: &Path) -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    command.args([action, "--quiet", "--offline", "--target-dir"]).arg(target).current_dir(folder);
    command
}
