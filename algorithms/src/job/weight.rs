//! The weight of a set, in the units of the input.

use std::fmt;

use serde::{Deserialize, Serialize};

/// A total weight. In JSON it is a plain number.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Weight {
    /// The exact sum of whole weights.
    Whole(u64),
    /// The sum of weights that have decimal places, exact to 15 digits.
    Decimal(f64),
}

impl Weight {
    /// So many `units` of 10^-`decimals`.
    #[doc(hidden)]
    pub fn new(units: u64, decimals: u32) -> Self {
        match decimals {
            0 => Self::Whole(units),
            _ => Self::Decimal(units as f64 / libm::pow(10.0, decimals.into())),
        }
    }
}

impl From<Weight> for f64 {
    fn from(weight: Weight) -> Self {
        match weight {
            Weight::Whole(weight) => weight as Self,
            Weight::Decimal(weight) => weight,
        }
    }
}

impl fmt::Display for Weight {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Whole(weight) => weight.fmt(formatter),
            Self::Decimal(weight) => weight.fmt(formatter),
        }
    }
}
