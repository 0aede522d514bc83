//! The syntax tree of a Python module. Names and literals are slices of the source, as written.
//!
//! `1 + 2 + 3 + …`, `a.b.c…` and `elif` chains may be of any length, so they are held as lists. That keeps
//! the depth of a tree in step with the parser's nesting limit, and it is safe to walk and drop by recursion.
//!
//! The enums that move most have a tag of a whole word. With one byte, rustc copies them from their second byte
//! on, and those loads stall.
#![allow(dead_code, reason = "the example only prints the tree")]

use std::fmt::{self, Debug};
use std::ops::Range;

/// A value with the bytes that it was read from.
#[derive(PartialEq)]
pub struct Node<K> {
    pub kind: K,
    pub span: Range<usize>,
}

pub trait At: Sized {
    fn at(self, span: Range<usize>) -> Node<Self> {
        Node { kind: self, span }
    }
}

impl<K> At for K {}

impl<K: Debug> Debug for Node<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}@{:?}", self.span, self.kind)
    }
}

/// The span of a compound statement ends with its last line break.
pub type Stmt<'a> = Node<StmtKind<'a>>;
pub type Suite<'a> = Vec<Stmt<'a>>;
pub type Expr<'a> = Node<ExprKind<'a>>;
pub type Target<'a> = Node<TargetKind<'a>>;
pub type Pattern<'a> = Node<PatternKind<'a>>;
pub type Parameter<'a> = Node<ParameterParts<'a>>;
pub type DottedName<'a> = Vec<&'a str>;

