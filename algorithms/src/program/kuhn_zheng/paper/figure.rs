//! The formulas of Figures 1 and 4, which a cluster evaluates from its counts.

use bytemuck::{Pod, Zeroable};
use libm::{log, pow};

use crate::PaperConstants;

/// The two figures differ in how they class hyperedges, and in the sum that defines â.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Figure {
    /// Figure 1, for the MIS: a hyperedge's class i is its size.
    One,
    /// Figure 4, for the GMIS: a hyperedge's class i is its room.
    Four,
}

impl Figure {
    pub fn class(self, size: u32, room: u32) -> u32 {
        match self {
            Self::One => size,
            Self::Four => room,
        }
    }

    /// The class in which one vertex excludes the others: that of MaxD2, or of MaxD1.
    pub fn tightest_class(self) -> u32 {
        self.class(2, 1)
    }
}

/// A cluster's hyperedges of one class that bind among its active vertices.
#[derive(Clone, Copy, Debug)]
pub(super) struct Class {
    pub i: u32,
    /// uᵢ.
    pub hyperedges: u64,
    /// The largest dᵢ(v).
    pub max_degree: u32,
}

/// A vertex idles if it is in more than `degree` hyperedges of class `i`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Limit {
    pub i: u32,
    pub degree: u32,
}

/// The strict subhypergraph on a cluster's active vertices, as far as counts describe it.
#[derive(Clone, Debug)]
pub(super) struct Subhypergraph {
    pub figure: Figure,
    pub constants: PaperConstants,
    /// n′.
    pub vertices: u64,
    pub classes: Vec<Class>,
}

impl Subhypergraph {
    /// CheckEq.
    pub fn is_equitable(&self) -> bool {
        self.is_small() || self.exceeded(self.constants.equitable_exponent).next().is_none()
    }

    /// The limits above which vertices idle in this pass of Part I.
    pub fn limits(&self) -> Vec<Limit> {
        match self.is_equitable() {
            true => Vec::new(),
            false => self.exceeded(self.constants.idle_exponent).collect(),
        }
    }

    /// p₀, or `None` in the special case, which elects one vertex.
    pub fn probability(&self) -> Option<f64> {
        if self.is_small() {
            return None;
        }
        let p0 = self.a_hat().min(self.constants.probability_cap);
        // The power is below 1 only for n′ < 3, where a tiny p₀ could elect nobody for ever.
        let special = self.log_to(self.constants.probability_exponent).max(1.0) / self.n();
        (p0 > special).then_some(p0)
    }

    /// The least â for which the figure's sum reaches n′/log⁸n′. It is ∞ if the sum is empty.
    pub fn a_hat(&self) -> f64 {
        let target = self.n() / self.log_to(self.constants.probability_exponent);
        // Positive floats are in the order of their bits.
        let (mut below, mut enough) = (0, f64::INFINITY.to_bits());
        while enough - below > 1 {
            let middle = below.midpoint(enough);
            if self.sum(f64::from_bits(middle)) >= target {
                enough = middle;
            } else {
                below = middle;
            }
        }
        f64::from_bits(enough)
    }

    /// Σ i·uᵢ·aⁱ⁻¹ in Figure 1, and Σ uᵢ·aⁱ in Figure 4.
    fn sum(&self, a: f64) -> f64 {
        let term = |class: &Class| {
            let (i, u) = (f64::from(class.i), class.hyperedges as f64);
            match self.figure {
                Figure::One => i * u * pow(a, i - 1.0),
                Figure::Four => u * pow(a, i),
            }
        };
        self.counted().map(term).sum()
    }

    /// The bounds (i·uᵢ/n′)·log^`exponent` n′ that some vertex's dᵢ exceeds.
    fn exceeded(&self, exponent: f64) -> impl Iterator<Item = Limit> {
        let factor = self.log_to(exponent) / self.n();
        self.counted().filter_map(move |&Class { i, hyperedges, max_degree }| {
            let degree = (f64::from(i) * hyperedges as f64 * factor) as u32;
            (max_degree > degree).then_some(Limit { i, degree })
        })
    }

    /// Figure 1 looks only at sizes up to log n′.
    fn counted(&self) -> impl Iterator<Item = &Class> {
        let last = if self.figure == Figure::One { log(self.n()) as u32 } else { u32::MAX };
        self.classes.iter().filter(move |class| class.i <= last)
    }

    fn is_small(&self) -> bool {
        self.vertices <= self.constants.small_cluster.into()
    }

    fn n(&self) -> f64 {
        self.vertices as f64
    }

    fn log_to(&self, exponent: f64) -> f64 {
        pow(log(self.n()), exponent)
    }
}
