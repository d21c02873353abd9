//! Writes sets and hypergraphs.

mod hif;
mod hypergraph;
mod numbers;
mod schedule;
mod set;

pub use hypergraph::HypergraphWriter;
pub use set::Answer;
