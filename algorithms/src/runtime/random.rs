//! Random values as hashes of (seed, purpose, iteration, vertex), so that no shard's draw depends
//! on what else that shard holds.

use hgmis_hypergraph::VertexId;

/// What a draw is for. The numbers are part of every answer, and must not change.
#[derive(Clone, Copy)]
pub(crate) enum Purpose {
    Radius = 1,
    RadiusFraction = 2,
    Election = 3,
    GreedyOrder = 4,
    Identity = 9,
    Search = 16,
    Regions = 17,
    Annealing = 24,
    Waves = 32,
}

/// The finalizer of SplitMix64.
#[inline]
fn mix(x: u64) -> u64 {
    let x = x.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let x = (x ^ (x >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let x = (x ^ (x >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    x ^ (x >> 31)
}

/// One independent draw for each vertex.
#[derive(Clone, Copy)]
pub(crate) struct Draws(u64);

impl Draws {
    pub fn new(seed: u64, purpose: Purpose, iteration: u64) -> Self {
        Self(mix(mix(mix(seed) ^ purpose as u64) ^ iteration))
    }

    /// 64 uniform bits.
    #[inline]
    pub fn bits(self, vertex: VertexId) -> u64 {
        mix(self.0.wrapping_add(u64::from(vertex.0).wrapping_mul(0xd1b5_4a32_d192_ed03)))
    }

    /// A uniform value in (0, 1].
    #[inline]
    pub fn unit(self, vertex: VertexId) -> f64 {
        ((self.bits(vertex) >> 11) + 1) as f64 / (1u64 << 53) as f64
    }
}

/// A random order of the vertices: each gets its own tag, which is never zero and leads back to it.
#[derive(Clone, Copy)]
pub(crate) struct Shuffle {
    factors: [u32; 3],
    inverses: [u32; 3],
}

impl Shuffle {
    pub fn new(seed: u64, purpose: Purpose, iteration: u64) -> Self {
        let draws = Draws::new(seed, purpose, iteration);
        let factors = [0, 1, 2].map(|i| draws.bits(VertexId(i)) as u32 | 1);
        // An odd number is its own inverse modulo 8, and each Newton step doubles the correct bits.
        let inverse = |odd: u32| {
            (0..4).fold(odd, |x, _| x.wrapping_mul(2u32.wrapping_sub(odd.wrapping_mul(x))))
        };
        Self { factors, inverses: factors.map(inverse) }
    }

    /// Odd factors and the shift both permute the 32-bit numbers, and leave zero in place.
    #[inline]
    pub fn tag(self, vertex: VertexId) -> u32 {
        self.factors.iter().fold(vertex.0 + 1, |x, &factor| (x ^ (x >> 16)).wrapping_mul(factor))
    }

    /// The vertex that has `tag`.
    #[inline]
    pub fn vertex(self, tag: u32) -> VertexId {
        let undo = |x: u32, &inverse: &u32| {
            let x = x.wrapping_mul(inverse);
            x ^ (x >> 16)
        };
        VertexId(self.inverses.iter().rfold(tag, undo).wrapping_sub(1))
    }
}
