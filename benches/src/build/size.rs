//! The size of a stripped program that parses its standard input, for each parser.

use super::{benches, cargo, package, process, target};
use crate::table::{Table, at_most};
use crate::{Options, Result};

/// A name, the folder of the parser's crate, and the function to call.
const PROGRAMS: &[(&str, &str, &str)] = &[
    ("JSON, llk", "json/llk", "parse"),
    ("JSON, llk's lossless tree", "json/llk", "Json::tree_value"),
    ("JSON, hand", "json/hand", "parse"),
    ("JSON, logos + hand", "json/logos", "parse"),
    ("JSON, winnow", "json/winnow", "parse"),
    ("JSON, peg", "json/peg", "parse"),
    ("JSON, lalrpop", "json/lalrpop", "parse"),
    ("JSON, chumsky", "json/chumsky", "parse"),
    ("JSON, pest", "json/pest", "parse"),
    ("statements, llk", "statements/llk", "parse"),
    ("statements, logos + hand", "statements/logos", "parse"),
    ("Lua, llk", "lua/llk", "parse"),
    ("Lua, full_moon", "lua/full-moon", "parse"),
];

pub fn all(_: &Options) -> Result {
    let crate_of = |folder: &str| folder.replace('/', "-");
    let mut dependencies: Vec<String> = PROGRAMS
        .iter()
        .map(|(_, folder, _)| format!("{} = {{ path = {:?} }}\n", crate_of(folder), benches().join(folder)))
        .collect();
    dependencies.dedup();
    // The profile is that of the benchmarks, so that the peers need not be built again.
    let profile =
        "[profile.release]\nlto = 'fat'\ncodegen-units = 1\n[profile.release.package.sizes]\nstrip = true\n";
    let folder = package("sizes", &format!("[dependencies]\n{}{profile}", dependencies.concat()))?;

    let paths =
        PROGRAMS.iter().map(|(_, folder, call)| format!("{}::{call}", crate_of(folder).replace('-', "_")));
    for (index, function) in ["str::len".to_owned()].into_iter().chain(paths).enumerate() {
        let call =
            format!("std::hint::black_box({function}(&std::io::read_to_string(std::io::stdin()).unwrap()))");
        std::fs::write(
            folder.join(format!("src/bin/size{index}.rs")),
            format!("fn main() {{ let _ = {call}; }}\n"),
        )?;
    }
    let target = target()?;
    process::run(cargo("build", &folder, &target).arg("--release"))?;

    let size = |index: usize| -> Result<f64> {
        let program = target.join(format!("release/size{index}{}", std::env::consts::EXE_SUFFIX));
        Ok(program.metadata()?.len() as f64 / 1e3)
    };
    let mut table = Table::new(["", "kB"]);
    for (index, (name, ..)) in PROGRAMS.iter().enumerate() {
        table.row(name, [format!("{:.1}", size(index + 1)? - size(0)?)]);
    }
    table.print();
    at_most("JSON in llk, kB", size(1)? - size(0)?, 35.0);
    Ok(())
}
