//! CSV and TSV, with one pin a row.

use super::header::Table;
use super::{Builder, Recorder};
use crate::name::quoted;
use crate::read::container::{self, Delimited, Request, Row};
use crate::read::layout::fill;
use crate::read::{Context, Fault, Loaded};

pub(in crate::read) fn read(text: &str, context: &mut Context) -> Result<Loaded, Fault> {
    let table = Table::find(text, &context.options.columns)?;
    read_pins(&Delimited { text, delimiter: table.delimiter }, table, context)
}

/// Reads a table that is no text, and whose first row is its header unless it has headings.
pub(in crate::read) fn read_cells(
    source: &dyn container::Table,
    context: &mut Context,
) -> Result<Loaded, Fault> {
    let mut header = source.headings().map(|headings| headings.join("\t"));
    let mut row = Row::default();
    for mut run in source.runs(Request { from: 1, columns: None, runs: 1 })? {
        if header.is_none() && run.next(&mut row, context)? {
            header = Some(row.cells().collect::<Vec<_>>().join("\t"));
        }
    }
    let header = header.unwrap_or_default();
    let mut table = Table::find(&header, &context.options.columns)?;
    table.rows = table.rows.starting_on(row.place + 1);
    table.delimiter = source.delimiter().unwrap_or(',');
    read_pins(source, table, context)
}

fn read_pins(
    source: &dyn container::Table,
    mut table: Table,
    context: &mut Context,
) -> Result<Loaded, Fault> {
    if context.by_weights() && table.hyperedge_weight.is_none() && !context.options.weighted {
        table.hyperedge_weight = table.vertex_weight.take();
    }
    let unused = table.unused();
    if !unused.is_empty() && table.threshold.is_none() && context.options.threshold.is_none() {
        let unused = unused.join(", ");
        context.warn(
            None,
            &format!(
                "not read: {unused}. If a column holds the thresholds, pass --threshold-column"
            ),
        );
    }
    let mut builder = Builder::new(context);
    let request = Request { from: table.rows.line(), columns: None, runs: 1 };
    fill(source, request, &mut builder, |row, builder| {
        // Joining two tables repeats the header.
        if row.cells().eq(&table.headings) { Ok(()) } else { read_row(&table, row, builder) }
    })?;
    if let Some(hyperedge) = builder.odd_one_out().filter(|_| !builder.context.by_weights()) {
        builder.context.warn(
            None,
            &format!("{hyperedge} has no threshold; without one, all but one vertex may join"),
        );
    }
    builder.finish()
}

fn read_row(table: &Table, row: &Row, builder: &mut Recorder) -> Result<(), Fault> {
    let (width, line) = (table.headings.len(), row.place);
    if let Some(extra) = row.cells().skip(width).find(|field| width > 0 && !field.is_empty()) {
        let cause = format!(
            "{} is beyond the header's {width} columns: a row is one pin, and a name with \
             {:?} in it needs quotes",
            quoted(extra),
            table.delimiter
        );
        return Err(Fault::new(cause));
    }
    let cell = |column: Option<usize>| {
        column.filter(|&column| column < row.len()).map(|column| row.cell(column))
    };
    let (Some(hyperedge), Some(vertex)) = (cell(Some(table.hyperedge)), cell(Some(table.vertex)))
    else {
        return Err(Fault::new(format!(
            "the row needs a hyperedge and a vertex, split by {:?}",
            table.delimiter
        )));
    };
    let vertex = match (hyperedge, vertex) {
        ("", "") => return Err(Fault::new("the row names neither a hyperedge nor a vertex")),
        ("", vertex) => {
            builder.context.warn(
                line,
                "a row without a hyperedge only adds its vertex; if it goes on from the row \
                 above, fill the column down",
            );
            builder.vertex(vertex)?
        }
        (hyperedge, vertex) => {
            let (hyperedge, threshold) = (builder.hyperedge(hyperedge)?, cell(table.threshold));
            // Where semicolons split the fields, a point may group the thousands.
            if let Some(threshold) =
                threshold.filter(|text| table.delimiter == ';' && text.ends_with(".000"))
            {
                return Err(Fault::new(format!(
                    "the threshold {} is ambiguous: write it with no separator",
                    quoted(threshold)
                )));
            }
            builder.limit(hyperedge, threshold, cell(table.hyperedge_weight));
            if vertex.is_empty() {
                builder.context.warn(line, "a row without a vertex only adds its hyperedge");
                return Ok(());
            }
            builder.pin(hyperedge, vertex)?
        }
    };
    builder.weigh_vertex(vertex, cell(table.vertex_weight));
    Ok(())
}
