//! A *dive*: a search of the *core*, the vertices whose profits are nearest 0.
//!
//! The prices are sure of the others. Where the best set agrees with them, they stay as they are.

use super::bound::{NEAR_ZERO, Prices};
use super::kernel::Kernel;
use super::piece::Cutter;
use super::search::Search;
use crate::runtime::flat::{Bits, Id};
use crate::runtime::gather::{Part, Vertex};
use crate::runtime::search::{Dice, Halt, Pace};

/// Profits are raised at random by up to this share, so that no two cores are the same.
const NOISE: f64 = 1.0;
/// What the relaxation's doubt of a vertex counts for, against its profit for each unit of weight.
const DOUBT: f64 = 4.0;
/// A share this near 0 or 1 leaves no doubt.
const SLIVER: f32 = 0.01;
/// A dive ends after so many steps without a gain for each of its vertices.
const PATIENCE: u64 = 50;

pub(super) struct Dive {
    core: Vec<Vertex>,
    /// The members outside the core.
    included: Bits<Vertex>,
    kernel: Kernel,
    pub search: Search,
    patience: u64,
}

/// How many vertices the relaxation holds only in part.
pub(super) fn doubtful(prices: &Prices) -> usize {
    prices.shares.values().iter().filter(|share| (SLIVER..1.0 - SLIVER).contains(share)).count()
}

impl Dive {
    /// A dive around the independent set `best`, into a core of about `size` vertices.
    pub fn new(
        part: &Part,
        prices: &Prices,
        best: &Bits<Vertex>,
        size: usize,
        mut dice: Dice,
        pace: &mut Pace,
    ) -> Result<Self, Halt> {
        let mut sureness = Vec::from_iter(part.vertices().map(|vertex| {
            let profit = prices.profit(part, vertex);
            let (weight, share) = (part.weights[vertex] as f64, f64::from(prices.shares[vertex]));
            let (agreed, doubt) =
                if best.contains(vertex) { (profit, 1.0 - share) } else { (-profit, share) };
            let noise = 1.0 + NOISE * dice.below(1024) as f64 / 1024.0;
            ((agreed.max(0.0) + NEAR_ZERO * weight) * noise - DOUBT * doubt * weight, vertex)
        }));
        let is_disputed = |&vertex: &Vertex| (prices.shares[vertex] > 0.5) != best.contains(vertex);
        let disputed = part.vertices().filter(is_disputed).count();
        let size = (size + disputed).min(sureness.len() - 1);
        sureness.select_nth_unstable_by(size, |a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let mut core = Vec::from_iter(sureness[..=size].iter().map(|&(_, vertex)| vertex));
        core.sort_unstable();

        let mut in_core = part.nobody();
        in_core.insert_each(&core);
        let included = best.without(&in_core);
        pace.spend(20 * part.vertex_count() + 2 * part.pins.entries().len())?;
        let piece =
            Cutter::new(part).cut(part, &core, &Vec::from_iter(included.iter())).ok_or(Halt)?;
        let members =
            Bits::all(core.len()).filter(|vertex: Vertex| best.contains(core[vertex.index()]));
        let kernel = Kernel::of(piece, &members, pace)?;
        let size = kernel.part.vertex_count();
        let search = Search::new(&kernel.part, &kernel.start, Vertex::new(dice.below(size)), dice);
        Ok(Self { core, included, kernel, search, patience: size as u64 * PATIENCE })
    }

    /// Whether its search has gone long enough without a gain.
    pub fn is_over(&self) -> bool {
        self.search.idle_steps() >= self.patience
    }

    /// Its best set, in the part that it came from.
    pub fn best(&self) -> Bits<Vertex> {
        let mut best = self.included.clone();
        self.kernel
            .lift(self.search.best())
            .for_each(|vertex| best.insert(self.core[vertex.index()]));
        best
    }
}
