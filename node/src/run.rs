//! The node's part in one epoch: its shards, and the wiring between them and the links.

use std::{collections::BTreeMap, mem, ops::Range, sync::Arc, time::Duration};

use hgmis_algorithms::{Job, Marks, ShardId, ShardInput, ShardOutput, Tick};
use hgmis_proto::{
    Malformed, Unpacker, decode,
    fleet::{Counted, Greeting, Host, Load, Read, Start},
    store::InputFile,
};
use tokio::sync::{mpsc, oneshot};
use tokio_util::sync::{CancellationToken, DropGuard};
use tracing::info;

use crate::{
    Node, Settings,
    link::{Link, PIECES},
    peer::{self, Switchboard},
    post::{Peer, Post},
    priority,
    read::{Order, Task},
    reporter::Reporter,
    shard::{self, Wires},
};

/// Dropping it ends the links and the ticks, and so each shard at its next exchange. A frame of this
/// epoch then has nowhere to go.
pub struct Run {
    job: Job,
    reporter: Reporter,
    switchboard: Switchboard,
    loading: BTreeMap<u32, Loading>,
    /// The files of an input that the shards are to read, until all have come.
    files: Vec<InputFile>,
    post: Arc<Post>,
    outputs: BTreeMap<u32, oneshot::Receiver<ShardOutput>>,
    over: DropGuard,
}

/// A shard that has yet to start.
struct Loading {
    input: ShardInput,
    unpacker: Unpacker,
    thread: Thread,
}

enum Thread {
    Unstarted(Wires),
    /// It reads the input itself, and then takes orders.
    Reading(std::sync::mpsc::SyncSender<Order>),
}

impl Run {
    /// Wires the node's shards up, and calls the peers of higher rank.
    pub fn start(
        node: &Node,
        start: Start,
        reporter: Reporter,
        timeout: Duration,
    ) -> Result<Self, Malformed> {
        let Start { job_id, job, hosts, rank, memory } = start;
        let epoch = reporter.epoch.0;
        let job: Job = decode(&job)?;
        let shards = shards_by_rank(&hosts, &job)?;
        let own = shards.get(rank as usize).ok_or(Malformed::new("no such rank"))?.clone();
        info!(job = job_id, epoch, nodes = hosts.len(), shards = own.len(), "job started");
        let over = CancellationToken::new();

        let (mut peers, mut ends) = (Vec::new(), Vec::new());
        for ((host, shards), peer) in hosts.into_iter().zip(shards).zip(0..) {
            if peer != rank {
                let (link, outgoing) = mpsc::channel(PIECES);
                peers.push(Peer { shards: shards.clone(), link });
                ends.push((host, peer, shards, outgoing));
            }
        }
        let post = Arc::new(Post::new(own.clone(), peers, priority::waiting(&job)));
        let mut expected = BTreeMap::new();
        for (host, peer, shards, outgoing) in ends {
            let link = Link::new(node, (peer, shards, outgoing), &post, timeout, &reporter, &over);
            if rank < peer {
                let greeting = Greeting { epoch, from: rank, to: peer };
                tokio::spawn(peer::call(link, host.address, greeting, node.settings.clone()));
            } else {
                expected.insert(peer, link);
            }
        }
        node.switchboard.expect(reporter.epoch, rank, expected);

        let loading = own.map(|shard| {
            let wires = Wires::new(ShardId(shard), post.clone(), reporter.clone());
            let input = ShardInput {
                shard: ShardId(shard),
                batches: Vec::new(),
                weights: None,
                marks: Marks::default(),
                memory,
            };
            (
                shard,
                Loading {
                    input,
                    unpacker: Unpacker::new(job.vertices),
                    thread: Thread::Unstarted(wires),
                },
            )
        });
        Ok(Self {
            loading: loading.collect(),
            files: Vec::new(),
            job,
            reporter,
            switchboard: node.switchboard.clone(),
            post,
            outputs: BTreeMap::new(),
            over: over.drop_guard(),
        })
    }

