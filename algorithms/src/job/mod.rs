//! What a job is, what comes of it, and the seam between its shards and any transport.

pub(crate) mod clock;
pub(crate) mod dealer;
pub(crate) mod error;
pub(crate) mod exchange;
pub(crate) mod frames;
pub(crate) mod marks;
pub(crate) mod options;
pub(crate) mod report;
pub(crate) mod schedule;
pub(crate) mod shards;
pub(crate) mod weight;
