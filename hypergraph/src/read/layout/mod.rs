//! What the rows of a table stand for.

mod fill;

pub(super) use fill::fill;
