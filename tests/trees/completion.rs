//! `expected_at`, and the REPL example that builds on it.

use crate::grammars::{Data, Page, Query};
use crate::lua::grammar::Lua;
use crate::repl::assist::Assistant;
use crate::repl::grammar::constants;

/// The tokens expected at the `|`.
fn expected(marked: &str) -> String {
    Data::tree_value(&marked.replace('|', "")).expected_at(marked.find('|').unwrap()).join(" ")
}

const VALUE: &str = r#""[" "{" NUM a string"#;

#[test]
fn only_the_input_before_the_offset_counts() {
    assert_eq!(expected("|[1]"), VALUE);
    assert_eq!(expected("[1|]"), r#""," "]""#);
    assert_eq!(expected("[1, |"), VALUE);
    assert_eq!(expected("[1] |"), "end of input");
    assert_eq!(expected(r#"[1, |"a": 2}]"#), VALUE);
    assert_eq!(expected(r#"[1, "a"|: 2}]"#), r#""," "]""#);
    assert_eq!(
        Query::tree_statement("a + b").expected_at(1).join(" "),
        r#""+" "." "=" "^" "not" end of input"#
    );
}

#[test]
fn inside_a_token_it_is_what_could_stand_there() {
    assert_eq!(expected("[1, 2|3]"), VALUE);
    assert_eq!(expected("[1 2|3]"), r#""," "]""#);
    assert_eq!(Data::tree_value("[\"é\"]").expected_at(3), Data::tree_value("[").expected_at(usize::MAX));
}

#[test]
fn it_goes_on_past_errors() {
    assert_eq!(expected(r#"[1 2, {"a"|: 3}]"#), r#"":""#);
    assert_eq!(expected(r#"[1 2, {"a": |"#), VALUE);
}

#[test]
fn the_repl_completes_from_the_grammar() {
    let complete = |earlier, line| {
        let (start, texts) = Assistant::new(earlier, &constants()).completions(line);
        (start, texts.join(" "))
    };
    assert_eq!(complete("", "1 + s"), (4, "sin sqrt".into()));
    assert_eq!(complete("", "2*e"), (2, "e exp".into()));
    assert_eq!(complete("", "sqrt"), (4, "(".into()));
    assert_eq!(complete("", "sqrt "), (5, "(".into()));
    assert_eq!(complete("(1 +\n", "2"), (1, "% ) * + - / ^".into()));
    assert_eq!(complete("", "1 p"), (2, String::new()));
}

#[test]
fn the_repl_colours_from_the_tree() {
    let painted = Assistant::new("(1 +\n", &constants()).paint(" ln(x) ?* 2");
    assert_eq!(painted, " \x1b[35mln\x1b[0m(\x1b[32mx\x1b[0m) \x1b[4;31m?\x1b[0m* \x1b[36m2\x1b[0m");
}

/// The text to replace at the `|`, and the candidates.
fn offered<K: Copy>(marked: &str, parse: fn(&str) -> llk::Tree<K>) -> (String, String) {
    let input = marked.replace('|', "");
    let completion = parse(&input).completion_at(marked.find('|').unwrap());
    let names = completion.candidates().iter().map(|token| token.literal().unwrap_or(token.name()));
    (input[completion.range()].to_owned(), names.collect::<Vec<_>>().join(" "))
}

#[test]
fn a_program_gets_tokens_and_the_word_to_replace() {
    let lua = |marked| offered(marked, Lua::tree_chunk);
    assert_eq!(lua("local fun|"), ("fun".into(), "function a name".into()));
    assert_eq!(lua("local fun|ky = 1"), ("funky".into(), "function a name".into()));
    assert_eq!(lua("local |x"), ("".into(), "function a name".into()));
    assert_eq!(lua("x = = 1\nfor k, v i|\nend"), ("i".into(), ", in".into()));
    assert_eq!(lua("t.|"), ("".into(), "a name".into()));
    assert_eq!(lua("local --[[c]]|"), ("".into(), "function a name".into()));
    assert_eq!(lua("local -- c\n|"), ("".into(), "function a name".into()));
    assert_eq!(offered("[\"é\"|", Data::tree_value), ("".into(), ", ]".into()));

    let tree = Data::tree_value("[");
    let kinds: Vec<_> = tree.completion_at(9).candidates().iter().map(|token| token.kind()).collect();
    assert_eq!(kinds, [None, None, None, Some(Data::NUM), Some(Data::STRING)]);
}

#[test]
fn nothing_is_offered_inside_a_comment_or_a_string() {
    for marked in [
        "-- loc|",
        "-- a |\nf()",
        "-|- a",
        "--[[\n\n|\n]]",
        "x = 'a|'",
        "x = '|'",
        "x = 'ab|",
        "f('a b|);\ng()",
        "x = [[\nloc|\n]]",
        "x = 'a\\|n'",
        "x = = 1 -- é|",
    ] {
        assert_eq!(offered(marked, Lua::tree_chunk), Default::default(), "{marked:?}");
    }
    assert_eq!(offered("{`|`}", Page::tree_page), Default::default());
    assert_eq!(offered("{a|}", Page::tree_page), ("a".into(), "` NAME".into()));
}

#[test]
fn any_offset_has_a_completion_around_it() {
    let input = "\u{feff}x = 'é' .. (é) -- ü\r\nif a[[ then";
    let tree = Lua::tree_chunk(input);
    for offset in 0..input.len() + 2 {
        let range = tree.completion_at(offset).range();
        assert!(input.get(range.clone()).is_some() && range.start <= offset, "{offset}");
    }
}
