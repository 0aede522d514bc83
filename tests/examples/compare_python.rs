//! The Python example against `ast.parse` of CPython 3.13, on its standard library.

use crate::cpython::{CPython, dump, standard_library};
use crate::fixtures;
use crate::python::{coding, grammar::Python};
use crate::python_syntax::{INVALID, VALID};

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
