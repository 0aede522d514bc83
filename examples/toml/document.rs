//! A TOML document, and the rules for what may be defined where.
//!
//! Dotted keys nest tables without any bracket, and so to any depth. So tables lie side by side and refer
//! to each other by number, and dropping them does not recurse.

use std::borrow::Cow;
use std::collections::HashMap;

/// A larger table gets an index, which keeps the time linear.
const SMALL_TABLE: usize = 24;

#[derive(Clone, Copy)]
pub struct TableId(usize);

pub enum Value<'a> {
    String(Cow<'a, str>),
    Integer(i64),
    Float(f64),
    Boolean(bool),
    OffsetDateTime(&'a str),
    LocalDateTime(&'a str),
    LocalDate(&'a str),
    LocalTime(&'a str),
    Array(Vec<Value<'a>>),
    Table(TableId),
    /// One that `[[headers]]` add to. It is never empty.
    ArrayOfTables(Vec<Value<'a>>),
}

pub struct Key<'a> {
    pub first: Cow<'a, str>,
    pub rest: Vec<Cow<'a, str>>,
}

/// What defined a table, which decides what may add to it.
#[derive(Clone, Copy, PartialEq)]
enum Origin {
    /// Nothing yet: it only lies on the way to a header's table.
    Implied,
    Header,
    DottedKey,
    Inline,
}

struct Table<'a> {
    origin: Origin,
    entries: Vec<(Cow<'a, str>, Value<'a>)>,
}

pub struct Document<'a> {
    tables: Vec<Table<'a>>,
    /// For the entries of a table past the first [`SMALL_TABLE`], their places.
    index: HashMap<(usize, Cow<'a, str>), usize>,
    /// That of the last header.
    current: TableId,
}

type Result<T = ()> = std::result::Result<T, String>;

impl<'a> Document<'a> {
    pub const ROOT: TableId = TableId(0);

    pub(super) fn new() -> Self {
        let root = Table { origin: Origin::Header, entries: Vec::new() };
        Self { tables: vec![root], index: HashMap::new(), current: Self::ROOT }
    }

    /// In the order written.
    pub fn entries(&self, table: TableId) -> &[(Cow<'a, str>, Value<'a>)] {
        &self.tables[table.0].entries
    }

    /// `key = value`
    pub fn assign(&mut self, key: Key<'a>, value: Value<'a>) -> Result {
        self.assign_in(self.current, key, value)
    }

    /// `{ key = value, … }`
    pub fn inline_table(&mut self, pairs: Vec<(Key<'a>, Value<'a>)>) -> Result<Value<'a>> {
        let table = self.add_table(Origin::Inline);
        pairs.into_iter().try_for_each(|(key, value)| self.assign_in(table, key, value))?;
        Ok(Value::Table(table))
    }

    /// `[key]`
    pub fn open_table(&mut self, key: Key<'a>) -> Result {
        let (parent, name) = self.descend(Self::ROOT, key, Origin::Implied)?;
        self.current = match self.find(parent, &name).map(|at| &self.entries(parent)[at].1) {
            None => self.add_table_at(parent, name, Origin::Header),
            Some(&Value::Table(table)) if self.tables[table.0].origin == Origin::Implied => table,
            Some(_) => return Err(defined_twice(&name)),
        };
        self.tables[self.current.0].origin = Origin::Header;
        Ok(())
    }

    /// `[[key]]`
    pub fn open_array_table(&mut self, key: Key<'a>) -> Result {
        let (parent, name) = self.descend(Self::ROOT, key, Origin::Implied)?;
        self.current = self.add_table(Origin::Header);
        let table = Value::Table(self.current);
        match self.find(parent, &name).map(|at| &mut self.tables[parent.0].entries[at].1) {
            None => self.insert(parent, name, Value::ArrayOfTables(vec![table])),
            Some(Value::ArrayOfTables(tables)) => tables.push(table),
            Some(_) => return Err(defined_twice(&name)),
        }
        Ok(())
    }

    fn assign_in(&mut self, table: TableId, key: Key<'a>, value: Value<'a>) -> Result {
        let (parent, name) = self.descend(table, key, Origin::DottedKey)?;
        if self.find(parent, &name).is_some() {
            return Err(defined_twice(&name));
        }
        self.insert(parent, name, value);
        Ok(())
    }

    /// The table that all parts of the key but the last lead to, and that part. `origin` is for the tables on
    /// the way.
    fn descend(
        &mut self,
        mut table: TableId,
        key: Key<'a>,
        origin: Origin,
    ) -> Result<(TableId, Cow<'a, str>)> {
        let mut name = key.first;
        for next in key.rest {
            let value = match self.find(table, &name).map(|at| &self.entries(table)[at].1) {
                Some(Value::ArrayOfTables(tables)) => tables.last(),
                other => other,
            };
            table = match value {
                None => self.add_table_at(table, name, origin),
                Some(&Value::Table(inner)) => {
                    match (self.tables[inner.0].origin, origin) {
                        (Origin::Inline, _) => {
                            return Err(format!("nothing can be added to the inline table {name:?}"));
                        }
                        (Origin::Header, Origin::DottedKey) => return Err(defined_twice(&name)),
                        (Origin::Implied, _) => self.tables[inner.0].origin = origin,
                        _ => {}
                    }
                    inner
                }
                Some(_) => return Err(format!("{name:?} is not a table")),
            };
            name = next;
        }
        Ok((table, name))
    }

    fn find(&self, table: TableId, name: &str) -> Option<usize> {
        let entries = self.entries(table);
        let indexed = || self.index.get(&(table.0, Cow::Borrowed(name))).copied();
        let first = entries.iter().take(SMALL_TABLE).position(|(other, _)| other == name);
        first.or_else(|| if entries.len() > SMALL_TABLE { indexed() } else { None })
    }

    fn insert(&mut self, table: TableId, name: Cow<'a, str>, value: Value<'a>) {
        let entries = &mut self.tables[table.0].entries;
        if entries.len() >= SMALL_TABLE {
            self.index.insert((table.0, name.clone()), entries.len());
        }
        entries.push((name, value));
    }

    fn add_table(&mut self, origin: Origin) -> TableId {
        self.tables.push(Table { origin, entries: Vec::new() });
        TableId(self.tables.len() - 1)
    }

    fn add_table_at(&mut self, parent: TableId, name: Cow<'a, str>, origin: Origin) -> TableId {
        let table = self.add_table(origin);
        self.insert(parent, name, Value::Table(table));
        table
    }
}

fn defined_twice(name: &str) -> String {
    format!("{name:?} is already defined")
}
