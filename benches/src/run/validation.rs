//! Checking JSON without building anything. sonic-rs needs `-Ctarget-cpu=native` to be at its best.

use crate::table::{Table, at_least};
use crate::timing::{best, geometric_mean, speed, trial};
use crate::{Options, Result};
use serde::de::IgnoredAny;

llk::grammar! {
    pub grammar Recognizer;

    skip r"[ \t\r\n]+";
    token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    token STRING = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;

    pub value
        = "null" | "false" | "true" | NUMBER | STRING
        | "[" value ** "," "]"
        | "{" (STRING ":" value) ** "," "}";
}

type Check = fn(&str) -> bool;

const CHECKS: [(&str, Check); 3] = [
    ("llk", |text| Recognizer::parse_value(text).is_ok()),
    ("sonic-rs", |text| sonic_rs::from_str::<IgnoredAny>(text).is_ok()),
    ("serde_json", |text| serde_json::from_str::<IgnoredAny>(text).is_ok()),
];

pub fn race(options: &Options) -> Result {
    if cfg!(all(target_arch = "x86_64", not(target_feature = "avx2"))) {
        println!("\nThis build has no AVX2. The targets are for RUSTFLAGS=-Ctarget-cpu=native.");
    }
    let mut table = Table::new(["MB/s"].into_iter().chain(CHECKS.map(|(name, _)| name)));
    let mut leads = [Vec::new(), Vec::new()];
    for file in &options.inputs.json {
        let broken = format!("{}]", file.text);
        if let Some((name, _)) = CHECKS.iter().find(|(_, check)| !check(&file.text) || check(&broken)) {
            return Err(format!("{name} misjudges {}", file.name).into());
        }
        let times = best(&CHECKS.map(|(_, check)| trial(move || check(&file.text))), options.rounds);
        table.row(&file.name, times.iter().map(|&time| format!("{:.0}", speed(file.text.len(), time))));
        leads.iter_mut().zip(&times[1..]).for_each(|(leads, time)| leads.push(time / times[0]));
    }
    table.print();
    at_least("llk / sonic-rs, geometric mean", geometric_mean(&leads[0]), 1.1);
    at_least("llk / serde_json, geometric mean", geometric_mean(&leads[1]), 1.5);
    Ok(())
}
