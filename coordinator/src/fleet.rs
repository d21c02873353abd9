//! The nodes that have joined.

use std::{
    collections::BTreeMap,
    sync::{
        Arc, OnceLock,
        atomic::{AtomicU64, Ordering},
    },
};

use hgmis_algorithms::Job;
use hgmis_proto::{
    Epoch, Lanes,
    api::NodeStatus,
    fleet::{Command, Event, Register, command, event},
};
use tokio::sync::{mpsc, watch};
use tokio_util::sync::CancellationToken;
use tracing::{info, warn};

use crate::{
    plan::{self, Demand, NodeId, Obstacle, Offer, Share},
    setback::Setback,
    store::JobId,
    unix_millis, unix_time,
};

/// An event with the rank of its node, or the loss of a node.
pub type News = Result<(usize, event::Kind), Setback>;

/// A node of a job, with its part in it.
pub type Host = (Arc<Member>, Share);

pub struct Fleet {
    pub members: watch::Sender<Vec<Arc<Member>>>,
    pub joins: AtomicU64,
    next_epoch: AtomicU64,
}

/// A node, for as long as its `Join` call lasts.
pub struct Member {
    pub offer: Offer,
    pub address: String,
    joined_at: u64,
    commands: Lanes<Command>,
    assignments: watch::Sender<BTreeMap<Epoch, Assignment>>,
    departure: OnceLock<Setback>,
    departed: CancellationToken,
}

/// A node's part in a running epoch.
#[derive(Clone)]
pub struct Assignment {
    pub job: JobId,
    pub rank: usize,
    pub news: mpsc::Sender<News>,
}

impl Fleet {
    pub fn new() -> Self {
        // From the time of day, so that no epoch repeats one of an earlier coordinator.
        let next_epoch = AtomicU64::new(unix_time().as_micros() as u64);
        Self { members: watch::Sender::default(), joins: AtomicU64::new(0), next_epoch }
    }

    /// An epoch that is later than all before it.
    pub fn next_epoch(&self) -> Epoch {
        Epoch(self.next_epoch.fetch_add(1, Ordering::Relaxed))
    }

    pub fn join(&self, register: Register, commands: Lanes<Command>) -> Arc<Member> {
        let Register { address, shards, memory, .. } = register;
        let node = NodeId(self.joins.fetch_add(1, Ordering::Relaxed));
        let member = Arc::new(Member {
            offer: Offer { node, shards: shards.clamp(1, Job::MAX_SHARDS), memory },
            address,
            joined_at: unix_millis(),
            commands,
            assignments: watch::Sender::default(),
            departure: OnceLock::new(),
            departed: CancellationToken::new(),
        });
        self.members.send_modify(|members| members.push(member.clone()));
        info!(node = member.address, shards, memory, "node joined");
        member
    }

    /// Drops `member`, and tells its epochs why.
    pub async fn dismiss(&self, member: &Member, why: Setback) {
        self.members.send_modify(|all| all.retain(|other| other.offer.node != member.offer.node));
        match &why {
            Setback::Shutdown(_) => info!(node = member.address, "node left"),
            _ => warn!(node = member.address, reason = %why, "node lost"),
        }
        // An epoch that assigns the node after this finds it departed at its first command.
        member.departure.get_or_init(|| why.clone());
        member.departed.cancel();
        for assignment in member.assignments.send_replace(BTreeMap::new()).into_values() {
            assignment.news.send(Err(why.clone())).await.ok();
        }
    }

    /// What keeps the fleet from running a job, even if it had no other.
    pub fn obstacle(&self, demand: &Demand) -> Option<Obstacle> {
        let offers: Vec<Offer> = self.members.borrow().iter().map(|member| member.offer).collect();
        plan::plan(demand, &offers).err()
    }
}

impl Member {
    pub fn assign(&self, epoch: Epoch, assignment: Assignment) {
        self.assignments.send_modify(|all| drop(all.insert(epoch, assignment)));
    }

    pub fn unassign(&self, epoch: Epoch) {
        self.assignments.send_modify(|all| drop(all.remove(&epoch)));
    }

    /// Queues a command. The wait for room ends when the node is dismissed, at the latest.
    pub async fn send(&self, epoch: Epoch, kind: command::Kind) -> Result<(), Setback> {
        // These answer the node's own events, so it has had the epoch's input before them.
        let urgent = matches!(kind, command::Kind::Tick(_) | command::Kind::Collect(_));
        let lane = if urgent { &self.commands.urgent } else { &self.commands.bulk };
        let sending = lane.send(Command::new(epoch, kind));
        match self.departed.run_until_cancelled(sending).await {
            Some(Ok(())) => Ok(()),
            _ => Err(self.departure.get().cloned().unwrap_or_else(|| self.lost("it hung up"))),
        }
    }

    /// Hands an event to its epoch, or drops it if that is over.
    pub async fn forward(&self, Event { epoch, kind }: Event) {
        let assignment = self.assignments.borrow().get(&Epoch(epoch)).cloned();
        if let Some((to, kind)) = assignment.zip(kind) {
            to.news.send(Ok((to.rank, kind))).await.ok();
        }
    }

    pub fn lost(&self, reason: impl std::fmt::Display) -> Setback {
        Setback::Lost(format!("the node at {} was lost: {reason}", self.address))
    }

    pub fn status(&self) -> NodeStatus {
        let jobs: Vec<_> =
            self.assignments.borrow().values().map(|to| to.job.to_string()).collect();
        NodeStatus {
            address: self.address.clone(),
            shards: self.offer.shards,
            memory: self.offer.memory,
            job: jobs.first().cloned().unwrap_or_default(),
            jobs,
            joined_at: self.joined_at,
        }
    }
}
