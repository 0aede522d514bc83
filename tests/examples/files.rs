//! Files as people save them.

use crate::fixtures;
use crate::run::run;

const READERS: [&str; 5] = ["json", "logos", "lua", "sql", "template"];

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn saved_forms(text: &str) -> [(&'static str, Vec<u8>); 6] {
    let marked = format!("\u{feff}{text}");
    [
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no last newline", text.trim_end_matches('\n').into()),
        ("UTF-16LE", utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("byte-order mark", marked.into()),
    ]
}

#[test]
fn every_form_gives_the_same_result() {
    // Text and long strings keep their line ends, which `--ast` shows as escapes.
    let same_line_ends = |text: String| {
        let text =
            text.replace("\r\n", "\n").replace('\r', "\n").replace(r"\r\n", r"\n").replace(r"\r", r"\n");
        text.trim_end().to_owned()
    };
    for (example, arguments, text) in [
        ("json", &[][..], fixtures::JSON),
        ("logos", &[], fixtures::SCRIPT),
        ("lua", &["--ast"], "#!/bin/lua\n-- é\nx = [[a\nb]] .. 'c\\\nd'\n-- end\n"),
        ("sql", &["--ast"], "-- é\nSELECT 'é'\nFROM t; -- end\n"),
        ("template", &[], fixtures::TEMPLATE),
    ] {
        let expected = same_line_ends(run(example, arguments, text).output());
        for (form, bytes) in saved_forms(text) {
            assert_eq!(
                same_line_ends(run(example, arguments, bytes).output()),
                expected,
                "{example}, {form}"
            );
        }
    }
}

#[test]
fn every_form_gives_the_same_place_for_an_error() {
    for (example, text, place) in [
        ("json", "[\n\n\"é\" 2]\n", "<stdin>:3:5"),
        ("json", "[1 2]\n", "<stdin>:1:4"),
        ("logos", "if x:\n\n  \"é\" 2\n", "<stdin>:3:7"),
        ("lua", "--[[\n]] -- a\nx = 'é' )\n", "<stdin>:3:9"),
        ("sql", "-- a\nSELECT\n'é' 2\n", "<stdin>:3:5"),
        ("template", "a\n\né {{ 1 2 }}\n", "<stdin>:3:8"),
    ] {
        for (form, bytes) in saved_forms(text) {
            let errors = run(example, &[], bytes).errors();
            assert!(errors.contains(place), "{example}, {form}: {errors}");
        }
    }
}

#[test]
fn other_bytes_are_named_with_their_place() {
    for example in READERS {
        let errors = |bytes: &[u8]| run(example, &[], bytes).errors();
        assert!(errors(b"\r\n\r  \xE9").starts_with("<stdin>:3:3: byte 0xE9 is not UTF-8"), "{example}");
        assert_eq!(
            errors(b"\xFF\xFE\n\0\x00\xD8a\0"),
            "<stdin>:2:1: 0xD800 is half of a UTF-16 surrogate pair\n"
        );
        assert_eq!(errors(b"\xFE\xFF\0a\0"), "<stdin>:1:2: the file ends inside a UTF-16 character\n");
        assert!(errors(b"[\x001\0]\0").contains("UTF-16 without a byte-order mark"));
        assert!(errors(b"\xFF\xFE\0\x001\0\0\0").contains("UTF-32"));
        for twice in ["\u{feff}\u{feff}1".into(), utf16("\u{feff}\u{feff}1", u16::to_le_bytes)] {
            assert_eq!(errors(&twice), "<stdin>:1:1: the file begins with a second byte-order mark\n");
        }
    }
}

#[test]
fn lua_alone_allows_them_in_strings_and_comments() {
    let ast = run("lua", &["--ast"], b"-- \xFF\nreturn 'caf\xE9', [[\x80\\u{10ffe9}]] --[[\xC3]]").output();
    assert!(ast.contains(r#"String("'caf\xE9'"), String("[[\x80\\u{10ffe9}]]")"#), "{ast}");
    assert!(
        run("sql", &[], b"SELECT 'caf\xE9'").errors().starts_with("<stdin>:1:12: byte 0xE9 is not UTF-8")
    );
    assert!(run("json", &[], b"\"caf\xE9\"").errors().starts_with("<stdin>:1:5: byte 0xE9 is not UTF-8"));
}
