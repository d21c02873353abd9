//! The formats in which each flag means something.

use crate::Format::{self, Csv, Dimacs, Edges, Groups, Lines, Matrix, Metis, Mtx};
use crate::name::quoted;
use crate::read::{Columns, Fault, ReadOptions};
use crate::{Data, ThresholdRule};

/// Refuses a flag that would be ignored for `data`, in whichever format.
pub(in crate::read) fn check_data(data: &Data, options: &ReadOptions) -> Result<(), Fault> {
    let Columns { hyperedge, vertex, threshold, weight } = &options.columns;
    let names_column = [hyperedge, vertex, threshold, weight, &options.pair_columns];
    let cause = match data {
        _ if options.sheet.is_some() || options.encoding.is_some() => {
            "--sheet and --encoding are for files"
        }
        Data::Table(_) => return Ok(()),
        _ if names_column.iter().any(|flag| flag.is_some()) => "only a table has columns to name",
        Data::Lists(_) if !options.conditions.is_empty() => "--where needs a table or a matrix",
        _ => return Ok(()),
    };
    Err(Fault::new(cause))
}

/// Refuses a flag that would be ignored in `format`.
pub(super) fn check(format: Format, options: &ReadOptions) -> Result<(), Fault> {
    let columns = &options.columns;
    let is_among = |formats: &[Format]| formats.contains(&format);
    let has_one_number = is_among(&[Matrix, Mtx, Dimacs, Metis]);
    let rules = [
        (options.pair_columns.is_some(), format == Edges, "--pair-columns needs a table of edges"),
        (
            !options.conditions.is_empty(),
            has_one_number || is_among(&[Csv, Edges, Groups]),
            "--where needs a table, a matrix or a graph with weights",
        ),
        (
            options.graph,
            is_among(&[Matrix, Mtx, Groups]),
            "--graph needs a square matrix or lists of neighbors",
        ),
        (
            options.drop_loops,
            options.graph || is_among(&[Edges, Lines, Dimacs, Metis]),
            "--drop-loops needs a graph's edges",
        ),
        (
            columns.hyperedge.is_some(),
            format != Edges,
            "--hyperedge-column needs a hyperedge's name",
        ),
        (
            columns.vertex.is_some(),
            !is_among(&[Edges, Matrix]),
            "--vertex-column needs pins or groups",
        ),
    ];
    if let Some((.., need)) = rules.iter().find(|&&(is_given, suits, _)| is_given && !suits) {
        return Err(Fault::new(format!("{need}, but this is read as {format}")));
    }
    let stranger = options.conditions.iter().find(|condition| !condition.tests_value());
    if let Some(condition) = stranger.filter(|_| has_one_number) {
        return Err(Fault::new(format!(
            "--where {} names no column: in {format}, the one number is called `value`",
            quoted(condition.column())
        )));
    }
    if options.neighborhoods && options.transpose {
        return Err(Fault::new("--neighborhoods are their own transpose: leave out --transpose"));
    }
    let is_remade = options.neighborhoods || options.graph;
    if is_remade && options.threshold == Some(ThresholdRule::Weights) {
        return Err(Fault::new(
            "--threshold weights needs hyperedge weights, which --graph and --neighborhoods do not give",
        ));
    }
    Ok(())
}
