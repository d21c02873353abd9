//! Somebody's schedule, checked against a hypergraph.

use std::collections::BTreeMap;
use std::path::PathBuf;

use hgmis_hypergraph::{
    self as model, Flaw, ScheduleReading, Source, VertexId, VertexSet, printable, read_schedule,
};

use crate::report::words;
use crate::{Error, Explanation, Full, Hypergraph, Reason};

/// A schedule from anywhere, beside its hypergraph.
///
/// ```
/// use hgmis_core::{Input, Schedule, Solver, ThresholdRule};
///
/// let racks = Input::bytes("racks.txt", "a b c\nc d\n").threshold(ThresholdRule::Count(1)).read()?;
/// let waves = Solver::new().waves(true).solve(&racks)?.waves();
/// assert_eq!(waves.len(), 3);
///
/// Schedule::new(&racks, &waves)?.verify()?;
/// assert!(Schedule::new(&racks, &waves[1..])?.verify().is_err());
/// # Ok::<(), hgmis_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Schedule<'a> {
    hypergraph: &'a Hypergraph,
    /// Each vertex's wave, counted from one. Zero is none.
    waves: Vec<u32>,
    /// The vertices that its file lists, if it has one.
    listed: Option<VertexSet>,
}

impl<'a> Schedule<'a> {
    /// The schedule of these `waves`, in their order.
    ///
    /// # Errors
    /// [`Error::UnknownVertex`], or [`Error::Rejected`] for a vertex in two waves.
    pub fn new(hypergraph: &'a Hypergraph, waves: &[Vec<u32>]) -> Result<Self, Error> {
        let mut all = vec![0; hypergraph.vertex_count() as usize];
        for (vertices, wave) in waves.iter().zip(1..) {
            for &vertex in vertices {
                if std::mem::replace(&mut all[hypergraph.vertex(vertex)?.index()], wave) != 0 {
                    return Err(Error::Rejected(format!("vertex {vertex} is listed twice")));
                }
            }
        }
        Ok(Self { hypergraph, waves: all, listed: None })
    }

    /// Reads a schedule in CSV or JSON from the file at `path`, or from standard input for `-`.
    ///
    /// # Errors
    /// [`Error::Input`].
    pub fn read(hypergraph: &'a Hypergraph, path: impl Into<PathBuf>) -> Result<Self, Error> {
        let ScheduleReading { waves, listed } =
            read_schedule(Source::path(path), &hypergraph.model.vertices)?;
        Ok(Self { hypergraph, waves, listed: Some(listed) })
    }

    /// The sizes of the waves that have vertices.
    pub fn sizes(&self) -> Vec<usize> {
        self.model().lists().iter().map(|(_, wave)| wave.len()).collect()
    }

    /// The vertices that have no wave, and are neither included nor excluded.
    pub fn unscheduled(&self) -> Vec<u32> {
        self.model().unscheduled().map(|vertex| vertex.0).collect()
    }

    /// Checks that every wave is within every threshold, and that every vertex has a wave if any
    /// could hold it.
    ///
    /// # Errors
    /// [`Error::Rejected`], in the input's own names.
    pub fn verify(&self) -> Result<(), Error> {
        let flaw = self.model().check(&self.hypergraph.model).map_err(|flaw| self.describe(flaw));
        flaw.map_err(Error::Rejected)?;
        let unlisted = |&v: &VertexId| self.listed.as_ref().is_some_and(|all| !all.contains(v));
        self.model().unscheduled().find(unlisted).map_or(Ok(()), |vertex| {
            Err(Error::Rejected(format!(
                "the schedule is not complete: vertex {} is not listed. No wave can hold it, so \
                 list it without one",
                self.name(vertex)
            )))
        })
    }

