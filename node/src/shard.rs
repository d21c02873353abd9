//! A shard's thread, and its end of the exchange.

use std::{
    any::Any,
    ops::Range,
    panic::{self, AssertUnwindSafe},
    sync::Arc,
    thread,
};

use bytes::Bytes;
use hgmis_algorithms::{
    Error, Exchange, Frames, Job, Placement, Round, ShardId, ShardInput, ShardOutput, Summary,
    Tick, Traffic, run_shard,
};
use hgmis_proto::{
    PIECE_BYTES, encode,
    fleet::{KeptPiece, ShardValue, event::Kind as Event},
    store::AnswerPiece,
};
use tokio::sync::oneshot;
use tracing::{debug, warn};

use crate::{
    post::{Post, over},
    priority,
    reporter::Reporter,
};

/// A shard's way to the others. The end of the epoch ends all its waits.
pub struct Wires {
    shard: ShardId,
    post: Arc<Post>,
    reporter: Reporter,
    round: Round,
    hops: u64,
    hops_among_siblings: u64,
    traffic: Traffic,
}

impl Wires {
    pub fn new(shard: ShardId, post: Arc<Post>, reporter: Reporter) -> Self {
        let (round, traffic) = Default::default();
        Self { shard, post, reporter, round, hops: 0, hops_among_siblings: 0, traffic }
    }
}

impl Exchange for Wires {
    fn announce(&mut self, summary: Summary) -> Result<(), Error> {
        self.round = summary.round;
        let summary = Event::Summary(ShardValue { shard: self.shard.0, value: encode(&summary) });
        self.reporter.blocking_send(summary).then_some(()).ok_or_else(|| over(()))
    }

    fn swap(&mut self, frames: Frames) -> Result<Frames, Error> {
        self.post.send(self.hops, self.shard, frames, &mut self.traffic)?;
        self.hops += 1;
        self.post.mailboxes.collect(self.hops - 1, self.shard)
    }

    fn siblings(&self) -> Option<Range<u32>> {
        Some(self.post.own.clone()).filter(|own| own.len() > 1 && self.post.has_peers())
    }

    fn swap_among_siblings(&mut self, frames: Frames) -> Result<Frames, Error> {
        self.hops_among_siblings += 1;
        self.post.siblings.swap(self.hops_among_siblings - 1, self.shard, frames)
    }

    fn await_tick(&mut self) -> Result<Tick, Error> {
        self.post.ticks.collect(self.round)
    }

    fn keep(&mut self, members: Vec<u8>, steps: u64) -> Result<(), Error> {
        let sent = members.chunks(PIECE_BYTES).map(Bytes::copy_from_slice).all(|members| {
            self.reporter.blocking_send(Event::Kept(KeptPiece {
                shard: self.shard.0,
                members,
                steps,
            }))
        });
        sent.then_some(()).ok_or_else(|| over(()))
    }
}

/// Runs a shard on a thread of its own, which tells the coordinator how it ended.
pub fn spawn(job: Job, input: ShardInput, wires: Wires) -> oneshot::Receiver<ShardOutput> {
    spawn_program(wires, move |wires| {
        priority::adjust(&job);
        run_shard(&job, input, wires)
    })
}

/// Likewise for any `program`.
pub fn spawn_program(
    mut wires: Wires,
    program: impl FnOnce(&mut Wires) -> Result<ShardOutput, Error> + Send + 'static,
) -> oneshot::Receiver<ShardOutput> {
    let (shard, reporter) = (wires.shard.0, wires.reporter.clone());
    let (keep, output) = oneshot::channel();
    let body = move || {
        let event = match panic::catch_unwind(AssertUnwindSafe(|| program(&mut wires))) {
            Ok(Ok(mut output)) => {
                output.figures.traffic = wires.traffic;
                let value = encode(&output.figures);
                keep.send(output).ok();
                Event::Finished(ShardValue { shard, value })
            }
            // Whatever interrupted the shard has made its own report.
            Ok(Err(Error::Interrupted(_))) => return debug!(shard, "shard interrupted"),
            Ok(Err(error)) => failure(shard, error.to_string()),
            Err(panic) => failure(shard, format!("a bug in hgmis: {}", message_of(&*panic))),
        };
        wires.reporter.blocking_send(event);
    };
    if let Err(error) = thread::Builder::new().name(format!("shard {shard}")).spawn(body) {
        let event = Event::Passing(format!("a node cannot start a thread: {error}"));
        tokio::spawn(async move { reporter.send(event).await });
    }
    output
}

fn failure(shard: u32, reason: String) -> Event {
    warn!(shard, reason, "shard failed");
    Event::Failed(reason)
}

fn message_of(panic: &(dyn Any + Send)) -> &str {
    let formatted = panic.downcast_ref::<String>().map(String::as_str);
    formatted.or(panic.downcast_ref::<&str>().copied()).unwrap_or("a shard panicked")
}

/// Sends a shard's answer in pieces, and then the empty piece that ends it.
pub async fn send_answer(output: ShardOutput, reporter: Reporter) {
    let members = output.members.chunks(PIECE_BYTES).map(|members| AnswerPiece {
        members: Bytes::copy_from_slice(members),
        ..AnswerPiece::default()
    });
    let placements =
        output.placements.chunks(PIECE_BYTES / size_of::<Placement>()).map(|run| AnswerPiece {
            placements: Bytes::copy_from_slice(bytemuck::cast_slice(run)),
            ..AnswerPiece::default()
        });
    let waves = output.waves.chunks(PIECE_BYTES / size_of::<u32>());
    let waves = waves.map(|run| AnswerPiece { waves: run.to_vec(), ..AnswerPiece::default() });
    for piece in members.chain(placements).chain(waves).chain([AnswerPiece::default()]) {
        reporter.send(Event::Answer(piece)).await;
    }
}

#[cfg(test)]
mod tests {
    use hgmis_algorithms::Waiting;
    use hgmis_proto::Lanes;
    use tokio_stream::StreamExt;

    use super::*;

    #[tokio::test]
    async fn a_panic_becomes_a_failure_of_the_job() {
        let (events, mut heard) = Lanes::open();
        let post = Arc::new(Post::new(0..1, Vec::new(), Waiting::Asleep));
        let wires = Wires::new(ShardId(0), post, Reporter { epoch: Default::default(), events });
        spawn_program(wires, |_| panic!("index {} is out of range", 7));
        let failed = Event::Failed("a bug in hgmis: index 7 is out of range".into());
        assert_eq!(heard.next().await.unwrap().kind, Some(failed));
    }
}
