//! The cells of one column in a batch of rows.

use crate::NameList;
use crate::read::allowance::Loan;
use crate::read::container::{Kind, Row};

pub(super) struct Cells {
    levels: Levels,
    texts: NameList,
    /// The next of the levels, and the next of the texts.
    level: usize,
    text: usize,
    _loan: Loan,
}

/// Where the values stand among the rows.
#[derive(Default)]
pub(super) struct Levels {
    /// An entry for each value and each gap, unless the column allows no gaps.
    pub definition: Vec<i16>,
    /// The definition level of a value.
    pub defined: i16,
    /// In a column of lists, 0 for each entry that starts a row.
    pub repetition: Vec<i16>,
}

impl Cells {
    pub fn new(levels: Levels, texts: NameList, loan: Loan) -> Self {
        Self { levels, texts, level: 0, text: 0, _loan: loan }
    }

    /// Adds the next cell to `row`.
    #[inline]
    pub fn push_next(&mut self, row: &mut Row) {
        if self.levels.repetition.is_empty() {
            return row.push(self.next_text(), Kind::Plain);
        }
        loop {
            match self.next_text() {
                "" => {}
                item => row.push_item(item),
            }
            if self.levels.repetition.get(self.level).is_none_or(|&level| level == 0) {
                return row.push("", Kind::List);
            }
        }
    }

    /// The text of the next entry, which is empty for a gap.
    #[inline]
    fn next_text(&mut self) -> &str {
        let Levels { definition, defined, .. } = &self.levels;
        let is_gap = definition.get(self.level).is_some_and(|level| level != defined);
        self.level += 1;
        if is_gap {
            return "";
        }
        self.text += 1;
        self.texts.get(self.text - 1).unwrap_or_default()
    }
}
