//! A schedule, in words for people.

use hgmis_algorithms::{Crowd, Report, ScheduleFigures};
use hgmis_hypergraph::{Details, Schedule, VertexId};

use super::words::{self, number, waves};

/// What the check of every schedule has shown.
pub const CHECKED: &str = "Checked: no wave puts a hyperedge over its threshold.";

/// A schedule, with all that it takes to speak of it.
pub struct Waves<'a> {
    pub schedule: Schedule<'a>,
    pub figures: &'a ScheduleFigures,
    report: &'a Report,
    details: Option<&'a Details>,
    count: u32,
    bound: u32,
}

impl<'a> Waves<'a> {
    /// `None` unless `report` is that of a schedule.
    pub fn of(
        schedule: Schedule<'a>,
        report: &'a Report,
        details: Option<&'a Details>,
    ) -> Option<Self> {
        let (figures, count, bound) =
            (report.schedule.as_ref()?, report.waves?, report.waves_bound?);
        Some(Self { schedule, figures, report, details, count, bound })
    }

    /// `Scheduled 18 of 20 vertices in 4 waves`.
    pub fn headline(&self) -> String {
        let scheduled = self.schedule.waves.iter().filter(|&&wave| wave > 0).count();
        let all = words::vertices(self.report.vertices);
        format!("Scheduled {} of {all} in {}", number(scheduled), waves(self.count))
    }

    /// What the search for fewer waves did, if there was one.
    pub fn search(&self) -> Option<String> {
        let (search, before) = (self.report.search?, self.figures.waves_before_search?);
        (search.steps > 0).then(|| words::search(search, &waves(before)))
    }

    /// How far from the fewest waves the schedule can be, and why.
    pub fn verdict(&self) -> String {
        let forcing = self.figures.forcing.first().filter(|crowd| crowd.waves() == self.bound);
        let why = match forcing {
            Some(crowd) => {
                let vertices = words::vertices(crowd.vertices);
                format!(": {} has room for {} of {vertices}", self.name(crowd), crowd.room)
            }
            None if self.figures.clique.len() == self.bound as usize && self.bound > 0 => {
                format!(": no two of {} can share a wave", self.clique())
            }
            None => String::new(),
        };
        if self.count == self.bound {
            return format!("That is optimal{why}.");
        }
        let advice = if self.report.search.is_none() { " --improve looks for fewer." } else { "" };
        format!("No schedule has fewer than {}{why}.{advice}", waves(self.bound))
    }

    /// Why vertices have no wave, if some have none.
    pub fn warning(&self) -> Option<String> {
        let names = self.names(self.schedule.unscheduled());
        let why = |crowd: &Crowd| match crowd.threshold {
            0 => format!("{} allows none", self.name(crowd)),
            _ => format!("the included vertices fill {}", self.name(crowd)),
        };
        let reasons: Vec<_> = self.figures.closed.iter().map(why).collect();
        (!names.is_empty()).then(|| {
            let (vertices, list) = (words::vertices(names.len() as u64), words::list(&names));
            format!("no wave can hold {vertices} ({list}): {}", reasons.join("; "))
        })
    }

    /// What the job has found, a sentence a line.
    pub fn summary(&self) -> String {
        let first = format!("{}, in {}.", self.headline(), words::time(self.report.seconds));
        let lines = [Some(first), self.search(), Some(self.verdict()), Some(CHECKED.into())];
        lines.into_iter().flatten().collect::<Vec<_>>().join("\n")
    }

    /// The names of the vertices of which no two can share a wave.
    pub fn clique(&self) -> String {
        words::list(&self.names(self.figures.clique.iter().copied().map(VertexId)))
    }

    pub fn names(&self, vertices: impl Iterator<Item = VertexId>) -> Vec<String> {
        vertices.map(|vertex| self.schedule.vertices.name(vertex).into()).collect()
    }

    /// A coordinator keeps no names of hyperedges, so without the input they go by number.
    pub fn name(&self, crowd: &Crowd) -> String {
        let name = crowd.hyperedge.map(|hyperedge| match self.details {
            Some(details) => details.hyperedge_name(hyperedge).into(),
            None => format!("number {}", hyperedge.saturating_add(1)),
        });
        words::limit(name.as_deref())
    }
}
