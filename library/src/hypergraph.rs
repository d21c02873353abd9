//! Builds a hypergraph, and checks sets against it.

use std::borrow::Cow;
use std::io::{self, Write};

use hgmis_hypergraph::{Details, MAX_VERTICES, VertexId, VertexSet, Violation, check, printable};

use crate::report::words;
use crate::{Error, HypergraphWriter, ThresholdRule};

/// Vertices numbered from 0, and hyperedges with thresholds. One that was read from an
/// [`Input`](crate::Input) keeps the file's names.
#[derive(Clone, Debug)]
pub struct Hypergraph {
    pub(crate) model: hgmis_hypergraph::Hypergraph,
    /// What its input says besides, if it was read.
    pub(crate) details: Option<Details>,
}

impl Hypergraph {
    /// A hypergraph of the vertices `0..vertices`, with no hyperedge yet.
    ///
    /// # Errors
    /// [`Error::TooLarge`] for more than 2³¹ − 1 vertices.
    pub fn new(vertices: u32) -> Result<Self, Error> {
        if vertices > MAX_VERTICES {
            let limit = format!("a hypergraph has at most {MAX_VERTICES} vertices");
            return Err(Error::TooLarge(limit));
        }
        Ok(Self { model: hgmis_hypergraph::Hypergraph::new(vertices), details: None })
    }

    /// Adds a hyperedge of which the set may hold all `vertices` but one. Their order does not
    /// matter, and a repeated one counts once.
    ///
    /// # Errors
    /// [`Error::UnknownVertex`], which leaves the hypergraph as it was.
    pub fn add_hyperedge(&mut self, vertices: impl IntoIterator<Item = u32>) -> Result<(), Error> {
        self.add(vertices, ThresholdRule::Mis)
    }

    /// Like [`add_hyperedge`](Self::add_hyperedge), but the set may hold at most `threshold` of the
    /// `vertices`. A threshold of 0 keeps them all out.
    pub fn add_hyperedge_with_threshold(
        &mut self,
        vertices: impl IntoIterator<Item = u32>,
        threshold: u32,
    ) -> Result<(), Error> {
        self.add(vertices, ThresholdRule::Count(threshold))
    }

    /// Gives the vertices their `weights`, in their order. A solver then makes the set heavy in
    /// place of large.
    ///
    /// # Errors
    /// [`Error::Setting`] unless there is one for each vertex, and their sum is below 2⁶³.
    pub fn set_weights(&mut self, weights: impl IntoIterator<Item = u64>) -> Result<(), Error> {
        let vertices = &mut self.model.vertices;
        let weights: Vec<_> = weights.into_iter().take(vertices.count as usize + 1).collect();
        if weights.len() != vertices.count as usize {
            return Err(Error::Setting(format!(
                "{} vertices need as many weights",
                vertices.count
            )));
        }
        if weights.iter().map(|&weight| u128::from(weight)).sum::<u128>() >= 1 << 63 {
            return Err(Error::Setting("the sum of the weights must be below 2⁶³".into()));
        }
        (vertices.weights, vertices.weight_decimals) = (Some(weights), 0);
        Ok(())
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> u32 {
        self.model.vertices.count
    }

    /// The number of hyperedges.
    pub fn hyperedge_count(&self) -> u64 {
        self.model.hyperedge_count()
    }

    /// The number of pins: the sum of the hyperedges' sizes.
    pub fn pin_count(&self) -> u64 {
        self.model.pin_count()
    }

    /// The vertices of each hyperedge, ascending.
    pub fn hyperedges(&self) -> impl Iterator<Item = impl ExactSizeIterator<Item = u32>> {
        self.model.hyperedges().map(|hyperedge| hyperedge.vertices.iter().map(|vertex| vertex.0))
    }

    /// Whether every hyperedge allows all but one of its vertices.
    pub fn is_classical(&self) -> bool {
        self.model.is_classical()
    }

    /// What the input calls `vertex`. Without names, that is its number counted from one, as in
    /// the numeric formats.
    pub fn name(&self, vertex: u32) -> Cow<'_, str> {
        self.model.vertices.name(VertexId(vertex))
    }

