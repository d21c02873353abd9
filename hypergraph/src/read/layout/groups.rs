//! The layout `groups`: a hyperedge a row, with its name and then its members.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::members::{Members, name_column};
use super::owner::{Owned, Owner};
use super::rows::DataRows;
use crate::name::shell_word;
use crate::read::cell::SEPARATORS;
use crate::read::container::{Kind, Notation, Row, bracketed, bracketed_items, items};
use crate::read::named::{Builder, Recorder};
use crate::read::outline::Outline;
use crate::read::outline::headings::{HYPEREDGE, ROW_WEIGHT, THRESHOLD};
use crate::read::{Context, Fault, Loaded, NameColumns};

struct Groups<'a> {
    rows: DataRows<'a>,
    name: Option<usize>,
    owner: Owner,
    members: Members,
}

/// Without `are_named`, no column is the name, as in `lines`.
pub(super) fn read(
    outline: &Outline,
    are_named: bool,
    context: &mut Context,
) -> Result<Loaded, Fault> {
    let groups = Groups::new(outline, are_named, context)?;
    let Owner { threshold, weight, .. } = groups.owner;
    let (first, mut used) = match &groups.members {
        Members::List { column, .. } => (("members", Some(*column)), vec![*column]),
        Members::Cells { columns, rest, .. } => {
            (("members from", Some(*columns.first().unwrap_or(rest))), columns.clone())
        }
    };
    if outline.notation.is_none() {
        let roles = [("name", groups.name), first, ("threshold", threshold), ("weight", weight)];
        context.columns = outline.describe(&roles);
    }
    context.name_columns = NameColumns::of(groups.name, used.clone(), context.options.transpose);
    used.extend([groups.name, threshold, weight].into_iter().flatten());
    if threshold.is_none() && !context.options.transpose {
        groups.rows.warn_of_thresholds(&groups.rows.unused(&used), context);
    }
    if let Members::Cells { padding: Some(padding), .. } = &groups.members {
        let text = "fills up the short rows, and is no name; if it is one, put it in quotes";
        context.warn(None, &format!("{padding} {text}"));
    }
    if let Some(column) = groups.name.filter(|_| outline.may_start_with_header()) {
        let heading = shell_word(outline.rows[0].cell(column));
        let text = format!(
            "this is read as a hyperedge; if it is a header, pass --hyperedge-column {heading}"
        );
        context.warn(outline.place(), &text);
    }
    let (count, passed) = (AtomicU64::new(0), AtomicU64::new(0));
    let mut builder = Builder::new(context);
    groups.rows.read(
        outline.has_header().then_some(&used),
        &mut builder,
        |row, passes, recorder| {
            passed.fetch_add(passes.into(), Relaxed);
            groups.read(row, count.fetch_add(1, Relaxed) + 1, passes, recorder)
        },
    )?;
    builder.warn_of_missing_threshold();
    let loaded = builder.finish()?;
    let rows = if context.options.transpose { count } else { passed };
    if groups.owner.count_in(&loaded.hypergraph) < rows.into_inner() {
        context.warn(None, "rows with the same name are read as one");
    }
    Ok(loaded)
}

impl<'a> Groups<'a> {
    fn new(outline: &'a Outline, are_named: bool, context: &Context) -> Result<Self, Fault> {
        let flags = &context.options.columns;
        let rows = DataRows::new(outline, None, context)?.with_comments();
        let threshold = outline.pick("threshold", &flags.threshold, THRESHOLD, flags)?;

        let weight = outline.pick("weight", &flags.weight, ROW_WEIGHT, flags)?;
        let listed = flags.vertex.as_ref().map(|name| outline.named("--vertex-column", name));
        let listed = listed.transpose()?;
        let mut free: Vec<usize> = (0..outline.width())
            .filter(|&at| ![threshold, weight, listed].contains(&Some(at)) && !rows.tests(at))
            .collect();
        let name = match outline.pick("hyperedge", &flags.hyperedge, HYPEREDGE, flags)? {
            None if are_named && outline.notation != Some(Notation::List) => {
                let name = name_column(outline, &free, listed.is_some());
                name.map_or(Ok(()), |name| check_tested_names(&rows, outline, name))?;
                name
            }
            picked => picked,
        };
        free.retain(|&at| Some(at) != name && !(outline.has_header() && outline.is_margin(at)));
        let members = match listed {
            Some(column) => Members::list(outline, column),
            None => Members::among(outline, free, name)?,
        };
        let owner = Owner::new([threshold, weight], outline.table.delimiter(), context)?;
        Ok(Self { rows, name, owner, members })
    }

    /// `number` counts the rows, and names one that becomes a vertex without a name.
    fn read(
        &self,
        row: &Row,
        number: u64,
        passes: bool,
        recorder: &mut Recorder,
    ) -> Result<(), Fault> {
        let mut digits = itoa::Buffer::new();
        let name = self.name.map(|column| self.rows.name(row, column));
        let name =
            name.or_else(|| recorder.context.options.transpose.then(|| digits.format(number)));
        let owned = self.owner.add(name, row, passes, recorder)?;
        // In a graph, a row's name is a vertex even if no row lists it.
        if let Some(name) = name.filter(|_| recorder.context.options.graph) {
            recorder.vertex(name)?;
        }
        match &self.members {
            Members::List { column, separator } => {
                self.rows.check_width(row, "hyperedge")?;
                self.pin_list(&owned, row, *column, *separator, recorder)
            }
            Members::Cells { columns, rest, padding } => {
                for column in columns.iter().copied().chain(*rest..row.len()) {
                    let (member, kind) = (self.rows.name(row, column), row.kind(column));
                    if kind == Kind::List {
                        self.pin_list(&owned, row, column, None, recorder)?;
                    } else if kind == Kind::Plain && member == "#" {
                        break;
                    } else if !member.is_empty()
                        && (kind != Kind::Plain || padding.as_deref() != Some(member))
                    {
                        owned.pin(member, recorder)?;
                    }
                }
                Ok(())
            }
        }
    }

    fn pin_list(
        &self,
        owned: &Owned,
        row: &Row,
        column: usize,
        separator: Option<char>,
        recorder: &mut Recorder,
    ) -> Result<(), Fault> {
        let cell = self.rows.name(row, column);
        let mut pin =
            |member: &str| if member.is_empty() { Ok(()) } else { owned.pin(member, recorder) };
        if row.kind(column) == Kind::List {
            return row.items(column).try_for_each(pin);
        }
        let Some(inside) = bracketed(cell) else {
            let separator =
                separator.or_else(|| SEPARATORS.into_iter().find(|&c| cell.contains(c)));
            return items(cell, separator.unwrap_or(',')).try_for_each(|member| pin(&member));
        };
        if items(inside, ' ').any(|item| matches!(item.trim_end_matches(','), "..." | "…")) {
            return Err(Fault::new(
                "the list is cut short by `...`: write the table with whole lists",
            ));
        }
        bracketed_items(inside).try_for_each(|member| pin(&member))
    }
}

/// A column that `--where` tests is not taken for the name, so the first member would be. This
/// refuses one before `name` that looks as much like the name.
fn check_tested_names(rows: &DataRows, outline: &Outline, name: usize) -> Result<(), Fault> {
    let may_be_name = |at: usize| {
        let column = outline.column(at);
        rows.tests(at) && column.is_words() && !column.repeats()
    };
    if (0..name).any(may_be_name) {
        return Err(outline.fault(
            "--where tests a column that may hold the rows' names: give the one that does to \
             --hyperedge-column",
        ));
    }
    Ok(())
}
