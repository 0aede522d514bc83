//! The critical path of a clean build: what is left of its time on a machine with many cores.

use super::{benches, cargo, process, scratch};
use crate::Result;
use serde_json::Value;
use std::process::Command;

/// Each crate is timed alone and on one core. The sum counts a crate as waiting for all of its dependencies.
pub fn print_longest(package: &str) -> Result {
    let target = scratch("clean")?;
    let mut build = cargo("build", benches(), &target);
    process::run(build.args(["--package", package, "--jobs=1", "--timings"]).env("CARGO_INCREMENTAL", "0"))?;
    let report = std::fs::read_to_string(target.join("cargo-timings/cargo-timing.html"))?;
    let (_, data) = report.split_once("const UNIT_DATA = ").ok_or("cargo's timings have a new form")?;
    let units: Vec<Value> =
        serde_json::Deserializer::from_str(data).into_iter().next().ok_or("no timings")??;
    let seconds = |name: &str, version: &str| -> f64 {
        let own = units.iter().filter(|unit| unit["name"] == name && unit["version"] == version);
        own.filter_map(|unit| unit["duration"].as_f64()).sum()
    };

    let mut tree = Command::new(build.get_program());
    tree.args(["tree", "--offline", "--no-dedupe", "--prefix=depth", "--edges=no-dev", "--package", package]);
    let tree = String::from_utf8(tree.current_dir(benches()).output()?.stdout)?;
    let (mut chain, mut longest): (Vec<(&str, f64)>, Vec<_>) = Default::default();
    let sum = |chain: &[(&str, f64)]| chain.iter().map(|link| link.1).sum::<f64>();
    for line in tree.lines() {
        let (depth, rest) = line.split_at(line.find(char::is_alphabetic).unwrap_or(0));
        let (name, version) = rest.split_once(" v").ok_or("cargo's tree has a new form")?;
        chain.truncate(depth.parse()?);
        chain.push((name, seconds(name, version.split(' ').next().unwrap_or(version))));
        if sum(&chain) > sum(&longest) {
            longest.clone_from(&chain);
        }
    }
    let links: Vec<String> = longest.iter().rev().map(|(name, time)| format!("{name} {time:.1}")).collect();
    println!("- critical path, {:.1} s: {}", sum(&longest), links.join(", "));
    Ok(())
}
