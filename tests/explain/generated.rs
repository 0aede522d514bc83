//! Through the real macro: what `--rust` prints, and the rustdoc page of a grammar.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use llk_core::textbook::Grammar;

use crate::explain;
use crate::oracle::{earley, random};
use crate::run::run_command;

/// The random-grammar tests build there too, so llk is compiled once for both.
fn target_folder() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("random").join("target")
}

/// Writes a package with one source file, and runs cargo on it.
fn cargo(name: &str, (file, source): (&str, &str), arguments: &[&str]) -> String {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("explain").join(name);
    let manifest = format!(
        "[package]\nname = {name:?}\nedition = \"2024\"\n\n\
         [dependencies]\nllk-parser = {{ path = {root:?} }}\n\n\
         [profile.dev]\ndebug = false\nincremental = false\n\n\
         [profile.dev.package.llk-parser]\nopt-level = 1\n\n\
         [workspace]\n"
    );
    fs::create_dir_all(folder.join("src")).unwrap();
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::write(folder.join("src").join(file), source).unwrap();
    fs::copy(root.join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(arguments).arg("--offline").env("CARGO_TARGET_DIR", target_folder()).current_dir(folder);
    let outcome = run_command(cargo, b"");
    assert_eq!(outcome.code, Some(0), "{}{}", outcome.out, outcome.err);
    outcome.out
}

#[test]
fn rust_output_compiles_and_accepts_what_the_oracle_does() {
    let awkward = r#"<Self> -> type E' e_prime É é <1 x> token "\\" '"' " " | ε | N
        type -> {
        E' -> "x y"
        e_prime -> é
        É -> "//"
        é -> "'"
        <1 x> -> "x"
        token -> ε
        N -> N n
        U -> u"#;
    let mut source = format!("#![deny(warnings)]\nmod awkward {{ {} }}\n", explain(awkward, &["--rust"]).out);
    let mut checks = r#"awkward::Grammar::parse_self_rule("{x y'//'x\\\" ").unwrap();"#.to_owned();

    let is_ll = |text: String| text.parse::<Grammar>().unwrap().least_k(4).unwrap().is_some();
    let grammars: Vec<_> =
        random::seeds(100).map(random::bnf).filter(|grammar| is_ll(grammar.to_string())).collect();
    assert!(grammars.len() >= 20);
    for (number, grammar) in grammars.iter().enumerate() {
        let sentences: Vec<String> =
            earley::sentences(grammar, 5).iter().map(|input| grammar.text(input)).collect();
        source += &format!("mod g{number} {{ {} }}\n", explain(grammar.to_string(), &["--rust"]).out);
        checks += &format!(
            "check({number}, |input| g{number}::Grammar::parse_s(input).is_ok(), &{sentences:?});\n"
        );
    }
    source += &format!("fn main() {{ {checks} }}");
    source += r#"
        fn check(number: usize, accepts: fn(&str) -> bool, sentences: &[&str]) {
            let mut inputs = vec![String::new()];
            for _ in 0..=5 {
                for input in &inputs {
                    assert_eq!(accepts(input), sentences.contains(&input.trim()), "g{number}: {input}");
                }
                inputs = inputs.iter().flat_map(|input| ["a", "b", "c", "d"].map(|t| format!("{input} {t}"))).collect();
            }
        }"#;
    cargo("printed", ("main.rs", &source), &["run"]);
}

const DOCUMENTED: &str = r#"
    //! A grammar whose literals look like markup.
    #![deny(warnings, missing_docs, rustdoc::all)]
    llk::grammar! {
        /// Markup.
        pub grammar Markup;
        token LINK = r"\[Vec\]\(x\) https://example\.com <i>|```

            panic!";
        /// The whole *document*.
        ///
        /// ```
        /// assert!(NAME::Markup::parse_document("").is_ok());
        /// ```
        pub document = (tag | LINK | "```" | "[Vec]" | "https://example.com" | "\n\n    panic!()\n" | "`" | "\u{202e}")*;
        /// - A list that runs to the end.
        tag = tag "<b>" | "<script>" | "</pre>" "*x*" | "<!--" r#type<"~~~">;
        r#type<T> = T;
    }"#;

fn check_page(name: &str, features: &[&str]) -> String {
    let source = DOCUMENTED.replace("NAME", name);
    let run = |command: &[&str]| cargo(name, ("lib.rs", &source), &[command, features].concat());
    run(&["doc", "--no-deps"]);
    // The user's one example, which the rule's variant and `parse_` both show.
    assert!(run(&["test", "--doc"]).contains("test result: ok. 2 passed; 0 failed; 0 ignored"));
    let page = fs::read_to_string(target_folder().join("doc").join(name).join("enum.Markup.html")).unwrap();
    for part in ["<em>document</em>", "\"&lt;script&gt;\"", "\"*x*\"", "left recursion removed", "FOLLOW"] {
        assert!(page.contains(part), "{part}");
    }
    for link in ["Document", "Tag", "Type", "LINK"] {
        assert!(
            page.contains(&format!("id=\"variant.{link}\""))
                && page.contains(&format!("\"#variant.{link}\""))
        );
    }
    assert!(!page.contains("href=\"https://example.com") && !page.contains("struct.Vec.html\">Vec</a>]"));
    page
}

#[test]
fn the_rustdoc_page_raises_no_warning_and_adds_no_doc_test() {
    assert!(!check_page("documented", &[]).contains("<svg"));
}

#[test]
#[ignore = "builds the macro once more"]
fn with_diagrams_each_rule_has_one() {
    assert_eq!(check_page("drawn", &["--features", "llk-parser/diagrams"]).matches("<svg").count(), 3);
}
