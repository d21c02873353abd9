//! Whole numbers for prices, so that no rounding can put a bound on the wrong side.

/// Counts weights and prices in *fine* units: as many to a unit of weight as 63 bits allow.
#[derive(Clone, Copy)]
pub(crate) struct Scale {
    shift: u32,
}

impl Scale {
    /// The scale for vertices whose weights sum to `total`.
    pub fn of(total: u64) -> Self {
        Self { shift: total.max(1).leading_zeros().saturating_sub(1) }
    }

    /// A `weight` of at most the total, exactly.
    pub fn weight(self, weight: u64) -> u64 {
        weight << self.shift
    }

    /// A price near `price`. Any will do that is not negative, and the cast makes sure of that.
    pub fn price(self, price: f64) -> u64 {
        (price * (1u64 << self.shift) as f64) as u64
    }

    /// The profit of a vertex of this `weight`, whose hyperedges' prices sum to `charge`.
    pub fn profit(self, weight: u64, charge: u64) -> i128 {
        i128::from(self.weight(weight)) - i128::from(charge)
    }

    /// About as much as `fine`, in units of weight.
    pub fn roughly(self, fine: u64) -> f64 {
        fine as f64 / (1u64 << self.shift) as f64
    }

    /// The most that a set can weigh under a bound of `fine`.
    pub fn bound(self, fine: u128) -> u64 {
        u64::try_from(fine >> self.shift).unwrap_or(u64::MAX)
    }

    /// What a bound of `fine` leaves to a set heavier than `weight`. `None` if there is no such set.
    pub fn margin(self, fine: u128, weight: u64) -> Option<Margin> {
        fine.checked_sub((u128::from(weight) + 1) << self.shift).map(Margin)
    }
}

/// The profit that a set can forgo, and still be heavier than the best one so far.
#[derive(Clone, Copy)]
pub(crate) struct Margin(u128);

impl Margin {
    /// Whether all such sets hold a vertex of this `profit`, or none does. `None` if that is open.
    pub fn verdict(self, profit: i128) -> Option<bool> {
        (profit.unsigned_abs() > self.0).then_some(profit > 0)
    }
}
