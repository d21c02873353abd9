//! `--rules tuned`: the paper's three parts, with constants that suit inputs of practical size.

use super::{Iteration, RuleSet};
use crate::Error;
use crate::runtime::flat::Bits;
use crate::runtime::poll::{Key, Poll};
use crate::runtime::shard::Owned;

/// Vertices count under this key. A binding hyperedge counts under `[size, room]`, with a size
/// above zero, so vertices come first among the totals.
const VERTICES: Key = [0, 0];
const DEGREES: Key = [0, 1];

pub(crate) struct Tuned;

impl RuleSet for Tuned {
    fn beta(&self, _phase: u32) -> f64 {
        0.25
    }

    fn elect(&mut self, iteration: Iteration<'_, '_, impl Poll>) -> Result<Bits<Owned>, Error> {
        let Iteration { rounds, poll, residual, degrees, draws, .. } = iteration;
        let shard = rounds.shard;

        // Part I: idle the vertices whose degree is well above their cluster's mean.
        residual.undecided.for_each(|vertex| {
            poll.add_at_vertex(vertex, VERTICES, 1);
            poll.add_at_vertex(vertex, DEGREES, degrees.of(vertex));
        });
        let active = {
            let limit = poll.close(rounds, degree_limit)?;
            residual.undecided.filter(|vertex| degrees.of(vertex) <= limit(vertex))
        };

        // Part II: elect with the cluster's probability, or for sure where nothing can object.
        let bound = residual.binding_among(rounds, &active, |hyperedge, size| {
            poll.add_at_hyperedge(residual.held[hyperedge], [size, residual.room[hyperedge]], 1);
        })?;
        let (bound, _) = rounds.flag(&bound)?;
        active.for_each(|vertex| poll.add_at_vertex(vertex, VERTICES, 1));
        let halvings = poll.close(rounds, |totals| halvings(totals, shard.job.vertices))?;
        Ok(active.filter(|vertex| {
            let lucky = draws.bits(shard.vertex(vertex)) <= u64::MAX >> (halvings(vertex) % 64);
            lucky | !bound.contains(vertex)
        }))
    }
}

/// 1.25 times the mean degree.
fn degree_limit(totals: &[(Key, u64)]) -> u32 {
    let &[(VERTICES, vertices), (DEGREES, degrees)] = totals else { return 0 };
    let limit = degrees.saturating_mul(5) / vertices.max(1).saturating_mul(4);
    limit.try_into().unwrap_or(u32::MAX)
}

/// The least k ≥ 1 for which p = 2⁻ᵏ has Σ (s − t)·C(s, t)·pᵗ ≤ n′.
///
/// The sum runs over the binding hyperedges, each with s active vertices and room t. It is the
/// expected number of pins whose hyperedge others would fill. With t = s − 1 it is Figure 1's sum.
fn halvings(totals: &[(Key, u64)], max_size: u32) -> u8 {
    let [(VERTICES, active), shapes @ ..] = totals else { return 1 };
    // Only a faulty peer counts a larger hyperedge, whose binomial could take minutes.
    let shapes = &shapes[..shapes.partition_point(|&([size, _], _)| size <= max_size)];
    let term = |&([size, room], count): &(Key, u64), halvings: u8| {
        let (binomial, exponent) = binomial(size, room);
        let exponent = (exponent - i64::from(halvings) * i64::from(room)).clamp(-2000, 2000);
        let pins = count as f64 * f64::from(size.saturating_sub(room));
        libm::scalbn(pins * binomial, exponent as i32)
    };
    let fits = |&k: &u8| shapes.iter().map(|shape| term(shape, k)).sum::<f64>() <= *active as f64;
    (1..63).find(fits).unwrap_or(63)
}

/// C(n, k) as a factor and a power of two, since it soon outgrows a float. Small ones are exact,
/// so that the frequent ties with n′ fall the way that the rule says.
fn binomial(n: u32, k: u32) -> (f64, i64) {
    const SCALE: i32 = 512;
    (0..k.min(n.saturating_sub(k))).fold((1.0, 0), |(factor, exponent), i| {
        let factor = factor * f64::from(n - i) / f64::from(i + 1);
        match factor > 1e160 {
            true => (libm::scalbn(factor, -SCALE), exponent + i64::from(SCALE)),
            false => (factor, exponent),
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tie_takes_the_larger_probability() {
        // Ten edges of a graph: the sum is 20·p.
        assert_eq!(halvings(&[(VERTICES, 5), ([2, 1], 10)], 5), 2);
        assert_eq!(halvings(&[(VERTICES, 4), ([2, 1], 10)], 5), 3);
    }

    #[test]
    fn huge_binomials_do_not_overflow() {
        // C(2t, t) is a little below 4ᵗ: at p = 1/4 the sum is about √(t/π).
        assert_eq!(halvings(&[(VERTICES, 200_000), ([200_000, 100_000], 1)], 200_000), 2);
    }

    #[test]
    fn a_hyperedge_larger_than_the_hypergraph_is_ignored() {
        assert_eq!(halvings(&[(VERTICES, 5), ([2, 1], 10), ([1000, 1], 1)], 5), 2);
    }

    #[test]
    fn the_degree_limit_is_a_quarter_above_the_mean() {
        assert_eq!(degree_limit(&[(VERTICES, 10), (DEGREES, 80)]), 10);
        assert_eq!(degree_limit(&[(VERTICES, 10)]), 0);
    }
}
