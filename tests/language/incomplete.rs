//! `Error::is_incomplete`.

use llk::ErrorKind;

fn raw(_: &str, rest: &str) -> Option<usize> {
    rest.find(">>").map(|end| end + 2)
}

llk::grammar! {
    #![max_depth = 8]
    grammar Config;
    skip r"[ \n]+";
    skip r"/\*([^*]|\*+[^*/])*\*+/";
    token ID = r"[a-zé]+";
    token NUM = r"[0-9]+(\.[0-9]+)?(e\+[0-9]+)?";
    token STR = r#""([^"\\\n]|\\["n]|\\u[0-9]{2})*""#;
    token RAW = "<<" => raw;
    pub entries = (ID ":=" value ";")*;
    value = "true" | _:STR | _:RAW | _:NUM ("/" NUM)? | "[" value ** "," "]" | "." ID | "byte" n:NUM { n.parse::<u8>()?; };
}

/// Of both ways to run, which must agree.
fn is_incomplete(input: &str) -> bool {
    let error = Config::parse_entries(input).unwrap_err();
    assert_eq!(Config::tree_entries(input).errors()[0].is_incomplete(), error.is_incomplete(), "{input:?}");
    error.is_incomplete()
}

#[test]
fn every_proper_prefix_of_a_valid_input_parses_or_is_incomplete() {
    let long = format!("a := 1 /*{}*/;", " [ x ".repeat(200));
    for input in [r#"é := [true, 1.5e+3 / 2, .x] /* ] ** */; b := "a\"\u12é"; c := <<]>>;"#, &long] {
        assert_eq!(Config::parse_entries(input), Ok(()));
        for (end, _) in input.char_indices() {
            let prefix = &input[..end];
            assert!(Config::parse_entries(prefix).is_ok() || is_incomplete(prefix), "{prefix:?}");
        }
    }
}

#[test]
fn what_no_continuation_can_mend_is_not_incomplete() {
    let wrong = [
        "a := tx",
        "a := tr ",
        "a \"x",
        "a := \"x\n",
        "a := \"\\x",
        "a := 1.5.",
        "a := ]",
        "a <<",
        "a := ] /*",
        "1",
    ];
    for input in wrong {
        assert!(!is_incomplete(input), "{input:?}");
    }
}

#[test]
fn actions_limits_and_later_errors_are_never_incomplete() {
    let error = Config::parse_entries("a := byte 256").unwrap_err();
    assert_eq!((error.kind(), error.is_incomplete()), (ErrorKind::Action, false));
    let error = Config::parse_entries("a := [[[[[[[[[[[[").unwrap_err();
    assert_eq!((error.kind(), error.is_incomplete()), (ErrorKind::TooDeep, false));
    let tree = Config::tree_entries("a := ]; b := 1; c := 2; d := [");
    assert_eq!(tree.errors().iter().map(llk::Error::is_incomplete).collect::<Vec<_>>(), [false, false]);
}

/// Declares a test that an input of the letters is incomplete exactly if it is wrong and some more of them mend it.
/// Whatever can be mended must be so within `MENDING` letters.
macro_rules! agrees_with_search {
    ($test:ident, $letters:literal, [$($setting:tt)*], $($items:tt)*) => {
        #[test]
        fn $test() {
            llk::grammar! { $($setting)* grammar G; $($items)* }
            check_by_search($letters, |input| G::parse_s(input).err(), |input| G::tree_s(input).errors().first().cloned());
        }
    };
}

const TRIED: usize = 4;
const MENDING: usize = 4;

fn texts(letters: &str, longest: usize) -> Vec<String> {
    let longer = |texts: &Vec<String>| {
        Some(
            texts
                .iter()
                .flat_map(|text| letters.chars().map(move |letter| format!("{text}{letter}")))
                .collect(),
        )
    };
    std::iter::successors(Some(vec![String::new()]), longer).take(longest + 1).flatten().collect()
}

fn check_by_search(
    letters: &str,
    parse: fn(&str) -> Option<llk::Error>,
    tree: fn(&str) -> Option<llk::Error>,
) {
    let (endings, mut counts) = (texts(letters, MENDING), [0, 0]);
    for input in texts(letters, TRIED) {
        let Some(error) = parse(&input) else { continue };
        let can_be_mended = endings.iter().any(|ending| parse(&(input.clone() + ending)).is_none());
        assert_eq!(error.is_incomplete(), can_be_mended, "{input:?}");
        assert_eq!(tree(&input).unwrap().is_incomplete(), can_be_mended, "{input:?}");
        counts[usize::from(can_be_mended)] += 1;
    }
    assert!(counts[0] > 0 && counts[1] > 0);
}

agrees_with_search! { falling_back, "ab.", [], token T = r"a+(\.b)?"; pub s = T ("b.b" | "." "."); }
agrees_with_search! { inside_a_skip, "a/*", [], skip r"/\*a*/"; pub s = "a" "*"? | "/" "a"; }
agrees_with_search! { with_contextual_tokens, "ab>", [#![contextual]], pub s = "a" ">" ">" | "b" ">>a" | "ab>b"; }
agrees_with_search! {
    with_modes, "a'b", [],
    #[push(inner)] token "'"; mode inner { token T = r"ab+"; #[pop] token "''"; } pub s = "b"* "'" T? "''" | "a";
}
agrees_with_search! {
    with_layout, "a \n", [],
    token NEWLINE = @newline; token INDENT = @indent; token DEDENT = @dedent;
    pub s = ("a" NEWLINE | "aa" NEWLINE INDENT "a" NEWLINE DEDENT)+;
}
