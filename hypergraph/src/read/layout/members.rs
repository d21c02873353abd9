//! Which columns of a table of groups hold a row's name, and which its members.

use crate::read::Fault;
use crate::read::cell::{SEPARATORS, has_separator, is_missing};
use crate::read::container::{Notation, Row};
use crate::read::outline::Outline;
use crate::read::outline::headings::{VERTEX, is_among, stem};

/// Where a row's members are.
pub(super) enum Members {
    /// One cell lists them, in brackets or split by `separator`. Without one, a cell is split by
    /// whichever it has.
    List { column: usize, separator: Option<char> },
    /// Each has a cell: one of `columns`, or any from `rest` on. `padding` fills up short rows.
    Cells { columns: Vec<usize>, rest: usize, padding: Option<String> },
}

/// The first of the columns `free`, unless it holds members. The index of a data frame is the name
/// only if no other column is.
pub(super) fn name_column(outline: &Outline, free: &[usize], has_members: bool) -> Option<usize> {
    let series = outline.series();
    let is_list = |column: usize| outline.column(column).is_lists();
    let is_filled = |&column: &usize| !outline.column(column).is_empty();
    let mut names = free.iter().copied().filter(is_filled).filter(|&column| !is_list(column));
    let first = names.next()?;
    let has_others = has_members || free.iter().any(|&column| is_list(column));
    if let Some(next) = names.next().filter(|next| !series.contains(next))
        && outline.is_margin(first)
        && (has_others || names.next().is_some())
    {
        return Some(next);
    }
    // Under `V1,V2,V3`, the first column is one of the members if it is like them.
    let is_member = |&other: &usize| {
        let own = outline.column(first);
        is_among(&stem(&outline.headings[first]), VERTEX)
            || own.repeats()
            || own.shares_with(outline.column(other))
    };
    let is_alone = outline.headings.len() == 1 && outline.width() == 1;
    let is_first_member =
        series.first() == Some(&first) && series[1..].iter().take(32).any(is_member);
    (!is_alone && !is_first_member).then_some(first)
}

impl Members {
    /// The members, among the columns `free`: those that hold lists or are headed as vertices, else
    /// all.
    pub fn among(outline: &Outline, free: Vec<usize>, name: Option<usize>) -> Result<Self, Fault> {
        let (headings, width) = (&outline.headings, outline.width());
        let only = |test: &dyn Fn(usize) -> bool| {
            Some(free.iter().copied().filter(|&at| test(at)).collect::<Vec<_>>())
                .filter(|c| !c.is_empty())
        };
        let lists = only(&|at| outline.column(at).is_lists());
        if lists.as_ref().is_some_and(|lists| lists.len() > 1) {
            return Err(outline.fault("several columns hold lists: pass --vertex-column"));
        }
        let is_headed = |at: usize| headings.get(at).is_some_and(|h| is_among(&stem(h), VERTEX));
        let overflows = |at: usize| headings.get(at).is_none_or(String::is_empty);
        let is_split = |at| outline.column(at).most(has_separator);
        let columns = lists
            .or_else(|| {
                only(&is_headed)
                    .and_then(|first| only(&|at| is_headed(at) || at > first[0] && overflows(at)))
            })
            .or_else(|| only(&is_split).filter(|split| split.len() == 1 && width == headings.len()))
            .unwrap_or(free);
        let is_one_cell = match outline.notation {
            Some(Notation::List) => false,
            // Rows split by blanks may be wider further down.
            None if outline.is_split_by_blanks() && !outline.has_header() => {
                columns.iter().any(|&at| outline.column(at).cells().any(has_separator))
            }
            _ => name.is_some() || outline.has_header(),
        };
        Ok(match columns[..] {
            [column] if is_one_cell => Self::list(outline, column),
            _ => Self::Cells { padding: padding(outline, &columns), columns, rest: width },
        })
    }

    pub fn list(outline: &Outline, column: usize) -> Self {
        let having =
            |&c: &char| outline.column(column).cells().filter(|cell| cell.contains(c)).count();
        // In `Doe, J; Roe, K` the semicolon splits.
        let mut separators = ['|', ';', ',', '\t', ' '].into_iter();
        let separator = separators.find(|c| having(c) > 0 && 4 * having(c) >= having(&','));
        // Where no cell has two of them, each cell may be split by its own.
        let kinds = |cell: &str| SEPARATORS.iter().filter(|&&c| cell.contains(c)).count();
        let is_mixed = SEPARATORS.iter().filter(|c| having(c) > 0).count() > 1
            && outline.column(column).cells().all(|cell| kinds(cell) < 2);
        Self::List { column, separator: separator.filter(|_| !is_mixed) }
    }
}

/// The word, such as `NA`, that ends the short rows of a table whose rows are equally wide.
fn padding(outline: &Outline, columns: &[usize]) -> Option<String> {
    let last = *columns.last().filter(|_| outline.has_header() && !outline.is_from_r())?;
    let word = outline
        .rows
        .iter()
        .map(|row| row.cell(last))
        .find(|cell| !cell.is_empty() && is_missing(cell))?;
    let only_ends = |row: &Row| {
        columns
            .iter()
            .map(|&at| row.cell(at))
            .skip_while(|&cell| cell != word)
            .all(|cell| cell == word)
    };
    let is_padding = outline.table.delimiter().is_some() && outline.even_width().is_some();
    (is_padding && outline.rows.iter().all(only_ends)).then(|| word.into())
}
