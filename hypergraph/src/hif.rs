//! The records of the Hypergraph Interchange Format, for reading and for writing.
//!
//! Values stay slices of the document. So a long id or an attribute is never altered, and an error
//! can name its line.

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

/// The node attribute that holds a result.
pub(crate) const SELECTED: &str = "hgmis_selected";

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Document<'a> {
    #[serde(rename = "network-type")]
    pub network_type: Option<NetworkType>,
    #[serde(borrow)]
    pub metadata: Option<&'a RawValue>,
    #[serde(default)]
    pub nodes: Vec<&'a RawValue>,
    #[serde(default)]
    pub edges: Vec<&'a RawValue>,
    pub incidences: Vec<&'a RawValue>,
}

#[derive(Clone, Copy, PartialEq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum NetworkType {
    Undirected,
    Directed,
    /// An abstract simplicial complex.
    Asc,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Node<'a> {
    #[serde(borrow)]
    pub node: &'a RawValue,
    pub weight: Option<&'a RawValue>,
    pub attrs: Option<&'a RawValue>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Edge<'a> {
    #[serde(borrow)]
    pub edge: &'a RawValue,
    pub weight: Option<&'a RawValue>,
    pub attrs: Option<&'a RawValue>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Incidence<'a> {
    #[serde(borrow)]
    pub edge: &'a RawValue,
    pub node: &'a RawValue,
    pub weight: Option<&'a RawValue>,
    pub direction: Option<Direction>,
    pub attrs: Option<&'a RawValue>,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Direction {
    Head,
    Tail,
}

/// The attributes that mean something here.
#[derive(Default, Deserialize)]
pub(crate) struct Attributes<'a> {
    #[serde(borrow, alias = "Threshold", alias = "THRESHOLD")]
    pub threshold: Option<&'a RawValue>,
    /// XGI writes weights here.
    pub weight: Option<&'a RawValue>,
    /// The attribute [`SELECTED`].
    pub hgmis_selected: Option<&'a RawValue>,
}
