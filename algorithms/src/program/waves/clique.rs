//! A bound: vertices of which every two share a hyperedge with room for one need a wave each.

use super::block::Block;
use crate::runtime::flat::Table;
use crate::runtime::gather::Vertex;

/// The pins that the search for a clique may visit.
const WORK: usize = 1 << 22;

/// Grows a clique from one vertex of `block` after another, and returns the largest.
pub(super) fn find(block: &Block) -> Vec<Vertex> {
    let rivals = |vertex| {
        let hyperedges = block.incidence.row(vertex).iter().filter(|&&e| block.room[e] == 1);
        hyperedges.flat_map(|&hyperedge| block.pins.row(hyperedge)).copied()
    };
    let (mut best, mut work, mut step) = (Vec::new(), 0, 0u32);
    let mut last_rival: Table<Vertex, u32> = Table::new(block.vertex_count());
    for seed in block.vertices() {
        let mut candidates: Vec<_> = rivals(seed).filter(|&other| other != seed).collect();
        work += candidates.len();
        candidates.sort_unstable_by(|a, b| b.cmp(a));
        candidates.dedup();
        let mut clique = vec![seed];
        while work < WORK && clique.len() + candidates.len() > best.len() {
            let Some(next) = candidates.pop() else { break };
            clique.push(next);
            step += 1;
            work += rivals(next).map(|rival| last_rival[rival] = step).count();
            candidates.retain(|&candidate| last_rival[candidate] == step);
        }
        if clique.len() > best.len() {
            best = clique;
        }
        if work >= WORK {
            break;
        }
    }
    best
}
