//! The syntax tree of a Lua chunk. Names and literals are slices of the source, as written.
//!
//! `1 + 2 + 3 + …` and `a.b.c…` may be of any length, so they are held as lists. That keeps the depth
//! of a tree in step with the parser's nesting limit, and it is safe to walk and drop by recursion.
#![allow(dead_code, reason = "the example only prints the tree")]

use std::ops::Range;

#[derive(Debug, PartialEq)]
pub struct Block<'a> {
    pub stats: Vec<Stat<'a>>,
    /// The values of a closing `return`.
    pub ret: Option<Vec<Exp<'a>>>,
}

#[derive(Debug, PartialEq)]
pub enum Stat<'a> {
    Empty,
    Assign { vars: Vec<Var<'a>>, values: Vec<Exp<'a>> },
    Call(Call<'a>),
    Label(&'a str),
    Break,
    Goto(&'a str),
    Do(Block<'a>),
    While { condition: Exp<'a>, body: Block<'a> },
    Repeat { body: Block<'a>, condition: Exp<'a> },
    If { branches: Vec<(Exp<'a>, Block<'a>)>, otherwise: Option<Block<'a>> },
    For(Box<NumericFor<'a>>),
    ForIn(Box<GenericFor<'a>>),
    Function { name: FuncName<'a>, body: Box<FuncBody<'a>> },
    LocalFunction { name: &'a str, body: Box<FuncBody<'a>> },
    // Each name comes with its attribute, such as `const`.
    Local { names: Vec<(&'a str, Option<&'a str>)>, values: Vec<Exp<'a>> },
    // The bytes of a statement that lacks a name.
    Error(Range<usize>),
}

#[derive(Debug, PartialEq)]
pub struct NumericFor<'a> {
    pub name: &'a str,
    pub start: Exp<'a>,
    pub limit: Exp<'a>,
    pub step: Option<Exp<'a>>,
    pub body: Block<'a>,
}

#[derive(Debug, PartialEq)]
pub struct GenericFor<'a> {
    pub names: Vec<&'a str>,
    pub values: Vec<Exp<'a>>,
    pub body: Block<'a>,
}

#[derive(Debug, PartialEq)]
pub struct FuncName<'a> {
    pub path: Vec<&'a str>,
    pub method: Option<&'a str>,
}

#[derive(Debug, PartialEq)]
pub struct FuncBody<'a> {
    pub params: Params<'a>,
    pub body: Block<'a>,
}

#[derive(Debug, Default, PartialEq)]
pub struct Params<'a> {
    pub names: Vec<&'a str>,
    pub vararg: bool,
}

#[derive(Debug, PartialEq)]
pub enum Var<'a> {
    Name(&'a str),
    Index { table: Exp<'a>, key: Exp<'a> },
    Field { table: Exp<'a>, name: &'a str },
}

#[derive(Debug, PartialEq)]
pub struct Call<'a> {
    pub callee: Exp<'a>,
    pub method: Option<&'a str>,
    pub args: Vec<Exp<'a>>,
}

#[derive(Debug, PartialEq)]
pub enum Exp<'a> {
    Nil,
    False,
    True,
    Vararg,
    Numeral(&'a str),
    /// With its quotes or brackets, and its escapes unread.
    String(&'a str),
    Name(&'a str),
    Function(Box<FuncBody<'a>>),
    Table(Vec<Field<'a>>),
    /// Parentheses have a meaning: they cut a call's results down to one.
    Paren(Box<Exp<'a>>),
    Unary(UnOp, Box<Exp<'a>>),
    /// A value and the steps applied to it, each to the result of the one before. `a.b * 2 + c * 3` is
    /// `a` with the steps `.b`, `* 2` and `+ (c * 3)`.
    Chain(Box<Exp<'a>>, Vec<Step<'a>>),
    /// The bytes of an expression that lacks a name or a literal.
    Error(Range<usize>),
}

#[derive(Debug, PartialEq)]
pub enum Step<'a> {
    Binary(BinOp, Exp<'a>),
    Index(Exp<'a>),
    Field(&'a str),
    Call(Vec<Exp<'a>>),
    Method(&'a str, Vec<Exp<'a>>),
}

#[derive(Debug, PartialEq)]
pub enum Field<'a> {
    Keyed(Exp<'a>, Exp<'a>),
    Named(&'a str, Exp<'a>),
    Positional(Exp<'a>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BinOp {
    Or,
    And,
    Lt,
    Gt,
    Le,
    Ge,
    Ne,
    Eq,
    BitOr,
    BitXor,
    BitAnd,
    Shl,
    Shr,
    Concat,
    Add,
    Sub,
    Mul,
    Div,
    FloorDiv,
    Mod,
    Pow,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum UnOp {
    Neg,
    Not,
    Len,
    BitNot,
}

impl<'a> Exp<'a> {
    pub fn binary(self, op: BinOp, right: Self) -> Self {
        self.then(Step::Binary(op, right))
    }

    fn then(self, step: Step<'a>) -> Self {
        match self {
            Self::Chain(first, mut steps) => {
                steps.push(step);
                Self::Chain(first, steps)
            }
            first => Self::Chain(Box::new(first), vec![step]),
        }
    }
}

impl<'a> From<Var<'a>> for Exp<'a> {
    fn from(var: Var<'a>) -> Self {
        match var {
            Var::Name(name) => Self::Name(name),
            Var::Index { table, key } => table.then(Step::Index(key)),
            Var::Field { table, name } => table.then(Step::Field(name)),
        }
    }
}

impl<'a> From<Call<'a>> for Exp<'a> {
    fn from(Call { callee, method, args }: Call<'a>) -> Self {
        callee.then(match method {
            Some(name) => Step::Method(name, args),
            None => Step::Call(args),
        })
    }
}
