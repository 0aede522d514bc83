//! What repair assumes.

use crate::grammars::{Data, Outline, Query, outline_tokens};
use crate::lua::grammar::Lua;
use llk::Tree;

fn repairs<K: Copy>(tree: Tree<K>) -> Vec<String> {
    tree.errors().iter().map(|error| error.repair().unwrap().to_owned()).collect()
}

#[test]
fn one_mistake_is_one_error_that_says_its_repair() {
    for (input, repair) in [
        ("[1 2]", r#"assumed "," before "2""#),
        ("[1,, 2]", r#"skipped ",""#),
        ("[1, 2,]", r#"skipped "," at 1:6"#),
        ("[1, 2}", r#"assumed "]" in place of "}""#),
        ("[1\n 2]", r#"assumed "," after "1" at 1:2"#),
        ("[1, 2]]", r#"skipped "]""#),
        ("[1: 2]", r#"assumed "," in place of ":""#),
        (r#"{"a": }"#, r#"assumed a string before "}""#),
        ("[1, ???2]", r#"skipped "???""#),
        ("[1, \"open\n, 2]", r#"assumed a string in place of "\"open""#),
        (r#"[{"a": [1"#, r#"assumed "]" "}" "]" at the end"#),
        (r#"[1, "a": 2}]"#, r#"assumed "{" before "\"a\"" at 1:5"#),
        (r#"{"a": [[1}"#, r#"assumed "]" "]" before "}""#),
        ("[1, : : : : : : : 2, 3]", r#"skipped ": : : : : : :""#),
        ("", "assumed NUM at the end"),
    ] {
        assert_eq!(repairs(Data::tree_value(input)), [repair], "{input:?}");
    }
}

#[test]
fn of_repairs_that_work_the_likeliest_is_assumed() {
    for (input, repair) in [
        ("if a f() end", r#"assumed "then" before "f""#),
        ("if a = b then end", r#"assumed "==" in place of "=""#),
        ("fucntion f() end", r#"assumed "function" in place of "fucntion" at 1:1"#),
        ("retrun a", r#"assumed "return" in place of "retrun" at 1:1"#),
        ("Local a = 1", r#"assumed "local" in place of "Local" at 1:1"#),
        ("if a then elif b then end", r#"assumed "elseif" in place of "elif" at 1:11"#),
        ("local end = 1", r#"assumed a name in place of "end""#),
        ("x = 3x", r#"assumed a number in place of "3x""#),
        ("f(\"x)", r#"assumed a string in place of "\"x""#),
        ("if x then\n  f()\nedn\n", r#"assumed "end" in place of "edn" at 3:1"#),
        ("print(\"hi\nx = 1\n", r#"assumed a string in place of "\"hi", then assumed ")" after "\"hi""#),
        (
            "function f()\n  if x th\nend\n",
            r#"assumed "then" in place of "th", then assumed "end" after "th""#,
        ),
        ("f(, , , , , ,\ng()", r#"assumed ")" in place of ", , , , , ,""#),
        ("for", r#"assumed a name, "in", "nil", "do", "end" at the end"#),
        ("x = 1)", r#"skipped ")""#),
        ("f(a))", r#"skipped ")""#),
        ("t = {1\n2}", r#"assumed "," after "1" at 1:6"#),
        ("t = {1; 2\n3}", r#"assumed ";" after "2" at 1:9"#),
        ("f()\n// some words\ng()", r#"skipped "// some words""#),
    ] {
        assert_eq!(repairs(Lua::tree_chunk(input)), [repair], "{input:?}");
    }
    let brackets = [r#"assumed "{" in place of "[""#, r#"assumed "}" in place of "]""#];
    assert_eq!(repairs(Lua::tree_chunk("t = [1, 2, 3] f()")), brackets);
}

#[test]
fn a_tie_at_the_next_error_is_settled_past_it() {
    // To open a block with the `do` serves as well, until its `end` is missed.
    let tree = Lua::tree_chunk("local a = do f() g() h() x = = 1 g() h()");
    assert_eq!(repairs(tree), [r#"skipped "do""#, r#"skipped "=""#]);
}

#[test]
fn an_unclosed_block_ends_where_its_indentation_does() {
    for (input, repair) in [
        ("do\n  a()\nb()\n", r#"assumed "end" after ")" at 2:5"#),
        ("do\n  if a then\n    b()\n  else\n    c()\n  d()\nend\ne()", r#"assumed "end" after ")" at 5:7"#),
        ("do\r\n\tdo\r\n\t\tdo\r\n\t\t\ta()\r\n\tend\r\nend", r#"assumed "end" after ")" at 4:6"#),
        ("if a then\n  if b then\n    c()\nelse\n  d()\nend", r#"assumed "end" after ")" at 3:7"#),
        ("do\n  a()\n  b()\n", r#"assumed "end" at the end"#),
        ("if a then b()\nc()\n", r#"assumed "end" after ")" at 1:13"#),
        ("do\n  do\n    a()\nb()", r#"assumed "end" after ")" at 3:7, then assumed "end" after ")" at 3:7"#),
        ("do\na()\nb()\n", r#"assumed "end" at the end"#),
    ] {
        let tree = Lua::tree_chunk(input);
        crate::invariants::check(&tree, input, Lua::parse_chunk(input).err());
        assert_eq!(repairs(tree), [repair], "{input:?}");
    }
    let tree = Data::tree_value("[\n  [\n    1,\n  2\n]");
    assert_eq!(repairs(tree), [r#"assumed "]" after "1" at 3:5"#]);
}

#[test]
fn input_that_ends_early_keeps_its_last_tokens() {
    assert_eq!(repairs(Data::tree_value("[?1")), [r#"skipped "?""#, r#"assumed "]" at the end"#]);
}

#[test]
fn separate_mistakes_are_separate_errors() {
    let tree = Data::tree_value("[\n  1 2, 3, 4,\r\n  {\"a\" 5, \"b\": 6},\n  7, ?8\n");
    let places: Vec<_> = tree.errors().iter().map(|error| (error.line(), error.column())).collect();
    assert_eq!(places[..3], [(2, 5), (3, 8), (4, 6)]);
    assert_eq!(tree.errors()[1].expected(), [r#"":""#]);
}

#[test]
fn error_nodes_hold_what_was_dropped_and_assumed() {
    let tree = Data::tree_value(r#"[?1, 2, {"a"; 3, "b": }]"#);
    let errors = tree.root().leaves().filter(|leaf| leaf.is_error());
    let errors: Vec<_> =
        errors.map(|leaf| (leaf.text(), leaf.assumed(), leaf.kind(), leaf.is_skipped())).collect();
    assert_eq!(
        errors,
        [("?", None, None, false), (";", Some(r#"":""#), None, false), ("", Some("NUM"), None, false)]
    );
    assert_eq!(tree.root().descendants().filter(|node| node.kind() == Some(Data::Member)).count(), 2);
    assert!(tree.to_string().contains("(error for \":\") 12..13 \";\""));
}

#[test]
fn repair_obeys_nonassoc() {
    assert_eq!(repairs(Query::tree_expr("a not in b not in c")), [r#"assumed "like" in place of "in""#]);
}

#[test]
fn repair_gets_past_an_outside_lexers_faults() {
    let input = "a ? b c d: e f g < h i j é k";
    let tree = Outline::tree_items(input, outline_tokens(input));
    let messages: Vec<_> =
        tree.errors().iter().map(|error| error.message().split(';').next().unwrap()).collect();
    let expected = [
        r#"invalid token "?": "stray ?""#,
        r#"expected INDENT, found "e""#,
        r#"invalid token "é": "stray é""#,
    ];
    assert_eq!(messages, expected);
}

#[test]
fn past_a_hundred_errors_the_rest_is_one_node() {
    let input = format!("[{}0]", "1, 2, 3 4, ".repeat(300));
    let tree = Data::tree_value(&input);
    assert_eq!(tree.errors().len(), 100);
    let (error, rest) = (&tree.errors()[99], tree.root().children().last().unwrap());
    assert_eq!(error.repair(), Some("too many errors; skipped the rest"));
    assert!(rest.is_error());
    assert_eq!(rest.span(), error.span().start..input.len());
}

#[test]
fn the_shortest_way_aims_at_the_reading_that_its_caller_can_finish() {
    llk::grammar! {
        grammar Either;
        pub all = "[" s "]";
        s = p "," s | q;
        p = "x" | "(" p ")";
        q = "x" | "(" q ")";
    }
    for (input, whole) in [("", "[x]"), ("[", "[x]"), ("[x,", "[x,x]")] {
        let tree = Either::tree_all(input);
        crate::invariants::check(&tree, input, Either::parse_all(input).err());
        let texts =
            tree.root().leaves().map(|leaf| leaf.terminal().and_then(|token| token.literal()).unwrap());
        assert_eq!(texts.collect::<String>(), whole);
    }
}

#[test]
fn a_huge_shortest_input_is_not_spelled_out() {
    llk::grammar! {
        grammar Huge;
        pub a = b b b b b b b b; b = c c c c c c c c; c = d d d d d d d d; d = e e e e e e e e;
        e = f f f f f f f f; f = g g g g g g g g; g = h h h h h h h h; h = i i i i i i i i;
        i = j j j j j j j j; j = k k k k k k k k; k = "x" "x" "x" "x";
    }
    for input in ["", "x", "xx?xxxx"] {
        let tree = Huge::tree_a(input);
        crate::invariants::check(&tree, input, Huge::parse_a(input).err());
        assert_eq!(tree.root().kind(), Some(Huge::A));
        assert!(tree.root().descendants().count() < 1000);
    }
}
