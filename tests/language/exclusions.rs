//! `!"x"`: what must not come next.

use llk::ErrorKind;

llk::grammar! {
    grammar Script;
    skip " ";
    token ID = r"[a-z]";

    pub stmt -> String
        = "if" yes:stmt "else" no:stmt { format!("if({yes}, {no})") }
        | "if" yes:stmt !"else" { format!("if({yes})") }
        | "{" all:stmt* "}" { format!("block{all:?}") }
        | "async" "function" name:ID { format!("declare {name}") }
        | !("{" | "async" "function") e:expr ";" { e };
    expr -> String
        = #[left(1)] l:expr "+" r:expr { format!("({l} + {r})") }
        | "{" "}" { "object".to_owned() }
        | "async" "function" name:ID { format!("function {name}") }
        | "async" { "async".to_owned() }
        | name:ID { name.to_owned() };
}

#[test]
fn a_last_exclusion_binds_an_else_to_the_nearest_if() {
    assert_eq!(Script::parse_stmt("if if a; else b;").unwrap(), "if(if(a, b))");
    assert_eq!(Script::parse_stmt("if if a; else b; else c;").unwrap(), "if(if(a, b), c)");
}

#[test]
fn a_first_exclusion_holds_only_at_the_start() {
    assert_eq!(Script::parse_stmt("{}").unwrap(), "block[]");
    assert_eq!(Script::parse_stmt("a + {};").unwrap(), "(a + object)");
    assert_eq!(Script::parse_stmt("async function f").unwrap(), "declare f");
    assert_eq!(Script::parse_stmt("async + async function f;").unwrap(), "(async + function f)");
}

#[test]
fn both_ways_to_run_refuse_what_is_excluded_at_the_same_place() {
    for (input, at) in [("{} + a;", 3), ("async function f;", 16)] {
        let error = Script::parse_stmt(input).unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::UnexpectedToken), "{error}");
        assert_eq!(error.span().start, at);
        assert_eq!(Script::tree_stmt(input).errors()[0].span(), error.span());
    }
}
