//! What the Python grammar accepts, and what its program says. `compare_python` checks the lists with CPython.

use crate::cpython::dump;
use crate::fixtures;
use crate::python::grammar::Python;
use crate::run::run;

pub const VALID: &[&str] = &[
    "",
    "# only a comment",
    "\n\n   \n",
    "x = 1;",
    "if x:\n\tif y:\n\t\tpass\n  # odd\nz",
    "if x:\r\n  y\r\n",
    "x = (1,\n2,\n      3)",
    "x = 1if y else 2",
    "x = 0xfor y",
    "x = 1..real, 00, 0_0, 09.5, 09j, 1e5",
    "() = [] = x",
    "(a) = (b.c) = [*d] = *e, = 1",
    "(a): int",
    "f().a, 'b'.c, (d, e)[0] = 1",
    "a, lambda b=1: c",
    "a = lambda b=lambda c=1: d: e",
    "a = b = yield",
    "del (), [], (a), (b,)",
    "for x in *a, b: pass",
    "for a.b, c[0] in d: pass",
    "match(x)",
    "match[x]: int",
    "match -x",
    "match *x, y",
    "match (x), lambda: 1",
    "match (x):\n case 1: pass",
    "match [x]:\n case case: match",
    "match *x, lambda a=lambda: 1: 2:\n case _: pass",
    "match x:\n case a._: pass\n case match(type): pass\n case {**r,}: pass",
    "type type = type",
    "type(x).y = 1",
    "with (a as b): pass",
    "with (a): pass",
    "with (a,): pass",
    "with (): pass",
    "with (a, *b): pass",
    "with (a := 1, b): pass",
    "with (a for a in b): pass",
    "with (a, b), c: pass",
    "with (lambda x, y: 1, b as c): pass",
    "f(a, *b, c=1, *d, **e, f=2, **g,)",
    "f(a := 1, *b or c)",
    "x[a := 1], x[*a], x[:], x[::], x[a:b, c]",
    "def f(a, /): pass",
    "def f(a=1, /, b=2, *, c,): pass",
    "-a ** -b ** await c",
    "not a == b and not not c",
    "a if b else lambda: c if d else e",
    r#"'\N{DIGIT ONE}\u00e9\U0010ffff\q', r'\'', b'\u', """a""b""", '''\''''"#,
    "'a\\\nb'",
    r#"f'', f'{{}}', f'\{a}', f'\N{DIGIT ONE}{a}', rf'\N{a}', f"""a"b""c""""#,
    "f'{a:=5}{(a:=5)}{a!=b}{a==b}{a=!s:x}{a=:x}{a:}'",
    "f'{a,}{*a,}{yield}{(lambda: 1)}{ {1: 2} }{a[1:2]}'",
    "f'{a\n+ b}'",
    "f'{a:\"}', f\"{a:'}\", f'''{a:'\n}'''",
];

pub const INVALID: &[&str] = &[
    " x",
    "if x:\npass",
    "if x:\n    a\n  b",
    "if x:\n\ta\n        b",
    "x = 1;;",
    "x = \\",
    "x = (",
    "x = $",
    "x = 09",
    "x = 1_",
    "x = 1__0",
    "x = 0b2",
    "x = 0x",
    "x = 1e",
    "with 1as x: pass",
    "f() = 1",
    "a + b = 1",
    "(a, 1) = b",
    "[a for a in b] = c",
    "None = 1",
    "a, b += 1",
    "[a]: int",
    "a.b := 1",
    "a := 1",
    "(*a) = 1",
    "(*a)",
    "del *a",
    "del f()",
    "for f() in a: pass",
    "with a as f(): pass",
    "with (a as b), c: pass",
    "f(a=1, b)",
    "f(**a, *b)",
    "f(a.b=1)",
    "f(a for a in b, c)",
    "class A(a for a in b): pass",
    "def f(a=1, b): pass",
    "def f(/): pass",
    "def f(*): pass",
    "def f(*, **a): pass",
    "def f(**a, b): pass",
    "def f(*a=1): pass",
    "def f[](): pass",
    "lambda a: int: 1 2",
    "a < not b",
    "a + lambda: 1",
    "await -a",
    "[*a for a in b]",
    "{a: 1, b}",
    "{a := 1: 2}",
    "try: pass",
    "try: pass\nelse: pass",
    "try: pass\nexcept A: pass\nexcept* B: pass",
    "try: pass\nexcept A, B: pass",
    "from a import b,",
    "from a import (*)",
    "import a as b.c",
    "match x: pass",
    "match *x:\n case 1: pass",
    "match x:\n case a + 1: pass",
    "match x:\n case 1 + 1: pass",
    "match x:\n case 1j + 1j: pass",
    "match x:\n case a as _: pass",
    "match x:\n case {**_}: pass",
    "match x:\n case {a: 1}: pass",
    "match x:\n case A(b=1, c): pass",
    "match x:\n case _.a: pass",
    "'a",
    "'''a''",
    "'a' b'b'",
    "b'é'",
    r"'\x4'",
    r"'\U00110000'",
    r"'\N'",
    "ur''",
    "f'{}'",
    "f'{a'",
    "f'}'",
    "f'{a!x}'",
    "f'{a! r}'",
    "f'{lambda: 1}'",
    "f'a\nb'",
    "f'{a:'}'",
];

