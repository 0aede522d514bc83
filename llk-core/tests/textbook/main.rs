//! The textbook API. The root package's `tests/explain` compares it with the recorded values and
//! with an Earley parser.

mod constructions;
mod limits;
mod notation;

use llk_core::textbook::Grammar;

#[track_caller]
fn read(text: &str) -> Grammar {
    text.parse().unwrap_or_else(|error| panic!("{error}\n{text}"))
}

/// The text of each file in `grammars`.
fn files() -> Vec<String> {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/textbook/grammars")).unwrap();
    let mut paths: Vec<_> = folder.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "bnf"));
    paths.sort();
    assert_eq!(paths.len(), 26);
    paths.iter().map(|path| std::fs::read_to_string(path).unwrap()).collect()
}
