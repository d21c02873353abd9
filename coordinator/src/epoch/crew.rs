//! The nodes of an epoch, and how the coordinator speaks with them.

use std::{iter, sync::Arc};

use hgmis_algorithms::Job;
use hgmis_proto::{
    Epoch, Malformed,
    api::Input,
    decode, encode,
    fleet::{self, LinkLost, Start, command::Kind as Command, event::Kind as Event},
};
use tokio::sync::mpsc;
use tracing::info;

use crate::{
    fleet::{Host, Member, News},
    off_thread,
    queue::{Entry, Queue},
    setback::Setback,
    store::{JobId, Store, StoreError},
};

/// The pieces that wait for the disk.
const WRITE_BEHIND: usize = 8;

/// A job, and the nodes that run it in one epoch.
pub struct Crew {
    pub queue: Arc<Queue>,
    pub entry: Arc<Entry>,
    pub job: Job,
    pub epoch: Epoch,
    /// By rank.
    pub hosts: Vec<Host>,
    /// The rank of each shard's node.
    pub ranks: Vec<usize>,
}

impl Crew {
    /// Where the nodes read the job's input, unless the coordinator has it.
    pub fn input(&self) -> Option<Input> {
        self.entry.view.borrow().record.header.as_ref()?.input.clone()
    }

    /// Tells each node of the job and of the others.
    pub async fn start(&self) -> Result<(), Setback> {
        let (job, epoch, nodes) = (self.entry.id, self.epoch, self.hosts.len());
        info!(%job, epoch = epoch.0, nodes, shards = self.job.shards, "job started");
        let host = |(member, share): &Host| fleet::Host {
            address: member.address.clone(),
            shards: share.shards,
        };
        let start = Start {
            job_id: job.to_string(),
            job: encode(&self.job),
            hosts: self.hosts.iter().map(host).collect(),
            ..Start::default()
        };
        for ((member, share), rank) in self.hosts.iter().zip(0..) {
            let start = Start { rank, memory: share.memory_per_shard, ..start.clone() };
            member.send(epoch, Command::Start(start)).await?;
        }
        Ok(())
    }

    /// The node of one of the job's shards.
    pub fn host_of(&self, shard: u32) -> &Member {
        &self.hosts[self.ranks[shard as usize]].0
    }

    /// Sends a command to the node of one of the job's shards.
    pub async fn send(&self, shard: u32, command: Command) -> Result<(), Setback> {
        self.host_of(shard).send(self.epoch, command).await
    }

    /// The next event that is no setback, with the rank of its node.
    pub async fn hear(&self, news: &mut mpsc::Receiver<News>) -> News {
        let all_gone = || Setback::Lost("all nodes were lost".into());
        match news.recv().await.ok_or_else(all_gone)?? {
            (_, Event::Failed(reason)) => Err(Setback::Failed(reason)),
            (_, Event::Passing(reason)) => Err(Setback::Passing(reason)),
            (rank, Event::LinkLost(LinkLost { peer, reason })) => {
                let (from, _) = &self.hosts[rank];
                let (to, _) =
                    self.hosts.get(peer as usize).ok_or(Malformed::new("no such peer"))?;
                let reason = format!(
                    "the node at {} lost its link to the node at {}: {reason}",
                    from.address, to.address
                );
                Err(Setback::Cut((from.offer.node, to.offer.node), reason))
            }
            news => Ok(news),
        }
    }

    /// A queue to the disk, and the work of having `save` store its pieces. A piece that the queue
    /// no longer takes is no error for the sender: that work has the reason.
    pub fn write_behind<P: Send + 'static>(
        &self,
        save: impl FnOnce(&Store, JobId, &mut dyn Iterator<Item = P>) -> Result<(), StoreError>
        + Send
        + 'static,
    ) -> (mpsc::Sender<P>, impl Future<Output = Result<(), Setback>>) {
        let (sender, mut pieces) = mpsc::channel(WRITE_BEHIND);
        let (queue, id) = (self.queue.clone(), self.entry.id);
        let write = move || save(&queue.store, id, &mut iter::from_fn(|| pieces.blocking_recv()));
        (sender, async { off_thread(write).await.map_err(Setback::from) })
    }

    pub async fn broadcast(&self, command: Command) -> Result<(), Setback> {
        for (member, _) in &self.hosts {
            member.send(self.epoch, command.clone()).await?;
        }
        Ok(())
    }
}

pub fn out_of_turn() -> Setback {
    Malformed::new("an event out of turn").into()
}

/// Gathers one value from each shard.
pub struct PerShard<'a, T> {
    ranks: &'a [usize],
    values: Vec<Option<T>>,
    count: usize,
}

impl<'a, T: Clone + serde::de::DeserializeOwned> PerShard<'a, T> {
    pub fn new(crew: &'a Crew) -> Self {
        Self { ranks: &crew.ranks, values: vec![None; crew.ranks.len()], count: 0 }
    }

    /// Takes a value from the node of `rank`. With the last one, returns all and starts afresh.
    pub fn add(
        &mut self,
        rank: usize,
        sent: &fleet::ShardValue,
    ) -> Result<Option<Vec<T>>, Malformed> {
        let shard = sent.shard as usize;
        if self.ranks.get(shard) != Some(&rank) || self.values[shard].is_some() {
            return Err(Malformed(format!("shard {shard} spoke out of turn")));
        }
        self.values[shard] = Some(decode(&sent.value)?);
        self.count = (self.count + 1) % self.values.len();
        Ok((self.count == 0).then(|| self.values.iter_mut().filter_map(Option::take).collect()))
    }
}
