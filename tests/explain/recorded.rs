//! Every value in `expected.json` comes out of `explain --json`.

use std::fs;

use serde_json::{Value, json};

use crate::GRAMMARS;

#[test]
fn every_recorded_value_comes_out() {
    let expected: Value =
        serde_json::from_slice(&fs::read(format!("{GRAMMARS}/expected.json")).unwrap()).unwrap();
    assert_eq!(expected.as_object().unwrap().len(), 26);
    for (name, entry) in expected.as_object().unwrap() {
        let grammar = fs::read(format!("{GRAMMARS}/{name}.bnf")).unwrap();
        for (k, values) in entry["by_k"].as_object().unwrap() {
            let found = crate::json(&grammar, &["-k", k]);
            for (key, value) in values.as_object().unwrap() {
                assert_eq!(&found[key], value, "{name}, k = {k}, {key}");
            }
            for key in ["least_k", "least_strong_k"] {
                assert_eq!(found[key], entry[key], "{name}, {key}");
            }
        }
        let accepted =
            entry["accepts"].as_object().unwrap().iter().map(|(input, parses)| (&**input, parses.clone()));
        let rejected =
            entry["rejects"].as_array().unwrap().iter().map(|input| (input.as_str().unwrap(), json!([])));
        for (input, parses) in accepted.chain(rejected) {
            assert_eq!(crate::json(&grammar, &["--input", input])["left_parses"], parses, "{name}: {input}");
        }
    }
}
