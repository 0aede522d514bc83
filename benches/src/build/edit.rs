//! What a user waits for after an edit of a large grammar.

use super::{benches, cargo, package, process};
use crate::table::{Table, at_most};
use crate::{Options, Result};

/// Each edit gives this statement another keyword.
const STATEMENT: &str = r#"| "pass" {"#;

const MAIN: &str = "#![allow(dead_code)]\nmod actions;\nmod ast;\nmod grammar;
fn main() {
    let text = std::io::read_to_string(std::io::stdin()).unwrap();
    println!(\"{}\", grammar::Python::parse_module(&text).is_ok());
}\n";

pub fn python(options: &Options) -> Result {
    let dependency = format!("[dependencies]\nllk-parser = {{ path = {:?} }}\n", benches().join(".."));
    let (folder, example) = (package("edited", &dependency)?, benches().join("../examples/python"));
    let source = folder.join("src");
    for file in ["actions.rs", "ast.rs", "grammar.rs"] {
        std::fs::copy(example.join(file), source.join(file))?;
    }
    std::fs::write(source.join("main.rs"), MAIN)?;
    let grammar = std::fs::read_to_string(source.join("grammar.rs"))?;
    if !grammar.contains(STATEMENT) {
        return Err("the Python grammar lacks the statement to edit".into());
    }

    let (mut table, mut times, mut edits) = (Table::new(["", "seconds"]), Vec::new(), 0);
    for (action, flags) in [("check", &[][..]), ("build", &[]), ("build", &["--release"])] {
        let build = || process::run(cargo(action, &folder, &folder.join("target")).args(flags));
        build()?;
        let cost = process::best(options.rounds.div_ceil(4), || {
            edits += 1;
            let edited = grammar.replace(STATEMENT, &STATEMENT.replace("pass", &format!("pass{edits}")));
            std::fs::write(source.join("grammar.rs"), edited)?;
            build()
        })?;
        table.row(&format!("cargo {action} {}", flags.concat()), [format!("{:.2}", cost.seconds)]);
        times.push(cost.seconds);
    }
    table.print();
    at_most("cargo check, seconds", times[0], 1.0);
    Ok(())
}
