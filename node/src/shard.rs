//! A shard's thread, and its end of the exchange.

use std::{
    any::Any,
    panic::{self, AssertUnwindSafe},
    sync::mpsc::{Receiver, SyncSender, sync_channel},
    thread,
};

use bytes::Bytes;
use hgmis_algorithms::{
    Error, Exchange, Frame, Job, Placement, ShardId, ShardInput, ShardOutput, Summary, Tick,
    run_shard,
};
use hgmis_proto::{
    PIECE_BYTES, encode,
    fleet::{FramePiece, KeptPiece, LinkMessage, ShardValue, event::Kind as Event, link_message},
    store::AnswerPiece,
};
use tokio::sync::{mpsc, oneshot};
use tracing::{debug, warn};

use crate::{priority, reporter::Reporter};

/// Where the frames for one shard go.
pub enum Outlet {
    Local(SyncSender<Frame>),
    Remote(mpsc::Sender<LinkMessage>),
}

/// A shard's channels. Its waits need no deadline, since all of them close when the epoch ends.
pub struct Wires {
    shard: ShardId,
    /// To each shard of the job.
    pub outlets: Vec<Outlet>,
    /// From each shard of the job.
    pub inlets: Vec<Receiver<Frame>>,
    ticks: Receiver<Tick>,
    reporter: Reporter,
}

impl Wires {
    /// Wires to no shard yet, and the channel for their ticks.
    pub fn new(shard: ShardId, reporter: Reporter) -> (SyncSender<Tick>, Self) {
        // The next tick needs this shard's next summary, so only one ever waits.
        let (clock, ticks) = sync_channel(1);
        (clock, Self { shard, outlets: Vec::new(), inlets: Vec::new(), ticks, reporter })
    }

    fn send(&self, to: usize, frame: Frame) -> Result<(), Error> {
        let link = match &self.outlets[to] {
            Outlet::Local(shard) => return shard.send(frame).map_err(interrupted),
            Outlet::Remote(link) => link,
        };
        let mut rest = Bytes::from(frame);
        loop {
            let data = rest.split_to(rest.len().min(PIECE_BYTES));
            let more = !rest.is_empty();
            let piece = FramePiece { from: self.shard.0, to: to as u32, data, more };
            let message = LinkMessage { kind: Some(link_message::Kind::Piece(piece)) };
            link.blocking_send(message).map_err(interrupted)?;
            if !more {
                return Ok(());
            }
        }
    }
}

fn interrupted<Closed>(_: Closed) -> Error {
    Error::Interrupted("the epoch is over".into())
}

impl Exchange for Wires {
    fn announce(&mut self, summary: Summary) -> Result<(), Error> {
        let summary = Event::Summary(ShardValue { shard: self.shard.0, value: encode(&summary) });
        self.reporter.blocking_send(summary).then_some(()).ok_or_else(|| interrupted(()))
    }

    fn swap(&mut self, frames: Vec<Frame>) -> Result<Vec<Frame>, Error> {
        frames.into_iter().enumerate().try_for_each(|(to, frame)| self.send(to, frame))?;
        self.inlets.iter().map(|inlet| inlet.recv().map_err(interrupted)).collect()
    }

    fn await_tick(&mut self) -> Result<Tick, Error> {
        self.ticks.recv().map_err(interrupted)
    }

    fn keep(&mut self, members: Vec<u8>, steps: u64) -> Result<(), Error> {
        let sent = members.chunks(PIECE_BYTES).map(Bytes::copy_from_slice).all(|members| {
            self.reporter.blocking_send(Event::Kept(KeptPiece {
                shard: self.shard.0,
                members,
                steps,
            }))
        });
        sent.then_some(()).ok_or_else(|| interrupted(()))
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
            Ok(Ok(output)) => {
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
    use hgmis_proto::Lanes;
    use tokio_stream::StreamExt;

    use super::*;

    #[tokio::test]
    async fn a_panic_becomes_a_failure_of_the_job() {
        let (events, mut heard) = Lanes::open();
        let (_clock, wires) =
            Wires::new(ShardId(0), Reporter { epoch: Default::default(), events });
        spawn_program(wires, |_| panic!("index {} is out of range", 7));
        let failed = Event::Failed("a bug in hgmis: index 7 is out of range".into());
        assert_eq!(heard.next().await.unwrap().kind, Some(failed));
    }
}
