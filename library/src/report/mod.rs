//! What a run has found, for people: in a few sentences, or as a page.

pub(crate) mod html;
pub(crate) mod set;
pub(crate) mod waves;
pub mod words;
