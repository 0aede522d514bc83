//! Arithmetic with variables. The actions compute as the parser goes, so no tree is built.

use std::collections::BTreeMap;
use std::f64::consts::{E, PI};

pub type Variables = BTreeMap<String, f64>;

llk::grammar! {
    /// A calculator on floats.
    pub grammar Calc(variables: &mut Variables);

    /// Statements in a row, which give the value of the last.
    pub program -> f64 = values:statement ++ ";" ";"? { values[values.len() - 1] };

    pub statement -> f64
        = name:NAME "=" value:expr { variables.insert(name.to_owned(), value); value }
        | expr;

    expr -> f64
        = #[left(1)] l:expr "+" r:expr { finite(l + r)? }
        | #[left(1)] l:expr "-" r:expr { finite(l - r)? }
        | #[left(2)] l:expr "*" r:expr { finite(l * r)? }
        | #[left(2)] l:expr "/" r:expr { finite(l / divisor(r)?)? }
        | #[left(2)] l:expr "%" r:expr { l % divisor(r)? }
        | #[prec(3)] "-" e:expr { -e }
        | #[prec(3)] "+" expr
        | #[right(4)] l:expr "^" r:expr { finite(l.powf(r))? }
        | "(" expr ")"
        | f:function "(" e:expr ")" { finite(f(e))? }
        | name:NAME { *variables.get(name).ok_or_else(|| format!("`{name}` has no value"))? }
        | n:NUMBER { finite(n.parse()?)? };

    function -> fn(f64) -> f64
        = "abs" { f64::abs } | "sqrt" { f64::sqrt } | "exp" { f64::exp } | "ln" { f64::ln }
        | "sin" { f64::sin } | "cos" { f64::cos } | "tan" { f64::tan };

    skip r"\s+";

    #[name = "a number"]
    token NUMBER = r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?";

    #[name = "a name"]
    token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
}

/// The variables that a calculation starts with.
pub fn constants() -> Variables {
    Variables::from([("e".to_owned(), E), ("pi".to_owned(), PI)])
}

fn divisor(value: f64) -> Result<f64, &'static str> {
    if value == 0.0 { Err("division by zero") } else { Ok(value) }
}

fn finite(value: f64) -> Result<f64, &'static str> {
    if value.is_finite() { Ok(value) } else { Err("the result is not a finite number") }
}
