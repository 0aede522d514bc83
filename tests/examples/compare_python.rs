//! The Python example against `ast.parse` of CPython 3.13, on its standard library.

use crate::common::source::Place;
use crate::cpython::{CPython, dump, standard_library};
use crate::edits::{pick, setting, token_spans};
use crate::fixtures;
use crate::python::ast::{Stmt, StmtKind};
use crate::python::{coding, grammar::Python};
use crate::python_syntax::{INVALID, VALID};
use fastrand::Rng;
use std::collections::BTreeMap;
use std::ops::Range;

/// Tokens that an edit may bring in, beside the file's own.
const TOKENS: &str = r#"False None True and as assert async await break class continue def del elif else except
    finally for from global if import in is lambda nonlocal not or pass raise return try while with yield
    match case type _ + - * / // % ** @ & | ^ ~ << >> < > <= >= == != = += := -> ( ) [ ] { } , : ; . ... !
    name 1 0x 1.5e3 2j 09 "s" b's' f"{x}" f' "\x4" " $ \"#;

/// Cutting a file into tokens takes as long as judging an edit.
const EDITS_PER_FILE: u64 = 4;

/// Where the two trees first differ, if they do.
fn tree_difference(cpython: &mut CPython, text: &str) -> Option<String> {
    let ours = Python::parse_module(text).map(|tree| dump::suite(&tree));
    match (ours, cpython.tree(text.as_bytes())) {
        (Ok(ours), Some(theirs)) if ours == theirs => None,
        (Ok(ours), Some(theirs)) => {
            let same = ours.chars().zip(theirs.chars()).take_while(|(one, other)| one == other).count();
            let excerpt =
                |dump: &str| dump.chars().skip(same.saturating_sub(60)).take(140).collect::<String>();
            Some(format!("\n   here: {}\nCPython: {}", excerpt(&ours), excerpt(&theirs)))
        }
        (Err(error), Some(_)) => Some(error.to_string()),
        (_, None) => Some("CPython refuses it".to_owned()),
    }
}

#[test]
#[ignore = "needs CPython 3.13"]
fn the_tests_own_verdicts_and_trees_are_cpythons() {
    let (mut cpython, mut faults) = (CPython::start(), Vec::new());
    for text in VALID.iter().chain([&fixtures::PYTHON]) {
        faults.extend(tree_difference(&mut cpython, text).map(|it| format!("{text:.80}: {it}")));
    }
    faults.extend(
        INVALID
            .iter()
            .filter(|text| cpython.accepts(text.as_bytes()))
            .map(|text| format!("{text:?} is valid")),
    );
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
#[ignore = "needs CPython 3.13"]
fn the_standard_library_gets_cpythons_trees() {
    let (mut cpython, mut faults) = (CPython::start(), Vec::new());
    let (mut files, mut bytes) = (0, 0);
    for path in standard_library() {
        let contents = std::fs::read(&path).unwrap();
        let difference = coding::decode(&contents)
            .map_or_else(|cause| Some(format!("{cause:?}")), |text| tree_difference(&mut cpython, &text));
        match difference {
            None => (files, bytes) = (files + 1, bytes + contents.len()),
            Some(difference) if cpython.accepts(&contents) => faults.push(format!("{path:?}: {difference}")),
            Some(_) => {}
        }
    }
    println!("Python files: {files} with the same tree ({bytes} bytes), {} differ", faults.len());
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(files > 500);
}

/// Deletes the token, or puts `other` in its place or before it. The indentation stays, or there would be a
/// second mistake.
fn edit(rng: &mut Rng, text: &str, token: &Range<usize>, other: &str) -> String {
    let (before, after) = (&text[..token.start], &text[token.end..]);
    let line = before.rsplit('\n').next().unwrap_or_default();
    let gap = if other == "\n" { &line[..line.len() - line.trim_start().len()] } else { " " };
    let rest = match rng.u8(..3) {
        0 => format!(" {after}"),
        1 => format!(" {other}{gap}{}", after.trim_start_matches(' ')),
        _ => format!(" {other}{gap}{}", &text[token.start..]),
    };
    before.to_owned() + if line.trim().is_empty() { rest.trim_start_matches(' ') } else { &rest }
}

fn definition<'a>(stmt: &Stmt<'a>) -> Option<&'a str> {
    match &stmt.kind {
        StmtKind::FunctionDef(it) => Some(it.name),
        StmtKind::ClassDef(it) => Some(it.name),
        _ => None,
    }
}

