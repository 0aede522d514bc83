//! Choices that look any distance ahead: they must stay linear, and cost little beside a grammar that
//! reads both forms alike and checks in an action.

use crate::input::SIZE;
use crate::table::{Table, at_most};
use crate::timing::{best_of_two, speed, trial};
use crate::{Options, Result, heap};

#[derive(Debug, PartialEq)]
enum Expr<'a> {
    Name(&'a str),
    Number(&'a str),
    Array(Vec<Self>),
    Sequence(Vec<Self>),
    Assign(&'a str, Box<Self>),
    Add(Box<[Self; 2]>),
    Call(Box<Self>, Vec<Self>),
    Arrow(Vec<Param<'a>>, Box<Self>),
}

#[derive(Debug, PartialEq)]
enum Param<'a> {
    Name(&'a str, Option<Box<Expr<'a>>>),
    Array(Vec<Self>),
}

llk::grammar! {
    /// Parameters have rules of their own.
    grammar Arrows;
    skip r"\s+";
    token ID = r"[a-z_]+";
    token NUMBER = r"[0-9]+";

    pub program -> Vec<Expr<'input>> = (expr ";")*;
    expr -> Expr<'input>
        = "(" params:param ++ "," ")" "=>" body:expr { Expr::Arrow(params, Box::new(body)) }
        | name:ID "=" value:expr { Expr::Assign(name, Box::new(value)) }
        | sum;
    param -> Param<'input>
        = name:ID default:("=" expr)? { Param::Name(name, default.map(Box::new)) }
        | "[" all:param ** "," "]" { Param::Array(all) };
    sum -> Expr<'input> = l:sum "+" r:call { Expr::Add(Box::new([l, r])) } | call;
    call -> Expr<'input>
        = callee:call "(" all:expr ** "," ")" { Expr::Call(Box::new(callee), all) }
        | "(" all:expr ++ "," ")" { Expr::Sequence(all) }
        | "[" all:expr ** "," "]" { Expr::Array(all) }
        | name:ID { Expr::Name(name) }
        | digits:NUMBER { Expr::Number(digits) };
}

llk::grammar! {
    /// Parameters are read as expressions, and turned into what they are afterwards.
    grammar Merged;
    skip r"\s+";
    token ID = r"[a-z_]+";
    token NUMBER = r"[0-9]+";

    pub program -> Vec<Expr<'input>> = (expr ";")*;
    expr -> Expr<'input>
        = "(" all:expr ++ "," ")" "=>" body:expr { Expr::Arrow(params(all)?, Box::new(body)) }
        | name:ID "=" value:expr { Expr::Assign(name, Box::new(value)) }
        | sum;
    sum -> Expr<'input> = l:sum "+" r:call { Expr::Add(Box::new([l, r])) } | call;
    call -> Expr<'input>
        = callee:call "(" all:expr ** "," ")" { Expr::Call(Box::new(callee), all) }
        | "(" all:expr ++ "," ")" { Expr::Sequence(all) }
        | "[" all:expr ** "," "]" { Expr::Array(all) }
        | name:ID { Expr::Name(name) }
        | digits:NUMBER { Expr::Number(digits) };
}

fn params(all: Vec<Expr<'_>>) -> std::result::Result<Vec<Param<'_>>, &'static str> {
    let param = |expr| match expr {
        Expr::Name(name) => Ok(Param::Name(name, None)),
        Expr::Assign(name, value) => Ok(Param::Name(name, Some(value))),
        Expr::Array(all) => params(all).map(Param::Array),
        _ => Err("this is no parameter"),
    };
    all.into_iter().map(param).collect()
}

llk::grammar! {
    /// In `once` one choice waits for the last token. `each` has that choice at every item.
    grammar Late;
    pub once = plain* "." | marked* "!";
    pub each = once ++ ",";
    plain = "x";
    marked = "x";
}

/// Calls, sums, brackets and arrow functions, up to four deep.
fn program(size: usize) -> String {
    fn name(rng: &mut fastrand::Rng) -> &'static str {
        ["x", "item", "count", "on_done", "left", "total_size"][rng.usize(..6)]
    }
    fn list(rng: &mut fastrand::Rng, depth: usize, item: fn(&mut fastrand::Rng, usize) -> String) -> String {
        (0..rng.usize(1..4)).map(|_| item(rng, depth - 1)).collect::<Vec<_>>().join(", ")
    }
    fn param(rng: &mut fastrand::Rng, depth: usize) -> String {
        match rng.u8(..if depth == 0 { 1 } else { 6 }) {
            4 => format!("{} = {}", name(rng), expr(rng, depth - 1)),
            5 => format!("[{}]", list(rng, depth, param)),
            _ => name(rng).to_owned(),
        }
    }
    fn expr(rng: &mut fastrand::Rng, depth: usize) -> String {
        match rng.u8(..if depth == 0 { 2 } else { 8 }) {
            0 => name(rng).to_owned(),
            1 => rng.u16(..).to_string(),
            2 | 3 => format!("{}({})", name(rng), list(rng, depth, expr)),
            4 => format!("({}) + {}", expr(rng, depth - 1), name(rng)),
            5 => format!("[{}]", list(rng, depth, expr)),
            _ => format!("({}) => {}", list(rng, depth, param), expr(rng, depth - 1)),
        }
    }
    let (mut rng, mut text) = (fastrand::Rng::with_seed(1), String::new());
    while text.len() < size {
        text += &format!("{} = {};\n", name(&mut rng), expr(&mut rng, 4));
    }
    text
}

/// 200 levels of arrows in default values, around a list that makes up the size.
fn deep_arrows(size: usize) -> String {
    format!("{}[{}a]{};", "(a = ".repeat(200), "a,".repeat(size / 2), ") => a".repeat(200))
}

/// A name, a valid input of a given size, and each way to run on a text, which says whether it is valid.
type Case = (&'static str, fn(usize) -> String, [fn(&str) -> bool; 2]);

const CASES: [Case; 3] = [
    (
        "one choice waits for the last token",
        |size| "x".repeat(size) + ".",
        [|text| Late::parse_once(text).is_ok(), |text| Late::tree_once(text).errors().is_empty()],
    ),
    (
        "that choice at every item",
        |size| vec!["xxxxxxxx."; size / 10].join(","),
        [|text| Late::parse_each(text).is_ok(), |text| Late::tree_each(text).errors().is_empty()],
    ),
    (
        "200 levels of arrows",
        deep_arrows,
        [|text| Arrows::parse_program(text).is_ok(), |text| Arrows::tree_program(text).errors().is_empty()],
    ),
];

pub fn all(options: &Options) -> Result {
    let text = program(SIZE);
    if Arrows::parse_program(&text)? != Merged::parse_program(&text)? {
        return Err("the two grammars of arrows disagree".into());
    }
    let (scanning, merged) = (trial(|| Arrows::parse_program(&text)), trial(|| Merged::parse_program(&text)));
    let (scanning, merged) = best_of_two(scanning, merged, options.rounds);
    println!(
        "\nArrows: {:.0} MB/s with scans, {:.0} MB/s merged.",
        speed(text.len(), scanning),
        speed(text.len(), merged)
    );
    at_most("time with scans / time merged", scanning / merged, 1.3);

    let mut table =
        Table::new(["", "100 kB, ms", "1 MB, ms", "ratio", "100 kB, heap kB", "1 MB, heap kB", "ratio"]);
    for (name, input, ways) in CASES {
        for (way, run) in ["parse", "tree"].into_iter().zip(ways) {
            for is_valid in [true, false] {
                // Without its last token.
                let texts = [SIZE / 10, SIZE]
                    .map(input)
                    .map(|text| text[..text.len() - usize::from(!is_valid)].to_owned());
                let [small, large] = texts.each_ref().map(|text| heap::measure(|| run(text)));
                if small.0 != is_valid || large.0 != is_valid {
                    return Err(format!("the wrong verdict on {name}").into());
                }
                let times = best_of_two(
                    trial(|| run(&texts[0])),
                    trial(|| run(&texts[1])),
                    options.rounds.div_ceil(12),
                );
                let peaks = (small.1.peak as f64 / 1e3, large.1.peak as f64 / 1e3);
                let figures =
                    [times.0 * 1e3, times.1 * 1e3, times.1 / times.0, peaks.0, peaks.1, peaks.1 / peaks.0];
                let cut = if is_valid { "" } else { ", cut short" };
                table.row(&format!("{name}, {way}{cut}"), figures.map(|figure| format!("{figure:.1}")));
            }
        }
    }
    table.print();
    Ok(())
}
