//! Through the real macro: what `--rust` prints, and the rustdoc page of a grammar.

use llk_core::textbook::Grammar;

use crate::explain;
use crate::support::compile::{program, scratch, tool};
use crate::support::run::run_command;
use oracle::{earley, random};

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
    let folder = scratch("printed");
    run_command(tool("rustc", &folder, &source, &[]), b"").output();
    run_command(program(&folder), b"").output();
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
        /// assert!(generated::Markup::parse_document("").is_ok());
        /// ```
        pub document = (tag | LINK | "```" | "[Vec]" | "https://example.com" | "\n\n    panic!()\n" | "`" | "\u{202e}")*;
        /// - A list that runs to the end.
        tag = tag "<b>" | "<script>" | "</pre>" "*x*" | "<!--" r#type<"~~~">;
        r#type<T> = T;
    }"#;

#[test]
fn the_rustdoc_page_raises_no_warning_and_adds_no_doc_test() {
    let folder = scratch("documented");
    let run = |name: &str, arguments: &[&str]| {
        let mut command = tool(name, &folder, DOCUMENTED, &[]);
        command.args(arguments);
        run_command(command, b"").output()
    };
    run("rustc", &["--crate-type=lib"]);
    run("rustdoc", &["--crate-type=lib"]);
    // The user's one example, which the rule's variant and `parse_` both show.
    let tested = run("rustdoc", &["--test", "--extern=generated=libgenerated.rlib"]);
    assert!(tested.contains("test result: ok. 2 passed; 0 failed; 0 ignored"), "{tested}");
    let page = std::fs::read_to_string(folder.join("doc/generated/enum.Markup.html")).unwrap();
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
    assert_eq!(page.matches("<svg").count(), if cfg!(feature = "diagrams") { 3 } else { 0 });
}
