//! The syntax tree of a script.
#![allow(dead_code, reason = "the example only prints the tree")]

pub type Block<'a> = Vec<Stmt<'a>>;

#[derive(Debug, PartialEq)]
pub enum Stmt<'a> {
    Pass,
    Assign(&'a str, Expr<'a>),
    Expr(Expr<'a>),
    Return(Option<Expr<'a>>),
    If { branches: Vec<(Expr<'a>, Block<'a>)>, otherwise: Option<Block<'a>> },
    While(Expr<'a>, Block<'a>),
    Def { name: &'a str, parameters: Vec<&'a str>, body: Block<'a> },
}

#[derive(Debug, PartialEq)]
pub enum Expr<'a> {
    Number(i64),
    String(&'a str),
    Name(&'a str),
    Call(&'a str, Vec<Expr<'a>>),
    Negate(Box<Expr<'a>>),
    /// A value and the operations applied to it in turn. As a list, a long sum makes no deep tree.
    Chain(Box<Expr<'a>>, Vec<(&'a str, Expr<'a>)>),
}

impl<'a> Expr<'a> {
    pub fn binary(self, operator: &'a str, right: Self) -> Self {
        match self {
            Self::Chain(first, mut rest) => {
                rest.push((operator, right));
                Self::Chain(first, rest)
            }
            first => Self::Chain(Box::new(first), vec![(operator, right)]),
        }
    }
}
