//! Inputs that a program holds in memory. They are read by the same rules as files.

use crate::NameList;

/// An input in memory.
#[derive(Clone, Debug)]
pub enum Data {
    /// Columns, whose layout is told as a file's is.
    Table(Vec<Column>),
    /// Lists of named members.
    Lists(Lists),
    /// A sparse matrix.
    Matrix(Matrix),
}

/// One column of a table. A number is the text that a user would type, and a missing value is empty.
#[derive(Clone, Debug, Default)]
pub struct Column {
    pub(crate) heading: String,
    pub(crate) texts: NameList,
    /// Where each cell ends among the texts, and whether it is a list. Empty until one is.
    pub(crate) cells: Vec<(usize, bool)>,
}

impl Column {
    /// A column with no cell yet.
    pub fn new(heading: impl Into<String>) -> Self {
        Self { heading: heading.into(), ..Self::default() }
    }

    /// Appends a cell.
    pub fn push(&mut self, text: &str) {
        self.texts.push(text);
        if !self.cells.is_empty() {
            self.cells.push((self.texts.len(), false));
        }
    }

    /// Appends a cell that lists `items`.
    pub fn push_list(&mut self, items: impl IntoIterator<Item = impl AsRef<str>>) {
        if self.cells.is_empty() {
            self.cells.extend((1..=self.texts.len()).map(|end| (end, false)));
        }
        items.into_iter().for_each(|item| self.texts.push(item.as_ref()));
        self.cells.push((self.texts.len(), true));
    }

    pub(crate) fn len(&self) -> usize {
        if self.cells.is_empty() { self.texts.len() } else { self.cells.len() }
    }
}

/// Hyperedges as lists of members, like the layouts `groups` and `edges`.
#[derive(Clone, Debug, Default)]
pub struct Lists {
    /// The distinct names of the vertices, which need be in no list.
    pub vertices: NameList,
    /// The lists, one after another. A member is its place among `vertices`.
    pub members: Vec<u32>,
    /// Where each list ends among `members`.
    pub ends: Vec<usize>,
    /// The distinct names of the lists. Without them, a list goes by its place, counted from 0.
    pub names: Option<NameList>,
    /// Whether each list is the two ends of an edge. A repeated pair then counts once.
    pub are_edges: bool,
}

/// A matrix in compressed rows. A row is a hyperedge, a column a vertex, and an entry that is
/// neither 0 nor NaN a pin.
#[derive(Clone, Debug, Default)]
pub struct Matrix {
    /// The number of columns.
    pub columns: u64,
    /// Where each row starts among the entries, and last where they end.
    pub offsets: Vec<u64>,
    /// Each entry's column, counted from 0. A row's may come in any order.
    pub indices: Vec<u32>,
    /// Each entry's value. Without them, every entry is 1.
    pub values: Option<Vec<f64>>,
}
