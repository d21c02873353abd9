//! The stages of the decomposition, from the proof of Lemma 1.

use libm::{ceil, exp, log};

/// The proof's c.
const C: f64 = 6.0;

/// The rate of the draws in `phase`, on a hypergraph of so many `vertices`.
///
/// With m = ln n, stage i has βᵢ = ln(c·n/eⁱ)/m and lasts 2·(c·n/eⁱ)^(1/m) = 2·e^βᵢ phases. The
/// last one, i = ⌊ln n⌋, goes on until every vertex has a color.
pub(super) fn beta(vertices: u32, phase: u32) -> f64 {
    // Below three vertices m is under 1, down to where no draw could win.
    let m = log(vertices.max(3).into());
    let beta = |stage: u32| (log(C) + m - f64::from(stage)) / m;
    let mut phases = 0;
    let lasts_beyond = |&stage: &u32| {
        phases += ceil(2.0 * exp(beta(stage))) as u32;
        phases > phase
    };
    let last = m as u32;
    beta((0..last).find(lasts_beyond).unwrap_or(last))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_stages_follow_the_proof() {
        let rate = |stage: f64| (6000.0 / stage.exp()).ln() / 1000f64.ln();
        // Stage 0 lasts ⌈7.05⌉ phases, stage 1 lasts ⌈6.10⌉, and stage ⌊ln 1000⌋ = 6 is the last.
        for (phase, stage) in [(0, 0), (7, 0), (8, 1), (14, 1), (15, 2), (99, 6), (u32::MAX, 6)] {
            assert!((beta(1000, phase) - rate(stage.into())).abs() < 1e-12, "phase {phase}");
        }
    }

    #[test]
    fn every_size_has_a_rate_that_the_draws_can_use() {
        for vertices in [0, 1, 2, 3, u32::MAX] {
            assert!([0, u32::MAX].iter().all(|&at| (0.04..3.0).contains(&beta(vertices, at))));
        }
    }
}
