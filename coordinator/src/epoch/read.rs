//! Has the nodes read a job's input themselves. Only counts, names and weights come here.

use hgmis_algorithms::Job;
use hgmis_hypergraph::{MAX_VERTICES, printable};
use hgmis_proto::{
    Malformed,
    api::{Input, VertexData},
    fleet::{Read, command::Kind as Command, event::Kind as Event},
    store::InputFile,
};
use hgmis_storage::{File, Url};
use tokio::sync::mpsc;
use tokio_util::sync::CancellationToken;
use tracing::info;

use super::crew::{Crew, PerShard, out_of_turn};
use crate::{
    fleet::News,
    off_thread, plan,
    queue::{Change, Count, demand_of},
    setback::Setback,
};

/// The files in one message. A name has a few thousand bytes at most.
const FILES: usize = 256;

/// Starts the nodes, and waits until they hold the input. The `crew`'s job then has its true size.
pub async fn read(
    crew: &mut Crew,
    news: &mut mpsc::Receiver<News>,
    input: Input,
) -> Result<(), Setback> {
    let handing_out = async {
        let files = confirm(crew, &input).await?;
        crew.start().await?;
        for (files, later) in files.chunks(FILES).zip((0..files.len().div_ceil(FILES)).rev()) {
            let read = Read { input: Some(input.clone()), files: files.to_vec(), more: later > 0 };
            crew.broadcast(Command::Read(read)).await?;
        }
        Ok(())
    };
    let (count, ()) = tokio::try_join!(biased; count(crew, news), handing_out)?;
    info!(job = %crew.entry.id, pins = count.tally.pins, "input read");
    let record = crew.entry.record();
    if record.estimate.is_some() {
        store_vertices(crew, news, count.tally.vertices).await?;
    } else if !count.repeats(&record) {
        let reason = format!("{}: the input has changed since it was first read", input.url);
        return Err(Setback::Failed(reason));
    }
    crew.queue.change_or_log(&crew.entry, Change::Count(Box::new(count))).await;

    let demand = demand_of(&crew.entry.record())?;
    crew.job = Job { shards: crew.job.shards, ..demand.job };
    for (member, planned) in &mut crew.hosts {
        let needed = plan::share(&crew.job, demand.shape, &member.offer, planned.shards);
        *planned =
            needed.filter(|needed| needed.bytes <= planned.bytes).ok_or(Setback::Misjudged)?;
    }
    Ok(())
}

/// The files that the job is bound to, if they are still there as they were, and no others.
async fn confirm(crew: &Crew, input: &Input) -> Result<Vec<InputFile>, Setback> {
    let url: Url = input.url.parse().map_err(|cause: &str| Setback::Failed(cause.into()))?;
    let (queue, id, over) = (crew.queue.clone(), crew.entry.id, CancellationToken::new());
    let _until_dropped = over.clone().drop_guard();
    let confirming = off_thread(move || {
        let files = queue.store.input_files(id)?;
        let inputs = queue.inputs.clone().patient().until(move || over.is_cancelled());
        match inputs.confirm(&url, &Vec::from_iter(files.iter().cloned().map(File::from))) {
            Ok(()) => Ok(files),
            Err(error) => Err(Setback::Failed(printable(&format!("{url}: {error}")).into())),
        }
    });
    confirming.await
}

async fn count(crew: &Crew, news: &mut mpsc::Receiver<News>) -> Result<Count, Setback> {
    let mut parts = PerShard::new(crew);
    loop {
        let (rank, Event::Read(part)) = crew.hear(news).await? else { return Err(out_of_turn()) };
        match parts.add(rank, &part)?.map(Count::of) {
            Some(count) if count.tally.vertices > MAX_VERTICES || count.tally.pins >> 48 > 0 => {
                return Err(Malformed::new("its counts are beyond the limits").into());
            }
            Some(count) => return Ok(count),
            None => {}
        }
    }
}

/// Stores the names or the weights of the `vertices`. It asks one shard after another, so that they
/// come in their order.
async fn store_vertices(
    crew: &Crew,
    news: &mut mpsc::Receiver<News>,
    vertices: u32,
) -> Result<(), Setback> {
    let (sender, writing) = crew.write_behind(|store, id, pieces| store.save_vertices(id, pieces));
    let fetching = async move {
        let mut entries = 0;
        for shard in 0..crew.job.shards {
            crew.send(shard, Command::Describe(shard)).await?;
            while entries <= vertices as usize {
                match crew.hear(news).await? {
                    (_, Event::VertexData(piece)) if piece == VertexData::default() => break,
                    (_, Event::VertexData(piece)) if piece.marks.is_none() => {
                        entries += piece.names.len() + piece.weights.len();
                        sender.send(piece).await.ok();
                    }
                    _ => return Err(out_of_turn()),
                }
            }
        }
        if ![0, vertices as usize].contains(&entries) {
            return Err(Malformed::new("its names or weights are not one for each vertex").into());
        }
        sender.send(VertexData::default()).await.ok();
        Ok(())
    };
    tokio::try_join!(writing, fetching).map(drop)
}