#[derive(Debug, PartialEq)]
#[repr(usize)]
pub enum StmtKind<'a> {
    Expr(Expr<'a>),
    Assign { targets: Vec<Target<'a>>, value: Expr<'a> },
    AugAssign { target: Box<Target<'a>>, op: BinOp, value: Expr<'a> },
    AnnAssign { target: Box<Target<'a>>, annotation: Box<Expr<'a>>, value: Option<Expr<'a>> },
    Assert { test: Expr<'a>, message: Option<Box<Expr<'a>>> },
    Pass,
    Delete(Vec<Target<'a>>),
    Return(Option<Expr<'a>>),
    Raise { exception: Option<Expr<'a>>, cause: Option<Box<Expr<'a>>> },
    Break,
    Continue,
    Import(Vec<Node<Alias<'a>>>),
    // `level` counts the leading dots. `names` is empty for `*`.
    ImportFrom { level: usize, module: DottedName<'a>, names: Vec<Node<Alias<'a>>> },
    Global(Vec<&'a str>),
    Nonlocal(Vec<&'a str>),
    TypeAlias { name: Node<&'a str>, type_params: Vec<Node<TypeParam<'a>>>, value: Box<Expr<'a>> },
    If { branches: Vec<(Expr<'a>, Suite<'a>)>, otherwise: Option<Suite<'a>> },
    While { test: Box<Expr<'a>>, body: Suite<'a>, otherwise: Option<Suite<'a>> },
    For(Box<For<'a>>),
    Try(Box<Try<'a>>),
    With { is_async: bool, items: Vec<WithItem<'a>>, body: Suite<'a> },
    Match { subject: Expr<'a>, cases: Vec<Case<'a>> },
    FunctionDef(Box<FunctionDef<'a>>),
    ClassDef(Box<ClassDef<'a>>),
    // A statement that lacks a name.
    Error,
}

#[derive(Debug, PartialEq)]
pub struct Alias<'a> {
    pub path: DottedName<'a>,
    pub name: Option<&'a str>,
}

#[derive(Debug, PartialEq)]
pub struct For<'a> {
    pub is_async: bool,
    pub target: Target<'a>,
    pub iter: Expr<'a>,
    pub body: Suite<'a>,
    pub otherwise: Option<Suite<'a>>,
}

#[derive(Debug, PartialEq)]
pub struct Try<'a> {
    pub body: Suite<'a>,
    pub handlers: Vec<Handler<'a>>,
    pub otherwise: Option<Suite<'a>>,
    pub finally: Option<Suite<'a>>,
}

#[derive(Debug, PartialEq)]
pub struct Handler<'a> {
    /// Written `except*`.
    pub is_group: bool,
    pub caught: Option<(Expr<'a>, Option<&'a str>)>,
    pub body: Suite<'a>,
}

#[derive(Debug, PartialEq)]
pub struct WithItem<'a> {
    pub context: Expr<'a>,
    pub target: Option<Target<'a>>,
}

#[derive(Debug, PartialEq)]
pub struct Case<'a> {
    pub pattern: Pattern<'a>,
    pub guard: Option<Expr<'a>>,
    pub body: Suite<'a>,
}

#[derive(Debug, PartialEq)]
pub struct FunctionDef<'a> {
    pub decorators: Vec<Expr<'a>>,
    pub is_async: bool,
    pub name: &'a str,
    pub type_params: Vec<Node<TypeParam<'a>>>,
    pub parameters: Parameters<'a>,
    pub returns: Option<Expr<'a>>,
    pub body: Suite<'a>,
}

#[derive(Debug, PartialEq)]
pub struct ClassDef<'a> {
    pub decorators: Vec<Expr<'a>>,
    pub name: &'a str,
    pub type_params: Vec<Node<TypeParam<'a>>>,
    pub arguments: Vec<Argument<'a>>,
    pub body: Suite<'a>,
}

#[derive(Debug, PartialEq)]
pub enum TypeParam<'a> {
    TypeVar { name: &'a str, bound: Option<Expr<'a>>, default: Option<Expr<'a>> },
    TypeVarTuple { name: &'a str, default: Option<Expr<'a>> },
    ParamSpec { name: &'a str, default: Option<Expr<'a>> },
}

#[derive(Debug, Default, PartialEq)]
pub struct Parameters<'a> {
    pub positional_only: Vec<Parameter<'a>>,
    pub positional: Vec<Parameter<'a>>,
    pub star: Option<Box<Parameter<'a>>>,
    pub keyword_only: Vec<Parameter<'a>>,
    pub double_star: Option<Box<Parameter<'a>>>,
}

/// The span of a parameter leaves out its default.
#[derive(Debug, PartialEq)]
pub struct ParameterParts<'a> {
    pub name: &'a str,
    pub annotation: Option<Box<Expr<'a>>>,
    pub default: Option<Box<Expr<'a>>>,
}

/// What can be assigned to or deleted.
#[derive(Debug, PartialEq)]
#[repr(usize)]
pub enum TargetKind<'a> {
    Name(&'a str),
    Attribute(Box<Expr<'a>>, &'a str),
    Subscript(Box<Expr<'a>>, Box<Expr<'a>>),
    Starred(Box<Target<'a>>),
    Tuple(Vec<Target<'a>>),
    List(Vec<Target<'a>>),
}

#[derive(Debug, PartialEq)]
pub enum PatternKind<'a> {
    /// A literal, or a name with dots.
    Value(Expr<'a>),
    Capture(&'a str),
    Wildcard,
    /// `*rest`, or `*_` without a name.
    Star(Option<&'a str>),
    As(Box<Pattern<'a>>, &'a str),
    Or(Vec<Pattern<'a>>),
    Sequence(Vec<Pattern<'a>>),
    Mapping {
        items: Vec<(Expr<'a>, Pattern<'a>)>,
        rest: Option<&'a str>,
    },
    Class {
        class: Box<Expr<'a>>,
        positional: Vec<Pattern<'a>>,
        keywords: Vec<(&'a str, Pattern<'a>)>,
    },
}

#[derive(Debug, PartialEq)]
#[repr(usize)]
pub enum ExprKind<'a> {
    Name(&'a str),
    None,
    True,
    False,
    Ellipsis,
    Number(&'a str),
    /// With its prefix and quotes, and its escapes unread.
    String(&'a str),
    /// Several strings side by side, or an f-string.
    Strings(Vec<StringPart<'a>>),
    Bytes(Vec<&'a str>),
    /// In parentheses.
    Group(Box<Expr<'a>>),
    Tuple(Vec<Expr<'a>>),
    List(Vec<Expr<'a>>),
    Set(Vec<Expr<'a>>),
    /// An item without a key is `**value`.
    Dict(Vec<(Option<Expr<'a>>, Expr<'a>)>),
    Generator(Box<Comprehension<'a, Expr<'a>>>),
    ListComp(Box<Comprehension<'a, Expr<'a>>>),
    SetComp(Box<Comprehension<'a, Expr<'a>>>),
    DictComp(Box<Comprehension<'a, (Expr<'a>, Expr<'a>)>>),
    /// A value and the steps applied to it, each to the result of the one before. `a.b * 2 + c * 3` is
    /// `a` with the steps `.b`, `* 2` and `+ (c * 3)`. A step's span is that of its result.
    Chain(Box<Expr<'a>>, Vec<Node<Step<'a>>>),
    /// The lower bound, the upper bound and the stride.
    Slice(Box<[Option<Expr<'a>>; 3]>),
    Unary(UnaryOp, Box<Expr<'a>>),
    Compare(Box<Expr<'a>>, Vec<(CompareOp, Expr<'a>)>),
    Bool(BoolOp, Vec<Expr<'a>>),
    /// `a if b else c`, in that order.
    Conditional(Box<[Expr<'a>; 3]>),
    Lambda(Box<Parameters<'a>>, Box<Expr<'a>>),
    /// `name := value`
    Named(&'a str, Box<Expr<'a>>),
    Starred(Box<Expr<'a>>),
    Await(Box<Expr<'a>>),
    Yield(Option<Box<Expr<'a>>>),
    YieldFrom(Box<Expr<'a>>),
    /// An expression that lacks a name or a literal.
    Error,
}

#[derive(Debug, PartialEq)]
#[repr(usize)]
pub enum Step<'a> {
    Attribute(&'a str),
    Subscript(Box<Expr<'a>>),
    Call(Vec<Argument<'a>>),
    Binary(BinOp, Box<Expr<'a>>),
}

#[derive(Debug, PartialEq)]
pub enum Argument<'a> {
    /// Also `*values`.
    Positional(Expr<'a>),
    Keyword(&'a str, Box<Expr<'a>>),
    DoubleStarred(Box<Expr<'a>>),
}

#[derive(Debug, PartialEq)]
pub struct Comprehension<'a, T> {
    pub item: T,
    pub clauses: Vec<ForClause<'a>>,
}

#[derive(Debug, PartialEq)]
pub struct ForClause<'a> {
    pub is_async: bool,
    pub target: Target<'a>,
    pub iter: Expr<'a>,
    pub conditions: Vec<Expr<'a>>,
}

#[derive(Debug, PartialEq)]
pub enum StringPart<'a> {
    Plain(&'a str),
    /// The prefix with the opening quote, and what stands between the quotes.
    Formatted(&'a str, Vec<Piece<'a>>),
}

/// A piece of an f-string or of a format specification.
#[derive(Debug, PartialEq)]
pub enum Piece<'a> {
    Text(&'a str),
    Field(Box<Field<'a>>),
}

#[derive(Debug, PartialEq)]
pub struct Field<'a> {
    pub value: Expr<'a>,
    /// Written `{value=}`.
    pub shows_source: bool,
    /// Such as `!r`.
    pub conversion: Option<&'a str>,
    pub format: Option<Vec<Piece<'a>>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BinOp {
    BitOr,
    BitXor,
    BitAnd,
    LShift,
    RShift,
    Add,
    Sub,
    Mult,
    MatMult,
    Div,
    FloorDiv,
    Mod,
    Pow,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum UnaryOp {
    Not,
    UAdd,
    USub,
    Invert,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CompareOp {
    Eq,
    NotEq,
    Lt,
    LtE,
    Gt,
    GtE,
    Is,
    IsNot,
    In,
    NotIn,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BoolOp {
    And,
    Or,
}
