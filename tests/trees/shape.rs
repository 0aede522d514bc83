//! Trees, left parses and traces of valid input.

use crate::grammars::{Data, Outline, Page, Query, outline_tokens};
use llk::Node;

/// The node's tokens, with brackets around each rule that has several children.
fn brackets<K: Copy>(node: Node<K>) -> String {
    let children: Vec<_> = node.children().filter(|child| !child.is_skipped()).map(brackets).collect();
    match children.as_slice() {
        [] => node.text().to_owned(),
        [only] => only.clone(),
        _ => format!("[{}]", children.join(" ")),
    }
}

#[test]
fn skipped_text_lies_outside_a_rule_but_inside_the_root() {
    let tree = Data::tree_value("\u{feff} { \"a\": [1] } # end");
    let expected = r##"value 0..22
  (skipped) 0..3 "\u{feff}"
  (skipped) 3..4 " "
  "{" 4..5
  (skipped) 5..6 " "
  member 6..14
    STRING 6..9 "\"a\""
    ":" 9..10
    (skipped) 10..11 " "
    value 11..14
      "[" 11..12
      value 12..13
        NUM 12..13 "1"
      "]" 13..14
  (skipped) 14..15 " "
  "}" 15..16
  (skipped) 16..17 " "
  COMMENT 17..22 "# end""##;
    assert_eq!(tree.to_string(), expected);
    let kinds: Vec<_> = tree.node_at(12).unwrap().ancestors().map(|node| node.kind().unwrap()).collect();
    assert_eq!(kinds, [Data::NUM, Data::Value, Data::Value, Data::Member, Data::Value]);
    let comment = tree.node_at(20).unwrap();
    assert_eq!((comment.kind(), comment.is_skipped()), (Some(Data::COMMENT), true));
    assert_eq!(tree.node_at(4).unwrap().kind(), None);
}

#[test]
fn an_empty_rule_stands_after_the_token_before_and_inside_its_parent() {
    llk::grammar! {
        grammar Gaps;
        skip " ";
        pub outer = "(" inner nothing ")";
        inner = nothing "x" nothing "y" nothing;
        nothing = ();
    }
    let tree = Gaps::tree_outer("( x y )");
    let empty = tree.root().descendants().filter(|node| node.kind() == Some(Gaps::Nothing));
    assert_eq!(empty.map(|node| node.span()).collect::<Vec<_>>(), [2..2, 3..3, 5..5, 5..5]);
    crate::invariants::check(&tree, "( x y )", None);
}

#[test]
fn operators_nest_by_precedence() {
    for (input, expected) in [
        ("a + b + c ^ d ^ e", "[[a + b] + [c ^ [d ^ e]]]"),
        ("a + ! b + c", "[a + [! [b + c]]]"),
        ("- a . b . * + c", "[[- [[a . b] . *]] + c]"),
        ("a not in b not like c not in d", "[[a not in b] not like [c not in d]]"),
        ("if a then if b then c else d = e", "[if a then [if b then c else [d = e]]]"),
    ] {
        assert_eq!(brackets(Query::tree_statement(input).root()), expected);
    }
}

#[test]
fn rewriting_does_not_show() {
    llk::grammar! {
        grammar Calls;
        pub stat = var "=" var | call;
        var = "x" | prefix "[" list<"i">? "]";
        prefix = var | call;
        call = prefix "(" list<"a"> ")" | prefix "(" list<"a"> ")" "!";
        list<T> = T+;
    }
    let tree = Calls::tree_stat("x(aa)[i]=x[]");
    assert_eq!(brackets(tree.root()), "[[[x ( [a a] )] [ i ]] = [x [ ]]]");
    assert_eq!(tree.left_parse(), [1, 4, 6, 7, 5, 3, 9, 9, 4, 5, 3]);
    assert_eq!(tree.node_at(2).unwrap().parent().unwrap().kind(), Some(Calls::List));
}

#[test]
fn a_tree_runs_no_action() {
    assert_eq!(Data::tree_byte("<999>").errors(), []);
}

#[test]
fn modes_and_outside_tokens_give_leaves() {
    let tree = Page::tree_page("a {`b`(c)}");
    let leaves: Vec<_> = tree.root().leaves().filter_map(|leaf| Some((leaf.kind()?, leaf.text()))).collect();
    assert_eq!(leaves, [(Page::TEXT, "a "), (Page::TEXT, "b"), (Page::NOTE, "(c)")]);

    let expected = r#"items 0..5
  WORD 0..1 "a"
  ":" 1..2
  INDENT 2..2 ""
  (skipped) 2..3 ">"
  items 3..4
    WORD 3..4 "b"
  DEDENT 4..4 ""
  (skipped) 4..5 "<""#;
    assert_eq!(Outline::tree_items("a:>b<", outline_tokens("a:>b<")).to_string(), expected);
}

#[test]
fn the_trace_is_the_textbooks() {
    llk::grammar! {
        #![strict]
        grammar Book;
        skip " ";
        pub s = "a" x "a" "a" | "b" x "b" "a";
        x = "b" | ();
    }
    let tree = Book::tree_s("b b a");
    assert_eq!(tree.left_parse(), [2, 4]);
    let expected = r#"stack           | input   | action
s $             | b b a $ | expand 2: s = "b" x "b" "a"
"b" x "b" "a" $ | b b a $ | match "b"
x "b" "a" $     | b a $   | expand 4: x = ()
"b" "a" $       | b a $   | match "b"
"a" $           | a $     | match "a"
$               | $       | accept"#;
    assert_eq!(tree.trace().to_string(), expected);
}

#[test]
fn the_trace_shows_repairs() {
    let trace = Data::tree_value("[?1").trace().to_string();
    let actions: Vec<_> = trace.lines().skip(1).map(|line| line.rsplit(" | ").next().unwrap()).collect();
    let expected =
        [r#"match "[""#, r#"skip "?""#, "expand 1: value = NUM", "match NUM", r#"assume "]""#, "accept"];
    assert_eq!(actions[1..], expected);
}
