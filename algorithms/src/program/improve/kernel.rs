//! Prepares a gathered part for the search: renumbers it, reduces it, and finds a set to start from.

use std::rc::Rc;

use super::reduce::reduce;
use super::start::best_start;
use crate::runtime::flat::{Bits, Id, Ranks, Rows, Table};
use crate::runtime::gather::{Part, Vertex};
use crate::runtime::search::{Halt, Pace};

/// The hard core of a part. It does not depend on the order of the part's hyperedges.
pub(super) struct Kernel {
    pub part: Rc<Part>,
    /// An independent set of the kernel.
    pub start: Bits<Vertex>,
    /// Each vertex's number in the gathered part.
    origins: Table<Vertex, Vertex>,
    /// The vertices of the gathered part that the reductions included.
    included: Bits<Vertex>,
    included_weight: u64,
    /// What a unit of the kernel's weights stands for. Dividing by it lets a bound round down.
    unit: u64,
}

impl Kernel {
    /// The kernel of `gathered`, whose set so far is `members`.
    pub fn of(gathered: Part, members: &Bits<Vertex>, pace: &mut Pace) -> Result<Self, Halt> {
        let mut included = gathered.nobody();
        let (whole, order) = breadth_first(gathered, pace)?;
        let left = reduce(&whole, pace)?;
        left.included.for_each(|vertex| included.insert(order[vertex.index()]));
        let included_weight = whole.weight_of(&left.included);

        let undecided = Ranks::new(left.undecided);
        let mut pins = Rows::with_capacity(left.binding.len(), whole.pins.entries().len());
        for hyperedge in left.binding.iter() {
            let row = whole.pins.row(hyperedge);
            let kept = row.iter().filter(|&&vertex| undecided.members().contains(vertex));
            pins.push(kept.map(|&vertex| Vertex::new(undecided.rank(vertex))));
            pace.spend(row.len())?;
        }
        let room = left.binding.iter().map(|hyperedge| left.room[hyperedge]).collect();
        let (origins, mut weights): (Vec<_>, Vec<_>) =
            undecided.members().iter().map(|v| (order[v.index()], whole.weights[v])).unzip();
        drop(whole);

        let unit = weights.iter().copied().fold(0, greatest_common_divisor).max(1);
        weights.iter_mut().for_each(|weight| *weight /= unit);
        let (part, origins) = (Rc::new(Part::new(pins, room, weights)), Table::from(origins));
        let inherited = Bits::all(part.vertex_count()).filter(|v| members.contains(origins[v]));
        let start = best_start(&part, inherited, pace)?;
        Ok(Self { part, start, origins, included, included_weight, unit })
    }

    /// The set of the gathered part that the kernel's `set` stands for.
    pub fn lift(&self, set: &Bits<Vertex>) -> Bits<Vertex> {
        let mut lifted = self.included.clone();
        set.for_each(|vertex| lifted.insert(self.origins[vertex]));
        lifted
    }

    /// The weight in the gathered part that a set's `weight` in the kernel, or a bound, stands for.
    pub fn lift_weight(&self, weight: u64) -> u64 {
        self.included_weight + weight * self.unit
    }
}

fn greatest_common_divisor(a: u64, b: u64) -> u64 {
    if a == 0 { b } else { greatest_common_divisor(b % a, a) }
}

/// The same hypergraph with neighbors close in memory, and each of its vertices' former number.
///
/// A vertex's hyperedges are taken in the order of their contents, not of their numbers.
fn breadth_first(part: Part, pace: &mut Pace) -> Result<(Part, Vec<Vertex>), Halt> {
    let mut order = Vec::with_capacity(part.vertex_count());
    let mut numbers = Table::<Vertex, Vertex>::new(part.vertex_count());
    let (mut numbered, mut copied) = (part.nobody(), Bits::none(part.pins.len()));
    let mut number = |vertex, order: &mut Vec<Vertex>| {
        if !numbered.contains(vertex) {
            numbered.insert(vertex);
            numbers[vertex] = Vertex::new(order.len());
            order.push(vertex);
        }
        numbers[vertex]
    };

    let mut pins = Rows::with_capacity(part.pins.len(), part.pins.entries().len());
    let mut rooms = Vec::with_capacity(part.pins.len());
    let (mut visited, mut fresh, mut renumbered) = (0, Vec::new(), Vec::new());
    for root in part.vertices() {
        number(root, &mut order);
        while let Some(&vertex) = order.get(visited) {
            visited += 1;
            let hyperedges = part.incidence.row(vertex);
            let uncopied = hyperedges.iter().filter(|&&hyperedge| !copied.contains(hyperedge));
            fresh.extend(uncopied.map(|&e| (part.pins.row(e), part.room[e])));
            copied.insert_each(hyperedges);
            fresh.sort_unstable();
            for (row, room) in fresh.drain(..) {
                renumbered.extend(row.iter().map(|&vertex| number(vertex, &mut order)));
                renumbered.sort_unstable();
                pins.push(renumbered.drain(..));
                rooms.push(room);
                pace.spend(row.len())?;
            }
        }
    }
    let weights = order.iter().map(|&vertex| part.weights[vertex]).collect();
    drop(part);
    Ok((Part::new(pins, rooms, weights), order))
}
