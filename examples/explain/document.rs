//! A report before it becomes text or HTML. All its strings are plain text, but for a diagram's.

/// A table is cut after this many rows.
const MAX_ROWS: usize = 1000;

pub struct Document {
    pub verdict: String,
    pub is_ll: bool,
    pub sections: Vec<Section>,
}

pub struct Section {
    pub title: String,
    pub blocks: Vec<Block>,
}

pub enum Block {
    Text(String),
    Warning(String),
    /// A label and a value in the grammar's own symbols.
    Field(&'static str, String),
    Code(String),
    Table(Grid),
    Diagram {
        name: String,
        svg: String,
    },
}

pub struct Grid {
    pub header: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
    pub is_cut: bool,
}

pub struct Cell {
    pub text: String,
    pub is_conflict: bool,
}

impl Section {
    pub fn new(title: impl Into<String>, blocks: Vec<Block>) -> Self {
        Self { title: title.into(), blocks }
    }
}

impl Block {
    pub fn text(text: impl Into<String>) -> Self {
        Self::Text(text.into())
    }

    /// Stands in for a part that is too large.
    pub fn omitted(reason: impl std::fmt::Display) -> Self {
        Self::Warning(format!("Not shown: {reason}."))
    }

    pub fn table<C: Into<Cell>>(
        header: impl IntoIterator<Item = impl Into<String>>,
        rows: impl IntoIterator<Item = impl IntoIterator<Item = C>>,
    ) -> Self {
        let mut rows = rows.into_iter().map(|row| row.into_iter().map(Into::into).collect());
        Self::Table(Grid {
            header: header.into_iter().map(Into::into).collect(),
            rows: rows.by_ref().take(MAX_ROWS).collect(),
            is_cut: rows.next().is_some(),
        })
    }
}

impl Grid {
    pub fn cut_notice(&self) -> Option<String> {
        self.is_cut.then(|| format!("Only the first {MAX_ROWS} rows are shown."))
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self { text, is_conflict: false }
    }
}
