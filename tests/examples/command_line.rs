//! Each example as a user runs it.

use crate::fixtures;
use crate::run::{example, run, save};
use std::process::Stdio;

/// The `PATH:LINE:COLUMN` of each line.
fn places(errors: &str) -> Vec<&str> {
    errors.lines().map(|line| line.split_once(": ").unwrap().0).collect()
}

#[test]
fn calc_evaluates_its_argument() {
    for (input, value) in [
        ("2 * (3 + 4)", "14"),
        ("-2 ^ 2", "-4"),
        ("--2", "2"),
        ("-0", "0"),
        ("2^3^2", "512"),
        ("2 ^ -1", "0.5"),
        ("10 - 4 - 3", "3"),
        ("7 % 4 + sqrt(16) / .5e1", "3.8"),
        ("x = 3; y = x + 1; x = x * y; x;", "12"),
        ("cos(pi)", "-1"),
    ] {
        assert_eq!(run("calc", &[input], "").output(), format!("{value}\n"), "{input}");
    }
    assert_eq!(run("calc", &["--", "1", "+", "2"], "").output(), "3\n");
}

#[test]
fn calc_says_what_is_wrong() {
    for (input, message) in [
        ("2 * (3 +", "end of input"),
        ("", "end of input"),
        ("1 + x", "`x` has no value"),
        ("1 / (2 - 2)", "division by zero"),
        ("sqrt(-1)", "not a finite number"),
        ("1e999", "not a finite number"),
    ] {
        let errors = run("calc", &[input], "").errors();
        assert!(errors.contains(message), "{input}: {errors}");
    }
}

#[test]
fn json_prints_compactly() {
    let compact = concat!(
        r#"{"shelf":"north","café":[1,-2.50,3e+2,0,true,false,null],"#,
        r#""note":"a \"quoted\" line\nand \u00e9 \ud83d\ude00","empty":[{},[],""]}"#,
        "\n"
    );
    save("stock.json", fixtures::JSON);
    assert_eq!(run("json", &["stock.json"], "").output(), compact);
    assert_eq!(run("json", &["-"], fixtures::JSON).output(), compact);
    assert_eq!(run("json", &[], " 1 ").output(), "1\n");
}

