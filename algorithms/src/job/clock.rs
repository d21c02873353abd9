//! The clock: it turns the shards' summaries into ticks, and keeps the job's timeline.

use std::time::Instant;

use serde::{Deserialize, Serialize};

use crate::{Error, Figures, Job, Milestone, Moment, PhaseTime, Report, Weight};

/// The most moments in a timeline, and milestones of a search. Beyond it, every other one is dropped.
const MAX_MOMENTS: usize = 1024;

/// One tick of the clock, counted from zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Round(pub u64);

/// What a job is doing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Phase {
    /// The shards receive their hyperedges and find their mirrors.
    #[default]
    Loading,
    /// Vertices get their colors and clusters.
    Decomposing,
    /// Vertices decide.
    Solving,
    /// A search looks for a better set.
    Improving,
    /// The set is recounted.
    Checking,
}

/// The numbers from which all shards pick the same next step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Vote {
    /// The tick carries the sum of these.
    pub sum: u64,
    /// The tick carries the largest of these.
    pub max: u64,
}

impl Vote {
    pub(crate) fn sum(count: usize) -> Self {
        Self { sum: count as u64, max: 0 }
    }

    pub(crate) fn max(max: u64) -> Self {
        Self { sum: 0, max }
    }
}

/// Where a search stands. Each vertex weighs 1 unless the job is weighted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Standing {
    /// The weight of the best set so far.
    pub best: u64,
    /// No set is heavier.
    pub bound: u64,
    /// The weight of all vertices.
    pub total: u64,
    /// These count units of 10^-`decimals`. Only the clock knows it, so shards leave it at 0.
    pub decimals: u32,
}

/// What a shard tells the clock in each round.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Summary {
    /// The round that the shard has begun.
    pub round: Round,
    /// The phase that the round belongs to.
    pub phase: Phase,
    /// The color at work, counted from zero.
    pub color: u32,
    /// Its vertices that have a color (while decomposing) or have decided (afterwards).
    pub settled: u32,
    /// Once a search has begun, where it stands on all shards together.
    pub standing: Option<Standing>,
    /// Its vote.
    pub vote: Vote,
}

/// What the clock tells every shard in each round.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Tick {
    /// The round that this tick ends.
    pub round: Round,
    /// The shards' votes, combined.
    pub vote: Vote,
    /// Whether the user has asked for the best set so far.
    pub stop_search: bool,
}

/// How far a job has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Progress {
    /// The next round.
    pub round: Round,
    /// The phase.
    pub phase: Phase,
    /// The color at work, counted from zero.
    pub color: u32,
    /// The vertices that have a color (while decomposing) or have decided (afterwards).
    pub settled: u64,
    /// All vertices.
    pub vertices: u64,
    /// Once a search has begun, where it stands.
    pub standing: Option<Standing>,
}

/// The clock of one run of a job. It knows nothing of the algorithm.
#[derive(Debug)]
pub struct Clock {
    job: Job,
    weight_decimals: u32,
    started: Instant,
    last_tick: Instant,
    progress: Progress,
    stop_search: bool,
    phases: Vec<PhaseTime>,
    timeline: Vec<Moment>,
    rounds_per_moment: u64,
    milestones: Vec<Milestone>,
}

impl Clock {
    /// Starts the clock, before the shards load. Their weights are in units of 10^-`weight_decimals`.
    pub fn start(job: Job, weight_decimals: u32) -> Self {
        let now = Instant::now();
        Self {
            progress: Progress { vertices: job.vertices.into(), ..Progress::default() },
            job,
            weight_decimals,
            started: now,
            last_tick: now,
            stop_search: false,
            phases: Vec::new(),
            timeline: Vec::new(),
            rounds_per_moment: 1,
            milestones: Vec::new(),
        }
    }

    /// Has it count from `start`, when the shards began to read the input themselves.
    #[must_use]
    pub fn since(self, start: Instant) -> Self {
        Self { started: start, last_tick: start, ..self }
    }

    /// Ends a round, given one summary from each shard.
    pub fn tick(&mut self, summaries: &[Summary]) -> Result<Tick, Error> {
        let round = self.progress.round;
        let in_step = summaries.len() == self.job.shards as usize
            && summaries.iter().all(|summary| summary.round == round);
        let first = summaries.first().filter(|_| in_step).ok_or(Error::Malformed("summaries"))?;
        let vote = summaries.iter().fold(Vote::default(), |total, summary| Vote {
            sum: total.sum.saturating_add(summary.vote.sum),
            max: total.max.max(summary.vote.max),
        });
        self.charge_phase();
        let decimals = if self.job.options.weighted { self.weight_decimals } else { 0 };
        let standing = first.standing.map(|standing| Standing { decimals, ..standing });
        if let Some(standing) = standing.filter(|_| standing != self.progress.standing) {
            self.record_milestone(standing);
        }
        self.progress = Progress {
            round: Round(round.0 + 1),
            phase: first.phase,
            color: first.color,
            settled: summaries.iter().map(|summary| u64::from(summary.settled)).sum(),
            vertices: self.progress.vertices,
            standing,
        };
        self.record_moment(round);
        Ok(Tick { round, vote, stop_search: self.stop_search })
    }

    /// How far the job has come.
    pub fn progress(&self) -> Progress {
        self.progress
    }

    /// Tells the shards, from the next tick on, to end their search with the best set so far.
    pub fn stop_search(&mut self) {
        self.stop_search = true;
    }

    /// The report of a job whose shards have all finished with these `figures`, in their order.
    pub fn finish(mut self, figures: &[Figures]) -> Report {
        self.charge_phase();
        Report {
            milestones: self.milestones,
            rounds: self.progress.round.0,
            seconds: self.started.elapsed().as_secs_f64(),
            phases: self.phases,
            timeline: self.timeline,
            ..Report::of(&self.job, figures, self.weight_decimals)
        }
    }

    /// Adds the time since the last tick to the phase that was running.
    fn charge_phase(&mut self) {
        let now = Instant::now();
        let seconds = (now - std::mem::replace(&mut self.last_tick, now)).as_secs_f64();
        let phase = self.progress.phase;
        match self.phases.iter_mut().find(|time| time.phase == phase) {
            Some(time) => time.seconds += seconds,
            None => self.phases.push(PhaseTime { phase, seconds }),
        }
    }

    fn record_milestone(&mut self, Standing { best, bound, decimals, .. }: Standing) {
        if self.milestones.len() == MAX_MOMENTS {
            self.milestones = self.milestones.iter().copied().step_by(2).collect();
        }
        let [best, bound] = [best, bound].map(|units| Weight::new(units, decimals));
        self.milestones.push(Milestone {
            seconds: self.started.elapsed().as_secs_f64(),
            best,
            bound,
        });
    }

    fn record_moment(&mut self, round: Round) {
        if self.timeline.len() == MAX_MOMENTS {
            self.rounds_per_moment *= 2;
            self.timeline.retain(|moment| moment.round.0.is_multiple_of(self.rounds_per_moment));
        }
        let Progress { phase, color, settled, vertices, .. } = self.progress;
        if round.0.is_multiple_of(self.rounds_per_moment) {
            let unsettled = vertices.saturating_sub(settled);
            self.timeline.push(Moment { round, phase, color, unsettled });
        }
    }
}
