//! The shape of a hypergraph: its dimension, its degrees, and whether it is linear.

use hgmis_hypergraph::{Hypergraph, VertexId};

use crate::runtime::flat::Rows;

/// One side of the incidence graph. Unlike a shard, a whole hypergraph may have over 2³² pins.
type Side = Rows<u32, u32, usize>;

/// The shape of a hypergraph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Structure {
    /// The size of the largest hyperedge.
    pub dimension: u32,
    /// The fewest hyperedges that hold one vertex.
    pub min_degree: u32,
    /// The most hyperedges that hold one vertex.
    pub max_degree: u32,
    /// The vertices in no hyperedge.
    pub isolated: u32,
    /// What keeps the hypergraph from being linear, if anything does.
    pub overlap: Option<Overlap>,
}

/// Two hyperedges that share two vertices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Overlap {
    /// The hyperedges, counted from zero.
    pub hyperedges: [u64; 2],
    /// Two vertices that both hold.
    pub vertices: [VertexId; 2],
}

impl Structure {
    /// Measures `hypergraph`. A pin costs the lesser of its vertex's degree and its hyperedge's
    /// size, so neither a huge hyperedge nor a huge degree is slow.
    pub fn of(hypergraph: &Hypergraph) -> Self {
        let mut hyperedges = Side::with_capacity(
            hypergraph.hyperedge_count() as usize,
            hypergraph.pin_count() as usize,
        );
        for batch in &hypergraph.batches {
            hyperedges.append(batch.ends(), batch.pins().iter().map(|pin| pin.0));
        }
        let vertices = hyperedges.transpose(hypergraph.vertices.count as usize);
        let overlap = four_cycle(&hyperedges, &vertices)
            .or_else(|| four_cycle(&vertices, &hyperedges).map(|(near, far)| (far, near)))
            .map(|(hyperedges, vertices)| Overlap {
                hyperedges: hyperedges.map(u64::from),
                vertices: vertices.map(VertexId),
            });
        Self {
            dimension: sizes(&hyperedges).max().unwrap_or(0),
            min_degree: sizes(&vertices).min().unwrap_or(0),
            max_degree: sizes(&vertices).max().unwrap_or(0),
            isolated: sizes(&vertices).filter(|&degree| degree == 0).count() as u32,
            overlap,
        }
    }
}

fn sizes(side: &Side) -> impl Iterator<Item = u32> {
    side.iter().map(|(_, row)| row.len() as u32)
}

/// Two rows of `near` and two of `far` that all meet, if the longest of the four is in `near`.
///
/// This is Chiba and Nishizeki's search: walk only from a row to shorter ones.
fn four_cycle(near: &Side, far: &Side) -> Option<([u32; 2], [u32; 2])> {
    // The row from which each row was last reached, and through which.
    let mut reached = vec![(u32::MAX, 0); near.len()];
    for start in 0..near.len() as u32 {
        let row = near.row(start);
        for &via in row.iter().filter(|&&via| far.row(via).len() <= row.len()) {
            for &end in far.row(via).iter().filter(|&&end| end != start) {
                let (from, first_via) = std::mem::replace(&mut reached[end as usize], (start, via));
                if from == start {
                    return Some(([start.min(end), start.max(end)], [first_via, via]));
                }
            }
        }
    }
    None
}
