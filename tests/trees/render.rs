//! An error with its source line.

use crate::grammars::Data;

/// The source line and the carets, without their gutters.
fn excerpt(input: &str) -> [String; 2] {
    let text = Data::parse_value(input).unwrap_err().render("f", input);
    let lines: Vec<_> = text.split('\n').collect();
    assert_eq!(lines.len(), 4, "{text}");
    [lines[2], lines[3]].map(|line| line.split_once('|').unwrap().1.chars().skip(1).collect())
}

fn carets(indent: usize, count: usize) -> String {
    " ".repeat(indent) + &"^".repeat(count)
}

#[test]
fn shows_the_message_the_line_and_the_repair() {
    let input = format!("{}[1, 2 345]\n", "\n".repeat(11));
    let expected = r#"a.json:12:7: expected "," or "]", found "345"
   |
12 | [1, 2 345]
   |       ^^^"#;
    assert_eq!(Data::parse_value(&input).unwrap_err().render("a.json", &input), expected);
    assert_eq!(
        Data::tree_value(&input).errors()[0].render(std::path::Path::new("a.json").display(), &input),
        format!("{expected}\n   = note: assumed \",\" before \"345\"")
    );
}

#[test]
fn the_caret_counts_columns_as_a_terminal_does() {
    assert_eq!(excerpt("\t[1\t2]"), ["    [1    2]".into(), carets(10, 1)]);
    assert_eq!(excerpt("[\"日本\" \"語🦀\"]")[1], carets(8, 6));
    assert_eq!(excerpt("[\"e\u{301}\u{20dd}é\" 1]")[1], carets(6, 1));
    assert_eq!(excerpt("[\"\u{1112}\u{1161}\u{11ab}\"\u{3000}1]")[1], carets(7, 1));
    assert_eq!(excerpt("\u{301}")[1], carets(0, 1));
}

#[test]
fn an_emoji_sequence_is_two_columns_wide() {
    for emoji in ["👨\u{200d}👩\u{200d}👧", "👍🏽", "❤\u{fe0f}", "1\u{fe0f}\u{20e3}", "🇳🇱"]
    {
        assert_eq!(excerpt(&format!("[\"{emoji}\" \"{emoji}\"]"))[1], carets(6, 4), "{emoji}");
    }
}

#[test]
fn control_characters_are_shown_as_text() {
    assert_eq!(excerpt("[\"\u{1b}\u{202e}\" \0]"), [r#"["\u{1b}\u{202e}" \0]"#.into(), carets(18, 2)]);
    let error = Data::parse_value("").unwrap_err();
    assert!(error.render("a\nb\u{1b}", "").starts_with(r"a\nb\u{1b}:1:1: "));
}

#[test]
fn line_ends_and_the_byte_order_mark_are_not_shown() {
    for input in ["\u{feff}[1 2]", "\r\n[1 2]\r\n\r\n", "\r[1 2]\r3", "\n[1 2]"] {
        assert_eq!(excerpt(input), ["[1 2]".into(), carets(3, 1)], "{input:?}");
    }
    assert_eq!(excerpt("[1"), ["[1".into(), carets(2, 1)]);
    assert_eq!(excerpt("[1\r\n"), [String::new(), carets(0, 1)]);
}

#[test]
fn a_long_line_is_cut_to_a_window() {
    let items = "1,".repeat(100_000);
    for input in [format!("[{items}?{items}"), format!("[{items}?"), format!("[?{items}")] {
        let [line, marks] = excerpt(&input);
        assert!((100..=106).contains(&line.len()), "{line}");
        assert_eq!(marks, carets(line.find('?').unwrap(), 1));
        assert_eq!(
            (line.starts_with("..."), line.ends_with("...")),
            (!input.starts_with("[?"), !input.ends_with('?'))
        );
    }
    assert_eq!(excerpt(&format!("1 {}", "2".repeat(1000)))[1], carets(2, 98));
    assert!(excerpt(&format!("[\"e{}\" 1]", "\u{301}".repeat(100_000)))[0].len() < 1000);
}

#[test]
fn the_wrong_input_gives_no_panic() {
    let error = Data::parse_value("[1, 2, 3 4]").unwrap_err();
    for other in ["", "\u{feff}", "x", "éééééééé", "12345678\r\n", "\u{feff}日本語日本語"] {
        assert!(error.render("f", other).starts_with("f:1:10: "));
    }
}
