//! What the algorithms are made of: flat arrays, a shard and its rounds, polls, gathering, and the
//! budget of a search.

pub(crate) mod clusters;
pub(crate) mod degrees;
pub(crate) mod flat;
pub(crate) mod gather;
pub(crate) mod poll;
pub(crate) mod random;
pub(crate) mod residual;
pub(crate) mod search;
pub(crate) mod shard;
pub(crate) mod subset;