    /// Says why the vertex of this `name` is in no earlier wave.
    ///
    /// # Errors
    /// [`Error::UnknownName`].
    pub fn explain(&self, name: &str) -> Result<Explanation, Error> {
        let (hypergraph, choices) = (self.hypergraph, &self.hypergraph.model.vertices.choices);
        let vertex = VertexId(hypergraph.find(name)?);
        let reason = match self.waves[vertex.index()] {
            0 if choices.included.contains(vertex) => Reason::Down,
            0 if choices.excluded.contains(vertex) => Reason::Excluded,
            0 => Reason::NoWave(hypergraph.full_at(vertex, &choices.included)),
            wave => Reason::Wave { wave, earlier: self.earlier(vertex, wave) },
        };
        Ok(Explanation { vertex: name.into(), reason, complement: false })
    }

    /// The waves before `own`, each with the first hyperedge of `vertex` that is full in it.
    fn earlier(&self, vertex: VertexId, own: u32) -> Vec<(u32, Option<Full>)> {
        let hypergraph = self.hypergraph;
        let is_earlier = |wave: &u32| (1..own).contains(wave);
        let mut earlier: BTreeMap<_, _> =
            self.waves.iter().copied().filter(is_earlier).map(|wave| (wave, None)).collect();
        hypergraph.visit_limits(vertex, |limit| {
            let down = limit.among(&hypergraph.model.vertices.choices.included);
            let mut by_wave = limit.vertices.to_vec();
            by_wave.sort_by_key(|vertex| self.waves[vertex.index()]);
            for run in by_wave.chunk_by(|a, b| self.waves[a.index()] == self.waves[b.index()]) {
                let is_full = run.len() + down.len() >= limit.threshold as usize;
                if let Some(full @ None) =
                    earlier.get_mut(&self.waves[run[0].index()]).filter(|_| is_full)
                {
                    let mut members = [run, &down].concat();
                    members.sort_unstable();
                    *full = Some(hypergraph.full(&limit, &members));
                }
            }
        });
        earlier.into_iter().collect()
    }

    fn model(&self) -> model::Schedule<'_> {
        model::Schedule { waves: &self.waves, vertices: &self.hypergraph.model.vertices }
    }

    fn name(&self, vertex: VertexId) -> String {
        printable(&self.hypergraph.name(vertex.0)).into()
    }

    fn describe(&self, flaw: Flaw) -> String {
        let (hypergraph, choices) = (self.hypergraph, &self.hypergraph.model.vertices.choices);
        let is_down_in =
            |wave, v: VertexId| self.waves[v.index()] == wave || choices.included.contains(v);
        match flaw {
            Flaw::OverThreshold { hyperedge, wave } => {
                let found = hypergraph.model.hyperedges().nth(hyperedge as usize);
                let (vertices, threshold) =
                    found.map_or((&[][..], 0), |e| (e.vertices, e.threshold));
                let members = vertices.iter().copied().filter(|&vertex| is_down_in(wave, vertex));
                let names = hypergraph.names(members);
                format!(
                    "wave {wave} is not independent: hyperedge {} is over its threshold of \
                     {threshold}, with {}: {}",
                    printable(&hypergraph.hyperedge_name(hyperedge)),
                    names.len(),
                    words::list(&names),
                )
            }
            Flaw::TooMany(wave) => {
                let everyone = (0..hypergraph.vertex_count()).map(VertexId);
                let size = everyone.filter(|&vertex| is_down_in(wave, vertex)).count() as u64;
                let with = if choices.included.is_empty() { "" } else { " with the included ones" };
                let at_most = choices.at_most.unwrap_or_default();
                format!("wave {wave} has {}{with}, over --at-most {at_most}", words::vertices(size))
            }
            Flaw::Missing(vertex) => {
                format!("the schedule is not complete: vertex {} has no wave", self.name(vertex))
            }
            Flaw::Unwanted(vertex) => {
                let side = if choices.included.contains(vertex) { "included" } else { "excluded" };
                format!("vertex {} is {side}, but has a wave", self.name(vertex))
            }
        }
    }
}
