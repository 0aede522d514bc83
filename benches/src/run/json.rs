//! The JSON race. All accept exactly RFC 8259 and build the same tree, which is checked first.

use crate::table::{Table, at_least, at_most};
use crate::timing::{self, geometric_mean, speed, trial};
use crate::{Options, Result, chart, heap, input};
use ast::Value;
use json_llk::Json;
use std::hint::black_box;

const SMALL_TEXTS: usize = 1_000_000;

type Parse = for<'a> fn(&'a str) -> Option<Value<'a>>;

const PARSERS: [(&str, Parse); 8] = [
    ("llk", json_llk::parse),
    ("hand", json_hand::parse),
    ("logos + hand", json_logos::parse),
    ("winnow", json_winnow::parse),
    ("peg", json_peg::parse),
    ("lalrpop", json_lalrpop::parse),
    ("chumsky", json_chumsky::parse),
    ("pest", json_pest::parse),
];

pub fn race(options: &Options) -> Result {
    check_strict()?;
    let files = &options.inputs.json;
    let mut speeds = vec![Vec::new(); PARSERS.len()];
    for file in files {
        if !agree(&file.text, &file.name)? {
            return Err(format!("{} is not JSON", file.name).into());
        }
        let times = timing::best(&PARSERS.map(|(_, parse)| trial(move || parse(&file.text))), options.rounds);
        speeds.iter_mut().zip(times).for_each(|(row, time)| row.push(speed(file.text.len(), time)));
    }

    let names = files.iter().map(|file| file.name.as_str());
    let mut table = Table::new(["MB/s"].into_iter().chain(names).chain(["geometric mean"]));
    let means: Vec<_> =
        PARSERS.iter().zip(&speeds).map(|((name, _), row)| (*name, geometric_mean(row))).collect();
    for ((name, mean), row) in means.iter().zip(&speeds) {
        table.row(name, row.iter().chain([mean]).map(|speed| format!("{speed:.0}")));
    }
    table.print();
    at_least("llk / hand", means[0].1 / means[1].1, 1.05);
    at_least("llk / logos + hand", means[0].1 / means[2].1, 1.15);
    let leads =
        speeds[3..].iter().flat_map(|row| speeds[0].iter().zip(row).map(|(ours, theirs)| ours / theirs));
    at_least("llk / any other on any file", leads.fold(f64::INFINITY, f64::min), 1.0);
    if let Some(path) = &options.chart {
        let svg = chart::bars("JSON into a tree, MB/s (geometric mean)", &means, "llk");
        std::fs::write(path, svg).map_err(|error| format!("{}: {error}", path.display()))?;
    }
    Ok(())
}

/// Where the cost of starting a parse shows. Each tree is dropped at once, within the time.
pub fn small(options: &Options) -> Result {
    let texts = input::json::small(SMALL_TEXTS);
    for text in &texts[..1000] {
        if !agree(text, text)? {
            return Err(format!("{text} is not JSON").into());
        }
    }
    let texts = &texts;
    let all = |&(_, parse): &(&str, Parse)| {
        trial(move || texts.iter().filter(|text| black_box(parse(text)).is_some()).count())
    };
    let times = timing::best(&PARSERS[..5].iter().map(all).collect::<Vec<_>>(), options.rounds.div_ceil(4));
    let bytes = texts.iter().map(String::len).sum::<usize>() as f64 / SMALL_TEXTS as f64;
    let mut table = Table::new([format!("{bytes:.1} bytes a text"), "ns a text".to_owned()]);
    for ((name, _), time) in PARSERS.iter().zip(&times) {
        table.row(name, [format!("{:.1}", time * 1e9 / SMALL_TEXTS as f64)]);
    }
    table.print();
    Ok(())
}

pub fn tree(options: &Options) -> Result {
    let mut table = Table::new(["", "llk MB/s", "pest MB/s", "nodes", "bytes a node"]);
    let (mut leads, mut most_bytes) = (Vec::new(), 0.0);
    for file in &options.inputs.json {
        let (tree, usage) = heap::measure(|| Json::tree_value(&file.text));
        if !tree.errors().is_empty() || json_pest::pairs(&file.text).is_none() {
            return Err(format!("{} is not JSON", file.name).into());
        }
        let (mut nodes, mut waiting) = (0, vec![tree.root()]);
        while let Some(node) = waiting.pop() {
            nodes += 1;
            waiting.extend(node.children());
        }
        let (ours, theirs) = (trial(|| Json::tree_value(&file.text)), trial(|| json_pest::pairs(&file.text)));
        let (ours, theirs) = timing::best_of_two(ours, theirs, options.rounds);
        let bytes = usage.held as f64 / f64::from(nodes);
        let speeds = [ours, theirs].map(|time| format!("{:.0}", speed(file.text.len(), time)));
        table.row(&file.name, speeds.into_iter().chain([nodes.to_string(), format!("{bytes:.1}")]));
        leads.push(theirs / ours);
        most_bytes = bytes.max(most_bytes);
    }
    table.print();
    at_least("llk / pest, geometric mean", geometric_mean(&leads), 1.5);
    at_most("bytes a node, spare capacity included", most_bytes, 24.0);
    Ok(())
}

/// Whether the text is accepted, if all parsers give the same answer.
fn agree(text: &str, name: &str) -> Result<bool> {
    let expected = json_hand::parse(text);
    match PARSERS.iter().find(|(_, parse)| parse(text) != expected) {
        Some((parser, _)) => Err(format!("{parser} and hand differ on {name:?}").into()),
        None => Ok(expected.is_some()),
    }
}

/// Nobody wins by validating less.
fn check_strict() -> Result {
    #[rustfmt::skip]
    let good = [
        "0", "-0", "-0.0e-0", "1E+2", "123456789012345678901.5", " \t\r\n[ ] ", "{ }", "\"\"",
        "\"\u{7f}é😀\u{2028}\"", r#""\"\\\/\b\f\n\r\t\u00aF""#, r#""\ud800""#,
        r#"{ "a" : [ true , false , null ] , "a" : { } }"#,
    ];
    #[rustfmt::skip]
    let bad = [
        "", " ", "01", "-", "-01", "+1", "1.", ".5", "1e", "1e+", "1.e1", "0x1", "1 2", "- 1", "NaN", "nul",
        "nulll", "True", "[", "]", "[1,]", "[,1]", "[1 2]", "[1,,2]", "[1}", "[]]", "{,}", "{1:2}", r#"{"a"}"#,
        r#"{"a":}"#, r#"{"a":1,}"#, "\"", "\"\\", "'a'", "\"\t\"", "\"\n\"", "\"\0\"",
        "\"0123456789\u{1f}0123456789\"", r#""\x""#, r#""\u12""#, r#""\u12g4""#, "\u{c}1", "\u{b}1", "\u{a0}1",
        "1\u{2028}", "1\0", "1 #", "1//", "[1]é", "١",
    ];
    for text in good.iter().chain(&bad) {
        if agree(text, text)? != good.contains(text) {
            return Err(format!("all parsers are wrong on {text:?}").into());
        }
    }
    Ok(())
}
