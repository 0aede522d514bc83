//! The syntax tree of an SQL script. Names and literals are slices of the source, quotes included.
#![allow(dead_code, reason = "the example only prints the tree")]

mod change;
mod expr;
mod schema;
mod select;

pub use self::{change::*, expr::*, schema::*, select::*};

#[derive(Debug)]
pub enum Stmt<'a> {
    Select(Box<Select<'a>>),
    Insert(Box<Insert<'a>>),
    Update(Box<Update<'a>>),
    Delete(Box<Delete<'a>>),
    CreateTable(Box<CreateTable<'a>>),
}

#[derive(Debug)]
pub struct QualifiedName<'a> {
    pub schema: Option<&'a str>,
    pub name: &'a str,
}

/// What to do when a constraint fails.
#[derive(Debug)]
pub enum Resolution {
    Rollback,
    Abort,
    Fail,
    Ignore,
    Replace,
}
