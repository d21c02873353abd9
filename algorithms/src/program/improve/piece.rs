//! Cuts a *piece* out of a part: what is left among some vertices once the others have decided.

use crate::runtime::flat::{Id, Rows, Table};
use crate::runtime::gather::{Hyperedge, Part, Vertex};

/// Cuts pieces in time that follows their vertices' pins, not the size of the part.
pub(super) struct Cutter {
    /// All zero between two cuts.
    counts: Table<Hyperedge, Count>,
}

#[derive(Clone, Copy, Default)]
struct Count {
    open: u32,
    included: u32,
    /// Its number in the piece plus one, if it binds there.
    number: u32,
}

impl Cutter {
    pub fn new(part: &Part) -> Self {
        Self { counts: Table::new(part.pins.len()) }
    }

    /// The piece whose vertices are the `open` ones, in their order, beside the `included` ones.
    /// `None` if those alone overfill a hyperedge.
    pub fn cut(&mut self, part: &Part, open: &[Vertex], included: &[Vertex]) -> Option<Part> {
        let counts = &mut self.counts;
        let pins_of = |vertex: &Vertex| part.incidence.row(*vertex).iter().copied();
        open.iter().flat_map(pins_of).for_each(|hyperedge| counts[hyperedge].open += 1);
        let mut fits = true;
        for hyperedge in included.iter().flat_map(pins_of) {
            counts[hyperedge].included += 1;
            fits &= counts[hyperedge].included <= part.room[hyperedge];
        }

        let (mut incidence, mut rooms) =
            (Rows::<Vertex, _>::with_capacity(open.len(), 0), Vec::new());
        for vertex in open.iter().filter(|_| fits) {
            incidence.push(pins_of(vertex).filter_map(|hyperedge| {
                let count = &mut counts[hyperedge];
                let room = part.room[hyperedge] - count.included;
                if count.number == 0 && count.open > room {
                    rooms.push(room);
                    count.number = rooms.len() as u32;
                }
                count.number.checked_sub(1).map(|number| Hyperedge::new(number as usize))
            }));
        }
        open.iter().chain(included).flat_map(pins_of).for_each(|e| counts[e] = Count::default());
        let weights = open.iter().map(|&vertex| part.weights[vertex]).collect();
        fits.then(|| Part::new(incidence.transpose(rooms.len()), rooms, weights))
    }
}