    /// What the input calls `hyperedge`. Without names, that is its number counted from one.
    pub fn hyperedge_name(&self, hyperedge: u64) -> Cow<'_, str> {
        match &self.details {
            Some(details) => details.hyperedge_name(hyperedge),
            None => hyperedge.saturating_add(1).to_string().into(),
        }
    }

    /// The vertex of this [`name`](Self::name).
    ///
    /// # Errors
    /// [`Error::UnknownName`].
    pub fn find(&self, name: &str) -> Result<u32, Error> {
        Ok(Error::unless_found(&self.model.vertices, name)?.0)
    }

    /// What the user should know of how the input was read.
    pub fn warnings(&self) -> &[String] {
        self.details.as_ref().map_or(&[], |details| &details.warnings)
    }

    /// Writes the hyperedges to `out`, which should be buffered. Vertices go by their numbers,
    /// counted from one.
    pub fn write(&self, format: HypergraphWriter, out: &mut impl Write) -> io::Result<()> {
        format.write(&self.model, out)
    }

    /// Checks that a `set` from anywhere is within every threshold, and that no vertex can join it.
    ///
    /// # Errors
    /// [`Error::OverThreshold`], [`Error::CouldJoin`], [`Error::Rejected`] or
    /// [`Error::UnknownVertex`].
    pub fn check(&self, set: impl IntoIterator<Item = u32>) -> Result<(), Error> {
        let set = self.set_of(set)?;
        check(&self.model, &set).map_err(|violation| match violation {
            Violation::OverThreshold { hyperedge, members, threshold } => {
                Error::OverThreshold { hyperedge, members, threshold }
            }
            Violation::CouldJoin(VertexId(vertex)) => Error::CouldJoin { vertex },
            broken => Error::Rejected(self.describe(broken, &set)),
        })
    }

    /// The hypergraph beneath, and what its input says besides.
    #[doc(hidden)]
    pub fn into_parts(self) -> (hgmis_hypergraph::Hypergraph, Option<Details>) {
        (self.model, self.details)
    }

    #[doc(hidden)]
    #[must_use]
    pub fn model(&self) -> &hgmis_hypergraph::Hypergraph {
        &self.model
    }

    #[doc(hidden)]
    #[must_use]
    pub fn details(&self) -> Option<&Details> {
        self.details.as_ref()
    }

    pub(crate) fn set_of(
        &self,
        vertices: impl IntoIterator<Item = u32>,
    ) -> Result<VertexSet, Error> {
        let mut set = VertexSet::new(self.vertex_count());
        for vertex in vertices {
            set.insert(self.vertex(vertex)?);
        }
        Ok(set)
    }

    pub(crate) fn names(&self, vertices: impl Iterator<Item = VertexId>) -> Vec<String> {
        vertices.map(|vertex| self.name(vertex.0).into()).collect()
    }

    /// `violation` by `set`, in the input's own names.
    pub(crate) fn describe(&self, violation: Violation, set: &VertexSet) -> String {
        let name = |vertex: VertexId| printable(&self.name(vertex.0)).into_owned();
        match violation {
            Violation::OverThreshold { hyperedge, members, threshold } => {
                let found = self.model.hyperedges().nth(hyperedge as usize);
                let vertices = found.iter().flat_map(|found| found.vertices).copied();
                format!(
                    "the set is not independent: hyperedge {} is over its threshold of \
                     {threshold}, with {members} in the set: {}",
                    printable(&self.hyperedge_name(hyperedge)),
                    words::list(&self.names(vertices.filter(|&vertex| set.contains(vertex)))),
                )
            }
            Violation::CouldJoin(v) => {
                format!("the set is not maximal: vertex {} could join", name(v))
            }
            Violation::Missing(v) => format!("vertex {} is included, but not in the set", name(v)),
            Violation::Unwanted(v) => format!("vertex {} is excluded, but in the set", name(v)),
            Violation::TooMany { members, at_most } => {
                format!("the set has {}, over --at-most {at_most}", words::vertices(members))
            }
        }
    }

    fn add(
        &mut self,
        vertices: impl IntoIterator<Item = u32>,
        rule: ThresholdRule,
    ) -> Result<(), Error> {
        let pins = vertices.into_iter().map(|vertex| self.vertex(vertex));
        let mut pins = pins.collect::<Result<Vec<_>, _>>()?;
        pins.sort_unstable();
        pins.dedup();
        self.model.push(&pins, rule.threshold(pins.len() as u32, 0));
        // These copies of the input would lack the new hyperedge.
        if let Some(details) = &mut self.details {
            (details.copy, details.original) = (None, None);
        }
        Ok(())
    }

    pub(crate) fn vertex(&self, vertex: u32) -> Result<VertexId, Error> {
        let vertices = self.vertex_count();
        if vertex >= vertices {
            return Err(Error::UnknownVertex { vertex, vertices });
        }
        Ok(VertexId(vertex))
    }
}
