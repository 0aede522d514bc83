//! The tree that both parsers of the statement language build.

pub type Block<'a> = Vec<Stmt<'a>>;

#[derive(Debug, PartialEq)]
pub enum Stmt<'a> {
    Let(&'a str, Expr<'a>),
    Function(&'a str, Vec<&'a str>, Block<'a>),
    If(Expr<'a>, Block<'a>, Option<Block<'a>>),
    While(Expr<'a>, Block<'a>),
    For(&'a str, Expr<'a>, Block<'a>),
    Return(Option<Expr<'a>>),
    Break,
    Continue,
    Assign(Expr<'a>, Expr<'a>),
    Expr(Expr<'a>),
}

#[derive(Debug, PartialEq)]
pub enum Expr<'a> {
    Nil,
    Bool(bool),
    Number(&'a str),
    String(&'a str),
    Name(&'a str),
    List(Vec<Expr<'a>>),
    Negate(Box<Expr<'a>>),
    Not(Box<Expr<'a>>),
    Binary(Op, Box<[Expr<'a>; 2]>),
    Call(Box<Expr<'a>>, Vec<Expr<'a>>),
    Field(Box<Expr<'a>>, &'a str),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Op {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Index,
}

impl Op {
    #[inline]
    pub fn of<'a>(self, left: Expr<'a>, right: Expr<'a>) -> Expr<'a> {
        Expr::Binary(self, Box::new([left, right]))
    }
}
