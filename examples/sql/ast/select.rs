//! Queries, and the clauses that other statements share with them.

use super::{Expr, QualifiedName};

#[derive(Debug)]
pub struct Select<'a> {
    pub with: Option<With<'a>>,
    pub first: Box<SelectCore<'a>>,
    pub rest: Vec<(Compound, Box<SelectCore<'a>>)>,
    pub order_by: Vec<OrderingTerm<'a>>,
    pub limit: Option<Box<Limit<'a>>>,
}

impl Select<'_> {
    pub fn checked(self) -> Result<Box<Self>, &'static str> {
        let last = self.rest.last().map_or(&self.first, |(_, core)| core);
        if matches!(**last, SelectCore::Values(_)) && (!self.order_by.is_empty() || self.limit.is_some()) {
            return Err("ORDER BY and LIMIT cannot follow VALUES");
        }
        Ok(Box::new(self))
    }
}

#[derive(Debug)]
pub struct With<'a> {
    pub recursive: bool,
    pub tables: Vec<CommonTable<'a>>,
}

#[derive(Debug)]
pub struct CommonTable<'a> {
    pub name: &'a str,
    pub columns: Vec<&'a str>,
    pub materialized: Option<bool>,
    pub select: Box<Select<'a>>,
}

#[derive(Debug)]
pub enum SelectCore<'a> {
    Select {
        distinct: bool,
        columns: Vec<ResultColumn<'a>>,
        from: Option<Box<Tables<'a>>>,
        filter: Option<Expr<'a>>,
        group_by: Vec<Expr<'a>>,
        having: Option<Expr<'a>>,
        windows: Vec<(&'a str, Box<Window<'a>>)>,
    },
    Values(Vec<Vec<Expr<'a>>>),
}

#[derive(Debug)]
pub enum Compound {
    Union,
    UnionAll,
    Intersect,
    Except,
}

#[derive(Debug)]
pub enum ResultColumn<'a> {
    Expr { expr: Expr<'a>, alias: Option<&'a str> },
    All,
    AllOf(&'a str),
}

#[derive(Debug)]
pub struct Tables<'a> {
    pub first: Table<'a>,
    pub joins: Vec<Join<'a>>,
}

type Joined<'a> = (Table<'a>, Option<JoinConstraint<'a>>);

impl<'a> Tables<'a> {
    pub fn new(first: Joined<'a>, joins: Vec<(JoinOperator, Joined<'a>)>) -> Result<Box<Self>, &'static str> {
        let (first, None) = first else {
            return Err("ON and USING need a join before them; before ON CONFLICT, write `WHERE true`");
        };
        let joins =
            joins.into_iter().map(|(operator, (table, constraint))| Join { operator, table, constraint });
        Ok(Box::new(Self { first, joins: joins.collect() }))
    }
}

#[derive(Debug)]
pub enum Table<'a> {
    Named { name: QualifiedName<'a>, alias: Option<&'a str>, index: Option<IndexHint<'a>> },
    Function { name: QualifiedName<'a>, args: Vec<Expr<'a>>, alias: Option<&'a str> },
    Subquery { select: Box<Select<'a>>, alias: Option<&'a str> },
    Nested { tables: Box<Tables<'a>>, alias: Option<&'a str> },
}

#[derive(Debug)]
pub enum IndexHint<'a> {
    IndexedBy(&'a str),
    NotIndexed,
}

#[derive(Debug)]
pub struct Join<'a> {
    pub operator: JoinOperator,
    pub table: Table<'a>,
    pub constraint: Option<JoinConstraint<'a>>,
}

#[derive(Debug)]
pub struct JoinOperator {
    pub natural: bool,
    pub kind: JoinKind,
}

#[derive(Debug)]
pub enum JoinKind {
    Inner,
    Cross,
    Left,
    Right,
    Full,
}

#[derive(Debug)]
pub enum JoinConstraint<'a> {
    On(Expr<'a>),
    Using(Vec<&'a str>),
}

#[derive(Debug)]
pub struct OrderingTerm<'a> {
    pub expr: Expr<'a>,
    pub order: Option<Order>,
    pub nulls: Option<Nulls>,
}

#[derive(Debug)]
pub enum Order {
    Asc,
    Desc,
}

#[derive(Debug)]
pub enum Nulls {
    First,
    Last,
}

#[derive(Debug)]
pub struct Limit<'a> {
    pub count: Expr<'a>,
    pub offset: Option<Expr<'a>>,
}

#[derive(Debug)]
pub struct Window<'a> {
    pub base: Option<&'a str>,
    pub partition_by: Vec<Expr<'a>>,
    pub order_by: Vec<OrderingTerm<'a>>,
    pub frame: Option<Frame<'a>>,
}

#[derive(Debug)]
pub struct Frame<'a> {
    pub unit: FrameUnit,
    pub start: Bound<'a>,
    pub end: Bound<'a>,
    pub exclude: Option<Exclude>,
}

#[derive(Debug)]
pub enum FrameUnit {
    Range,
    Rows,
    Groups,
}

#[derive(Debug)]
pub enum Bound<'a> {
    Unbounded,
    CurrentRow,
    Preceding(Expr<'a>),
    Following(Expr<'a>),
}

#[derive(Debug)]
pub enum Exclude {
    NoOthers,
    CurrentRow,
    Group,
    Ties,
}
