//! Repair of what an editor holds while a line is typed.

use crate::invariants::check;
use llk::Tree;

/// The lines of the errors, and the texts of the nodes of a kind.
fn outline<K: Copy + PartialEq>(tree: &Tree<K>, kind: K) -> (Vec<usize>, Vec<String>) {
    let nodes = tree.root().descendants().filter(|node| node.kind() == Some(kind));
    (tree.errors().iter().map(|error| error.line()).collect(), nodes.map(|node| node.text().into()).collect())
}

llk::grammar! {
    grammar Quoted;
    skip r"\s+";
    token ID = r"[a-z]+";
    #[push(s)]
    token "\"";
    mode s {
        token TEXT = r#"[^"\n]+"#;
        #[pop]
        token "\"";
    }
    pub file = stmt*;
    stmt = ID "=" (ID | "\"" TEXT? "\"") ";";
}

#[test]
fn an_assumed_token_switches_the_mode() {
    for first in ["a = \"x;", "a = \"x y", "a = \""] {
        let input = format!("{first}\nb = c;\nd = e;\nf = ;\n");
        let tree = Quoted::tree_file(&input);
        check(&tree, &input, Quoted::parse_file(&input).err());
        assert_eq!(outline(&tree, Quoted::Stmt), (vec![1, 4], input.lines().map(String::from).collect()));
    }
}

#[test]
fn a_closer_that_switches_the_mode_goes_where_the_indentation_ends() {
    llk::grammar! {
        grammar Braces;
        skip r"\s+";
        #[push(main)] token "{";
        #[pop] token "}";
        pub items = ("fn" "{" items "}" | "g" ";")*;
    }
    let tree = Braces::tree_items("fn {\n  g;\nfn {}\n");
    assert_eq!(tree.errors()[0].repair(), Some(r#"assumed "}" after ";" at 2:4"#));
    let message = Quoted::parse_file("a = \"x;\n").unwrap_err().to_string();
    assert_eq!(message, r#"1:8: expected "\"", found the end of the line"#);
}

llk::grammar! {
    grammar Calls;
    skip r"\s+";
    token ID = r"[a-z]+";
    token STR = r#""[^"\n]*""#;
    token LONG = r"<[^>]*>";
    pub file = stmt*;
    stmt = e ";" | "let" ID "=" e ";";
    e = STR | LONG | ID ("(" e ** "," ")")?;
    pub functions = function*;
    function = "fn" ID "(" ")" "{" (e ";")* "}";
    pub bindings = ("let" ID "=" ID ";")*;
}

#[test]
fn a_broken_line_leaves_the_next_as_they_are() {
    let long = format!("{}\"x", "f(".repeat(20));
    for first in ["f(\"x);", "f(\"x", "f(g(h(i(j(k,", "let", "let a", "f(<x);", "f(, , , , , , a a a", &long]
    {
        let input = format!("{first}\ng(y);\nh(z);\n");
        let tree = Calls::tree_file(&input);
        check(&tree, &input, Calls::parse_file(&input).err());
        let (errors, statements) = outline(&tree, Calls::Stmt);
        assert_eq!((errors.len(), statements), (1, input.lines().map(String::from).collect()), "{tree}");
    }
    let tree = Calls::tree_file("f(\"x);\ng(y);");
    assert_eq!(tree.errors()[0].repair(), Some(r#"assumed STR in place of "\"x""#));
}

#[test]
fn a_half_typed_call_keeps_the_brace_after_it() {
    let tree = Calls::tree_functions("fn a() {\n  f(x,\n}\nfn b() {}\nfn c() {}\n");
    let functions = ["fn a() {\n  f(x,\n}", "fn b() {}", "fn c() {}"];
    assert_eq!(outline(&tree, Calls::Function), (vec![3], functions.map(String::from).into()));
}

#[test]
fn two_mistakes_close_together_give_two_errors() {
    for input in ["let a = ;\nlte b = c;\n", "let a = ;\nb = c;\n", "let a b;\nlet = c;\n"] {
        assert_eq!(outline(&Calls::tree_bindings(input), Calls::Bindings).0, [1, 2], "{input:?}");
    }
}

#[test]
fn two_unfinished_lines_in_a_row_are_each_finished() {
    for (input, lines) in [("f(a\nlet b\nlet c = d;", [2, 3]), ("f(a, ,\nlet", [1, 2])] {
        let tree = Calls::tree_file(input);
        assert_eq!(outline(&tree, Calls::Stmt), (lines.into(), input.lines().map(String::from).collect()));
    }
}

#[test]
fn an_unclosed_token_of_many_lines_is_one_error() {
    let tree = Calls::tree_file("f(a);\n<some words\nand more words\nthat end here");
    assert_eq!(outline(&tree, Calls::Stmt).0, [2], "{:?}", tree.errors());
}
