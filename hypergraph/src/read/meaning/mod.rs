//! What the flags make of a hypergraph once it is read: a graph of a matrix, the neighborhoods of a
//! graph, or the transpose.

mod cautions;
mod suits;
mod transpose;

pub(super) use suits::check_data;

use super::context::THRESHOLDS_ARE_LOST;
use super::{Context, Fault, Loaded, ReadOptions, graph};
use crate::{Format, ThresholdRule};

/// Whether the hypergraph is wanted as it is written, so that it can stream.
pub(super) fn is_plain(options: &ReadOptions) -> bool {
    !(options.graph || options.neighborhoods || options.transpose)
}

/// Settles that the input is read in `format`, and refuses the flags that mean nothing there.
pub(super) fn settle(format: Format, context: &mut Context) -> Result<(), Fault> {
    cautions::warn_of_columns(format, context);
    let options = &mut context.options;
    // The neighborhoods of a matrix can only be those of its graph.
    options.graph |= options.neighborhoods && matches!(format, Format::Matrix | Format::Mtx);
    suits::check(format, options)
}

/// Has `read` read an input in `format`, and gives that its meaning.
pub(super) fn read(
    format: Format,
    context: &mut Context,
    read: impl FnOnce(&mut Context) -> Result<Loaded, Fault>,
) -> Result<Loaded, Fault> {
    settle(format, context)?;
    let wanted = context.options.clone();
    // These layouts know whose a weight is, so they transpose as they read.
    let transposes_itself = matches!(format, Format::Csv | Format::Groups | Format::Matrix);
    let transposes = wanted.transpose && (wanted.graph || !transposes_itself);
    if !(transposes || wanted.graph || wanted.neighborhoods) {
        let loaded = read(context)?;
        cautions::warn(format, &loaded, context);
        return Ok(loaded);
    }
    let inner = &mut context.options;
    (inner.transpose, inner.threshold) = (false, wanted.threshold.map(|_| ThresholdRule::Mis));
    if transposes {
        transpose::prepare(&wanted, context);
    }
    let mut loaded = read(context)?;
    if context.options.threshold.is_none() && !loaded.hypergraph.is_classical() {
        return Err(Fault::new(THRESHOLDS_ARE_LOST));
    }
    (context.options, context.advice) = (wanted, None);
    if context.options.graph {
        loaded = graph::of_adjacency(loaded, context)?;
    }
    if context.options.neighborhoods {
        loaded = graph::neighborhoods(loaded, context)?;
    }
    if transposes {
        let is_graph = context.options.graph
            || matches!(format, Format::Edges | Format::Dimacs | Format::Metis);
        loaded = transpose::transposed(loaded, is_graph, context)?;
    }
    Ok(loaded)
}

/// How the input was read, such as `edges (columns a and b, where score>0.5)`.
pub(super) fn describe(format: Format, context: &Context) -> String {
    let options = &context.options;
    let mut parts = context.columns.clone();
    parts.extend(options.conditions.iter().map(|condition| format!("where {condition}")));
    let meanings = [
        (options.graph, "a graph"),
        (options.drop_loops, "without loops"),
        (options.neighborhoods, "its neighborhoods"),
        (options.transpose, "transposed"),
    ];
    parts.extend(meanings.into_iter().filter(|&(is_on, _)| is_on).map(|(_, words)| words.into()));
    if parts.is_empty() { format.to_string() } else { format!("{format} ({})", parts.join(", ")) }
}
