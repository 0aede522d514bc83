//! Nodes in the grammar's terms: alternatives, labels and tokens.

use llk::Node;

llk::grammar! {
    #![ignore_case]
    grammar Script;

    skip " ";
    token ID = r"[a-e]";
    token END = "end";

    pub stat
        = "if" test:expr "then" yes:stat* no:("else" stat*)? close:END
        | targets:ID ++ "," "=" values:expr ++ comma
        | "pair" #[prefer] first:ID? second:ID? r#type:(":" "*" | "?")
        | "do" before:nothing body:(nothing ID nothing)* after:nothing "od"
        | "call" callee:ID args:ID ** "," "with" last:ID;
    expr = #[left(1)] lhs:expr op:("+" | "-") rhs:expr | "(" inner:expr ")" | ID;
    comma = ",";
    nothing = ();
}

/// Each labelled child, as `label=text`.
fn labelled(node: Node<Script>) -> String {
    let pairs = node.children().filter_map(|child| Some(format!("{}={}", child.label()?, child.text())));
    pairs.collect::<Vec<_>>().join("|")
}

#[test]
fn a_label_goes_to_what_its_element_stands_for() {
    for (input, alternative, labels) in [
        ("if a then b = c d = e else a = a end", 0, "test=a|yes=b = c|yes=d = e|no=a = a|close=end"),
        ("if a then END", 0, "test=a|close=END"),
        ("a, b = c, d + e", 1, "targets=a|targets=b|values=c|values=d + e"),
        ("pair a ?", 2, "first=a|type=?"),
        ("pair a b : *", 2, "first=a|second=b|type=:|type=*"),
        ("do a b od", 3, "before=|body=|body=a|body=|body=|body=b|body=|after="),
        ("call a b , c with d", 4, "callee=a|args=b|args=c|last=d"),
        ("call a with d", 4, "callee=a|last=d"),
        ("call ~ a b c with d", 4, "callee=a|args=b|args=c|last=d"),
        ("do od", 3, "before=|after="),
    ] {
        let tree = Script::tree_stat(input);
        assert_eq!((tree.root().alternative(), labelled(tree.root())), (Some(alternative), labels.into()));
        assert_eq!(tree.root().label(), None);
    }
}

#[test]
fn labels_follow_the_grammar_as_written() {
    let tree = Script::tree_stat("a = b - (c) + d");
    let sum = tree.root().child("values").unwrap();
    assert_eq!(labelled(sum), "lhs=b - (c)|op=+|rhs=d");
    let brackets = sum.child("lhs").unwrap().child("rhs").unwrap();
    assert_eq!((brackets.alternative(), labelled(brackets)), (Some(1), "inner=c".into()));
    assert_eq!((sum.child("inner"), sum.child("op").unwrap().alternative()), (None, None));
}

#[test]
fn a_token_tells_which_it_is_whether_read_or_assumed() {
    let tree = Script::tree_stat("IF a ~ THEN");
    let terminals = tree.root().leaves().filter_map(|leaf| leaf.terminal());
    assert_eq!(
        terminals.map(|terminal| (terminal.kind(), terminal.literal(), terminal.name())).collect::<Vec<_>>(),
        [
            (None, Some("if"), r#""if""#),
            (Some(Script::ID), None, "ID"),
            (None, Some("then"), r#""then""#),
            (Some(Script::END), Some("end"), r#""end""#),
        ]
    );
    let close = tree.root().child("close").unwrap();
    assert_eq!((close.is_error(), close.kind(), close.text()), (true, None, ""));
}
