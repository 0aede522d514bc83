//! `#[name]` on a rule: said exactly where the rule could begin.

llk::grammar! {
    grammar Named;

    skip " ";
    token ID = r"[a-e]";
    token NUM = r"[0-9]";

    pub stat
        = ID "=" expr
        | expr ";"
        | "goto" (ID | NUM | "(" | "-")
        | "far" (x "p" "q" | y "p" "r")
        | "list" list<ID> "," list<NUM>
        | "opt" maybe "!"
        | "post" postfix;

    #[name = "an expression"]
    expr = #[left(1)] expr "-" expr | #[prec(2)] "-" expr | atom | "(" expr? ")" | #[prec(3)] expr "." atom;
    #[name = "an atom"]
    atom = ID | NUM;

    x = ID;
    #[name = "a y"]
    y = ID;

    #[name = "a list"]
    list<T> = "[" T* "]";

    #[name = "marks"]
    maybe = "?"* "#"?;

    #[name = "a postfix form"]
    postfix = postfix "+" | "+" nothing;
    nothing = ();
}

fn said(prefix: &str) -> String {
    let input = format!("{prefix} ~");
    let error = Named::parse_stat(&input).unwrap_err();
    assert_eq!(Named::tree_stat(&input).errors()[0], error);
    error.message().split_once("expected ").unwrap().1.to_owned()
}

#[test]
fn the_name_stands_for_the_first_tokens() {
    assert_eq!(said("a ="), "an expression");
    assert_eq!(said("a = b -"), "an expression");
    assert_eq!(said("a = ("), r#"")" or an expression"#);
    assert_eq!(said("opt"), r#""!" or marks"#);
    assert_eq!(said("list [ ] ,"), "a list");
    assert_eq!(Named::parse_stat("a =").unwrap_err().expected(), [r#""(""#, r#""-""#, "ID", "NUM"]);
}

#[test]
fn it_is_said_where_the_choice_is_put_off() {
    assert_eq!(said(""), r#""far", "goto", "list", "opt", "post" or an expression"#);
    assert_eq!(said("far"), "a y");
}

#[test]
fn an_inner_rule_is_named_only_without_the_outer() {
    assert_eq!(said("a = b ."), "an atom");
}

#[test]
fn the_same_tokens_elsewhere_are_not_the_rule() {
    assert_eq!(said("goto"), r#""(", "-", ID or NUM"#);
    assert_eq!(said("a = b"), r#""-", "." or end of input"#);
    assert_eq!(said("opt ?"), r##""!", "#" or "?""##);
    assert_eq!(said("post"), "a postfix form");
    assert_eq!(said("post +"), r#""+" or end of input"#);
}
