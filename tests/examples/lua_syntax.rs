//! What the Lua grammar accepts, and the trees it builds.

use crate::lua::ast::{Exp, Stat, Step};
use crate::lua::grammar::Lua;

pub const VALID: &[&str] = &[
    "",
    "#!/bin/lua",
    "--",
    "--[",
    "--[==",
    "--[[]]",
    "return;",
    "x = 1 ..2",
    "x = a..5e+1",
    "x = 0xe+1",
    "x = 0x1p-1 y = 2",
    r#"x = "\0001\25a\255\u{7fffffff}""#,
    "x = 'a\\\r\nb\\\n\rc\\z \r\n\t d'",
    "x = [=[]]]==]]=]",
    "x = a[ [[k]] ]",
    "x = '\0\u{1b}'",
    "local x <const>, y <close> = 1",
    "goto a ::a::",
    "(f)()",
    "(t).x, t[1], f().y = 1",
    "f{}''[[]]:m''",
    "\u{b}\u{c}",
];

pub const INVALID: &[&str] = &[
    "x = 3x = 1",
    "x = 1..2",
    "x = 1.2.3",
    "x = 1e",
    "x = 1e+",
    "x = 1e+5x = 1",
    "x = 0x",
    "x = 0x.p1",
    "x = 0x1p+1g = 1",
    "x = 1_000",
    "if x == 1then end",
    r#"x = "\400""#,
    r#"x = '\256'"#,
    r#"x = "\u{80000000}""#,
    r#"x = "\u{}""#,
    r#"x = "\u41""#,
    r#"x = "\x4""#,
    r#"x = "\q""#,
    "x = 'a\nb'",
    "x = 'a\rb'",
    "x = 'a\\\n\nb'",
    "x = 'a",
    "x = [[a]=]",
    "x = [=a",
    "x = a[[[k]]]",
    "--[==[ a ]]",
    "x",
    "x.y",
    "(x)",
    "(x) = 1",
    "f() = 1",
    "x, f() = 1",
    "x:m = 1",
    "'s':len()",
    "x = {}.y",
    "x = {,}",
    "x = {1,,}",
    "f(1,)",
    "return 1 x = 2",
    "return;;",
    "function f(..., a) end",
    "function f(a,) end",
    "function a:b.c() end",
    "local function a.b() end",
    "local x <const>= 1",
    "for i = 1 do end",
    "for i, j = 1, 2 do end",
    "goto = 1",
    "x = a != b",
    "x += 1",
    "é = 1",
    "x = 1\u{a0}",
    "x = 1\n#!/bin/lua",
];

fn stats(text: &str) -> Vec<Stat<'_>> {
    Lua::parse_chunk(text).unwrap().stats
}

/// The expression with every operation in brackets.
fn grouped(exp: &str) -> String {
    fn show(exp: &Exp<'_>) -> String {
        match exp {
            Exp::Name(text) | Exp::Numeral(text) | Exp::String(text) => (*text).to_owned(),
            Exp::Paren(inner) => show(inner),
            Exp::Unary(op, operand) => format!("({op:?} {})", show(operand)),
            Exp::Chain(first, steps) => steps.iter().fold(show(first), |left, step| match step {
                Step::Binary(op, right) => format!("({left} {op:?} {})", show(right)),
                Step::Index(key) => format!("{left}[{}]", show(key)),
                Step::Field(name) => format!("{left}.{name}"),
                Step::Call(args) => format!("{left}<{} args>", args.len()),
                Step::Method(name, args) => format!("{left}:{name}<{} args>", args.len()),
            }),
            other => format!("{other:?}"),
        }
    }
    show(&Lua::parse_chunk(&format!("return {exp}")).unwrap().ret.unwrap()[0])
}

#[test]
fn valid_chunks_parse() {
    for text in VALID.iter().chain([&crate::fixtures::LUA]) {
        assert_eq!(Lua::parse_chunk(text).err().map(|error| error.to_string()), None, "{text}");
        assert!(Lua::tree_chunk(text).errors().is_empty(), "{text}");
    }
}

#[test]
fn invalid_chunks_do_not() {
    for text in INVALID {
        assert!(Lua::parse_chunk(text).is_err(), "{text}");
    }
}

#[test]
fn operators_bind_as_the_manual_says() {
    for (exp, expected) in [
        ("a or b and c < d | e", "(a Or (b And (c Lt (d BitOr e))))"),
        ("a | b ~ c & d << e .. f", "(a BitOr (b BitXor (c BitAnd (d Shl (e Concat f)))))"),
        ("a .. b + c * -d ^ e", "(a Concat (b Add (c Mul (Neg (d Pow e)))))"),
        ("a ^ b * c + d .. e", "((((a Pow b) Mul c) Add d) Concat e)"),
        ("a - b - c", "((a Sub b) Sub c)"),
        ("a .. b .. c", "(a Concat (b Concat c))"),
        ("a ^ b ^ c", "(a Pow (b Pow c))"),
        ("2 ^ -3 // 4", "((2 Pow (Neg 3)) FloorDiv 4)"),
        ("not a == b", "((Not a) Eq b)"),
        ("a ~ ~b", "(a BitXor (BitNot b))"),
        ("(a + b).c[d]:e(1, 2) 's' % #f.g", "((a Add b).c[d]:e<2 args><1 args> Mod (Len f.g))"),
    ] {
        assert_eq!(grouped(exp), expected);
    }
}

#[test]
fn a_parenthesis_on_the_next_line_continues_a_call() {
    assert_eq!(stats("a = b + c\n(f or g)(1)"), stats("a = b + c(f or g)(1)"));
    assert_eq!(stats("a = b + c\n(f or g)(1)").len(), 1);
    assert_eq!(stats("f()\n(g)()").len(), 1);
    assert_eq!(stats("a = 1\n(g)()").len(), 2);
}

#[test]
fn a_long_comment_spans_lines_and_ends_at_its_bracket() {
    assert_eq!(stats("--[[ a\nb ]] x = 1"), stats("x = 1"));
    assert_eq!(stats("--[[ a ]] x = 1 --[=[ ]] y = 2 ]=] z = 3"), stats("x = 1 z = 3"));
    assert_eq!(stats("-- [[ a\nx = 1 -- ]] y = 2"), stats("x = 1"));
    assert_eq!(stats("---[[ a\rx = 1 --]]"), stats("x = 1"));
}