/// The first definition that lies apart from the edited token, and that recovery does not give in its place.
/// One beside the edit may gain a decorator or a line by it.
fn lost_definition<'a>(
    original: &[Stmt<'a>],
    token: &Range<usize>,
    growth: isize,
    recovered: &[Stmt],
) -> Option<&'a str> {
    let is_kept = |old: &Stmt| {
        let shift = if old.span.start < token.start { 0 } else { growth };
        let [start, end] = [old.span.start, old.span.end].map(|at| at.wrapping_add_signed(shift));
        recovered
            .iter()
            .any(|new| definition(new) == definition(old) && new.span.start <= start && end <= new.span.end)
    };
    let untouched = original.iter().filter(|old| old.span.end <= token.start || token.end <= old.span.start);
    untouched.filter(|old| definition(old).is_some()).find(|old| !is_kept(old)).and_then(definition)
}

#[test]
#[ignore = "needs CPython 3.13"]
fn edited_files_get_cpythons_verdict_and_one_error() {
    let (mut cpython, paths) = (CPython::start(), standard_library());
    let vocabulary: Vec<_> = TOKENS.split_whitespace().collect();
    let mut rng = Rng::with_seed(setting("LLK_SEED", 1));
    let (mut edits, mut counts) = (0, BTreeMap::new());
    while edits < setting("LLK_EDITS", 1000) {
        let path = pick(&mut rng, &paths);
        let text = std::fs::read_to_string(path).unwrap_or_default();
        let (tokens, original) = (token_spans(&Python::tree_module(&text)), Python::parse_module(&text));
        let Some(original) = original.ok().filter(|_| !tokens.is_empty()) else { continue };
        for _ in 0..EDITS_PER_FILE {
            edits += 1;
            let other =
                if rng.bool() { pick(&mut rng, &vocabulary) } else { &text[pick(&mut rng, &tokens).clone()] };
            let token = pick(&mut rng, &tokens);
            let edited = edit(&mut rng, &text, token, other);
            let mut count = |outcome, detail: Option<String>| {
                *counts.entry(outcome).or_insert(0) += 1;
                let line = Place::after(&text[..token.start]).line;
                let shown = edited.lines().nth(line - 1).unwrap_or_default();
                detail
                    .inspect(|detail| println!("{outcome}: {}:{line}: {shown:?}: {detail}", path.display()));
            };
            match (Python::parse_module(&edited), cpython.accepts(edited.as_bytes())) {
                (Ok(_), true) => count("both accept", None),
                (Err(_), false) => {
                    count("both reject", None);
                    let llk::Recovered { value, errors, .. } = Python::recover_module(&edited);
                    let repair = errors[0].repair().unwrap_or_default();
                    if errors.len() > 1 {
                        count("several errors", Some(format!("{}; {repair}", errors.len())));
                    }
                    let growth = edited.len() as isize - text.len() as isize;
                    if let Some(name) = lost_definition(&original, token, growth, &value.unwrap_or_default())
                    {
                        count("a definition is lost", Some(format!("{name}; {repair}")));
                    }
                }
                (ours, _) => count("disagree", Some(format!("{:?}", ours.map(drop)))),
            }
        }
    }
    println!("Python edits: {counts:#?}");
    let count = |outcome| counts.get(outcome).copied().unwrap_or(0);
    assert!(count("disagree") * 500 <= edits);
    assert!(count("several errors") * 20 <= count("both reject"));
    assert_eq!(count("a definition is lost"), 0);
}
