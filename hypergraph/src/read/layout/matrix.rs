//! The layout `matrix`: a row is a hyperedge, a column a vertex, and a number other than 0 a pin.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rustc_hash::FxHashSet;

use super::fill::fill;
use super::owner::Owner;
use super::rows::is_fence;
use super::thousands::warn_of_thousands;
use crate::name::quoted;
use crate::read::cell::{is_missing, value};
use crate::read::container::{Request, Row};
use crate::read::named::{Builder, Recorder};
use crate::read::outline::headings::{THRESHOLD, is_among, is_called};
use crate::read::outline::{Frame, Outline};
use crate::read::{Condition, Context, Fault, Loaded, NameColumns};

struct Matrix {
    /// The column of the rows' names.
    label: Option<usize>,
    /// The columns of entries, each with its name.
    columns: Vec<(usize, String)>,
    width: usize,
    may_be_short: bool,
    delimiter: Option<char>,
    owner: Owner,
    conditions: Vec<Condition>,
}

pub(super) fn read(outline: &Outline, context: &mut Context) -> Result<Loaded, Fault> {
    let frame = Frame::of(outline);
    let matrix = Matrix::new(outline, &frame, context)?;
    if let Some(column) = frame.describe_label().filter(|_| matrix.label != frame.label) {
        let text = "is not read: it looks like names, and --hyperedge-column names another";
        context.warn(None, &format!("the column {column} {text}"));
    }
    let named = |what, has| format!("{what} {}", if has { "named" } else { "numbered" });
    context.columns =
        vec![named("rows", matrix.label.is_some()), named("columns", frame.has_headings())];
    context.name_columns = NameColumns::of(matrix.label, Vec::new(), context.options.transpose);
    let (count, request) = (AtomicU64::new(0), Request { from: frame.from, columns: None });
    let mut builder = Builder::new(context);
    fill(&*outline.table, request, &mut builder, |row, recorder| {
        if is_fence(row) {
            return Ok(());
        }
        matrix.read(row, count.fetch_add(1, Relaxed) + 1, recorder)
    })?;
    builder.warn_of_missing_threshold();
    let loaded = builder.finish()?;
    let rows = count.into_inner();
    if rows == 0 {
        context.warn(None, "the table has no rows");
    } else if matrix.owner.count_in(&loaded.hypergraph) < rows {
        return Err(Fault::new("two rows of the matrix have the same name"));
    }
    Ok(loaded)
}

impl Matrix {
    fn new(outline: &Outline, frame: &Frame, context: &Context) -> Result<Self, Fault> {
        let flags = &context.options.columns;
        let name = |(&(at, heading), number): (&(usize, Option<&str>), u64)| {
            (at, heading.map_or_else(|| number.to_string(), String::from))
        };
        let mut columns: Vec<(usize, String)> = frame.columns.iter().zip(1..).map(name).collect();
        let label = match &flags.hyperedge {
            Some(flag) => only("hyperedge", &flags.hyperedge, &frame.labels_called(flag))?,
            None => frame.label,
        };
        columns.retain(|&(at, _)| Some(at) != label);
        let mut take = |role: &str, flag: &Option<String>, usual: &[&str]| {
            let is_it = |name: &str| {
                flag.as_ref().map_or(is_among(name, usual), |flag| is_called(name, flag))
            };
            let found = columns.extract_if(.., |(_, name)| is_it(name)).map(|(at, _)| at);
            only(role, flag, &Vec::from_iter(found))
        };
        let own =
            [take("threshold", &flags.threshold, THRESHOLD)?, take("weight", &flags.weight, &[])?];
        let mut seen = FxHashSet::default();
        if let Some((_, name)) =
            columns.iter().find(|(_, name)| name.is_empty() || !seen.insert(name))
        {
            let cause = format!(
                "each column of a matrix needs a name of its own, and {} is none",
                quoted(name)
            );
            return Err(Fault::at(frame.from.saturating_sub(1).max(1), cause));
        }

        Ok(Self {
            label,
            columns,
            width: frame.width,
            may_be_short: outline.may_have_short_rows(),
            delimiter: outline.table.delimiter(),
            owner: Owner::new(own, outline.table.delimiter(), context)?,
            conditions: context.options.conditions.clone(),
        })
    }

    /// `number` counts the rows.
    fn read(&self, row: &Row, number: u64, recorder: &mut Recorder) -> Result<(), Fault> {
        let end = self.columns.last().map_or(0, |(at, _)| at + 1);
        if row.len() < end && !self.may_be_short
            || row.cells().skip(self.width).any(|c| !c.is_empty())
        {
            let cells = row.len();
            return Err(Fault::new(format!(
                "the row has {cells} cells, and the matrix {}",
                self.width
            )));
        }
        if number == 1 {
            self.columns.iter().try_for_each(|(_, name)| self.owner.add_member(name, recorder))?;
        }
        let (mut digits, options) = (itoa::Buffer::new(), &recorder.context.options);
        let name = match self.label {
            Some(column) => Some(row.cell(column)),
            // In a graph, the rows come in the order of the columns.
            None if options.graph => self.columns.get(number as usize - 1).map(|(_, name)| &**name),
            None => None,
        };
        let needs_name = options.transpose || options.graph;
        let name = name.or_else(|| needs_name.then(|| digits.format(number)));
        let owned = self.owner.add(name, row, true, recorder)?;
        for (column, member) in &self.columns {
            let entry = match row.cell(*column).trim() {
                "0" if self.conditions.is_empty() => continue,
                entry => entry,
            };
            let is_pin = match value(entry) {
                None if is_missing(entry) => false,
                None => {
                    return Err(Fault::new(format!(
                        "expected a number, but found {}",
                        quoted(entry)
                    )));
                }
                Some(number) if self.conditions.is_empty() => number != 0.0,
                Some(number) => {
                    warn_of_thousands(entry, self.delimiter, recorder);
                    let passes = Condition::all_hold(&self.conditions, entry)?;
                    if passes && number == 0.0 && name != Some(member) {
                        let text = "an entry of 0 passes --where, and counts; if 0 stands for none, add \
                                    --where 'value!=0'";
                        recorder.context.warn(row.place, text);
                    }
                    passes
                }
            };
            if is_pin {
                owned.pin(member, recorder)?;
            }
        }
        Ok(())
    }
}

/// The column of `role`, where its `flag` or its usual headings have `found` these.
fn only(role: &str, flag: &Option<String>, found: &[usize]) -> Result<Option<usize>, Fault> {
    match (found, flag) {
        ([], Some(flag)) => {
            Err(Fault::new(format!("--{role}-column {} names no column", quoted(flag))))
        }
        ([] | [_], _) => Ok(found.first().copied()),
        _ => Err(Fault::new(format!(
            "several columns could be the {role}: pass --{role}-column, with a heading that only \
             one has"
        ))),
    }
}
