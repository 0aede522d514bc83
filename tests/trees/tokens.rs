//! Trees and messages where the lexer has a say: modes, tokens that overlap, and escapes.

use crate::grammars::Data;
use crate::invariants::check;

llk::grammar! {
    grammar Conf;

    skip " ";
    token KEY = r"[a-z0-9]+";
    token INT = r"[+-]?[0-9]+";
    #[name = "a string"]
    token STRING = r#"'([^'\\\x00-\x1f]|\\['n\\]|\\u[0-9]{4})*'"#;
    #[push(quoted)]
    #[name = "a quote"]
    token OPEN = "\"";
    mode quoted {
        token TEXT = r#"[^",\n]+"#;
        #[pop]
        #[name = "a closing quote"]
        token CLOSE = "\"";
    }

    pub pair = KEY "=" (INT | STRING);
    pub pairs = pair ++ ";";
    pub text = OPEN TEXT CLOSE;
    #[allow(unused)]
    pub words = OPEN TEXT ++ "," CLOSE;
}

#[test]
fn a_leaf_has_the_kind_of_the_declaration_that_matched() {
    let kinds = |input| -> Vec<_> {
        Conf::tree_text(input).root().leaves().filter_map(|leaf| leaf.terminal()?.kind()).collect()
    };
    for input in ["\"x\"", "\"x", ""] {
        assert_eq!(kinds(input), [Conf::OPEN, Conf::TEXT, Conf::CLOSE], "{input:?}");
    }
    let tree = Conf::tree_text("\"x\"");
    assert_eq!(tree.node_at(2).unwrap().kind(), Some(Conf::CLOSE));
    assert!(tree.to_string().ends_with(r#"CLOSE 2..3 "\"""#), "{tree}");
}

#[test]
fn what_is_expected_has_its_name_in_the_current_mode() {
    assert_eq!(Conf::parse_text("x").unwrap_err().expected(), ["a quote"]);
    assert_eq!(Conf::parse_text("\"x").unwrap_err().expected(), ["a closing quote"]);
    let tree = Conf::tree_text("\"x");
    assert_eq!(
        (tree.errors()[0].expected(), &*tree.expected_at(2)),
        (&["a closing quote"][..], &["a closing quote"][..])
    );
}

#[test]
fn a_message_tells_which_token_took_the_text() {
    let message = |input| Conf::parse_pair(input).unwrap_err().message().to_owned();
    assert_eq!(message("a = 1"), r#"expected INT or a string, found "1", which was read as KEY"#);
    assert_eq!(message("a = b"), r#"expected INT or a string, found "b""#);
}

#[test]
fn a_message_names_the_mode_that_lacks_a_token() {
    let error = Conf::parse_words("\"a,b\"").unwrap_err();
    assert!(error.message().ends_with(r#", but "," is no token in the mode `quoted`"#), "{error}");
    assert_eq!(Conf::tree_words("\"a,b\"").errors()[0], error);
}

#[test]
fn a_bad_escape_is_pointed_at_and_is_one_error() {
    for (string, flaw, message) in [
        (r"'x\qy'", r"\q", r#"invalid escape "\\q" in "'x\\q""#),
        (r"'\\\u12é4 \' b'", r"\u12é", r#"invalid escape "\\u12é" in "'\\\\\\u12é""#),
        ("'a\\n\tb'", "\t", r#"invalid character "\t" in "'a\\n\t""#),
    ] {
        let input = format!("a = {string}; b = +1");
        let (error, tree) = (Conf::parse_pairs(&input).unwrap_err(), Conf::tree_pairs(&input));
        assert_eq!(
            (&input[error.span()], error.message(), error.kind()),
            (flaw, message, llk::ErrorKind::InvalidToken)
        );
        assert_eq!((tree.errors().len(), tree.node_at(4).unwrap().text()), (1, string));
        check(&tree, &input, Some(error));
    }
    assert!(Data::parse_value("\"a\\\n").unwrap_err().message().starts_with("unfinished token"));
}

#[test]
fn noise_with_escapes_and_modes_gives_a_sound_tree() {
    let words = ["a", " = ", "'", "'", "\\", "\\q", "\\u1", "\t", "; ", "\"", "+1", "\n", "é"];
    crate::invariants::noise(&words, |input| {
        check(&Conf::tree_pairs(input), input, Conf::parse_pairs(input).err())
    });
}