#[test]
fn valid_texts_parse_both_ways() {
    for text in VALID.iter().chain([&fixtures::PYTHON]) {
        let parsed = Python::parse_module(text).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!(Python::recover_module(text).value, Some(parsed), "{text}");
    }
}

#[test]
fn invalid_texts_get_the_same_first_error_both_ways() {
    for text in INVALID {
        let Err(error) = Python::parse_module(text) else { panic!("{text} is accepted") };
        assert_eq!(Python::tree_module(text).errors()[0].span(), error.span(), "{text}");
    }
}

#[test]
fn the_same_text_is_a_target_a_value_or_a_subject() {
    let tree = |text| dump::suite(&Python::parse_module(text).unwrap());
    assert_eq!(tree("[a] = [a]"), "[Assign([List([Name(a)@1..2])@0..3] List([Name(a)@7..8])@6..9)]");
    assert_eq!(tree("match (a)"), "[Expr(Call(Name(match)@0..5 [Name(a)@7..8] [])@0..9)]");
    assert_eq!(
        tree("match (a):\n case a: pass"),
        "[Match(Name(a)@7..8 [match_case(MatchAs(- a) - [Pass])])]"
    );
}

#[test]
fn a_coding_line_is_honoured_or_named() {
    let check = |bytes: &[u8]| run("python", &["--ast"], bytes);
    assert!(check(b"#!/bin/python\r\n# -*- coding: Latin_1 -*-\r\ncaf\xE9").output().contains("café"));
    assert!(check("\u{feff}# coding=utf-8\ncafé".as_bytes()).output().contains("café"));
    for (bytes, message) in [
        (
            &b"# vim: fileencoding=koi8-r\n"[..],
            r#"1:21: cannot read the encoding "koi8-r"; only UTF-8, Latin-1 and ASCII"#,
        ),
        (b"# coding: ascii\n'\xE9'", "2:2: byte 0xE9 is not ASCII, which the file declares"),
        (b"x\n# coding: latin-1\n'\xE9'", "3:2: byte 0xE9 is not UTF-8; save the file as UTF-8"),
        (
            b"\xEF\xBB\xBF# coding: latin-1",
            r#"1:11: the file begins with a UTF-8 byte-order mark, but declares "latin-1""#,
        ),
        (b"\xFF\xFEx\0", "1:1: this is UTF-16; save the file as UTF-8"),
    ] {
        assert_eq!(check(bytes).errors(), format!("<stdin>:{message}\n"));
    }
}

#[test]
fn each_mistake_gets_a_line_and_the_rest_is_recovered() {
    let outcome = run("python", &["--ast"], "def f(a)\n    return 09\n\nx = 'a\\x4'\nclass Kept: pass\n");
    let starts = [
        r#"1:9: expected "->" or ":", found the end of the line"#,
        "2:12: malformed number",
        "4:5: invalid escape",
    ];
    assert_eq!((outcome.code, outcome.err.lines().count()), (Some(1), starts.len()), "{}", outcome.err);
    for (line, start) in outcome.err.lines().zip(starts) {
        assert!(line.starts_with(&format!("<stdin>:{start}")), "{line}");
    }
    assert!(
        outcome.out.contains(r#"name: "f""#) && outcome.out.contains(r#"name: "Kept""#),
        "{}",
        outcome.out
    );
}

#[test]
fn indentation_counts_from_after_a_form_feed() {
    let statements = |text| Python::parse_module(text).map(|all| all.len()).ok();
    assert_eq!(statements("if 1:\n  a\n\x0c  b\n"), Some(1));
    assert_eq!(statements("if 1:\n  a\n  \x0cb\n"), Some(2));
    assert_eq!(statements("\x0c a\n"), None);
}
