//! JSON of three common shapes.

use super::{name, pick, pieces, prose};
use fastrand::Rng;

fn array(size: usize, item: impl FnMut(&mut Rng) -> String) -> String {
    format!("[{}]", pieces(size, item).join(","))
}

/// Coordinates, without blanks.
pub fn numbers(size: usize) -> String {
    array(size, |rng| {
        let count = rng.usize(4..200);
        let point = |_| format!("[{:.15},{:.15}]", rng.f64() * -140.0, rng.f64() * 80.0);
        format!("[{}]", (0..count).map(point).collect::<Vec<_>>().join(","))
    })
}

/// Nested objects of short values, indented.
pub fn records(size: usize) -> String {
    array(size, |rng| object(rng, 1, 4, &|rng| prose(rng, 2)))
}

/// Objects of long strings, with escapes and wide characters.
pub fn messages(size: usize) -> String {
    let phrase = |rng: &mut Rng| {
        prose(rng, 6) + pick(rng, &[" ", ". ", "\\n", "こんにちは、世界", " café ", "\\u2026"])
    };
    array(size, |rng| object(rng, 1, 2, &|rng| (0..rng.usize(1..5)).map(|_| phrase(rng)).collect()))
}

fn object(rng: &mut Rng, depth: usize, indent: usize, text: &dyn Fn(&mut Rng) -> String) -> String {
    let count = rng.usize(2..9);
    let member = |_| {
        let value = match rng.u8(..if depth < 4 { 10 } else { 8 }) {
            0..3 => rng.u32(..1_000_000).to_string(),
            3..6 => format!("\"{}\"", text(rng)),
            6 | 7 => pick(rng, &["null", "true", "false", "[]"]).to_owned(),
            8 => format!("[{}]", object(rng, depth + 1, indent, text)),
            _ => object(rng, depth + 1, indent, text),
        };
        format!("\n{}\"{}\": {value}", " ".repeat(depth * indent), name(rng))
    };
    let members: Vec<String> = (0..count).map(member).collect();
    format!("{{{}\n{}}}", members.join(","), " ".repeat((depth - 1) * indent))
}

/// Texts of about 20 bytes.
pub fn small(count: usize) -> Vec<String> {
    let mut rng = Rng::with_seed(1);
    let text = |_| match rng.u8(..3) {
        0 => format!(r#"{{"{}":{}}}"#, name(&mut rng), rng.u32(..)),
        1 => format!("[{},{:.6},null]", rng.u16(..), rng.f64()),
        _ => format!(r#""{}""#, prose(&mut rng, 6)),
    };
    (0..count).map(text).collect()
}
