//! Runs the queued jobs one at a time, and decides what follows a setback.

use std::{sync::Arc, time::Duration};

use hgmis_algorithms::Job;
use hgmis_proto::Epoch;
use tokio::time::{sleep, timeout};

use crate::{
    Coordinator, entry::Entry, epoch::Run, fleet::Host, off_thread, queue::Change,
    setback::Setback, unix_time,
};

/// How long recovered jobs wait for the nodes to come back, so that the first one to return does
/// not get a job all to itself. Nodes try at least twice a second.
const REGROUP: Duration = Duration::from_secs(1);

/// How long a full disk gets to clear before a job runs again.
const DISK_PAUSE: Duration = Duration::from_secs(1);

/// The longest that a job outstays the time for which it is kept.
const SWEEP_EVERY: Duration = Duration::from_secs(60);

/// Runs jobs until the coordinator stops.
pub async fn run_jobs(coordinator: &Coordinator) {
    let Coordinator { queue, stopping, .. } = coordinator;
    if queue.entries.borrow().iter().any(|entry| !entry.state().has_ended()) {
        stopping.run_until_cancelled(sleep(REGROUP)).await;
    }
    // From the time of day, so that no epoch repeats one of an earlier coordinator.
    let mut epoch = Epoch(unix_time().as_micros() as u64);
    while let Some((entry, job, hosts)) = stopping.run_until_cancelled(next(coordinator)).await {
        epoch.0 += 1;
        apply(coordinator, &entry, Change::Start).await;
        let mut run = Run::new(queue.clone(), entry.clone(), job, epoch, hosts);
        let outcome = tokio::select! {
            biased;
            () = entry.ended.cancelled() => None,
            () = stopping.cancelled() => Some(Err(Setback::Shutdown("the coordinator".into()))),
            outcome = run.solve() => Some(outcome),
        };
        let settling = async {
            if let Some(outcome) = outcome {
                settle(coordinator, &entry, outcome).await;
            }
        };
        tokio::join!(run.release(), settling);
    }
}

/// Waits for the oldest job that the fleet can run. One that it cannot run holds up no other.
async fn next(coordinator: &Coordinator) -> (Arc<Entry>, Job, Vec<Host>) {
    let mut entries = coordinator.queue.entries.subscribe();
    let mut members = coordinator.fleet.members.subscribe();
    loop {
        let runnable = entries.borrow_and_update().iter().find_map(|entry| {
            let demand = entry.demand()?;
            let hosts = coordinator.fleet.plan(&demand).ok()?;
            let shards = hosts.iter().map(|(_, shards)| shards).sum();
            Some((entry.clone(), Job { shards, ..demand.job }, hosts))
        });
        if let Some(runnable) = runnable {
            return runnable;
        }
        tokio::select! {
            _ = entries.changed() => {}
            _ = members.changed() => {}
        }
    }
}

/// Records how an epoch ended: with the size of a stored set, or with a setback.
async fn settle(coordinator: &Coordinator, entry: &Arc<Entry>, outcome: Result<u64, Setback>) {
    let setback = match outcome {
        Ok(size) => {
            let (queue, entry) = (coordinator.queue.clone(), entry.clone());
            match off_thread(move || queue.apply(&entry, Change::Finish(size))).await {
                Ok(()) => return,
                Err(error) => error.into(),
            }
        }
        Err(setback) => setback,
    };
    let reason = setback.to_string();
    let change = match setback {
        Setback::Shutdown(_) => Change::Yield(reason),
        Setback::Lost(_) => Change::Retry(reason),
        Setback::Cut(nodes, _) => {
            entry.view.send_modify(|view| view.cuts.push(nodes));
            Change::Retry(reason)
        }
        Setback::DiskFull(_) => {
            sleep(DISK_PAUSE).await;
            Change::Retry(reason)
        }
        Setback::Failed(_) => Change::Fail(reason),
    };
    apply(coordinator, entry, change).await;
}

async fn apply(coordinator: &Coordinator, entry: &Arc<Entry>, change: Change) {
    let (queue, entry) = (coordinator.queue.clone(), entry.clone());
    off_thread(move || queue.apply_or_log(&entry, change)).await;
}

/// Removes old jobs as others end and as time passes, until the coordinator stops.
pub async fn remove_old_jobs(coordinator: &Coordinator) {
    let mut entries = coordinator.queue.entries.subscribe();
    let sweeping = async {
        loop {
            let queue = coordinator.queue.clone();
            off_thread(move || queue.remove_old()).await;
            timeout(SWEEP_EVERY, entries.changed()).await.ok();
        }
    };
    coordinator.stopping.run_until_cancelled(sweeping).await;
}
