//! Tells one hypergraph from another.

use hgmis_hypergraph::Hyperedge;

/// A checksum of the pins of some hyperedges, in whatever order those come. Stored jobs hold it, so
/// it never changes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Checksum(pub u64);

impl Checksum {
    /// The checksum with `hyperedges` added.
    pub fn with<'a>(self, hyperedges: impl Iterator<Item = Hyperedge<'a>>) -> Self {
        let hash = |hyperedge: Hyperedge| {
            let pins = hyperedge.vertices.iter().map(|vertex| mix(vertex.0.into()));
            mix(pins.fold(0, u64::wrapping_add))
        };
        Self(hyperedges.map(hash).fold(self.0, u64::wrapping_add))
    }
}

/// One step of SplitMix64.
fn mix(value: u64) -> u64 {
    let value = value.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let value = (value ^ value >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let value = (value ^ value >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ value >> 31
}

#[cfg(test)]
mod tests {
    use hgmis_hypergraph::{Batch, VertexId};

    use super::*;

    fn of(rows: &[[u32; 2]]) -> Checksum {
        let mut batch = Batch::default();
        rows.iter().for_each(|row| batch.push(&row.map(VertexId), 1));
        Checksum::default().with(batch.iter())
    }

    #[test]
    fn it_follows_the_pins_and_not_the_order_of_rows() {
        assert_eq!(of(&[[0, 1], [2, 3]]), Checksum(0x1e0e_bf76_ad8b_c057));
        assert_eq!(of(&[[2, 3], [0, 1]]), of(&[[0, 1], [2, 3]]));
        assert_ne!(of(&[[0, 2], [1, 3]]), of(&[[0, 1], [2, 3]]));
        assert_ne!(of(&[[0, 1], [0, 1]]), of(&[[2, 3], [2, 3]]));
    }
}
