//! A checked set, and the ways to write it.

use std::borrow::Cow;
use std::io::{self, Write};
use std::sync::OnceLock;

use hgmis_algorithms::{self as algorithms, Weight};
use hgmis_hypergraph::{Answer, Details, Schedule, VertexId, Vertices, check, csv_field};

use crate::report::waves::Waves;
use crate::report::{html, set, words};
use crate::{Error, Hypergraph, Report, SetFormat};

/// A set, or a schedule, that has passed the check. The set of a schedule is its first wave, with
/// the included vertices.
#[derive(Clone, Debug)]
pub struct Solution {
    found: algorithms::Solution,
    vertices: Vertices,
    details: Option<Details>,
    members: OnceLock<Vec<u32>>,
}

impl Solution {
    /// What was `found` for a hypergraph with these `vertices`, and these `details` of its input.
    #[doc(hidden)]
    pub fn new(
        mut found: algorithms::Solution,
        vertices: Vertices,
        details: Option<Details>,
    ) -> Self {
        found.report.complement_weight = vertices.weights.as_ref().map(|weights| {
            let left_out = (0..).zip(weights).filter(|&(v, _)| !found.set.contains(VertexId(v)));
            let units = left_out.fold(0, |sum: u64, (_, &weight)| sum.saturating_add(weight));
            Weight::new(units, vertices.weight_decimals)
        });
        Self { found, vertices, details, members: OnceLock::new() }
    }

    /// The vertices in the set, ascending.
    pub fn members(&self) -> &[u32] {
        self.members.get_or_init(|| self.found.set.iter().map(|vertex| vertex.0).collect())
    }

    /// Whether the set holds `vertex`.
    pub fn contains(&self, vertex: u32) -> bool {
        self.found.set.contains(VertexId(vertex))
    }

    /// The [names](Hypergraph::name) of the members, in their order.
    pub fn names(&self) -> impl Iterator<Item = Cow<'_, str>> {
        self.found.set.iter().map(|vertex| self.vertices.name(vertex))
    }

    /// The names of all vertices, unless they go by their numbers.
    pub fn vertex_names(&self) -> Option<&[String]> {
        self.vertices.names.as_deref()
    }

    /// The vertices left out, ascending. Where every threshold is all but one, they are a minimal
    /// hitting set.
    pub fn complement(&self) -> impl Iterator<Item = u32> {
        (0..self.vertices.count).filter(|&vertex| !self.contains(vertex))
    }

    /// The waves of a schedule, the largest first. Empty for a single set.
    pub fn waves(&self) -> Vec<Vec<u32>> {
        let numbers =
            |(_, wave): (u32, Vec<VertexId>)| wave.iter().map(|vertex| vertex.0).collect();
        self.schedule().lists().into_iter().map(numbers).collect()
    }

    /// The vertices that no wave of a schedule can hold, without the included and excluded ones.
    pub fn unscheduled(&self) -> Vec<u32> {
        self.schedule().unscheduled().map(|vertex| vertex.0).collect()
    }

    /// Why the schedule leaves vertices without a wave, if it does.
    pub fn unscheduled_warning(&self) -> Option<String> {
        self.in_words()?.warning()
    }

    /// What the user should know of how its input was read.
    pub fn warnings(&self) -> &[String] {
        self.details.as_ref().map_or(&[], |details| &details.warnings)
    }

    /// The figures of the run. They serialize as the command's JSON report.
    pub fn report(&self) -> &Report {
        &self.found.report
    }

    /// What was read and what the run has found, a sentence a line, for one who wants the set or its
    /// `complement`.
    pub fn summary(&self, complement: bool) -> String {
        let read = self
            .details
            .as_ref()
            .map(|details| words::reading(details, self.vertices.count) + "\n");
        let found = match self.in_words() {
            Some(waves) => waves.summary(),
            None => set::summary(self.report(), complement),
        };
        read.unwrap_or_default() + &found
    }

    /// What one who takes the [`complement`](Self::complement) for a cover should know: which
    /// hyperedges of the input's file are empty, so that nothing can hit them.
    pub fn complement_warning(&self) -> Option<String> {
        let details = self.details.as_ref()?;
        let empty = &details.empty_hyperedges;
        let names = empty.first.iter().map(|&hyperedge| details.hyperedge_name(hyperedge).into());
        (empty.count > 0).then(|| set::unhit(&Vec::from_iter(names), empty.count))
    }

    /// The report as one HTML page with this `title`. It has no script, and loads nothing.
    pub fn page(&self, title: &str) -> String {
        html::page(title, &self.found, &self.vertices, self.details.as_ref()).into()
    }

    /// Writes the set, or its `complement`, by name. `out` should be buffered. HIF needs an input
    /// that was read with [`keep_original`](crate::Input::keep_original). A schedule is written
    /// whole: as JSON if `format` is that, and else as CSV.
    pub fn write(
        &self,
        format: SetFormat,
        complement: bool,
        out: &mut impl Write,
    ) -> io::Result<()> {
        if self.report().waves.is_some() {
            return self.schedule().write(format, out);
        }
        let original = self.details.as_ref().and_then(|details| details.original.as_ref());
        Answer { set: &self.found.set, vertices: &self.vertices, original, complement }
            .write(format, out)
    }

    /// Writes the decomposition as CSV: `vertex,color,cluster`. Colors count from one, and a
    /// cluster goes by the name of its center. Greedy makes no decomposition, and gives no rows.
    pub fn write_clusters(&self, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "vertex,color,cluster")?;
        for (vertex, placement) in (0..).map(VertexId).zip(&self.found.placements) {
            let (vertex, center) =
                (self.vertices.name(vertex), self.vertices.name(placement.center));
            let color = u64::from(placement.color) + 1;
            writeln!(out, "{},{color},{}", csv_field(&vertex), csv_field(&center))?;
        }
        Ok(())
    }

    /// Gives the solution of a coordinator's `job` its `input`, which HIF repeats and the page draws.
    ///
    /// # Errors
    /// [`Error::Input`] if the set was found for another hypergraph.
    pub fn with_input(self, job: &str, mut input: Hypergraph) -> Result<Self, Error> {
        let (read, own) = (&input.model.vertices, &self.vertices);
        if (read.count, &read.names, input.pin_count())
            != (own.count, &own.names, self.report().pins)
        {
            return Err(Error::Input(format!("--input is not the input of job {job}")));
        }
        // A drawing or a HIF file with other thresholds would contradict the set.
        let is_shown = |details: &Details| details.copy.is_some() || details.original.is_some();
        input.model.vertices.choices = self.vertices.choices.clone();
        let fits = || match self.report().waves {
            Some(_) => self.schedule().check(&input.model).is_ok(),
            None => check(&input.model, &self.found.set).is_ok(),
        };
        if input.details.as_ref().is_some_and(is_shown) && !fits() {
            let cause = "the set does not fit --input: give the job's --threshold";
            return Err(Error::Input(cause.into()));
        }
        Ok(Self { details: input.details, ..self })
    }

    fn schedule(&self) -> Schedule<'_> {
        Schedule { waves: &self.found.waves, vertices: &self.vertices }
    }

    fn in_words(&self) -> Option<Waves<'_>> {
        Waves::of(self.schedule(), self.report(), self.details.as_ref())
    }
}
