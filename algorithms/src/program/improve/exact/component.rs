//! The connected components of a kernel, each with its own bound.

use crate::program::improve::bound::Prices;
use crate::runtime::flat::Bits;
use crate::runtime::gather::{Part, Vertex};

pub(super) struct Component {
    /// Ascending.
    pub vertices: Vec<Vertex>,
    /// The bound from the prices, in their fine units.
    pub priced: u128,
    pub bound: u64,
    /// The weight of its best set when it was last found too large for a tree.
    pub too_large_at: Option<u64>,
}

impl Component {
    pub fn all(part: &Part, prices: &Prices) -> impl Iterator<Item = Self> {
        components(part).map(|vertices| Self::new(part, prices, vertices))
    }

    fn new(part: &Part, prices: &Prices, vertices: Vec<Vertex>) -> Self {
        let (mut priced, mut total) = (0, 0);
        for &vertex in &vertices {
            let weight = part.weights[vertex];
            total += weight;
            priced += prices.scale.profit(weight, prices.charges[vertex]).max(0) as u128;
            // A hyperedge counts at its first vertex.
            for &hyperedge in part.incidence.row(vertex) {
                if part.pins.row(hyperedge)[0] == vertex {
                    priced +=
                        u128::from(prices.prices[hyperedge]) * u128::from(part.room[hyperedge]);
                }
            }
        }
        Self { vertices, priced, bound: prices.scale.bound(priced).min(total), too_large_at: None }
    }

    pub fn weight_of(&self, part: &Part, set: &Bits<Vertex>) -> u64 {
        self.vertices.iter().filter(|&&v| set.contains(v)).map(|&v| part.weights[v]).sum()
    }

    /// Makes `set` hold those of its vertices that are `chosen`, and no others of them.
    pub fn copy(&self, set: &mut Bits<Vertex>, chosen: impl Fn(Vertex) -> bool) {
        for &vertex in &self.vertices {
            if set.contains(vertex) != chosen(vertex) {
                set.toggle(vertex);
            }
        }
    }
}

/// The vertices of each connected component, ascending.
fn components(part: &Part) -> impl Iterator<Item = Vec<Vertex>> {
    let (mut reached, mut crossed) = (part.nobody(), Bits::none(part.pins.len()));
    part.vertices().filter_map(move |root| {
        let (mut vertices, mut pending) = (Vec::new(), vec![root]);
        while let Some(vertex) = pending.pop() {
            if reached.contains(vertex) {
                continue;
            }
            reached.insert(vertex);
            vertices.push(vertex);
            for &hyperedge in part.incidence.row(vertex) {
                if !crossed.contains(hyperedge) {
                    crossed.insert(hyperedge);
                    pending
                        .extend(part.pins.row(hyperedge).iter().filter(|&&v| !reached.contains(v)));
                }
            }
        }
        vertices.sort_unstable();
        (!vertices.is_empty()).then_some(vertices)
    })
}
