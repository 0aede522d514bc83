//! Grammars as manuals print them, which give the same text two names. Each side has its own rules and types.

#[derive(Debug, PartialEq)]
enum Pattern<'a> {
    Name(&'a str),
    Many(Vec<Self>),
}

/// An expression, as the number of its leaves and the patterns that it binds.
#[derive(Debug, Default, PartialEq)]
struct Expr<'a>(usize, Vec<Pattern<'a>>);

impl<'a> Expr<'a> {
    const LEAF: Self = Self(1, Vec::new());

    fn of(parts: impl IntoIterator<Item = Self>) -> Self {
        parts.into_iter().fold(Self::default(), |mut all, Self(leaves, patterns)| {
            all.0 += leaves;
            all.1.extend(patterns);
            all
        })
    }

    fn binding(pattern: Pattern<'a>, parts: impl IntoIterator<Item = Self>) -> Self {
        Self::of([Self(0, vec![pattern]), Self::of(parts)])
    }
}

use Pattern::{Many, Name};

#[test]
fn arrow_functions_against_bracketed_expressions() {
    llk::grammar! {
        grammar Js;
        skip " ";
        token ID = r"[a-z]+";

        pub e -> Expr<'_> = all:params "=>" body:e { Expr::binding(all, [body]) } | assign;
        params -> Pattern<'_> = name:ID { Name(name) } | "(" all:param ** "," ")" { Many(all) };
        param -> Pattern<'_> = pattern _:("=" e)?;
        pattern -> Pattern<'_>
            = name:ID { Name(name) }
            | "[" all:param ** "," "]" { Many(all) }
            | "{" all:property ** "," "}" { Many(all) };
        property -> Pattern<'_> = name:ID inner:(":" pattern)? ("=" e)? { inner.unwrap_or(Name(name)) };

        assign -> Expr<'_> = sum | _:ID "=" e;
        sum -> Expr<'_> = l:sum "+" r:call { Expr::of([l, r]) } | call;
        call -> Expr<'_> = f:call "(" all:e ** "," ")" { Expr::of([f, Expr::of(all)]) } | atom;
        atom -> Expr<'_>
            = ID { Expr::LEAF }
            | "(" all:e ++ "," ")" { Expr::of(all) }
            | "[" all:e ** "," "]" { Expr::of(all) }
            | "{" all:(_:ID (":" e)?) ** "," "}" { Expr::of(all.into_iter().flatten()) };
    }
    let params = "(a, [b, c = (d) => e], {f: [g]})";
    let patterns = vec![Name("a"), Many(vec![Name("b"), Name("c")]), Many(vec![Many(vec![Name("g")])])];
    assert_eq!(Js::parse_e(&format!("{params} => x + y")).unwrap(), Expr(2, vec![Many(patterns)]));
    assert_eq!(Js::parse_e(&format!("{params}(x)")).unwrap(), Expr(5, vec![Many(vec![Name("d")])]));
    assert_eq!(Js::parse_e("(a, b + c) => d").unwrap_err().span(), 11..13);
    assert!(Js::tree_e(&format!("{params} => {params}")).errors().is_empty());
}

