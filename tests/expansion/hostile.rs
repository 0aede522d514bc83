//! The whole expansion among names that hide Rust's own, and under `forbid` of every lint.

use crate::support::compile::{program, scratch, tool};

const GRAMMARS: &str = include_str!("hostile/grammars.in");

/// All that rustc lists, but for those that are unstable or that only a crate's root can set.
fn every_lint(folder: &std::path::Path) -> Vec<String> {
    let help = tool("rustc", folder, "", &[]).args(["-W", "help"]).output().unwrap().stdout;
    let help = String::from_utf8(help).unwrap();
    let rows = help.lines().filter_map(|line| match line.split_whitespace().collect::<Vec<_>>()[..] {
        [name, "allow" | "warn" | "deny", ..] if name != "warnings" => Some(name.replace('-', "_")),
        _ => None,
    });
    let mut lints: Vec<String> = rows.collect();
    // rustc names only some of those at a time.
    loop {
        let probe = format!("mod inner {{ #![warn({})] }} fn main() {{}}", lints.join(","));
        let report = tool("rustc", folder, &probe, &[]).arg("--emit=metadata").output().unwrap().stderr;
        let (report, before) = (String::from_utf8(report).unwrap(), lints.len());
        let refusals = |lint: &str| [format!("unknown lint: `{lint}`"), format!("({lint}) is ignored")];
        lints.retain(|lint| !refusals(lint).iter().any(|refusal| report.contains(refusal)));
        if lints.len() == before {
            break;
        }
    }
    // Named on a module, this one is refused without being named.
    lints.retain(|lint| lint != "linker_messages");
    assert!(lints.len() > 150 && lints.contains(&"dead_code".to_owned()), "{help}");
    lints
}

#[test]
fn the_expansion_needs_no_name_and_meets_no_lint() {
    let folder = scratch("hostile");
    let lints = every_lint(&folder).join(",");
    let source = GRAMMARS.replace("#![forbid(EVERY_LINT)]", &format!("#![forbid({lints})]"));
    assert_ne!(source, GRAMMARS);
    let built = tool("rustc", &folder, &source, &[]).output().unwrap();
    let report = String::from_utf8_lossy(&built.stderr);
    assert!(built.status.success() && report.is_empty(), "{report}");
    assert!(program(&folder).status().unwrap().success());
}
