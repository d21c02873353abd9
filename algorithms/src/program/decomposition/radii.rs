//! The draws of one phase: r from Exp(β), for every vertex.

use hgmis_hypergraph::VertexId;

use crate::runtime::random::{Draws, Purpose, Shuffle};

/// Each vertex's r. An exponential's integer part and fraction are independent, so they are drawn
/// apart: the first as a geometric variable, and the second as a place in a random order.
pub(crate) struct Radii {
    /// A uniform draw below `tails[l]` means ⌊r⌋ > l. They fall to zero.
    tails: Vec<u64>,
    /// For each leading byte, the least level of a draw that starts with it.
    least_levels: [u16; 256],
    levels: Draws,
    fractions: Shuffle,
}

impl Radii {
    /// The largest integer part. No draw reaches it while β is above 0.04.
    pub const MAX_LEVEL: u32 = 1000;

    pub fn new(seed: u64, phase: u32, beta: f64) -> Self {
        let tail = |level: u32| (libm::exp(-beta * f64::from(level)) * u64::MAX as f64) as u64;
        let mut tails: Vec<_> = (1..=Self::MAX_LEVEL).map(tail).take_while(|&t| t > 0).collect();
        tails.push(0);
        let least_level = |byte| {
            let largest = (byte as u64) << 56 | u64::MAX >> 8;
            tails.partition_point(|&tail| largest < tail) as u16
        };
        Self {
            least_levels: std::array::from_fn(least_level),
            tails,
            levels: Draws::new(seed, Purpose::Radius, phase.into()),
            fractions: Shuffle::new(seed, Purpose::RadiusFraction, phase.into()),
        }
    }

    /// ⌊r⌋, from a table: a logarithm for each vertex would cost more than its flood.
    #[inline]
    pub fn level(&self, vertex: VertexId) -> u32 {
        let draw = self.levels.bits(vertex);
        let mut level = usize::from(self.least_levels[(draw >> 56) as usize]);
        while draw < self.tails[level] {
            level += 1;
        }
        level as u32
    }

    /// Tells whether a vertex's ⌊r⌋ is at least `level`, faster than [`level`](Self::level).
    pub fn reaches(&self, level: u32) -> impl Fn(VertexId) -> bool + use<> {
        let tail = level.checked_sub(1).map(|below| self.tails[below as usize]);
        let levels = self.levels;
        move |vertex| tail.is_none_or(|tail| levels.bits(vertex) < tail)
    }

    /// The lowest level that at most one in so many `vertices` reach.
    pub fn level_of_one_in(&self, vertices: u64) -> u32 {
        self.tails.partition_point(|&tail| tail > u64::MAX / vertices) as u32 + 1
    }

    /// The fraction of r, which no other vertex has.
    #[inline]
    pub fn tag(&self, vertex: VertexId) -> u32 {
        self.fractions.tag(vertex)
    }

    /// The vertex whose fraction is `tag`.
    #[inline]
    pub fn origin(&self, tag: u32) -> VertexId {
        self.fractions.vertex(tag)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn radii_have_an_exponential_tail_and_distinct_fractions() {
        let radii = Radii::new(5, 0, 0.25);
        let vertices = || (0..200_000).map(VertexId);
        for level in [1, 4, 12, 20] {
            let share = vertices().filter(|&v| radii.level(v) >= level).count() as f64 / 200_000.0;
            let expected = libm::exp(-0.25 * f64::from(level));
            assert!((share / expected - 1.0).abs() < 0.1, "{share} reach level {level}");
        }
        assert!(vertices().all(|v| radii.tag(v) != 0 && radii.origin(radii.tag(v)) == v));
    }
}