#[test]
fn json_takes_only_rfc_8259() {
    let invalid =
        ["", "[1,]", "{\"a\":1,}", "{1:2}", "01", "1.", ".5", "+1", "-", "'a'", "NaN", "True", "1 2"];
    for text in invalid.into_iter().chain(["\"\t\"", r#""\x41""#, r#""\u12""#, "\u{c}1", "[1] // c"]) {
        assert!(crate::json::grammar::Json::parse_value(text).is_err(), "{text}");
    }
    let errors = run("json", &[], "[1, 2 3]").errors();
    for part in [r#"expected "," or "]", found "3""#, "<stdin>:1:7", "[1, 2 3]", "^"] {
        assert!(errors.contains(part), "{errors}");
    }
}

#[test]
fn template_fills_in_expressions() {
    assert_eq!(
        run("template", &[], fixtures::TEMPLATE).output(),
        "Dear READER,\n\nYour 3 parcels weigh 1.5 kg {roughly}.\n\
         Write {{ and }} for braces; the café has 5 tables.\n"
    );
    let arguments = ["--set", "n=4", "--set", "sum=a=b"];
    assert_eq!(run("template", &arguments, " {{n*2}} {{ sum ~ '}}' }}{").output(), " 8 a=b}}{");
    assert_eq!(run("template", &[], "").output(), "");
    assert!(run("template", &[], "{{ n }}").errors().contains("`n` has no value"));
    assert!(run("template", &[], "{{ 'a' + 1 }}").errors().contains("\"a\" is not a number"));
    assert!(run("template", &[], "a {{ 1").errors().contains("\"}}\""));
}

#[test]
fn logos_turns_indentation_into_blocks() {
    assert_eq!(
        run("logos", &[], "while a:\n\tif b:\n\t\tpass\n\n  # note\n\tf(1,\n2)\n\"c\"")
            .output()
            .replace([' ', '\n'], ""),
        r#"[While(Name("a"),[If{branches:[(Name("b"),[Pass])],otherwise:None},"#.to_owned()
            + r#"Expr(Call("f",[Number(1),Number(2)]))]),Expr(String("c"))]"#
    );
    for (text, message) in [
        ("if a:\npass\n", "expected an indented block"),
        ("if a:\n    pass\n  pass\n", "the indentation matches no enclosing block"),
        ("if a:\n\tpass\n        pass\n", "the indentation matches no enclosing block"),
        ("x = 99999999999999999999\n", "the number does not fit in 64 bits"),
        ("x = \"a\n", "the string does not end on its line"),
        ("x = $\n", "no token is spelled like this"),
        ("a < b < c\n", "<stdin>:1:7"),
    ] {
        let errors = run("logos", &[], text).errors();
        assert!(errors.contains(message), "{text}: {errors}");
    }
}

#[test]
fn lua_reports_every_error_of_every_file() {
    save("good.lua", fixtures::LUA);
    save("two.lua", "local a = = 1\nprint(a)\nprint(a)\nif a print(a) end\n");
    save("tokens.lua", "x = 3x\nprint(x)\ny = '\\400'\n");
    assert_eq!(run("lua", &["good.lua"], "").output(), "");
    let errors = run("lua", &["two.lua", "missing.lua", "good.lua", "tokens.lua"], "").errors();
    assert_eq!(
        places(&errors),
        ["two.lua:1:11", "two.lua:4:6", "missing.lua", "tokens.lua:1:5", "tokens.lua:3:5"]
    );
    assert!(errors.contains("malformed number: \"3x\"") && errors.contains("invalid escape"), "{errors}");
}

#[test]
fn lua_passes_over_a_first_line_with_a_hash() {
    assert_eq!(places(&run("lua", &[], "# any text\nx = )").errors()), ["<stdin>:2:5"]);
}

#[test]
fn sql_reports_every_error_of_every_file() {
    save("good.sql", fixtures::SQL);
    save("bad.sql", "SELECT a, FROM t;\nSELECT 1;\nVALUES (1) LIMIT 1;\nSELECT 2;\nDELETE t WHERE a;\n");
    assert_eq!(run("sql", &["good.sql"], "").output(), "");
    assert_eq!(places(&run("sql", &["bad.sql", "good.sql"], "").errors()), ["bad.sql:1:11", "bad.sql:5:8"]);
    assert_eq!(
        run("sql", &[], "SELECT a, FROM t").errors(),
        "<stdin>:1:11: expected \"*\" or an expression, found \"FROM\"; skipped \",\" at 1:9\n"
    );
    let errors = run("sql", &[], "VALUES (1) LIMIT 1;\nSELECT 2;\nDELETE t WHERE a;\n").errors();
    assert_eq!(places(&errors), ["<stdin>:1:1", "<stdin>:3:8"]);
}

#[test]
fn nesting_past_the_limit_is_one_error() {
    let text = format!("x = {}1{}", "(".repeat(1000), ")".repeat(1000));
    assert_eq!(run("lua", &[], text).errors().lines().count(), 1);
}

#[test]
fn trees_are_printed_on_request() {
    assert_eq!(
        run("lua", &["--ast"], "return -x, '({'").output(),
        "Block { stats: [], ret: Some([Unary(Neg, Name(\"x\")), String(\"'({'\")]) }\n"
    );
    assert!(run("sql", &["--ast"], "DELETE FROM t").output().contains("name: \"t\""));
    assert!(run("lua", &["--tree"], "f() -- note").output().contains("-- note"));
    let broken = run("sql", &["--tree"], "SELECT 1 +; DELETE FROM t");
    assert_eq!((broken.code, places(&broken.err)), (Some(1), vec!["<stdin>:1:11"]));
    assert!(broken.out.contains("delete_stmt 12..25"), "{}", broken.out);
}

#[test]
fn a_wrong_command_line_exits_with_2() {
    assert_eq!(run("calc", &[], "").code, Some(2));
    for name in ["json", "logos", "lua", "sql", "template"] {
        assert_eq!(run(name, &["--nonsense"], "").code, Some(2));
        assert!(run(name, &["--help"], "").output().contains("Usage:"));
        assert!(run(name, &["absent"], "").errors().starts_with("absent: "));
    }
}

#[test]
fn control_characters_are_shown_and_not_obeyed() {
    for name in ["json", "logos", "lua", "sql", "template"] {
        let errors = run(name, &["a\u{1b}[2J\n"], "").errors();
        assert!(errors.starts_with(r"a\u{1b}[2J\n: "), "{errors:?}");
        assert!(!run(name, &[], "{{ \u{1b}[2J").errors().contains('\u{1b}'), "{name}");
    }
    assert!(!run("lua", &["--ast", "--tree"], "f'\u{1b}' --\u{1b}").output().contains('\u{1b}'));
    assert!(!run("calc", &["\u{1b}[2J"], "").errors().contains('\u{1b}'));
}

#[test]
fn a_closed_pipe_is_no_failure() {
    save("pipe.txt", "1");
    save("pipe.lua", "f()");
    for (name, arguments, code) in [
        ("calc", &["1"][..], 0),
        ("calc", &["1 +"], 1),
        ("json", &["pipe.txt"], 0),
        ("logos", &["pipe.txt"], 0),
        ("template", &["pipe.txt"], 0),
        ("lua", &["--ast", "--tree", "pipe.lua"], 0),
        ("sql", &["--tree", "pipe.txt"], 1),
    ] {
        let closed = || Stdio::from(std::io::pipe().unwrap().1);
        let status = example(name).args(arguments).stdout(closed()).stderr(closed()).status().unwrap();
        assert_eq!(status.code(), Some(code), "{name}");
    }
}

#[test]
fn lua_prints_what_it_can_recover_of_a_broken_file() {
    let outcome = run("lua", &["--ast"], "f(1\nx = \nreturn 2");
    assert_eq!((outcome.code, outcome.err.lines().count()), (Some(1), 2), "{}", outcome.err);
    let whole = run("lua", &["--ast"], "f(1) x = nil return 2").output();
    assert_eq!(outcome.out, whole);

    let outcome = run("lua", &["--ast"], "goto = g()\nreturn 2");
    assert!(outcome.out.contains("Error(") && outcome.out.contains(r#"Numeral("2")"#), "{}", outcome.out);
}