#[test]
fn pythons_targets_against_expressions_and_match_as_a_name() {
    llk::grammar! {
        grammar Python;
        skip " ";
        token ID = r"[a-z]+";

        pub stmt -> Expr<'_>
            = simple ";"
            | "for" t:targets "in" all:exprs ":" body:stmt { Expr::binding(t, [all, body]) }
            | "match" all:exprs ":" "{" cases:("case" _:name ":" stmt)+ "}" { Expr::binding(Name("case"), [all, Expr::of(cases)]) };
        simple -> Expr<'_>
            = all:(targets "=")+ value:exprs { Expr::binding(Many(all), [value]) }
            | t:target "+=" value:exprs { Expr::binding(t, [value]) }
            | t:target ":" ty:e ("=" e)? { Expr::binding(t, [ty]) }
            | exprs;
        targets -> Pattern<'_> = all:star_target ++ "," ","? { Many(all) };
        star_target -> Pattern<'_> = _:"*"? target;
        target -> Pattern<'_>
            = primary "." field:name { Name(field) }
            | primary "[" exprs "]" { Name("[]") }
            | name:name { Name(name) }
            | all:("(" targets? ")" | "[" targets? "]") { all.unwrap_or(Many(Vec::new())) };

        exprs -> Expr<'_> = all:e ++ "," ","? { Expr::of(all) };
        e -> Expr<'_> = "lambda" _:(name ("=" e)?) ** "," ":" e | cmp _:("if" cmp "else" e)?;
        cmp -> Expr<'_>
            = #[left(1)] l:cmp ("<" | "in") r:cmp { Expr::of([l, r]) }
            | #[left(2)] l:cmp ("+" | "-") r:cmp { Expr::of([l, r]) }
            | #[left(3)] l:cmp "*" r:cmp { Expr::of([l, r]) }
            | #[prec(4)] "-" cmp
            | primary;
        primary -> Expr<'_> = primary "." _:name | primary "(" _:exprs? ")" | primary "[" _:exprs "]" | atom;
        atom -> Expr<'_>
            = (name | "1") { Expr::LEAF }
            | "(" all:exprs? ")" { Expr::of(all) }
            | "[" all:exprs? "]" { Expr::of(all) }
            | "[" item:e "for" t:targets "in" all:cmp "]" { Expr::binding(t, [item, all]) };
        name -> &str = ID | "match" | "case";
    }
    let parse = |input| Python::parse_stmt(input).unwrap();
    let targets = Many(vec![Name("a"), Many(vec![Name("c"), Name("[]")])]);
    assert_eq!(parse("a, (f(x).c, d[1]) = 1, 1;"), Expr(2, vec![Many(vec![targets])]));
    assert_eq!(parse("a, (f(x).c, d[1]) + 1;"), Expr(4, Vec::new()));
    assert_eq!(parse("for a.b in c in d: e;"), Expr(3, vec![Many(vec![Name("b")])]));
    assert_eq!(parse("match (a, b, c): { case d: e; }"), Expr(4, vec![Name("case")]));
    assert_eq!(parse("match (a, b, c).d: e;"), Expr(1, vec![Name("d")]));
    assert_eq!(Python::parse_stmt("a, (b, f(x)) = 1;").unwrap_err().span(), 13..14);
}

#[test]
fn javas_fields_against_its_methods() {
    #[derive(Debug, PartialEq)]
    enum Member {
        Field(Vec<bool>),
        Method(Vec<char>),
    }
    llk::grammar! {
        grammar Java;
        skip " ";
        token ID = r"[a-zA-Z]+";

        pub members -> Vec<Member> = (field | method)*;
        field -> Member = all:field_modifier* ty declarator ++ "," ";" { Member::Field(all) };
        method -> Member = all:method_modifier* generics? result ID "(" (ty ID) ** "," ")" "{" "}" { Member::Method(all) };
        field_modifier -> bool = ("public" | "static") { false } | "volatile" { true };
        method_modifier -> char = "public" { 'p' } | "static" { 's' } | "abstract" { 'a' };
        generics = "<" ID ++ "," ">";
        result = ty | "void";
        ty = "int" | ID ("<" ty ++ "," ">")? | ty "[" "]";
        declarator = ID ("=" e)?;
        e = #[left(1)] e ("<" | ">") e | ID;
    }
    let start = "public static Map<A, List<int[]>>[] x";
    let members = Java::parse_members(&format!("{start} = a < b; {start}(int y) {{}}")).unwrap();
    assert_eq!(members, [Member::Field(vec![false, false]), Member::Method(vec!['p', 's'])]);
    assert_eq!(Java::parse_members("static volatile A<B> f() {}").unwrap_err().span(), 22..23);
}

#[test]
fn lists_that_are_spelled_differently() {
    llk::grammar! {
        grammar Paths;
        token ID = r"[a-z]+";
        pub path -> Result<usize, usize> = all:ID ++ "." { Ok(all.len()) } | ID rest:("." ID)* "(" ")" { Err(rest.len()) };
    }
    assert_eq!(["a.b.c.d.e", "a.b.c.d.e()"].map(|input| Paths::parse_path(input).unwrap()), [Ok(5), Err(4)]);
}
