//! `fragment` and `(?&NAME)`.

llk::grammar! {
    grammar Parts;

    token PAIR = r"(?&EITHER){2}!";
    token SPACED = r"(?x) < (?&WORDS) > # (?&NOT_ONE)";
    token LOOSE = r"\{(?&COMMENTED) y\}";
    token CASED = r"(?&ANY_CASE)z";
    token PLAIN = r"[(?&c)]\(?&d\)";
    token SIGNS = r"=(?&DOTS)+";

    // A fragment may come after its use, and share a token's name.
    fragment EITHER = r"a|(?&PAIR)";
    fragment PAIR = r"bb";
    fragment WORDS = r"a #b";
    fragment COMMENTED = r"(?x) x x # to the end";
    fragment ANY_CASE = r"(?i)q";
    fragment DOTS = ".*";

    pub one = PAIR | SPACED | LOOSE | CASED | PLAIN | SIGNS | fragment;
    fragment = "fragment";
}

#[track_caller]
fn assert_matches(good: &[&str], bad: &[&str]) {
    for text in good.iter().chain(bad) {
        assert_eq!(Parts::parse_one(text).is_ok(), good.contains(text), "{text}");
    }
}

#[test]
fn a_fragment_is_one_group() {
    assert_matches(&["aa!", "abb!", "bbbb!", "fragment"], &["a", "a!", "bbb!"]);
}

#[test]
fn its_flags_and_blanks_are_its_own() {
    assert_matches(&["<a #b>", "{xx y}", "Qz", "qz"], &["<a>", "{xxy}", "{x x y}", "QZ"]);
}

#[test]
fn a_plain_string_is_literal_text() {
    assert_matches(&["=.*", "=.*.*"], &["=a", "=."]);
}

#[test]
fn in_a_class_or_after_a_backslash_it_is_no_reference() {
    assert_matches(&["&(&d)", "c&d)"], &[":&d)", "c:d)"]);
}
