//! Finds the rows that hold some entries, by search or by index.

use super::{Bits, Id, Rows};

/// Transposing scattered rows takes about as long as this many searches of them all.
const SEARCHES: usize = 16;

/// Searches the rows until that has cost as much as their transpose, and only then builds it.
///
/// A flood over short distances is done after a few searches, and so never pays for the transpose
/// in time or memory. Any other pays at most twice.
pub(crate) struct Finder<'a, R, T> {
    rows: &'a Rows<R, T>,
    columns: usize,
    transposed: Option<Rows<T, R>>,
    /// The rows that may still be searched.
    allowance: usize,
}

impl<'a, R: Id, T: Id> Finder<'a, R, T> {
    /// A finder in `rows`, whose entries are below `columns`.
    pub fn new(rows: &'a Rows<R, T>, columns: usize) -> Self {
        Self { rows, columns, transposed: None, allowance: 0 }
    }

    /// Begins a series of questions. Local rows get no searches: they are cheap to transpose, and
    /// their distances are long.
    pub fn renew(&mut self) {
        let searches = self.transposed.is_none() && !self.rows.is_local();
        self.allowance = if searches { SEARCHES * self.rows.len() } else { 0 };
    }

    /// Those of the `rows` that have an entry in `marked`.
    pub fn touching(&mut self, rows: &Bits<R>, marked: &Bits<T>) -> Bits<R> {
        if marked.is_empty() {
            return Bits::none(self.rows.len());
        }
        if self.transposed.is_none()
            && let Some(left) = self.allowance.checked_sub(rows.len())
        {
            self.allowance = left;
            return self.rows.touching(rows, marked);
        }
        let transposed = self.transposed.get_or_insert_with(|| self.rows.transpose(self.columns));
        let mut found = Bits::none(self.rows.len());
        transposed.add_to(marked, &mut found);
        found.intersect(rows);
        found
    }
}
