//! One job, as the coordinator holds it in memory.

use std::{
    sync::Mutex,
    time::{Duration, Instant},
};

use hgmis_algorithms::Job;
use hgmis_proto::{
    Malformed,
    api::{self, JobStatus, State},
    store::JobRecord,
};
use tokio::sync::watch;
use tokio_util::sync::CancellationToken;

use super::{count::guesses, hold::Hold};
use crate::{
    estimate::Shape,
    fleet::Fleet,
    plan::{Demand, NodeId},
    store::JobId,
};

pub struct Entry {
    pub id: JobId,
    pub view: watch::Sender<View>,
    /// Fires once the job is done, failed or cancelled.
    pub ended: CancellationToken,
    pub hold: Hold,
    /// Held while the record changes, so that disk and memory see the changes in one order.
    pub writing: Mutex<()>,
}

/// What changes about a job.
#[derive(Default)]
pub struct View {
    pub record: JobRecord,
    pub progress: api::Progress,
    /// While the job runs, when its record last counted the time.
    pub counted: Option<Instant>,
    /// When the search of this start began.
    pub searching: Option<Instant>,
    /// What a queued job waits for, if the fleet could run it.
    pub waits_for: Option<String>,
    /// The pairs of nodes that could not reach each other during this job.
    pub cuts: Vec<(NodeId, NodeId)>,
}

impl Entry {
    pub fn new(id: JobId, record: JobRecord) -> Self {
        let ended = CancellationToken::new();
        if record.state().has_ended() {
            ended.cancel();
        }
        let view = watch::Sender::new(View { record, ..View::default() });
        Self { id, view, ended, hold: Hold::new(), writing: Mutex::new(()) }
    }

    pub fn record(&self) -> JobRecord {
        self.view.borrow().record.clone()
    }

    pub fn state(&self) -> State {
        self.view.borrow().record.state()
    }

    /// The job's place in the order of submission.
    pub fn sequence(&self) -> u64 {
        self.view.borrow().record.sequence
    }

    /// Whether the job ends with a search for a better set.
    pub fn searches(&self) -> bool {
        let view = self.view.borrow();
        let options = view.record.header.as_ref().and_then(|header| header.options.as_ref());
        options.is_some_and(|options| options.improve.is_some())
    }

    /// The longest that its owner lets the job run.
    pub fn time_limit(&self) -> Option<Duration> {
        let seconds = self.view.borrow().record.header.as_ref()?.time_limit_seconds?;
        Duration::try_from_secs_f64(seconds).ok()
    }

    /// The job's record, with its times brought up to `now`.
    pub fn record_at(&self, now: Instant) -> JobRecord {
        let View { record, counted, searching, .. } = &*self.view.borrow();
        let since = |then: Option<Instant>| then.map_or(0, |then| (now - then).as_millis() as u64);
        JobRecord {
            run_millis: record.run_millis.saturating_add(since(*counted)),
            search_millis: record
                .search_millis
                .saturating_add(since(*counted).min(since(*searching))),
            ..record.clone()
        }
    }

    /// Tells the clients of a queued job what it waits for.
    pub fn wait_for(&self, what: String) {
        let news = Some(what);
        self.view
            .send_if_modified(|view| std::mem::replace(&mut view.waits_for, news.clone()) != news);
    }

    /// What the job may ask of the fleet, the most first. Nothing unless it is queued.
    pub fn demands(&self) -> Vec<Demand> {
        let view = self.view.borrow();
        // Only records with a readable demand are ever queued.
        let is_queued = view.record.state() == State::Queued;
        let demands =
            is_queued.then(|| demands_of(&view.record).ok()).flatten().unwrap_or_default();
        demands.into_iter().map(|demand| Demand { cuts: view.cuts.clone(), ..demand }).collect()
    }

    pub fn status(&self, fleet: &Fleet) -> JobStatus {
        let obstacle = self.demands().last().and_then(|least| fleet.obstacle(least));
        let searches = self.searches();
        let view = self.view.borrow();
        let record = &view.record;
        let header = record.header.clone().unwrap_or_default();
        let reason = match (record.state(), &obstacle) {
            (State::Queued, Some(obstacle)) => format!("waiting for {obstacle}"),
            (State::Queued, None) => {
                format!("waiting for {}", view.waits_for.as_deref().unwrap_or("its turn"))
            }
            (State::Failed, _) => record.reason.clone(),
            _ => String::new(),
        };
        JobStatus {
            id: self.id.to_string(),
            name: header.name,
            state: record.state,
            reason,
            needs_nodes: obstacle.is_some() && record.state() == State::Queued,
            progress: (record.state() == State::Running).then_some(view.progress),
            vertices: header.vertices,
            hyperedges: record.hyperedges,
            pins: record.pins,
            starts: record.starts,
            submitted_at: record.submitted_at,
            ended_at: record.ended_at,
            size: record.size,
            searches,
            checksum: record.checksum,
        }
    }
}

/// What the job of `record` may ask of the fleet, the most first. There is one once it is counted.
pub fn demands_of(record: &JobRecord) -> Result<Vec<Demand>, Malformed> {
    let demand = demand_of(record)?;
    Ok(match record.estimate {
        Some(estimate) => guesses(estimate, demand).collect(),
        None => vec![demand],
    })
}

/// What the job of `record` asks of the fleet, once it is counted.
pub fn demand_of(record: &JobRecord) -> Result<Demand, Malformed> {
    let header = record.header.clone().unwrap_or_default();
    let job = Job {
        options: header.options.unwrap_or_default().try_into()?,
        vertices: header.vertices,
        hyperedges: record.hyperedges,
        pins: record.pins,
        shards: 1,
    };
    let nodes = if record.starts == 0 { header.min_nodes.max(1) } else { 1 };
    Ok(Demand {
        job,
        shape: Shape { widest: record.widest, copies: record.copies },
        nodes: nodes as usize,
        cuts: Vec::new(),
    })
}