    /// Takes more of the input's files. With the last, the shards begin to read.
    pub fn read(&mut self, read: Read, settings: &Settings) -> Result<(), Malformed> {
        self.files.extend(read.files);
        if read.more {
            return Ok(());
        }
        let input = (read.input.unwrap_or_default(), mem::take(&mut self.files));
        let epoch = (self.reporter.clone(), self.over.token().clone());
        let task = Task::new(input, (&self.job, self.loading.len()), settings, epoch);
        for (shard, loading) in mem::take(&mut self.loading) {
            let Thread::Unstarted(wires) = loading.thread else { return Err(not_ours()) };
            let (orders, output) = task.clone().spawn(ShardId(shard), wires);
            self.loading.insert(shard, Loading { thread: Thread::Reading(orders), ..loading });
            self.outputs.insert(shard, output);
        }
        Ok(())
    }

    /// Has a shard send the names or the weights that it has read.
    pub fn describe(&self, shard: u32) -> Result<(), Malformed> {
        let Some(Loading { thread: Thread::Reading(orders), .. }) = self.loading.get(&shard) else {
            return Err(not_ours());
        };
        orders.try_send(Order::Describe).map_err(|_| not_ours())
    }

    /// Replaces the estimates by what the shards have counted.
    pub fn counted(&mut self, Counted { job, memory }: Counted) -> Result<(), Malformed> {
        self.job = Job { shards: self.job.shards, ..decode(&job)? };
        self.loading.values_mut().for_each(|loading| loading.input.memory = memory);
        Ok(())
    }

    pub fn load(
        &mut self,
        Load { shard, hyperedges, weights, marks }: Load,
    ) -> Result<(), Malformed> {
        let Loading { input, unpacker, .. } = self.loading.get_mut(&shard).ok_or_else(not_ours)?;
        match (hyperedges, marks) {
            (Some(piece), _) => input.batches.extend(unpacker.push(&piece)?),
            (None, Some(marks)) => input.marks.extend(marks.into()),
            (None, None) => input.weights.get_or_insert_default().extend(weights),
        }
        Ok(())
    }

    /// Starts the shards' threads.
    pub fn launch(&mut self) {
        for (shard, Loading { input, thread, .. }) in mem::take(&mut self.loading) {
            let job = self.job.clone();
            match thread {
                Thread::Unstarted(wires) => {
                    _ = self.outputs.insert(shard, shard::spawn(job, input, wires))
                }
                // A shard that has failed takes no orders, and has said so itself.
                Thread::Reading(orders) => _ = orders.try_send(Order::Run(Box::new((job, input)))),
            }
        }
    }

    pub fn tick(&self, tick: Tick) {
        self.post.ticks.deliver(tick);
    }

    /// Sends the answer of a shard that has finished.
    pub fn collect(&mut self, shard: u32) -> Result<(), Malformed> {
        let output = self.outputs.remove(&shard).and_then(|mut output| output.try_recv().ok());
        let sending = shard::send_answer(output.ok_or_else(not_ours)?, self.reporter.clone());
        tokio::spawn(self.over.token().clone().run_until_cancelled_owned(sending));
        Ok(())
    }
}

impl Drop for Run {
    fn drop(&mut self) {
        self.post.close();
        self.switchboard.close(self.reporter.epoch);
    }
}

fn not_ours() -> Malformed {
    Malformed::new("its shard is elsewhere, or not at that stage")
}

/// The shards of each host.
fn shards_by_rank(hosts: &[Host], job: &Job) -> Result<Vec<Range<u32>>, Malformed> {
    let mut end = 0_u32;
    let mut next = |host: &Host| {
        let start = end;
        end = end.saturating_add(host.shards);
        start..end
    };
    let shards: Vec<_> = hosts.iter().map(&mut next).collect();
    if end != job.shards || end > Job::MAX_SHARDS || shards.iter().any(Range::is_empty) {
        return Err(Malformed::new("the hosts' shards are not the job's"));
    }
    Ok(shards)
}
