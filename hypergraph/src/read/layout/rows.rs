//! What the layouts share: the rows that hold data, the names in them, and `--where`.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::fill::fill;
use super::thousands::warn_of_thousands;
use crate::name::quoted;
use crate::read::container::{Kind, Request, Row};
use crate::read::named::{Builder, Recorder};
use crate::read::outline::Outline;
use crate::read::{Condition, Context, Fault};

/// The data rows of a table.
pub(super) struct DataRows<'a> {
    outline: &'a Outline<'a>,
    /// The conditions, each with its column.
    conditions: Vec<(usize, Condition)>,
    is_from_r: bool,
    /// Whether a row that starts with `#` or `%` is a comment, as in published edge lists.
    has_comments: bool,
}

impl<'a> DataRows<'a> {
    /// `value` is the column that a condition may call `value` or `weight` if none is called so.
    pub fn new(
        outline: &'a Outline,
        value: Option<usize>,
        context: &Context,
    ) -> Result<Self, Fault> {
        let column = |condition: &Condition| {
            let column = outline.named("--where", condition.column());
            let column =
                column.or_else(|fault| value.filter(|_| condition.tests_value()).ok_or(fault));
            column.map(|column| (column, condition.clone()))
        };
        let conditions = context.options.conditions.iter().map(column).collect::<Result<_, _>>()?;
        Ok(Self { outline, conditions, is_from_r: outline.is_from_r(), has_comments: false })
    }

    /// Skips comments among the rows, unless names start as those do.
    pub fn with_comments(self) -> Self {
        let is_marked = |cell: &str| cell.starts_with(['#', '%']) && cell.len() > 1;
        let has_comments = matches!(self.outline.table.delimiter(), Some(' ' | '\t'))
            && self.outline.header.as_ref().is_none_or(|header| is_marked(header.cell(0)))
            && !self.outline.rows.iter().any(|row| is_marked(row.cell(1)));
        Self { has_comments, ..self }
    }

    /// The name in `column`, which is empty if it is missing.
    #[inline]
    pub fn name<'r>(&self, row: &'r Row, column: usize) -> &'r str {
        let cell = row.cell(column);
        if self.is_from_r && cell == "NA" && row.kind(column) == Kind::Plain { "" } else { cell }
    }

    /// Whether a condition tests `column`.
    pub fn tests(&self, column: usize) -> bool {
        self.conditions.iter().any(|&(tested, _)| tested == column)
    }

    /// The columns that hold data, but are neither `used` nor tested.
    pub fn unused(&self, used: &[usize]) -> Vec<usize> {
        let is_unused = |&column: &usize| {
            !self.outline.headings[column].is_empty()
                && !self.outline.is_margin(column)
                && !used.contains(&column)
                && !self.tests(column)
        };
        (0..self.outline.headings.len()).filter(is_unused).collect()
    }

    /// Warns that the columns `unused` may hold the thresholds.
    pub fn warn_of_thresholds(&self, unused: &[usize], context: &mut Context) {
        if !unused.is_empty() && context.options.threshold.is_none() {
            let headings: Vec<String> = unused
                .iter()
                .take(20)
                .map(|&column| quoted(&self.outline.headings[column]))
                .collect();
            let text = "If a column holds the thresholds, pass --threshold-column";
            context.warn(None, &format!("not read: {}. {text}", headings.join(", ")));
        }
    }

    /// Warns if the first of the columns `weights` has rivals, which are not `used` for anything else.
    pub fn warn_of_weights(
        &self,
        weights: &[usize],
        used: &[usize],
        advice: &str,
        context: &mut Context,
    ) {
        let [first, others @ ..] = weights else { return };
        if let Some(other) = others.iter().find(|column| !used.contains(column)) {
            let [first, other] = [first, other].map(|&column| {
                format!("column {} ({})", column + 1, quoted(&self.outline.headings[column]))
            });
            let text = format!("the hyperedge weight is {first}; if it is {other}, {advice}");
            context.warn(self.outline.place(), &text);
        }
    }

    /// Warns if one of the columns `unused` has zeros that may stand for the lack of `what`.
    pub fn warn_of_zeros(&self, unused: &[usize], what: &str, context: &mut Context) {
        if let Some((column, test)) =
            self.outline.test_of_zeros(unused).filter(|_| self.conditions.is_empty())
        {
            let column = quoted(&self.outline.label(column));
            let text = format!(
                "every row gives {what}, even if its column {column} is 0 or less; to leave those \
                 out, pass --where {test}"
            );
            context.warn(None, &text);
        }
    }

    /// Hands each row to `read`, with whether it passes the conditions.
    /// Only the columns `used` need be there.
    pub fn read(
        &self,
        used: Option<&[usize]>,
        builder: &mut Builder,
        read: impl Fn(&Row, bool, &mut Recorder) -> Result<(), Fault> + Sync,
    ) -> Result<(), Fault> {
        let Outline { table, header, from, .. } = self.outline;
        let tested = self.conditions.iter().map(|(column, _)| column);
        let columns: Option<Vec<usize>> =
            used.map(|used| used.iter().chain(tested).copied().collect());
        let request = Request { from: *from, columns: columns.as_deref() };
        let has_passed = AtomicBool::new(false);
        let count = fill(&**table, request, builder, |row, recorder| {
            // Joining two tables repeats the header.
            if header.as_ref().is_some_and(|header| header.has_cells_of(row)) || is_fence(row) {
                return Ok(());
            }
            if self.has_comments
                && row.cell(0).starts_with(['#', '%'])
                && row.kind(0) == Kind::Plain
            {
                if row.cell(0).len() > 1 {
                    let text =
                        "this row is a comment; if it starts with a name, put that in quotes";
                    recorder.context.warn(row.place, text);
                }
                return Ok(());
            }
            let mut passes = true;
            for (column, condition) in &self.conditions {
                let cell = row.cell(*column);
                warn_of_thousands(cell, table.delimiter(), recorder);
                passes &= condition.holds(cell)?;
            }
            if passes {
                has_passed.store(true, Relaxed);
            }
            read(row, passes, recorder)
        })?;
        if !has_passed.into_inner() {
            let is_filtered = count > 0 && !self.conditions.is_empty();
            let text = if is_filtered { "no row passes --where" } else { "the table has no rows" };
            builder.context.warn(None, text);
        }
        Ok(())
    }

    /// Refuses a row with more cells than the header, whose cells may have shifted.
    #[inline]
    pub fn check_width(&self, row: &Row, what: &str) -> Result<(), Fault> {
        let width = self.outline.headings.len();
        if row.len() <= width || width == 0 {
            return Ok(());
        }
        let Some(extra) = row.cells().skip(width).find(|cell| !cell.is_empty()) else {
            return Ok(());
        };
        let quotes = self
            .outline
            .table
            .delimiter()
            .map(|delimiter| format!(", and a name with {delimiter:?} in it needs quotes"));
        Err(Fault::new(format!(
            "{} is beyond the header's {width} columns: a row is one {what}{}",
            quoted(extra),
            quotes.unwrap_or_default()
        )))
    }
}

/// Whether `row` is the line that closes a block of code in Markdown.
#[inline]
pub(super) fn is_fence(row: &Row) -> bool {
    row.len() == 1 && row.cell(0) == "```"
}
