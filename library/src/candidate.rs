//! Somebody's set, checked against a hypergraph.

use std::path::PathBuf;

use hgmis_hypergraph::{
    SetReading, Source, Tolerance, VertexSet, Violation, check, printable, read_set,
};

use crate::{Error, Explanation, Hypergraph, SetFormat};

/// A set from anywhere, beside its hypergraph.
#[derive(Clone, Debug)]
pub struct Candidate<'a> {
    hypergraph: &'a Hypergraph,
    /// The vertices in the set, also where the file lists the others.
    set: VertexSet,
    format: SetFormat,
    complement: bool,
    verdict: Result<(), Violation>,
    warnings: Vec<String>,
}

impl<'a> Candidate<'a> {
    /// The set of these `vertices` of `hypergraph`, or their `complement`.
    ///
    /// # Errors
    /// [`Error::UnknownVertex`].
    pub fn new(
        hypergraph: &'a Hypergraph,
        vertices: impl IntoIterator<Item = u32>,
        complement: bool,
    ) -> Result<Self, Error> {
        Ok(Self::judged(hypergraph, hypergraph.set_of(vertices)?, SetFormat::Lines, complement))
    }

    fn judged(
        hypergraph: &'a Hypergraph,
        listed: VertexSet,
        format: SetFormat,
        complement: bool,
    ) -> Self {
        let set = if complement { listed.complement() } else { listed };
        let verdict = check(&hypergraph.model, &set);
        Self { hypergraph, set, format, complement, verdict, warnings: Vec::new() }
    }

    /// Reads a set of `hypergraph` from the file at `path`, or from standard input for `-`. Without
    /// a `format`, the content tells it. The file may list the set's `complement` instead.
    ///
    /// # Errors
    /// [`Error::Input`].
    pub fn read(
        hypergraph: &'a Hypergraph,
        path: impl Into<PathBuf>,
        format: Option<SetFormat>,
        complement: bool,
    ) -> Result<Self, Error> {
        let source = Source::path(path);
        let name = source.name();
        let (likely, possible) =
            read_set(source, format, Tolerance::None, &hypergraph.model.vertices)?;
        let judge =
            |SetReading { format, set, .. }| Self::judged(hypergraph, set, format, complement);
        let likely = judge(likely);
        let Some(other) = possible.map(judge) else { return Ok(likely) };
        // The two readings differ by one vertex, so at most one of them is right.
        let (first, second) = (likely.format, other.format);
        let mut chosen = if other.verdict.is_ok() { other } else { likely };
        chosen.warnings.push(format!(
            "{}: its first line may be a vertex or a header, and it is read as {}; to settle \
             that, pass --set-format {first} or --set-format {second}",
            printable(&name),
            chosen.format,
        ));
        Ok(chosen)
    }

    /// What the user should know of how the file was read.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The vertices in the set, ascending.
    pub fn members(&self) -> impl Iterator<Item = u32> {
        self.set.iter().map(|vertex| vertex.0)
    }

    /// Checks that the set is within every threshold, and that no vertex can join it.
    ///
    /// # Errors
    /// [`Error::Rejected`], in the input's own names.
    pub fn verify(&self) -> Result<(), Error> {
        self.verdict
            .map_err(|violation| Error::Rejected(self.hypergraph.describe(violation, &self.set)))
    }

    /// For a set that fails, another way to read its file that is worth a try.
    pub fn hint(&self) -> Option<String> {
        self.verdict.err()?;
        if check(&self.hypergraph.model, &self.set.complement()).is_ok() {
            let mend = if self.complement { "without" } else { "with" };
            return Some(format!("The other vertices would pass: try {mend} --complement."));
        }
        (self.format == SetFormat::Pace).then(|| {
            "The set's first line was read as a count. If it is a vertex, pass --set-format lines."
                .into()
        })
    }

    /// Says why the vertex of this `name` is in the set or not.
    ///
    /// # Errors
    /// [`Error::UnknownName`].
    pub fn explain(&self, name: &str) -> Result<Explanation, Error> {
        Ok(Explanation {
            complement: self.complement,
            ..self.hypergraph.explain_set(&self.set, name)?
        })
    }
}
