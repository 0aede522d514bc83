//! Longest match where other generators have got it wrong, and invalid text.

use crate::leaves;
use llk::ErrorKind;

#[test]
fn a_failed_attempt_falls_back_to_the_last_match() {
    llk::grammar! {
        grammar Tags;
        token TEXT = r"[^<]+";
        pub all -> Vec<&'input str> = ("<" | "<?" | "<?abc" | TEXT)*;
    }
    assert_eq!(Tags::parse_all("<?a").unwrap(), ["<?", "a"]);
    assert_eq!(Tags::parse_all("<?ab<?abc<<?").unwrap(), ["<?", "ab", "<?abc", "<", "<?"]);
    assert_eq!(leaves(&Tags::tree_all("<?a")), [":<?", "TEXT:a"]);
}

#[test]
fn the_longest_match_beats_a_literal() {
    llk::grammar! {
        grammar Numbers;
        token INT = r"[0-9]+";
        token DEC = r"[0-9]*\.[0-9]+";
        pub all -> Vec<&'input str> = ("." | INT | DEC)*;
    }
    assert_eq!(Numbers::parse_all(".25").unwrap(), [".25"]);
    assert_eq!(leaves(&Numbers::tree_all(".25")), ["DEC:.25"]);
    assert_eq!(leaves(&Numbers::tree_all("1..2.")), ["INT:1", ":.", "DEC:.2", ":."]);
}

#[test]
fn a_comment_ends_at_its_first_close() {
    llk::grammar! {
        grammar Comments;
        token COMMENT = r"/\*([^*]|\*+[^*/])*\*+/";
        token OTHER = r"[ x*/]";
        pub all -> Vec<&'input str> = (COMMENT | OTHER)*;
    }
    assert_eq!(Comments::parse_all("/***/").unwrap(), ["/***/"]);
    assert_eq!(Comments::parse_all("/* **/ x */").unwrap(), ["/* **/", " ", "x", " ", "*", "/"]);
    assert_eq!(Comments::parse_all("/*/").unwrap(), ["/", "*", "/"]);
}

llk::grammar! {
    grammar Strings;
    skip " ";
    token STRING = r#""([^"\\\n]|\\n)*""#;
    pub all -> Vec<&'input str> = STRING*;
}

#[test]
fn invalid_text_is_one_character_or_the_whole_attempt() {
    for (input, span) in
        [("é", 0..2), ("\"\" 😀\"", 3..7), ("\"é\\q\"", 3..5), ("\"\" \"abc", 3..7), ("\"a\n\"", 0..2)]
    {
        let error = Strings::parse_all(input).unwrap_err();
        assert_eq!((error.kind(), error.span()), (ErrorKind::InvalidToken, span), "on {input:?}");
    }
}

#[test]
fn a_byte_order_mark_is_passed_over_only_at_the_start() {
    assert_eq!(Strings::parse_all("\u{feff}\"\u{feff}\"").unwrap(), ["\"\u{feff}\""]);
    assert_eq!(Strings::parse_all(" \u{feff}").unwrap_err().span(), 1..4);
}

#[test]
fn a_grammar_may_have_no_token() {
    llk::grammar! {
        grammar Nothing;
        pub all = ();
    }
    assert!(Nothing::parse_all("").is_ok());
    assert_eq!(Nothing::parse_all("é").unwrap_err().span(), 0..2);
}
