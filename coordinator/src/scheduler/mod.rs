//! Starts queued jobs side by side, as far as the nodes' memory and the limit allow.

mod attempt;
mod room;

use std::{collections::BTreeMap, panic::resume_unwind, sync::Arc, time::Duration};

use hgmis_algorithms::Job;
use tokio::{
    task::JoinSet,
    time::{sleep, timeout},
};

use self::{attempt::attempt, room::Room};
use crate::{
    Coordinator,
    fleet::Member,
    off_thread,
    plan::Share,
    queue::{Entry, GRACE},
    store::JobId,
};

/// How long recovered jobs wait for the nodes to come back, so that the first one to return does
/// not get a job all to itself. Nodes try at least twice a second.
const REGROUP: Duration = Duration::from_secs(1);

/// The longest that a job outstays the time for which it is kept.
const SWEEP_EVERY: Duration = Duration::from_secs(60);

/// The jobs that hold memory on the nodes, each with its place in the order of submission.
type Running = BTreeMap<JobId, (u64, Vec<Share>)>;

/// Runs jobs until the coordinator stops.
pub async fn run_jobs(coordinator: &Coordinator) {
    let Coordinator { queue, fleet, stopping, .. } = coordinator;
    if queue.entries.borrow().iter().any(|entry| !entry.state().has_ended()) {
        stopping.run_until_cancelled(sleep(REGROUP)).await;
    }
    let (mut entries, mut members) = (queue.entries.subscribe(), fleet.members.subscribe());
    let (mut running, mut attempts) = (Running::new(), JoinSet::new());
    while !stopping.is_cancelled() {
        let jobs = entries.borrow_and_update().clone();
        let nodes = members.borrow_and_update().clone();
        for (entry, job, shares) in next(&jobs, &nodes, &running, coordinator.settings.max_running)
        {
            let member = |share: &Share| nodes.iter().find(|node| node.offer.node == share.node);
            let hosts = shares.iter().filter_map(|share| Some((member(share)?.clone(), *share)));
            let (id, hosts) = (entry.id, hosts.collect());
            running.insert(id, (entry.sequence(), shares));
            let attempt = attempt(coordinator.clone(), entry, job, hosts);
            attempts.spawn(async move {
                attempt.await;
                id
            });
        }
        // A node's call lasts for as long as anything holds the node.
        drop((jobs, nodes));
        tokio::select! {
            Some(ended) = attempts.join_next() => {
                running.remove(&ended.unwrap_or_else(|error| resume_unwind(error.into_panic())));
            }
            _ = entries.changed() => {}
            _ = members.changed() => {}
            () = stopping.cancelled() => {}
        }
    }
    attempts.join_all().await;
}

/// The jobs to start now, oldest first. Each of the others learns what it waits for.
fn next(
    jobs: &[Arc<Entry>],
    nodes: &[Arc<Member>],
    running: &Running,
    max_running: usize,
) -> Vec<(Arc<Entry>, Job, Vec<Share>)> {
    let mut room = Room::new(nodes.iter().map(|node| node.offer).collect(), running.values());
    let mut starting = Vec::new();
    for entry in jobs.iter().filter(|entry| !running.contains_key(&entry.id)) {
        let Some(demand) = room.most_of(entry.demands()) else { continue };
        if running.len() + starting.len() >= max_running {
            entry.wait_for(format!("its turn: at most {max_running} job(s) run at a time"));
        } else if let Some(shares) = room.take(&demand, entry.sequence()) {
            let shards = shares.iter().map(|share| share.shards).sum();
            starting.push((entry.clone(), Job { shards, ..demand.job }, shares));
        } else {
            entry.wait_for("its turn: other jobs need the nodes' memory".into());
        }
    }
    starting
}

/// Removes old jobs as others end and as time passes, until the coordinator stops.
pub async fn remove_old_jobs(coordinator: &Coordinator) {
    let mut entries = coordinator.queue.entries.subscribe();
    let sweeping = async {
        loop {
            let queue = coordinator.queue.clone();
            let spared = off_thread(move || queue.remove_old()).await;
            timeout(if spared { GRACE / 10 } else { SWEEP_EVERY }, entries.changed()).await.ok();
        }
    };
    coordinator.stopping.run_until_cancelled(sweeping).await;
}
