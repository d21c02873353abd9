//! The set from which the search starts.

use std::rc::Rc;

use super::merge::Merger;
use crate::runtime::flat::{Bits, Table};
use crate::runtime::gather::{Part, Vertex};
use crate::runtime::search::{Halt, Pace};

/// A sweep evicts the vertices that are within this factor of the best one.
const NEARLY: f32 = 0.95;

/// The best of a greedy set and the `inherited` one, which may be overfull after the reductions.
pub(super) fn best_start(
    part: &Rc<Part>,
    inherited: Bits<Vertex>,
    pace: &mut Pace,
) -> Result<Bits<Vertex>, Halt> {
    let mut start = repair(part, inherited, pace)?;
    let greedy = repair(part, Bits::all(part.vertex_count()), pace)?;
    for vertex in Merger::new(part).gains(&start, &greedy) {
        start.toggle(vertex);
    }
    Ok(start)
}

/// Evicts the vertices that relieve most for their weight until `set` is independent, then makes
/// it maximal. Sweeps with a falling bar stand in for a priority queue, and read memory in order.
pub(super) fn repair(
    part: &Part,
    mut set: Bits<Vertex>,
    pace: &mut Pace,
) -> Result<Bits<Vertex>, Halt> {
    // A hyperedge with much room has many other ways to be relieved, so it counts for less.
    let urgency = |hyperedge| u64::from(1 + 840 / part.room[hyperedge]);
    let mut slack = part.slack(&set);
    let mut relief = Table::<Vertex, u64>::new(part.vertex_count());
    for hyperedge in part.hyperedges().filter(|&hyperedge| slack[hyperedge] < 0) {
        let (row, urgency) = (part.pins.row(hyperedge), urgency(hyperedge));
        row.iter().for_each(|&vertex| relief[vertex] += urgency);
        pace.spend(row.len())?;
    }

    let (mut candidates, mut evicted) = (Vec::from_iter(set.iter()), Vec::new());
    let mut bar = f32::INFINITY;
    while !candidates.is_empty() {
        let mut best_left = 0f32;
        for &vertex in &candidates {
            let merit = relief[vertex] as f32 / part.weights[vertex] as f32;
            if merit < bar {
                best_left = best_left.max(merit);
                continue;
            }
            set.toggle(vertex);
            evicted.push(vertex);
            for &hyperedge in part.incidence.row(vertex) {
                slack[hyperedge] += 1;
                if slack[hyperedge] == 0 {
                    let (row, urgency) = (part.pins.row(hyperedge), urgency(hyperedge));
                    row.iter().for_each(|&other| relief[other] -= urgency);
                    pace.spend(row.len())?;
                }
            }
        }
        pace.spend(candidates.len())?;
        candidates.retain(|&vertex| set.contains(vertex) && relief[vertex] > 0);
        bar = best_left * NEARLY;
    }
    part.fill(&mut set, evicted.into_iter().rev().chain(part.vertices()));
    Ok(set)
}
