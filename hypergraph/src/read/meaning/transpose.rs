//! Vertices and hyperedges trade places, and their weights go with them.

use crate::read::named::{ranks, sorted};
use crate::read::pins::Pins;
use crate::read::{Context, Fault, Loaded, ReadOptions};
use crate::{Hypergraph, MAX_VERTICES, NameList, ThresholdRule, Vertices};

/// Sets the options of `context` so that reading keeps the weights that `wanted` needs. A hyperedge's
/// weight then comes as its threshold.
pub(super) fn prepare(wanted: &ReadOptions, context: &mut Context) {
    let options = &mut context.options;
    options.weighted = wanted.threshold == Some(ThresholdRule::Weights);
    if wanted.weighted {
        options.threshold = Some(ThresholdRule::Weights);
    }
    if wanted.weighted || options.weighted {
        context.advice = Some(
            "Under --transpose, --weighted takes the file's hyperedge weights as --threshold weights \
             would, and the other way round"
                .into(),
        );
    }
}

/// The transpose of `loaded`. If it `is_graph`, a new vertex is named after its edge's ends.
pub(super) fn transposed(
    loaded: Loaded,
    is_graph: bool,
    context: &mut Context,
) -> Result<Loaded, Fault> {
    let Loaded { hypergraph: old, hyperedge_names, .. } = loaded;
    let count = u32::try_from(old.hyperedge_count()).ok().filter(|&count| count <= MAX_VERTICES);
    let count = count.ok_or_else(|| {
        Fault::new(format!("there are more vertices than the limit of {MAX_VERTICES}"))
    })?;
    context.memory.spend_on(count.into(), 100, "vertices")?;
    let names = if is_graph { Some(edge_names(&old, context)?) } else { hyperedge_names };
    let places = names.as_ref().map_or_else(|| (0..count).collect(), sorted);
    let numbers = ranks(&places);

    let (mut pins, mut weights) = (Pins::default(), vec![0; places.len()]);
    for (hyperedge, &vertex) in old.hyperedges().zip(&numbers) {
        hyperedge.vertices.iter().try_for_each(|holder| pins.push(holder.0, vertex, context))?;
        weights[vertex as usize] = u64::from(hyperedge.threshold);
    }
    let weights = context.options.weighted.then_some(weights);
    if weights.iter().flatten().any(|&weight| weight == u64::from(u32::MAX)) {
        return Err(Fault::new("under --transpose, a weight must be below 2^32 - 1"));
    }
    if context.by_weights() && old.vertices.weight_decimals > 0 {
        return Err(Fault::new(
            "the vertex weights become thresholds, so they must be whole numbers",
        ));
    }
    let rule = context.rule();
    let threshold = |hyperedge: u32, size| {
        let weight = old.vertices.weights.as_ref().map_or(0, |weights| weights[hyperedge as usize]);
        rule.threshold(size, weight.try_into().unwrap_or(u32::MAX))
    };
    let batches = pins.group(old.vertices.count, threshold, context)?;
    let names =
        names.map(|names| places.iter().map(|&place| names[place as usize].into()).collect());
    let vertices = Vertices { names, weights, ..Vertices::numbered(count) };
    let hyperedge_names = old.vertices.names.map(|names| names.iter().collect());
    Ok(Loaded { hyperedge_names, ..Hypergraph { vertices, batches }.into() })
}

/// Each edge as a row of an edge list: its ends with a blank between, or in quotes if they have one.
fn edge_names(graph: &Hypergraph, context: &mut Context) -> Result<NameList, Fault> {
    let mut names = NameList::default();
    for edge in graph.hyperedges() {
        let ends = [edge.vertices.first(), edge.vertices.last()].into_iter().flatten();
        let word = |name: std::borrow::Cow<str>| {
            if name.contains([' ', '"']) {
                format!("\"{}\"", name.replace('"', "\"\""))
            } else {
                name.into()
            }
        };
        let name = ends.map(|&end| word(graph.vertices.name(end))).collect::<Vec<_>>().join(" ");
        context.memory.spend(3 * name.len())?;
        names.push(&name);
    }
    Ok(names)
}
