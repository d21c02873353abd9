//! A shard that reads its part of the input itself, before it runs.

use std::sync::mpsc::{Receiver, SyncSender, sync_channel};

use hgmis_algorithms::{Error, Job, Readers, ShardId, ShardInput, ShardOutput, run_shard};
use hgmis_hypergraph::{Halt, Listing, Part, ReadOptions, read_part};
use hgmis_proto::{
    Checksum, PIECE_BYTES,
    api::{Input, VertexData},
    encode,
    fleet::{ShardValue, event::Kind as Event},
    store::InputFile,
};
use hgmis_storage::{File, Store, Url};
use tokio::sync::oneshot;
use tokio_util::sync::CancellationToken;
use tracing::info;

use crate::{
    Settings,
    post::over,
    priority,
    reporter::Reporter,
    shard::{Wires, spawn_program},
};

/// What a shard that has read its part is told next.
pub enum Order {
    /// Send the coordinator the names or the weights.
    Describe,
    /// Run this job, with this input beside the hyperedges.
    Run(Box<(Job, ShardInput)>),
}

/// What the node's shards read, and how.
#[derive(Clone)]
pub struct Task {
    /// Or why the node will not.
    source: Result<(Listing, ReadOptions), String>,
    shards: u32,
    reporter: Reporter,
    over: CancellationToken,
}

impl Task {
    /// For `own` shards of `job`. It touches no file yet.
    pub fn new(
        (input, files): (Input, Vec<InputFile>),
        (job, own): (&Job, usize),
        settings: &Settings,
        (reporter, over): (Reporter, CancellationToken),
    ) -> Self {
        let stop = over.clone();
        let store = Store::below(&settings.allow_input, "a node of the fleet");
        let store = store.patient().until(move || stop.is_cancelled());
        let open = || {
            let url: Url = input.url.parse()?;
            let listing = store.open(&url, &Vec::from_iter(files.into_iter().map(File::from)));
            let options = input.options(job.options.weighted).map_err(|error| error.0)?;
            let memory = settings.memory / own.max(1) as u64;
            Ok((
                listing.map_err(|error| format!("{url}: {error}"))?,
                ReadOptions { memory, ..options },
            ))
        };
        Self { source: open(), shards: job.shards, reporter, over }
    }

    /// Starts the thread of `shard`. It waits for orders once it has read its part.
    pub fn spawn(
        self,
        shard: ShardId,
        wires: Wires,
    ) -> (SyncSender<Order>, oneshot::Receiver<ShardOutput>) {
        // There is at most one order of each kind.
        let (sender, orders) = sync_channel(2);
        (sender, spawn_program(wires, move |wires| self.run(shard, &orders, wires)))
    }

    fn run(
        self,
        shard: ShardId,
        orders: &Receiver<Order>,
        wires: &mut Wires,
    ) -> Result<ShardOutput, Error> {
        let (listing, options) = self.source.map_err(Error::Input)?;
        let mut team = Readers::new(wires, shard, self.shards);
        let Part { batches, weights, ids, tally } = match read_part(&listing, options, &mut team) {
            Ok(part) => part,
            Err(_) if self.over.is_cancelled() => return Err(over(())),
            Err(Halt::Fault(error)) => return Err(Error::Input(error.to_string())),
            Err(Halt::Elsewhere) => return Err(team.into_error()),
        };
        drop(listing);
        info!(epoch = self.reporter.epoch.0, shard = shard.0, pins = tally.pins, "part read");
        let checksum =
            batches.iter().fold(Checksum::default(), |sum, batch| sum.with(batch.iter()));
        let send = |event| self.reporter.blocking_send(event).then_some(()).ok_or_else(|| over(()));
        send(Event::Read(ShardValue { shard: shard.0, value: encode(&(tally, checksum.0)) }))?;
        let (job, input) = loop {
            match orders.recv().map_err(over)? {
                Order::Run(run) => break *run,
                Order::Describe => {
                    let (mut names, mut weights) = (ids.names(), weights.iter().copied());
                    loop {
                        let names = Vec::from_iter(names.by_ref().take(PIECE_BYTES / 32));
                        let weights = Vec::from_iter(weights.by_ref().take(PIECE_BYTES / 8));
                        let is_last = names.is_empty() && weights.is_empty();
                        send(Event::VertexData(VertexData { names, weights, marks: None }))?;
                        if is_last {
                            break;
                        }
                    }
                }
            }
        };
        drop((weights, ids));
        priority::adjust(&job);
        run_shard(&job, ShardInput { batches, ..input }, wires)
    }
}
