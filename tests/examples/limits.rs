//! Deep and long input, on a thread with the 2 MiB that Rust gives by default.

use crate::calc::grammar::{Calc, constants};
use crate::common::layout::lay_out;
use crate::json::{ast::Value, grammar::Json};
use crate::lua::grammar::Lua;
use crate::python::grammar::Python;
use crate::run::run;
use crate::script::{grammar::Script, lexer::tokens};
use crate::sql::grammar::Sql;
use crate::template::{grammar::Template, value::Variables};
use llk::ErrorKind;
use std::fmt::Debug;

/// One frame of 48 bytes for each item would already overflow the thread.
fn long() -> usize {
    crate::edits::setting("LLK_CHAIN", 50_000) as usize
}

fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

fn nested(start: &str, open: &str, middle: &str, close: &str, depth: usize) -> String {
    format!("{start}{}{middle}{}", open.repeat(depth), close.repeat(depth))
}

fn chain(start: &str, link: &str, end: &str) -> String {
    format!("{start}{}{end}", link.repeat(long()))
}

/// Prints and drops the value, whose text must be in proportion to the input.
#[track_caller]
fn assert_prints(input: &str, parsed: Result<impl Debug, llk::Error>) {
    let printed = lay_out(&parsed.unwrap_or_else(|error| panic!("{input:.40}: {error}")));
    assert!(printed.len() < 400 * input.len(), "{input:.40}: {} bytes", printed.len());
}

