//! Deals a stored job out to its shards.

use hgmis_algorithms::{Dealer, Job, Marks, ShardId};
use hgmis_hypergraph::VertexId;
use hgmis_proto::{
    PIECE_BYTES, Unpacker,
    fleet::{Load, command::Kind as Command},
    pack,
};
use tokio::sync::mpsc;

use super::crew::Crew;
use crate::{
    off_thread,
    setback::Setback,
    store::{JobId, Store, StoreError},
};

/// The pieces that are read ahead of the network.
const READ_AHEAD: usize = 8;

/// Sends each shard its weights, its marks and its uploaded hyperedges. The bitmap of a `kept` set
/// takes the place of the job's own start.
pub async fn load(crew: &Crew, kept: Option<Vec<u8>>) -> Result<(), Setback> {
    let (sender, mut loads) = mpsc::channel(READ_AHEAD);
    let (queue, id, job) = (crew.queue.clone(), crew.entry.id, crew.job.clone());
    let is_uploaded = crew.input().is_none();
    let reading = async {
        let read = move || {
            deal_vertex_data(&queue.store, id, &job, kept.is_none(), &sender)?;
            kept.inspect(|kept| deal_start(kept, &job, &sender));
            if is_uploaded { deal_hyperedges(&queue.store, id, &job, &sender) } else { Ok(()) }
        };
        off_thread(read).await.map_err(Setback::from)
    };
    let sending = async {
        while let Some(load) = loads.recv().await {
            crew.send(load.shard, Command::Load(load)).await?;
        }
        Ok(())
    };
    tokio::try_join!(reading, sending).map(drop)
}

// The dealers stop without an error when nobody listens, for then the epoch is over.

fn deal_start(bitmap: &[u8], job: &Job, loads: &mpsc::Sender<Load>) {
    for shard in 0..job.shards {
        let owned = job.owned_by(ShardId(shard));
        let mut members =
            owned.filter(|vertex| bitmap[*vertex as usize / 8] >> (vertex % 8) & 1 == 1);
        loop {
            let start = Vec::from_iter(members.by_ref().take(PIECE_BYTES / 4));
            let is_last = start.is_empty();
            let marks = Some(Marks { start, ..Marks::default() }.into());
            if is_last || loads.blocking_send(Load { shard, marks, ..Load::default() }).is_err() {
                break;
            }
        }
    }
}

fn deal_vertex_data(
    store: &Store,
    id: JobId,
    job: &Job,
    with_start: bool,
    loads: &mpsc::Sender<Load>,
) -> Result<(), StoreError> {
    let mut records = store.vertices(id)?;
    let mut vertex = 0;
    while let Some(record) = records.read()? {
        let mut marks = Marks::from(record.marks.unwrap_or_default());
        if !with_start {
            marks.start.clear();
        }
        let marks = marks.deal(job).map_err(|error| records.damaged(error))?;
        for (shard, marks) in (0..).zip(marks).filter(|(_, marks)| !marks.is_empty()) {
            loads.blocking_send(Load { shard, marks: Some(marks.into()), ..Load::default() }).ok();
        }
        let mut weights = record.weights.as_slice();
        if weights.len() > (job.vertices - vertex) as usize {
            return Err(records.damaged("it has more weights than vertices"));
        }
        if vertex == 0 && !weights.is_empty() {
            // A shard that owns no vertex must know as well that the job has weights.
            for shard in 0..job.shards {
                loads.blocking_send(Load { shard, ..Load::default() }).ok();
            }
        }
        while !weights.is_empty() {
            let shard = job.owner(VertexId(vertex));
            let owned = (job.owned_by(shard).end - vertex) as usize;
            let (run, rest) = weights.split_at(weights.len().min(owned).min(PIECE_BYTES / 8));
            (vertex, weights) = (vertex + run.len() as u32, rest);
            let load = Load { shard: shard.0, weights: run.to_vec(), ..Load::default() };
            if loads.blocking_send(load).is_err() {
                return Ok(());
            }
        }
    }
    Ok(())
}

fn deal_hyperedges(
    store: &Store,
    id: JobId,
    job: &Job,
    loads: &mpsc::Sender<Load>,
) -> Result<(), StoreError> {
    let mut records = store.hyperedges(id)?;
    let mut unpacker = Unpacker::new(job.vertices);
    let mut dealer = Dealer::new(job);
    while let Some(record) = records.read()? {
        let batch = unpacker.push(&record).map_err(|malformed| records.damaged(malformed))?;
        for (shard, batch) in batch.into_iter().flat_map(|batch| dealer.deal(batch)) {
            for piece in pack(batch) {
                let load = Load { shard: shard.0, hyperedges: Some(piece), ..Load::default() };
                if loads.blocking_send(load).is_err() {
                    return Ok(());
                }
            }
        }
    }
    Ok(())
}
