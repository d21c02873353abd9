//! One attempt at a job: it runs an epoch, keeps it to its time, and decides what follows.

use std::{
    convert::Infallible,
    sync::Arc,
    time::{Duration, Instant},
};

use hgmis_algorithms::Job;
use humantime::format_duration;
use tokio::time::sleep;

use crate::{
    Coordinator,
    epoch::Run,
    fleet::Host,
    queue::{Change, Entry},
    setback::Setback,
};

/// How long a full disk, or another shortage, gets to pass before a job runs again.
const PAUSE: Duration = Duration::from_secs(1);

/// How long a search whose time is up gets to check its set and hand it over.
const WIND_DOWN: Duration = Duration::from_secs(600);

/// How often a running job's times are stored. A coordinator that is killed forgets the rest.
const TALLY_EVERY: Duration = Duration::from_secs(2);

/// Runs the job on `hosts`. When this returns, they have been told to free its memory.
pub async fn attempt(coordinator: Coordinator, entry: Arc<Entry>, job: Job, hosts: Vec<Host>) {
    let Coordinator { queue, fleet, stopping, .. } = &coordinator;
    queue.change_or_log(&entry, Change::Start).await;
    let mut run = Run::new(queue.clone(), entry.clone(), job, fleet.next_epoch(), hosts);
    let outcome = tokio::select! {
        biased;
        () = entry.ended.cancelled() => None,
        () = stopping.cancelled() => Some(Err(Setback::Shutdown("the coordinator".into()))),
        setback = overtime(&coordinator, &entry) => Some(Err(setback)),
        never = tally(&coordinator, &entry) => match never {},
        outcome = run.solve() => Some(outcome),
    };
    let settling = async {
        if let Some(outcome) = outcome {
            settle(&coordinator, &entry, outcome).await;
        }
    };
    tokio::join!(run.release(), settling);
}

async fn tally(coordinator: &Coordinator, entry: &Arc<Entry>) -> Infallible {
    loop {
        sleep(TALLY_EVERY).await;
        coordinator.queue.change_or_log(entry, Change::Tally).await;
    }
}

/// Resolves once the job has run for too long. A search that has a set is stopped instead.
async fn overtime(coordinator: &Coordinator, entry: &Arc<Entry>) -> Setback {
    let own = entry.time_limit().map(|limit| (limit, "its time limit"));
    let common = coordinator.settings.max_time.map(|limit| (limit, "the coordinator's --max-time"));
    let Some((limit, whose)) = own.into_iter().chain(common).min() else {
        return std::future::pending().await;
    };
    sleep(limit.saturating_sub(Duration::from_millis(entry.record_at(Instant::now()).run_millis)))
        .await;
    if entry.view.borrow().searching.is_some() || entry.record().search_millis > 0 {
        coordinator.queue.change_or_log(entry, Change::StopSearch).await;
        sleep(WIND_DOWN).await;
    }
    Setback::Failed(format!("it ran for longer than {whose} of {}", format_duration(limit)))
}

/// Records how an epoch ended: with the size of a stored set, or with a setback.
async fn settle(coordinator: &Coordinator, entry: &Arc<Entry>, outcome: Result<u64, Setback>) {
    let queue = &coordinator.queue;
    let setback = match outcome {
        Ok(size) => match queue.change(entry, Change::Finish(size)).await {
            Ok(()) => return,
            Err(error) => error.into(),
        },
        Err(setback) => setback,
    };
    let reason = setback.to_string();
    let change = match &setback {
        Setback::Shutdown(_) | Setback::Passing(_) => Change::Yield(reason),
        Setback::Lost(_) | Setback::DiskFull(_) => Change::Retry(reason),
        Setback::Cut(nodes, _) => {
            entry.view.send_modify(|view| view.cuts.push(*nodes));
            Change::Retry(reason)
        }
        Setback::Misjudged => Change::Replan(reason),
        Setback::Failed(_) => Change::Fail(reason),
    };
    let stored = queue.change_or_log(entry, change).await;
    if !stored {
        // An end that is not on disk is no end: the job would come back with the next coordinator.
        queue.change_or_log(entry, Change::Yield(setback.to_string())).await;
    }
    if !stored || matches!(setback, Setback::Passing(_) | Setback::DiskFull(_)) {
        entry.wait_for(format!("another try: {setback}"));
        sleep(PAUSE).await;
    }
}
