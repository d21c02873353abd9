//! Linear hypergraphs for examples and benchmarks. The same arguments always give the same one.
//!
//! Each function fails with [`Error::Setting`] if there is no such hypergraph, or no room for it.

use std::ops::RangeInclusive;

use hgmis_hypergraph::generate::{self, GenerateError};

use crate::{Error, Hypergraph};

/// Random `hyperedges` of these `sizes`, no two of which share two vertices.
pub fn random(
    vertices: u32,
    hyperedges: u64,
    sizes: RangeInclusive<u32>,
    seed: u64,
) -> Result<Hypergraph, Error> {
    built(generate::random_linear(vertices, hyperedges, sizes, seed))
}

/// A Steiner triple system: each pair of `vertices` lies in exactly one triple.
pub fn steiner(vertices: u32) -> Result<Hypergraph, Error> {
    built(generate::steiner(vertices))
}

/// The straight lines through the cells of a square with this `side`, with threshold 2.
pub fn no_three_in_line(side: u32) -> Result<Hypergraph, Error> {
    built(generate::no_three_in_line(side))
}

/// Runs of three cells along the rows and columns of a square with this `side`.
pub fn grid(side: u32) -> Result<Hypergraph, Error> {
    built(generate::grid(side))
}

fn built(model: Result<hgmis_hypergraph::Hypergraph, GenerateError>) -> Result<Hypergraph, Error> {
    let model = model.map_err(|error| Error::Setting(error.to_string()))?;
    Ok(Hypergraph { model, details: None })
}
