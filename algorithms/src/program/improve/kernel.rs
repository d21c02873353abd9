//! Prepares a gathered part for the search: renumbers it, reduces it, and finds a set to start from.

use super::pace::{Halt, Pace};
use super::reduce::reduce;
use super::start::best_start;
use crate::runtime::flat::{Bits, Id, Ranks, Rows, Table};
use crate::runtime::gather::{Part, Vertex};

/// The hard core of a part. It does not depend on the order of the part's hyperedges.
pub(super) struct Kernel {
    pub part: Part,
    /// An independent set of the kernel.
    pub start: Bits<Vertex>,
    /// Each vertex's number in the gathered part.
    origins: Table<Vertex, Vertex>,
    /// The vertices of the gathered part that the reductions included.
    included: Bits<Vertex>,
    /// How much more the gathered part's own set weighs than those.
    weight_to_match: u64,
}

impl Kernel {
    /// The kernel of `gathered`, whose set so far is `members`.
    pub fn of(gathered: Part, members: &Bits<Vertex>, pace: &mut Pace) -> Result<Self, Halt> {
        let (mut included, weight) = (gathered.nobody(), gathered.weight_of(members));
        let (whole, order) = breadth_first(gathered, pace)?;
        let left = reduce(&whole, pace)?;
        left.included.for_each(|vertex| included.insert(order[vertex.index()]));
        let weight_to_match = weight.saturating_sub(whole.weight_of(&left.included));

        let undecided = Ranks::new(left.undecided);
        let mut pins = Rows::with_capacity(left.binding.len(), whole.pins.entries().len());
        for hyperedge in left.binding.iter() {
            let row = whole.pins.row(hyperedge);
            let kept = row.iter().filter(|&&vertex| undecided.members().contains(vertex));
            pins.push(kept.map(|&vertex| Vertex::new(undecided.rank(vertex))));
            pace.spend(row.len())?;
        }
        let room = left.binding.iter().map(|hyperedge| left.room[hyperedge]).collect();
        let (origins, weights): (Vec<_>, _) =
            undecided.members().iter().map(|v| (order[v.index()], whole.weights[v])).unzip();
        drop(whole);

        let (part, origins) = (Part::new(pins, room, weights), Table::from(origins));
        let inherited = Bits::all(part.vertex_count()).filter(|v| members.contains(origins[v]));
        let start = best_start(&part, inherited, pace)?;
        Ok(Self { part, start, origins, included, weight_to_match })
    }

    /// The set of the gathered part that the kernel's `set` stands for, unless that is lighter
    /// than the set so far.
    pub fn lift(&self, set: &Bits<Vertex>) -> Option<Bits<Vertex>> {
        let mut lifted = self.included.clone();
        set.for_each(|vertex| lifted.insert(self.origins[vertex]));
        (self.part.weight_of(set) >= self.weight_to_match).then_some(lifted)
    }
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
