//! Expressions.

use super::{QualifiedName, Resolution, Select, TypeName, Window};

#[derive(Debug)]
pub enum Expr<'a> {
    Null,
    Number(&'a str),
    String(&'a str),
    Blob(&'a str),
    /// `CURRENT_TIME`, `CURRENT_DATE` or `CURRENT_TIMESTAMP`.
    Now(&'a str),
    Parameter(&'a str),
    /// A column's name, after those of its schema and table if they are given.
    Column(Vec<&'a str>),
    Call(Box<Call<'a>>),
    /// One expression, or a row of several.
    Parenthesized(Vec<Expr<'a>>),
    Subquery(Box<Select<'a>>),
    Exists(Box<Select<'a>>),
    Cast(Box<Expr<'a>>, Option<Box<TypeName<'a>>>),
    Case(Box<Case<'a>>),
    Raise(Resolution, Option<&'a str>),
    Unary(UnOp, Box<Expr<'a>>),
    /// A value and the steps applied to it, each to the result of the one before. As a list, a sum of
    /// any length adds no depth to the tree, which stays safe to walk and drop by recursion.
    Chain(Box<Expr<'a>>, Vec<Step<'a>>),
}

#[derive(Debug)]
pub enum Step<'a> {
    Binary(BinOp, Expr<'a>),
    Like { not: bool, op: &'a str, pattern: Expr<'a>, escape: Option<Expr<'a>> },
    Between { not: bool, low: Expr<'a>, high: Expr<'a> },
    In { not: bool, set: Set<'a> },
    IsNull,
    NotNull,
    Collate(&'a str),
}

impl<'a> Expr<'a> {
    pub fn then(self, step: Step<'a>) -> Self {
        match self {
            Self::Chain(first, mut steps) => {
                steps.push(step);
                Self::Chain(first, steps)
            }
            first => Self::Chain(Box::new(first), vec![step]),
        }
    }

    /// The number before PRECEDING or FOLLOWING, where UNBOUNDED is no column's name.
    pub fn frame_offset(self) -> Result<Self, &'static str> {
        match &self {
            Self::Column(path) if path[0].eq_ignore_ascii_case("unbounded") => {
                Err("a frame cannot start at UNBOUNDED FOLLOWING or end at UNBOUNDED PRECEDING")
            }
            _ => Ok(self),
        }
    }

    /// Adds an ESCAPE to the LIKE that this expression ends with.
    pub fn escaped_by(mut self, character: Self) -> Result<Self, &'static str> {
        if let Self::Chain(_, steps) = &mut self
            && let Some(Step::Like { escape: escape @ None, .. }) = steps.last_mut()
        {
            *escape = Some(character);
            return Ok(self);
        }
        Err("ESCAPE must follow the pattern of a LIKE")
    }
}

#[derive(Debug)]
pub enum Set<'a> {
    List(Vec<Expr<'a>>),
    Subquery(Box<Select<'a>>),
    /// A table, or with arguments a table-valued function.
    Table(Box<QualifiedName<'a>>, Option<Vec<Expr<'a>>>),
}

#[derive(Debug)]
pub struct Call<'a> {
    pub name: &'a str,
    pub args: Arguments<'a>,
    pub filter: Option<Expr<'a>>,
    pub over: Option<Over<'a>>,
}

#[derive(Debug)]
pub enum Arguments<'a> {
    List { distinct: bool, values: Vec<Expr<'a>> },
    Star,
}

#[derive(Debug)]
pub enum Over<'a> {
    Named(&'a str),
    Window(Box<Window<'a>>),
}

#[derive(Debug)]
pub struct Case<'a> {
    pub subject: Option<Expr<'a>>,
    pub branches: Vec<(Expr<'a>, Expr<'a>)>,
    pub otherwise: Option<Expr<'a>>,
}

#[derive(Debug)]
pub enum BinOp {
    Or,
    And,
    Eq,
    Ne,
    Is,
    IsNot,
    Lt,
    Le,
    Gt,
    Ge,
    BitAnd,
    BitOr,
    Shl,
    Shr,
    Add,
    Sub,
    Mul,
    Div,
    Mod,
    Concat,
    Extract,
    ExtractValue,
}

#[derive(Debug)]
pub enum UnOp {
    Not,
    Plus,
    Neg,
    BitNot,
}
