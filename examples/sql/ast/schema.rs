//! The definition of a table.

use super::{Expr, Order, OrderingTerm, QualifiedName, Resolution, Select};

#[derive(Debug)]
pub struct CreateTable<'a> {
    pub temporary: bool,
    pub if_not_exists: bool,
    pub name: QualifiedName<'a>,
    pub body: TableBody<'a>,
}

#[derive(Debug)]
pub enum TableBody<'a> {
    Columns { columns: Vec<ColumnDef<'a>>, constraints: Vec<TableConstraint<'a>>, options: Vec<TableOption> },
    As(Box<Select<'a>>),
}

#[derive(Debug)]
pub enum TableOption {
    WithoutRowid,
    Strict,
}

#[derive(Debug)]
pub struct ColumnDef<'a> {
    pub name: &'a str,
    pub ty: Option<TypeName<'a>>,
    pub constraints: Vec<ColumnConstraint<'a>>,
}

impl<'a> ColumnDef<'a> {
    /// GENERATED and ALWAYS are good words for a type, so a type takes them, and gives them up here.
    pub fn new(name: &'a str, mut ty: Option<TypeName<'a>>, constraints: Vec<ColumnConstraint<'a>>) -> Self {
        if let Some(TypeName { words, size: None }) = &mut ty
            && let [.., generated, always] = words[..]
            && generated.eq_ignore_ascii_case("generated")
            && always.eq_ignore_ascii_case("always")
        {
            words.truncate(words.len() - 2);
        }
        Self { name, ty: ty.filter(|ty| !ty.words.is_empty()), constraints }
    }
}

#[derive(Debug)]
pub struct TypeName<'a> {
    pub words: Vec<&'a str>,
    pub size: Option<(&'a str, Option<&'a str>)>,
}

#[derive(Debug)]
pub enum ColumnConstraint<'a> {
    /// Names the constraint after it.
    Name(&'a str),
    PrimaryKey {
        order: Option<Order>,
        on_conflict: Option<Resolution>,
        autoincrement: bool,
    },
    Null(Option<Resolution>),
    NotNull(Option<Resolution>),
    Unique(Option<Resolution>),
    Check(Expr<'a>),
    Default(Expr<'a>),
    Collate(&'a str),
    References(References<'a>),
    /// Belongs to the `References` before it.
    Timing(Timing),
    Generated {
        expr: Expr<'a>,
        stored: bool,
    },
}

#[derive(Debug)]
pub enum TableConstraint<'a> {
    /// Names the constraint after it.
    Name(&'a str),
    PrimaryKey {
        columns: Vec<OrderingTerm<'a>>,
        autoincrement: bool,
        on_conflict: Option<Resolution>,
    },
    Unique {
        columns: Vec<OrderingTerm<'a>>,
        on_conflict: Option<Resolution>,
    },
    Check {
        expr: Expr<'a>,
        on_conflict: Option<Resolution>,
    },
    ForeignKey {
        columns: Vec<&'a str>,
        references: References<'a>,
        timing: Option<Timing>,
    },
}

#[derive(Debug)]
pub struct References<'a> {
    pub table: &'a str,
    pub columns: Vec<&'a str>,
    pub rules: Vec<ReferenceRule<'a>>,
}

#[derive(Debug)]
pub enum ReferenceRule<'a> {
    OnInsert(Action),
    OnDelete(Action),
    OnUpdate(Action),
    Match(&'a str),
}

#[derive(Debug)]
pub enum Action {
    SetNull,
    SetDefault,
    Cascade,
    Restrict,
    Nothing,
}

/// When a foreign key is checked.
#[derive(Debug)]
pub struct Timing {
    pub deferrable: bool,
    pub deferred: bool,
}
