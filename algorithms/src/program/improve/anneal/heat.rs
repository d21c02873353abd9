//! What every run of annealing shares: its units, its penalties and its cooling.

/// The mean weight of a vertex, in the whole numbers that annealing counts in.
const MEAN_WEIGHT: f64 = 1024.0;
/// No vertex counts for more. A sum that overflows all the same can only spoil a run.
const MAX_WEIGHT: f64 = (1 << 20) as f64;
/// The first and the last temperature, in mean weights.
const HOT: f64 = 0.23;
const COLD: f64 = 0.09;
/// A run is so many times as long as the one before.
const GROWTH: f64 = 8.0;
/// A run that would take more than this share of the budget takes all that there is.
const LONG: f64 = 0.15;
/// The random bits that choose a tolerance.
pub(super) const TOLERANCE_BITS: u32 = 12;

/// What a vertex of this `weight` counts for, among so many `vertices` that weigh `total`.
pub(super) fn rounded(weight: u64, vertices: usize, total: u64) -> i32 {
    (weight as f64 * vertices as f64 / total as f64 * MEAN_WEIGHT).min(MAX_WEIGHT) as i32
}

/// What a hyperedge charges for each member beyond its `room`: the most that its lightest member
/// can then weigh. So it never pays to overfill it.
pub(super) fn penalty(weights: &mut [i32], room: u32) -> i32 {
    let excess = weights.len().saturating_sub(room as usize);
    excess.checked_sub(1).map_or(0, |place| *weights.select_nth_unstable(place).1)
}

/// The losses that vertices put up with, all equally likely, after this `progress` of a run.
pub(super) fn tolerances(progress: f64) -> Vec<i32> {
    let temperature = MEAN_WEIGHT * HOT * libm::pow(COLD / HOT, progress);
    let count = 1 << TOLERANCE_BITS;
    let quantile = |place| -libm::log((f64::from(place) + 0.5) / f64::from(count));
    (0..count).map(|place| (temperature * quantile(place)) as i32).collect()
}

/// How fast one run cools. Moments are shares of the budget, from 0 to 1.
#[derive(Clone, Copy)]
pub(crate) struct Cooling {
    /// Its work, unless the `deadline` comes first.
    length: f64,
    began: f64,
    deadline: f64,
}

impl Cooling {
    pub fn first(length: f64, now: f64, deadline: f64) -> Option<Self> {
        (now < deadline).then_some(Self { length, began: now, deadline })
    }

    /// The longer run that follows this one, if there is time for one.
    pub fn next(self, now: f64) -> Option<Self> {
        let is_last = (now - self.began) * GROWTH > LONG;
        let length = if is_last { f64::INFINITY } else { self.length * GROWTH };
        Self::first(length, now, self.deadline).filter(|_| self.deadline - now > now - self.began)
    }

    /// How far the run has come after so much `work`. It ends at 1.
    pub(super) fn progress(self, work: u64, now: f64) -> f64 {
        (work as f64 / self.length).max((now - self.began) / (self.deadline - self.began))
    }
}
