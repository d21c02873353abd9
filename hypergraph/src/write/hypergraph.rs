//! Writes a generated hypergraph.

use std::io::{self, Write};

use super::hif;
use crate::{Hypergraph, VertexId, VertexSet};

/// The formats in which a hypergraph of numbered vertices can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum HypergraphWriter {
    /// hMETIS, with any thresholds but the default as hyperedge weights
    Hmetis,
    /// PACE hitting set, which has no thresholds
    Pace,
    /// The Hypergraph Interchange Format
    Hif,
    /// A table with one pin a row
    Csv,
    /// A list of hyperedges in YAML
    Yaml,
}

impl HypergraphWriter {
    /// Writes `hypergraph` to `out`, which should be buffered.
    pub fn write(self, hypergraph: &Hypergraph, out: &mut impl Write) -> io::Result<()> {
        let (vertices, hyperedges) = (hypergraph.vertices.count, hypergraph.hyperedge_count());
        match self {
            Self::Hmetis => {
                let weighted = !hypergraph.is_classical();
                writeln!(out, "{hyperedges} {vertices}{}", if weighted { " 1" } else { "" })?;
                write_rows(hypergraph, weighted, out)
            }
            Self::Pace => {
                writeln!(out, "p hs {vertices} {hyperedges}")?;
                write_rows(hypergraph, false, out)
            }
            Self::Hif => hif::write(hypergraph, None, None, out),
            Self::Csv => write_table(hypergraph, out),
            Self::Yaml => write_yaml(hypergraph, out),
        }
    }
}

fn write_rows(hypergraph: &Hypergraph, weighted: bool, out: &mut impl Write) -> io::Result<()> {
    for hyperedge in hypergraph.hyperedges() {
        let weight = weighted.then_some(hyperedge.threshold);
        write_numbers(weight.into_iter().chain(numbers(hyperedge.vertices)), " ", out)?;
        out.write_all(b"\n")?;
    }
    Ok(())
}

fn write_table(hypergraph: &Hypergraph, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "hyperedge,vertex,threshold")?;
    for (hyperedge, number) in hypergraph.hyperedges().zip(1u64..) {
        let threshold = hyperedge.threshold;
        numbers(hyperedge.vertices)
            .try_for_each(|vertex| writeln!(out, "{number},{vertex},{threshold}"))?;
        if hyperedge.vertices.is_empty() {
            writeln!(out, "{number},,{threshold}")?;
        }
    }
    numbers(&isolated(hypergraph)).try_for_each(|vertex| writeln!(out, ",{vertex},"))
}

fn write_yaml(hypergraph: &Hypergraph, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "hyperedges:{}", if hypergraph.hyperedge_count() == 0 { " []" } else { "" })?;
    for hyperedge in hypergraph.hyperedges() {
        write!(out, "  - {{vertices: [")?;
        write_numbers(numbers(hyperedge.vertices), ", ", out)?;
        writeln!(out, "], threshold: {}}}", hyperedge.threshold)?;
    }
    let isolated = isolated(hypergraph);
    if isolated.is_empty() {
        return Ok(());
    }
    write!(out, "vertices: [")?;
    write_numbers(numbers(&isolated), ", ", out)?;
    writeln!(out, "]")
}

fn isolated(hypergraph: &Hypergraph) -> Vec<VertexId> {
    let mut isolated = VertexSet::new(hypergraph.vertices.count).complement();
    hypergraph.batches.iter().flat_map(|batch| batch.pins()).for_each(|&pin| isolated.remove(pin));
    isolated.iter().collect()
}

fn numbers(vertices: &[VertexId]) -> impl Iterator<Item = u32> {
    vertices.iter().map(|vertex| vertex.0 + 1)
}

fn write_numbers(
    numbers: impl Iterator<Item = u32>,
    between: &str,
    out: &mut impl Write,
) -> io::Result<()> {
    let mut digits = itoa::Buffer::new();
    for (place, number) in numbers.enumerate() {
        out.write_all(if place == 0 { b"" } else { between.as_bytes() })?;
        out.write_all(digits.format(number).as_bytes())?;
    }
    Ok(())
}
