//! `docs/architecture.md` shows what each stage really makes of its grammar, and names files that exist.

use std::path::Path;

use llk_core::analysis::analyze;
use llk_core::program::Program;
use llk_core::rewrite::loop_lists;
use proc_macro2::TokenStream;

use super::{blocks, grammar_in, page};
use crate::{expand, lower, syntax};

/// The procedures of a program's text. The paths of each are indented.
fn procedures(text: &str) -> Vec<String> {
    text.replace("\n    ", " ").lines().map(str::to_owned).collect()
}

/// Those that are new or changed.
fn changes(before: &str, after: &str) -> Vec<String> {
    let before = procedures(before);
    procedures(after).into_iter().filter(|procedure| !before.contains(procedure)).collect()
}

#[test]
fn each_stage_gives_the_form_that_is_shown() {
    let page = page("architecture");
    let [_, (_, source), (_, lowered), (_, rewritten), (_, ascended), (_, emitted)] = blocks(&page)[..]
    else {
        panic!("not the diagram, the grammar and its four forms");
    };
    let tokens: TokenStream = grammar_in(source).parse().unwrap();
    let mut report = Default::default();
    let model = lower::lower(syntax::parse(tokens.clone(), &mut report), &mut report).unwrap().model;
    let grammar = &model.grammar;

    let mut program = Program::as_written(grammar);
    assert_eq!(program.text(grammar), lowered);

    loop_lists(grammar, &mut program);
    let with_loops = program.text(grammar);
    assert_eq!(changes(lowered, &with_loops), procedures(rewritten));

    let analysis = analyze(grammar, model.settings).unwrap();
    assert_eq!(changes(&with_loops, &analysis.program.text(grammar)), procedures(ascended));

    let code = expand::expand(tokens).0.to_string();
    assert!(code.replace(' ', "").contains(&emitted.replace([' ', '\n'], "")), "{code}");
}

#[test]
fn the_files_that_are_named_exist() {
    let (page, root) = (page("architecture"), Path::new(env!("CARGO_MANIFEST_DIR")).join(".."));
    let is_path = |quoted: &&str| {
        quoted.contains('/') && ["llk-", "src/", "tests/"].iter().any(|top| quoted.starts_with(top))
    };
    let paths: Vec<_> = page.split('`').filter(is_path).collect();
    assert!(!paths.is_empty());
    for path in paths {
        assert!(root.join(path).exists(), "{path}");
    }
}
