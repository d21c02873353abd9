//! What an input says besides its hypergraph.

use std::borrow::Cow;

use super::EmptyHyperedges;
use crate::{Batch, Format, Hypergraph, NameList};

/// What an input says besides its hypergraph.
#[derive(Clone, Debug)]
pub struct Details {
    /// What messages call the input.
    pub file: String,
    /// The format that it was read in.
    pub format: Format,
    /// The same, with the columns used and the flags that gave them a meaning.
    pub reading: String,
    /// The number of hyperedges.
    pub hyperedges: u64,
    /// The number of pins.
    pub pins: u64,
    /// Each hyperedge's name. Without names, a hyperedge goes by its number counted from one.
    pub hyperedge_names: Option<NameList>,
    /// In a table, where the names stand, before the flags give them another meaning.
    pub name_columns: NameColumns,
    /// The hyperedges that have no vertex.
    pub empty_hyperedges: EmptyHyperedges,
    /// What the user should know of how it was read.
    pub warnings: Vec<String>,
    /// The input itself, if [`keep_original`](crate::ReadOptions::keep_original) asked for it.
    pub original: Option<Original>,
    /// The hyperedges, if they are within [`copy_up_to`](crate::ReadOptions::copy_up_to).
    pub copy: Option<Vec<Batch>>,
}

impl Details {
    /// What the input calls the hyperedge that has `hyperedge` others before it.
    pub fn hyperedge_name(&self, hyperedge: u64) -> Cow<'_, str> {
        match self.hyperedge_names.as_ref().and_then(|names| names.get(hyperedge as usize)) {
            Some(name) => Cow::Borrowed(name),
            None => Cow::Owned((hyperedge + 1).to_string()),
        }
    }
}

/// The columns of a table whose cells have given names, counted from zero. A name that is a heading,
/// a row's number or several cells joined has none.
#[derive(Clone, Debug, Default)]
pub struct NameColumns {
    /// Those of the vertices.
    pub vertices: Vec<usize>,
    /// Those of the hyperedges.
    pub hyperedges: Vec<usize>,
}

impl NameColumns {
    /// Those of a table whose `rows` have `members`, which are the vertices unless it is `transposed`.
    pub(super) fn of(rows: Option<usize>, members: Vec<usize>, transposed: bool) -> Self {
        match (Vec::from_iter(rows), members) {
            (vertices, hyperedges) if transposed => Self { vertices, hyperedges },
            (hyperedges, vertices) => Self { vertices, hyperedges },
        }
    }
}

/// An input, kept to be written again as HIF.
#[derive(Clone, Debug)]
pub struct Original(pub(crate) Kept);

#[derive(Clone, Debug)]
pub(crate) enum Kept {
    Hif(String),
    Other { hypergraph: Hypergraph, hyperedge_names: Option<NameList> },
}
