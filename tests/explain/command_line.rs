//! What `explain` prints, and how it fails.

use serde_json::json;

use crate::{explain, json};

const NOT_STRONG: &str = "S -> a A a a | b A b a\nA -> b | ε\n";

#[test]
fn the_worked_example_in_the_docs_is_real_output() {
    let printed = explain(NOT_STRONG, &["--input", "b b a"]).output();
    assert!(printed.starts_with("The grammar is LL(2) but not strong LL(2); it is strong LL(3).\n"));
    let page = include_str!("../../docs/theory.md").replace("\r\n", "\n");
    let (_, example) = page.split_once("## A grammar that is LL(2) and not strong LL(2)").unwrap();
    let blocks: Vec<&str> =
        example.split("```text\n").skip(1).filter_map(|rest| rest.split("```").next()).collect();
    assert!(blocks.len() >= 4);
    for block in blocks {
        let indented: String =
            block.lines().map(|line| format!("  {line}").trim_end().to_owned() + "\n").collect();
        assert!(printed.contains(&indented), "{block}\nis not in\n{printed}");
    }
}

#[test]
fn json_has_the_same_keys_for_every_grammar() {
    let found = json("S -> b B d | b C d\nB -> b\nC -> c", &[]);
    let keys: Vec<&str> = found.as_object().unwrap().keys().map(String::as_str).collect();
    assert_eq!(
        keys.join(" "),
        "least_k least_strong_k first follow lookahead strong ll local_follow first_rounds left_parses greibach \
         rewritten"
    );
    assert_eq!(found["first"]["S"], json!(["b b", "b c"]));
    assert_eq!(found["rewritten"], "S -> b X d\nX -> B | C\nB -> b\nC -> c\n");
    assert_eq!(found["left_parses"], json!(null));
    assert_eq!(json(NOT_STRONG, &[])["rewritten"], json!(null));
}

#[test]
fn an_input_may_be_empty_begin_with_a_hyphen_or_hold_a_stranger() {
    let parses = |input| json("S -> - S | ε", &["--input", input])["left_parses"].clone();
    assert_eq!(parses(""), json!([[2]]));
    assert_eq!(parses("- -"), json!([[1, 1, 2]]));
    assert_eq!(parses("- x"), json!([]));
    assert!(explain("S -> a", &["--input", "x"]).output().contains("rejected: `x` is not a terminal"));
}

#[test]
fn an_ambiguous_input_shows_both_parses() {
    let printed = explain("E -> E + E | id", &["--input", "id+id+id", "--all"]).output();
    for part in [
        "not LL(k) for any k: it is left-recursive",
        "Terminals: + id",
        "1, 2 (!)",
        "(1) pop, push E + E; or (2) pop, advance (!)",
        "is ambiguous.\n  Left parse: 1 1 2 2 2\n  Left parse: 1 2 1 2 2\n",
        "Rounds of FIRST_1",
        "A path that accepts the input",
        "E' -> + E E' | ε",
    ] {
        assert!(printed.contains(part), "{part}\nis not in\n{printed}");
    }
}

#[test]
fn a_file_from_windows_reads_the_same() {
    let text = "\u{feff}S → aAaa | bAba\r\nA → b | λ\r\n";
    let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
    for bytes in [text.as_bytes(), &little, &big] {
        assert_eq!(json(bytes, &[]), json(NOT_STRONG, &[]));
    }
    assert!(
        explain(text, &["--json"]).err.starts_with("terminals: a b\nnote: line 1: read as several symbols")
    );
}

#[test]
fn failures_name_their_cause() {
    assert!(explain("S -> a\nA b", &[]).errors().starts_with("<stdin>: line 2: `A b` has no arrow"));
    let wide: String = (0..60).map(|n| format!("T -> t{n}\n")).collect();
    let refusal = explain(format!("S -> T S | ε\n{wide}"), &["-k", "6"]).errors();
    assert!(refusal.contains("too large") && refusal.contains("The grammar is LL(1)"), "{refusal}");
    for flags in [&["-k", "17"][..], &["--json", "--html"]] {
        assert_eq!(explain(NOT_STRONG, flags).code, Some(2));
    }
}

#[test]
fn the_page_is_self_contained_and_text_stays_text() {
    let grammar =
        "S -> \"<script>\" \"</svg><img src=x>\" | \"<script>\" a&b\"`\" | `q`\na&b -> '\"' \"<text \"";
    let page = explain(grammar, &["--html", "--all", "-k", "1", "--input", "<b>"]).output();
    assert_eq!(page.matches("<svg").count(), 2);
    assert_eq!(page.matches("</svg>").count(), 2);
    assert!(page.contains("class=\"conflict\"") && page.contains("&lt;script&gt;"));
    for markup in ["<script", "<img", "<b>", "<link", "a&b", "url("] {
        assert!(!page.contains(markup), "{markup}");
    }
}
