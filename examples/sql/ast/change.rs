//! The statements that change rows.

use super::{
    Expr, Limit, OrderingTerm, QualifiedName, Resolution, ResultColumn, Select, Table, Tables, With,
};

#[derive(Debug)]
pub struct Insert<'a> {
    pub with: Option<With<'a>>,
    pub or: Option<Resolution>,
    pub table: QualifiedName<'a>,
    pub alias: Option<&'a str>,
    pub columns: Vec<&'a str>,
    pub rows: Rows<'a>,
    pub returning: Vec<ResultColumn<'a>>,
}

#[derive(Debug)]
pub enum Rows<'a> {
    Select { select: Box<Select<'a>>, upserts: Vec<Upsert<'a>> },
    Default,
}

#[derive(Debug)]
pub struct Upsert<'a> {
    pub target: Vec<OrderingTerm<'a>>,
    pub filter: Option<Expr<'a>>,
    pub action: UpsertAction<'a>,
}

#[derive(Debug)]
pub enum UpsertAction<'a> {
    Nothing,
    Update { set: Vec<Assignment<'a>>, filter: Option<Expr<'a>> },
}

#[derive(Debug)]
pub struct Update<'a> {
    pub with: Option<With<'a>>,
    pub or: Option<Resolution>,
    pub table: Table<'a>,
    pub set: Vec<Assignment<'a>>,
    pub from: Option<Box<Tables<'a>>>,
    pub filter: Option<Expr<'a>>,
    pub returning: Vec<ResultColumn<'a>>,
    pub order_by: Vec<OrderingTerm<'a>>,
    pub limit: Option<Box<Limit<'a>>>,
}

#[derive(Debug)]
pub struct Assignment<'a> {
    pub columns: Vec<&'a str>,
    pub value: Expr<'a>,
}

#[derive(Debug)]
pub struct Delete<'a> {
    pub with: Option<With<'a>>,
    pub table: Table<'a>,
    pub filter: Option<Expr<'a>>,
    pub returning: Vec<ResultColumn<'a>>,
    pub order_by: Vec<OrderingTerm<'a>>,
    pub limit: Option<Box<Limit<'a>>>,
}
