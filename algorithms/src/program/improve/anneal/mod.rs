//! Simulated annealing, which beats the [search](super::search) where a hypergraph looks random.
//!
//! A *sweep* lets each vertex in turn join or leave. It does so if that gains weight, after the
//! penalties of overfull hyperedges, or loses no more than a random multiple of the temperature.
//! A *run* cools from one temperature to another, and only its end gives a set.

mod alone;
mod heat;
mod spread;

pub(super) use alone::Annealer;
pub(super) use heat::Cooling;
pub(super) use spread::improve as across_shards;