#[test]
fn json_nests_to_a_limit_and_is_as_long_as_it_likes() {
    on_small_stack(|| {
        for text in [nested("", "[", "", "]", 200), nested("", r#"{"a":"#, "1", "}", 200)] {
            assert_eq!(Json::parse_value(&text).unwrap().to_string(), text);
        }
        assert_eq!(Json::parse_value(&"[".repeat(1_000_000)).unwrap_err().kind(), ErrorKind::TooDeep);

        let string = format!("\"{}\"", r"plain é \n \u00e9 ..".repeat(500_000));
        assert!(string.len() > 10_000_000);
        assert!(Json::parse_value(&string).unwrap() == Value::String(&string));

        let list = format!("[{}0]", "1,".repeat(999_999));
        assert!(matches!(Json::parse_value(&list), Ok(Value::Array(items)) if items.len() == 1_000_000));
    });
}

#[test]
fn lua_nests_200_deep() {
    on_small_stack(|| {
        for (start, open, middle, close) in [
            ("x = ", "(", "1", ")"),
            ("x = ", "{", "", "}"),
            ("x = ", "{ a = ", "1", "}"),
            ("x = ", "f(", "", ")"),
            ("x = ", "t[", "1", "]"),
            ("x = ", "not ", "1", ""),
            ("x = ", "a .. ", "a", ""),
            ("", "do ", "", " end"),
            ("", "if x then ", "", " end"),
            ("", "for i = 1, 2 do ", "", " end"),
            ("", "repeat ", "", " until x"),
            ("", "function f() ", "", " end"),
        ] {
            let text = nested(start, open, middle, close, 200);
            assert_prints(&text, Lua::parse_chunk(&text));
            let text = nested(start, open, middle, close, 5000);
            assert_eq!(Lua::parse_chunk(&text).unwrap_err().kind(), ErrorKind::TooDeep, "{open}");
        }
    });
}

/// Every level of precedence adds depth to the tree inside each bracket.
#[test]
fn the_deepest_trees_that_parse_can_be_printed() {
    fn deepest(start: &str, open: &str, parses: impl Fn(&str) -> bool) -> String {
        let depths: Vec<_> = (1..300).collect();
        let depth = depths.partition_point(|&depth| parses(&nested(start, open, "1", ")", depth)));
        assert!((10..299).contains(&depth), "{open}: {depth}");
        nested(start, open, "1", ")", depth)
    }
    on_small_stack(|| {
        let open = "a or a and a < a | a ~ a & a << a + a * f(";
        let text = deepest("x = ", open, |text| Lua::parse_chunk(text).is_ok());
        assert_prints(&text, Lua::parse_chunk(&text));
        for open in ["a OR a AND a = a < a & a + a * a || f(", "(SELECT 1 FROM t JOIN u ON "] {
            let text = deepest("SELECT ", open, |text| Sql::parse_script(text).is_ok());
            assert_prints(&text, Sql::parse_script(&text));
        }
    });
}

#[test]
fn lua_chains_are_not_nesting() {
    on_small_stack(|| {
        for text in [
            chain("x = 1", "+1", ""),
            chain("a", ".b", "=1"),
            chain("f", "()", ""),
            chain("if a then ", "elseif a then ", "end"),
        ] {
            assert_prints(&text, Lua::parse_chunk(&text));
        }
    });
}

#[test]
fn python_chains_are_not_nesting() {
    on_small_stack(|| {
        for text in [
            chain("x = 1", "+1", ""),
            chain("a", ".b()", ".c=1"),
            chain("", "a=", "1"),
            chain("a", " or a<a", ""),
            chain("if a:b\n", "elif a:b\n", ""),
        ] {
            assert_prints(&text, Python::parse_module(&text));
        }
    });
}

#[test]
fn python_nests_to_a_limit() {
    on_small_stack(|| {
        for (start, open, middle, close) in [
            ("x = ", "(", "1", ")"),
            ("", "[", "x", "]"),
            ("del ", "(", "x", ",)"),
            ("", "a or a < a + f(", "", ")"),
            ("", "f'{", "1", "}'"),
            ("", "-", "1", ""),
            ("", "lambda a=", "1", ": 1"),
            ("", "a if b else ", "c", ""),
            ("match x:\n case ", "[", "", "]"),
        ] {
            let end = if start.starts_with("match") { ": pass" } else { "" };
            let text = nested(start, open, middle, close, 50) + end;
            assert_prints(&text, Python::parse_module(&text));
            let text = nested(start, open, middle, close, 5000) + end;
            assert_eq!(Python::parse_module(&text).unwrap_err().kind(), ErrorKind::TooDeep, "{open}");
        }
    });
}

#[test]
fn sql_chains_are_not_nesting() {
    on_small_stack(|| {
        for text in [
            chain("SELECT 1", "+1", ""),
            chain("SELECT 1", " OR 1 ISNULL", ""),
            chain("VALUES(1)", "UNION VALUES(1)", ""),
            chain("SELECT * FROM t", ",t", ""),
        ] {
            assert_prints(&text, Sql::parse_script(&text));
        }
    });
}

#[test]
fn the_small_examples_take_long_chains_and_refuse_deep_ones() {
    on_small_stack(|| {
        assert_eq!(Calc::parse_program(&chain("0", "+1", ""), &mut constants()).unwrap(), long() as f64);
        let error = Calc::parse_program(&chain("", "-", "1"), &mut constants()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::TooDeep);

        let fill = |text: String| Template::parse_template(&text, &Variables::new());
        assert_eq!(fill(chain("", "{{1}}", "")).unwrap(), "1".repeat(long()));
        assert_eq!(fill(chain("{{''", "~1", "}}")).unwrap(), "1".repeat(long()));
        assert_eq!(fill(chain("{{", "(", "")).unwrap_err().kind(), ErrorKind::TooDeep);

        for text in [chain("1", "+1", ""), chain("\"", "éa", "\""), chain("#", "éa", ""), chain("", "\n", "")]
        {
            assert_prints(&text, Script::parse_file(&text, tokens(&text)));
        }
        let stairs: String = (0..600).map(|depth| format!("{:depth$}if x:\n", "")).collect();
        assert_eq!(Script::parse_file(&stairs, tokens(&stairs)).unwrap_err().kind(), ErrorKind::TooDeep);
    });
}

#[test]
fn a_lossless_tree_prints_in_linear_space() {
    for (example, start) in [("lua", "x = 1"), ("sql", "SELECT 1")] {
        let size =
            |terms: usize| run(example, &["--tree"], start.to_owned() + &"+1".repeat(terms)).output().len();
        assert!(size(4000) < 5 * size(1000), "{example}");
    }
}
