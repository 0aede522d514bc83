//! The JSON example against `serde_json`, on files from outside the project.

use crate::json::{ast::Value, grammar::Json};
use crate::run::run;
use serde_json::from_str;

/// `serde_json` decodes the numbers and strings, which the example keeps as written.
fn convert(value: &Value<'_>) -> serde_json::Value {
    match value {
        Value::Null => serde_json::Value::Null,
        Value::Bool(value) => (*value).into(),
        Value::Number(text) | Value::String(text) => from_str(text).unwrap(),
        Value::Array(items) => items.iter().map(convert).collect(),
        Value::Object(members) => {
            members.iter().map(|(name, value)| (from_str::<String>(name).unwrap(), convert(value))).collect()
        }
    }
}

#[test]
#[ignore = "needs a folder of JSON files in LLK_JSON_DIR"]
fn values_equal_serde_jsons() {
    let folder = std::env::var_os("LLK_JSON_DIR").expect("LLK_JSON_DIR names a folder");
    let mut paths: Vec<_> = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "json"));
    assert!(!paths.is_empty());
    for path in paths {
        let text = std::fs::read_to_string(&path).unwrap();
        let expected: serde_json::Value = from_str(&text).unwrap();
        assert!(convert(&Json::parse_value(&text).unwrap()) == expected, "{path:?}");
        let printed = run("json", &[], &text).output();
        assert!(from_str::<serde_json::Value>(&printed).unwrap() == expected, "{path:?}");
        println!("{}: equal", path.display());
    }
}
